#include "cli/script_arguments.h"

#include <boost/filesystem/operations.hpp>

#include "base/fail.h"
#include "cli/console/terminal.h"
#include "lab/script/prose.h"
#include "text/cells.h"
#include "text/characters.h"
#include "text/escape.h"
#include "text/line_reader.h"

namespace pinbase::cli {
namespace {

bool names_a_file(const std::string& argument) {
  boost::system::error_code ignored;
  return boost::filesystem::exists(argument, ignored) &&
         !boost::filesystem::is_directory(argument, ignored);
}

std::string read_script_file(const std::string& path) {
  constexpr std::size_t max_size = std::size_t{4} << 20;
  text::LineReader lines(text::Input::open(path), max_size);
  std::string script;
  while (const auto line = lines.next()) {
    if (std::ranges::any_of(*line, text::is_binary)) lines.fail("this is not a text file");
    script.append(*line) += '\n';
    if (script.size() > max_size) {
      lines.fail("a script may have at most 4 MiB; pinbase simulate takes any length");
    }
  }
  return script;
}

}  // namespace

void ScriptArguments::add_to(Command& command) {
  command.required("SCRIPT", script_,
                   "The requests, a file of them, or - for standard input. A pins and releases, "
                   "+A holds a pin, -A releases it; also A:w, A:hate and A:free");
  command.option("--page-size", options_.page_size,
                 "The numbers in the script are addresses, and a page has this size", {.least = 1});
  command.option("--start", options_.start,
                 "The pages that are already in frames 0, 1, 2..., oldest first; not counted");
  command.option("--bits", options_.bits, "The reference bits of those pages, as in 1,0,1");
  command.option("--hand", options_.hand, "The frame where the clock hand starts, counted from 0");
}

std::string ScriptArguments::file() const {
  if (script_ == "-") return script_;
  // ABC and 123 are scripts, even in a folder that has files with these names.
  if (script_.find_first_of("./_-") == std::string::npos) return {};
  const std::string extension = boost::filesystem::path(script_).extension().string();
  const bool meant_as_file =
      text::split_words(script_).size() == 1 &&
      (script_.starts_with("./") || script_.starts_with("../") ||
       text::among("txt text trace script csv tsv md in dat log", text::plain_name(extension)));
  return meant_as_file || names_a_file(script_) ? script_ : "";
}

lab::Script ScriptArguments::read() const {
  const std::string path = file();
  if (path.empty()) {
    lab::Script script = lab::parse_script(script_, options_);
    if (names_a_file(script_)) script.read_as = to_string(script);  // The user may mean the file.
    return script;
  }
  const std::string contents = read_script_file(path);
  try {
    return lab::parse_script(contents, options_);
  } catch (const lab::ScriptError& error) {
    if (error.field() != lab::ScriptField::script) throw;
    const std::string_view before = std::string_view(contents).substr(0, error.where().offset);
    detail::fail(error.code(), "{}:{}: {}", path == "-" ? "standard input" : path,
                 1 + std::ranges::count(before, '\n'), error.what());
  }
}

std::string how_it_was_read(const lab::Script& script) {
  if (script.read_as.empty()) return {};
  return lab::wrap_text("Read as: " + text::escape_terminal(script.read_as), output_width()) + '\n';
}

}  // namespace pinbase::cli
