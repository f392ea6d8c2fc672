// The main program of a replacer's process: it carries out the grader's calls on the student's
// Replacer. The grader trusts nothing that it says.

#include <vector>

#include "bufmgr/replacer.h"
#include "grader/child/programs/confined_process.h"
#include "grader/child/replacer/protocol.h"

std::unique_ptr<pinbase::Replacer> pinbase_make_replacer(std::size_t frames);

namespace {

using namespace pinbase;
using namespace pinbase::grader::protocol;

std::unique_ptr<Replacer> replacer;
std::vector<detail::FrameState> frames;  // A copy of the pool's, for the FrameView.

void answer(std::uint64_t value, const std::string& text = {}) {
  static std::uint64_t questions = 0;
  const Answer sent{++questions, value};
  if (write(pinbase_to_grader, &sent, sizeof sent) < 0) _exit(1);
  if (!text.empty() && write(pinbase_to_grader, text.data(), text.size()) < 0) _exit(1);
}

// An exception is left uncaught, so that the report shows the line that threw it.
void carry_out(const Message& message) {
  const FrameId frame = message.frame;
  const PageId page{message.value};
  switch (message.call) {
    case Call::construct:
      frames.assign(message.frame, {});
      replacer = pinbase_make_replacer(frames.size());
      return;
    case Call::destroy:
      return replacer.reset();
    case Call::load:
      replacer->record_load(frame, page);
      frames[frame] = {page, 1};
      return;
    case Call::access:
      frames[frame].pins = 1;
      return replacer->record_access(frame);
    case Call::unpin:
      frames[frame].pins = 0;
      return replacer->record_unpin(frame, static_cast<Hint>(message.value));
    case Call::remove:
      frames[frame] = {};
      return replacer->record_remove(frame, static_cast<Removal>(message.value));
    case Call::free:
      return replacer->record_free(page);
    case Call::set_dirty:
      frames[frame].dirty = message.value != 0;
      return;
    case Call::choose_victim:
      return answer(replacer->choose_victim(FrameView(frames), page));
    case Call::describe: {
      const std::string note = replacer->describe(frame).substr(0, longest_note);
      return answer(note.size(), note);
    }
    case Call::heap_bytes:
      return answer(grader::allocated_bytes());
  }
}

}  // namespace

int main(int argc, char** argv) {
  pinbase_set_up_printing(argc, argv);
  static Message messages[1024];
  char* const bytes = reinterpret_cast<char*>(messages);
  for (std::size_t held = 0;;) {
    const ssize_t count = read(pinbase_from_grader, bytes + held, sizeof messages - held);
    if (count <= 0) _exit(0);
    held += count;
    if (held % sizeof(Message) != 0) continue;
    for (std::size_t at = 0; at < held / sizeof(Message); ++at) carry_out(messages[at]);
    held = 0;
  }
}
