#include "grader/sandbox/compiler_output.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/filesystem/operations.hpp>
#include <cstring>

#include "grader/sandbox/grader_error.h"
#include "text/cells.h"

namespace pinbase::grader {
namespace {

constexpr std::size_t longest_compiler_quote = 8 << 10;

/// No right answer makes the compiler use this much. A compiler that was killed above it may have
/// exhausted a small machine, and that is the submission's doing.
constexpr std::size_t excessive_compiler_memory = std::size_t{512} << 20;

/// Whether the whole line is the driver's report that one of its processes was killed.
bool reports_a_kill(const std::string& line) {
  const std::vector<std::string> words = split(line, ' ');
  const auto ends_with = [&](std::string_view ending) { return line.ends_with(ending); };
  if (words.size() == 8 && contains(line, ": fatal error: ") &&  // GCC
      contains(line, " signal terminated program ")) {
    return text::among("Killed Terminated Hangup Interrupt", words[3]) && !contains(words[7], ":");
  }
  return (contains(line, ": ld terminated with signal ") ||  // GCC's collect2, then Clang
          contains(line, ": unable to execute command: ")) &&
         (ends_with(" [Killed]") || ends_with(" [Terminated]") || ends_with(": Killed") ||
          ends_with(": Terminated"));
}

/// Whether the line is one that a driver prints after such a report.
bool follows_a_kill(const std::string& line) {
  return line == "compilation terminated." ||
         line.ends_with(" command failed due to signal (use -v to see invocation)");
}

/// The text of a static_assert that is meant for the student: "Pinbase: ...".
std::string assertion_for_the_student(const std::string& output) {
  constexpr std::string_view marker = "Pinbase: ";
  for (const std::string& line : split(output, '\n')) {
    if (!contains(line, "error: static") || !contains(line, marker)) continue;
    const std::string text = line.substr(line.rfind(marker) + marker.size());
    return text.ends_with('"') ? text.substr(0, text.size() - 1) : text;
  }
  return {};
}

/// The first line that names an error of the compiler or the linker, cut to fit a gradebook.
std::string first_error(const std::string& output) {
  constexpr std::size_t longest = 200;
  for (const std::string& line : split(output, '\n')) {
    if (!contains(line, "error: ") && !contains(line, "undefined reference")) continue;
    return line.size() > longest ? line.substr(0, longest) + "..." : line;
  }
  return "The compiler names no error.";
}

/// Replaces "SAVED_NAME:" by the name that the student gave to the file.
std::string with_own_names(std::string output, const Submission& submission) {
  for (const Source& file : submission.files) {
    const std::string own = Path(file.name).filename().string();
    for (const std::string before : {"\n", " ", "./"}) {
      output = replace_all(fmt::format("\n{}", output), fmt::format("{}{}:", before, file.saved_as),
                           fmt::format("{}{}:", before, own));
      output.erase(0, 1);
    }
  }
  return output;
}

}  // namespace

void check_includes(ProcessResult& compiler, const Program& program) {
  const std::string& name = program.submission.name;
  if (compiler.printed_bytes > compiler.output.size()) {
    throw CompileError(name + " does not compile. The compiler printed more than 2 MiB.\n");
  }
  const Path folder = canonical(program.sandbox.folder());
  std::string rest;
  bool listing_guards = false;  // GCC ends with a list of the files that have no include guard.
  for (const std::string& line : split(compiler.output, '\n')) {
    const std::size_t depth = line.find_first_not_of('.');
    if (depth == 0 || depth == std::string::npos || line[depth] != ' ') {
      listing_guards = line == "Multiple include guards may be useful for:" ||
                       (listing_guards && !contains(line, ":"));
      if (!listing_guards) rest += line + '\n';
      continue;
    }
    const std::string included = line.substr(depth + 1);
    boost::system::error_code absent;
    const Path file = boost::filesystem::canonical(included, folder, absent);
    if (!absent && (is_within(file, folder) || program.tools.is_system_header(file))) continue;
    throw CompileError(
        fmt::format("{} includes {}. A submission may include only its own files, the given "
                    "headers and system headers.\n",
                    name, included));
  }
  // The linker names a source by its full path, which is in the instructor's temporary folder.
  compiler.output = replace_all(rest, folder.string() + '/', "");
}

std::optional<std::string> certain_machine_fault(const ProcessResult& compiler) {
  if (compiler.breach != Breach::none || compiler.peak_memory > excessive_compiler_memory) {
    return std::nullopt;
  }
  if (compiler.killed_from_outside) {
    return fmt::format("the compiler was killed from outside ({})", ::strsignal(compiler.signal));
  }
  // A submission can forge the report, but not without an error message of its own beside it.
  std::vector<std::string> lines = split(compiler.output, '\n');
  std::erase_if(lines, follows_a_kill);
  if (lines.size() != 1 || !reports_a_kill(lines[0])) return std::nullopt;
  if (lines[0].find(": ") != lines[0].find(':') || lines[0].find(": ") > lines[0].find(' ')) {
    return std::nullopt;  // The line starts with a place in a source, and not with a program.
  }
  return "the compiler was killed from outside: " + lines[0];
}

bool blames_the_machine(const ProcessResult& compiler) {
  const std::initializer_list<std::string_view> causes = {
      "No space left",   "quota exceeded",      "File too large",     "File size limit",
      "Cannot allocate", "Too many open files", "Input/output error", "temporarily unavailable",
      "annot fork",      "due to signal",       "signal terminated",  "terminated with signal"};
  return compiler.breach == Breach::none &&
         std::ranges::any_of(causes, [&](auto cause) { return contains(compiler.output, cause); });
}

std::string explain_build_failure(const ProcessResult& compiler, const Submission& submission,
                                  std::span<const CompileHint> hints, Seconds limit) {
  const std::string opening = submission.name + " does not compile. ";
  if (compiler.breach != Breach::none || compiler.signal != 0 ||
      contains(compiler.output, "Killed signal")) {
    return fmt::format("{}The compiler was stopped: it may use {} s and {} MiB.\n", opening,
                       limit.count(), compiler_memory >> 20);
  }
  std::string output =
      with_own_names(compiler.output.substr(0, longest_compiler_quote), submission);
  if (compiler.output.size() > longest_compiler_quote) output += "\n[the rest is left out]\n";

  std::string cause = first_error(output);
  if (contains(cause, "error: static")) {  // Otherwise an earlier error may have caused it.
    const std::string assertion = assertion_for_the_student(output);
    if (!assertion.empty()) return opening + assertion + '\n';
  }
  for (const CompileHint& hint : hints) {
    const auto is_there = [&](const std::string& words) { return boost::icontains(output, words); };
    if (!std::ranges::all_of(hint.when_output_has, is_there)) continue;
    cause = hint.advice;
    break;
  }
  return opening + cause + '\n' + output;
}

}  // namespace pinbase::grader
