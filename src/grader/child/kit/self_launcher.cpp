#include "grader/child/kit/self_launcher.h"

#include <cstdlib>
#include <stdexcept>

#include "grader/child/common/words.h"
#include "grader/child/kit/platform.h"
#include "grader/child/programs/submission_process.h"

namespace pinbase::grader::kit {
namespace {

/// The rest of the line that holds the last `marker`. Empty if there is none.
std::string after_last(const std::string& log, const std::string& marker) {
  const std::size_t at = log.rfind(marker);
  if (at == log.npos) return {};
  const std::string rest = log.substr(at + marker.size(), 160);
  const std::string line = rest.substr(0, rest.find_first_of("\r\n"));
  return line.substr(0, line.find_last_not_of('.') + 1);
}

Crash name_crash(const std::string& log, int status) {
  const auto has = [&](const char* text) { return log.find(text) != log.npos; };
  if (has(time_limit_mark))
    return {"it ran past the time limit; look for an endless loop", {}, true};
  if (has("hard rss limit")) return {"it used more than the memory limit", {}, true};
  if (has("what():  ")) return {"it threw an exception: " + after_last(log, "what():  ")};
  if (has("uncaught exception")) return {"it threw an" + after_last(log, "uncaught")};
  if (has("Assertion ")) return {"an assertion failed: " + after_last(log, "Assertion ")};
  const std::string summary = after_last(log, "SUMMARY: AddressSanitizer: ");
  const std::string kind = summary.substr(0, summary.find(' '));
  if (kind == "SEGV") return {"it crashed on a null or invalid pointer (SEGV)"};
  if (kind == "ABRT") return {"it aborted"};
  if (!kind.empty()) return {"it has a memory error: " + kind};
  if (has("runtime error: ")) {
    return {"it has undefined behaviour: " + after_last(log, "runtime error: ")};
  }
  return {"it crashed or exited, with status " + std::to_string(status)};
}

/// The innermost line of the student's files in the last stack trace, such as
/// "    #1 0x4025f6 in BufMgr::pin(int) /home/me/kit/buf.cpp:31:7".
std::string locate_crash(const std::string& log, const std::vector<std::string>& own_files) {
  std::size_t report = 0;
  for (const char* opening : {"ERROR: AddressSanitizer", "runtime error: "}) {
    if (const std::size_t at = log.rfind(opening); at != log.npos) report = std::max(report, at);
  }
  for (const std::string& line : words::split(log.substr(report), "\r\n")) {
    const std::vector<std::string> parts = words::split(line, " /\\");
    if (parts.size() < 4 || parts[0][0] != '#') continue;
    const std::vector<std::string> place = words::split(parts.back(), ":");
    if (place.size() < 2 || std::count(own_files.begin(), own_files.end(), place[0]) == 0) continue;
    return "\n  in " + place[0] + ", line " + place[1];
  }
  return {};
}

}  // namespace

SelfLauncher::SelfLauncher(std::string program, Settings settings)
    : program_(std::move(program)), settings_(std::move(settings)) {}

Launcher::Result SelfLauncher::run(const std::vector<wire::Request>& requests, RunMode mode) {
  const std::string stem = program_ + '-' + std::to_string(process_id());
  const std::string input = stem + ".requests", output = stem + ".replies", log = stem + ".log";
  const std::string bytes = wire::encode(requests, mode.stepwise);
  std::FILE* file = std::fopen(input.c_str(), "wb");
  const bool written = file != nullptr && std::fwrite(bytes.data(), bytes.size(), 1, file) == 1;
  if (file == nullptr || std::fclose(file) != 0 || !written) {
    throw std::runtime_error("cannot write " + input);
  }

  const std::string options = settings_.at(mode.strict ? "strict-sanitizer" : "usual-sanitizer") +
                              ":abort_on_error=0" +
                              (mode.detailed ? ":allow_addr2line=1" : ":symbolize=0");
  set_variable("ASAN_OPTIONS", options);
  set_variable("UBSAN_OPTIONS", options);
  const int status =
      run_program({program_, serve_option, input, output, settings_.at("call-seconds"),
                   mode.detailed ? "printing" : "muted"},
                  log, !mode.detailed);
  Result result;
  wire::decode(read_file(output), result.replies);
  if (result.replies.size() != requests.size()) {
    const std::string printed = read_file(log, 1 << 17);
    result.crash = name_crash(printed, status);
    result.crash->details = locate_crash(printed, words::split(settings_.at("files"), " "));
  }
  for (const std::string& path : {input, output, log}) std::remove(path.c_str());
  return result;
}

void SelfLauncher::serve(const std::vector<std::string>& arguments) {
  if (arguments.at(3) == "muted") pinbase_mute_printing();
  const std::string requests = read_file(arguments.at(0));
  std::FILE* output = std::fopen(arguments.at(1).c_str(), "wb");
  if (output == nullptr) std::_Exit(2);
  std::setvbuf(output, nullptr, _IONBF, 0);
  limit_time_between_progress(std::stod(arguments.at(2)));
  const auto send = [&](const std::string& batch) {
    std::fwrite(batch.data(), 1, batch.size(), output);
    report_progress();
  };
  wire::serve(requests, *make_submission_driver().release(),
              {send, [] { return static_cast<std::int64_t>(cpu_seconds() * 1e6); }});
  std::_Exit(0);
}

std::string read_file(const std::string& path, long most_bytes) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) return {};
  std::fseek(file, 0, SEEK_END);
  std::string bytes(std::clamp(std::ftell(file), 0L, most_bytes), '\0');
  std::fseek(file, -static_cast<long>(bytes.size()), SEEK_END);
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file));
  std::fclose(file);
  return bytes;
}

}  // namespace pinbase::grader::kit
