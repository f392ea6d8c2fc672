#include <fmt/format.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/console/terminal.h"
#include "cli/script_arguments.h"
#include "lab/exam/answer_match.h"
#include "lab/script/prose.h"
#include "text/escape.h"

namespace pinbase::cli {
namespace {

struct MatchArguments {
  ScriptArguments script;
  std::uint64_t frames = 0;
  lab::GivenAnswer answer;
  std::string policy;
  std::string format;
};

std::string match_as_text(const lab::AnswerMatch& match) {
  std::string out;
  if (match.expected) {
    const std::string difference = text::escape_terminal(match.expected->difference);
    out += fmt::format("{} {} this answer.{}\n\n", match.expected->policy,
                       difference.empty() ? "gives" : "does not give",
                       difference.empty() ? "" : ' ' + difference);
  }
  out += match.summary() + '\n';
  for (const lab::VariantResult& each : match.matches) {
    out += fmt::format("- {} ({})\n", each.policy, each.description);
  }
  for (const lab::VariantResult& each : match.nearest) {
    out += fmt::format("- {} ({}). {}\n", each.policy, each.description,
                       text::escape_terminal(each.difference));
  }
  return lab::wrap_text(out, output_width());
}

ExitStatus print_match(const MatchArguments& given) {
  const lab::Script script = given.script.read();
  const lab::AnswerMatch match =
      lab::match_answer(script, given.frames, given.answer, given.policy);
  std::cout << (given.format == "json" ? match.json().dump() + '\n'
                                       : how_it_was_read(script) + match_as_text(match));
  return ExitStatus::success;
}

}  // namespace

void add_match(Command& program) {
  const auto given = std::make_shared<MatchArguments>();
  Command command = program.subcommand(
      "match", "Why does my answer differ? Find the policies that give an answer",
      "pinbase match ABCDAFADGDGEDF --frames 4 --policy clock --hits 5");
  given->script.add_to(command);
  command.required("--frames", given->frames, "The number of frames in the pool",
                   {1, lab::Replay::max_frames});
  command.option("--victims", given->answer.victims, "The answer's victims, in order of eviction");
  command.option("--hits", given->answer.hits, "The answer's number of hits");
  command.option("--misses", given->answer.misses, "The answer's number of misses (page faults)");
  command.option("--final", given->answer.final_pages,
                 "The answer's pages in the pool at the end, in any order");
  command.option("--policy", given->policy,
                 "The policy that the problem asks for: show where the answer differs from it");
  command.choice("--format", given->format, {"table", "json"}, "How to print the result");
  command.action([given] { return print_match(*given); });
}

}  // namespace pinbase::cli
