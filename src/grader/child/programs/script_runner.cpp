// The main program of a pool's, a page's or a heap file's process. The grader trusts nothing that
// it says. Each message in either direction is a 32-bit length, and then that many bytes.

#include <string>

#include "grader/child/common/wire.h"
#include "grader/child/programs/confined_process.h"

namespace {

void write_to_grader(const void* bytes, std::size_t size) {
  for (const char* next = static_cast<const char*>(bytes); size > 0;) {
    const ssize_t count = write(pinbase_to_grader, next, size);
    if (count <= 0) _exit(1);
    next += count;
    size -= count;
  }
}

void read_from_grader(void* bytes, std::size_t size) {
  for (char* next = static_cast<char*>(bytes); size > 0;) {
    const ssize_t count = read(pinbase_from_grader, next, size);
    if (count <= 0) _exit(1);
    next += count;
    size -= count;
  }
}

}  // namespace

int main(int argc, char** argv) {
  using namespace pinbase::grader;
  pinbase_set_up_printing(argc, argv);

  std::uint32_t size = 0;
  read_from_grader(&size, sizeof size);
  std::string requests(size, '\0');
  read_from_grader(requests.data(), size);

  std::string message;
  message.reserve(1 << 18);  // A driver may compare allocated_bytes() before and after a case.
  const auto send = [&](const std::string& batch) {
    size = static_cast<std::uint32_t>(batch.size());
    message.assign(reinterpret_cast<const char*>(&size), sizeof size).append(batch);
    write_to_grader(message.data(), message.size());
  };
  // The grader reads our CPU clock from outside, while we wait for its byte.
  const auto read_clock = [] {
    char go_on = 0;
    read_from_grader(&go_on, 1);
    return std::int64_t{0};
  };
  wire::serve(requests, *make_submission_driver().release(), {send, read_clock});
  _exit(0);
}
