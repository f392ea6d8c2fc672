#include "grader/replacer/diagnosis.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "grader/replacer/excerpt.h"
#include "grader/replacer/shrink.h"
#include "lab/script/grid.h"
#include "lab/script/prose.h"
#include "text/pluralize.h"

namespace pinbase::grader {
namespace {

constexpr std::size_t most_frames_drawn = 24;
constexpr std::size_t line_width = 100;

std::string paragraph(const std::string& text) { return lab::wrap_text(text, line_width); }

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) || std::string_view("_-./").find(c) != std::string_view::npos;
  };
  return std::ranges::all_of(text, is_plain) ? text : "'" + replace_all(text, "'", "'\\''") + "'";
}

std::size_t steps_needed(const Case& played, const Failure& failure) {
  return std::min(failure.step + 1, played.steps.size());
}

bool is_in_destructor(const Case& script, const Failure& failure) {
  return !failure.in_constructor && failure.step >= script.steps.size();
}

bool is_too_long_to_replay(const Case& script) {
  return script.steps.size() > lab::Script::max_steps ||
         script.steps.size() * script.frames > lab::Replay::max_cells;
}

bool reads_a_clock(const std::string& source) {
  return std::ranges::any_of(std::array{"_clock::now", "gettimeofday", "clock_gettime", "time(0)",
                                        "time(NULL)", "time(nullptr)"},
                             [&](const char* call) { return contains(source, call); });
}

std::string page_name(PageId page) { return lab::Script{}.name(page); }

/// Such as "you evicted A; the rule evicts B".
std::string what_happened(const Case& script, const Failure& failure) {
  std::string text = failure.kind == Failure::Kind::wrong_victim
                         ? "you evicted " + page_name(failure.evicted)
                         : first_line(failure.cause);
  if (!failure.is_fatal() && script.victims && !script.victims->empty()) {
    text += "; the rule evicts " + page_name(script.victims->back());
  }
  return text;
}

/// One line about a case as it is in the tests.
std::string case_summary(const Case& failed, const Failure& failure) {
  return fmt::format(
      "{} ({}): {}\n", failed.name, text::pluralize(failed.frames, "frame"),
      failure.kind == Failure::Kind::wrong_victim ? "a wrong victim" : first_line(failure.cause));
}

/// One line about a shrunk script. The name of the case no longer describes it.
std::string script_summary(const Case& script, const Failure& failure) {
  constexpr std::size_t longest_quoted = 30;
  std::string subject = lab::to_string(lab::Script{script.steps});
  if (subject.size() > longest_quoted) subject = fmt::format("{} steps", script.steps.size());
  if (is_in_destructor(script, failure)) subject = "the destructor";
  if (failure.in_constructor) subject = "the constructor";
  return fmt::format("{} ({}): {}\n", subject, text::pluralize(script.frames, "frame"),
                     what_happened(script, failure));
}

/// Such as "At step 4 (C) ".
std::string when_it_happened(const Case& script, const Failure& failure) {
  if (failure.in_constructor) return "When the replacer was constructed, ";
  if (is_in_destructor(script, failure)) return "When the replacer was destroyed, ";
  return fmt::format("At step {} ({}) ", script.steps.size(),
                     lab::Script{}.token(script.steps.back()));
}

/// Says how long the script is, and writes it out if it is short once its repetitions are folded.
std::string introduction(const Case& script) {
  if (script.steps.empty()) return {};
  std::string text = fmt::format("The shortest script that we found has {}.",
                                 text::pluralize(script.steps.size(), "step"));
  std::vector<std::string> parts = fold_repeats({script.steps});
  if (script.steps.size() <= most_steps_shown) return text + '\n';
  const bool is_whole = parts.size() <= most_steps_shown;
  if (!is_whole && !is_too_long_to_replay(script)) return text + '\n';
  if (!is_whole) parts.erase(parts.begin(), parts.end() - most_steps_shown / 2);
  return fmt::format("{} It {} (xN means N times):\n  {}\n", text,
                     is_whole ? "is this" : "ends like this", fmt::join(parts, ", "));
}

std::string grid_of(const lab::Replay& played, const Failure& failure,
                    const std::optional<Divergence>& divergence) {
  if (played.frames > most_frames_drawn) return {};
  std::vector<lab::Step> steps = played.script.steps;
  steps.resize(played.moments.size());
  std::vector<PageId> pages{failure.evicted};
  if (const auto& victim = played.moments.back().victim) pages.push_back(victim->page);
  const lab::GridStyle style{.width = line_width,
                             .only_steps = steps_to_show(steps, pages, divergence)};
  return fmt::format(
      "{}\n{}\n",
      steps.size() > most_steps_shown ? "The grid shows only the steps that matter most.\n" : "",
      lab::draw_grid(played, style));
}

}  // namespace

GroupResult Diagnosis::result(const GradedGroup& graded, const GradeReport& so_far,
                              const Case& failed, const Failure& failure) {
  GroupResult result = no_marks(graded, case_summary(failed, failure));
  result.signature = result.cause = failure.is_fatal() ? first_line(failure.cause) : "a victim";
  if (so_far.explained_by(graded, result.cause) != nullptr) return result;

  // Each try at a limit takes as long as the limit, so only the first such failure is examined.
  const bool at_limit = failure.kind == Failure::Kind::limit;
  if (at_limit && std::exchange(met_a_limit_, true)) return result;

  // A replacer that is not deterministic may fail the whole case again, but not the shrunk one.
  for (Case shown : {smallest(failed, failure), failed}) {
    const CallMode mode = failure.is_fatal() ? CallMode::stepwise : CallMode::batched;
    const auto again = judge(*start(submission_, Printing::quoted), shown, mode);
    if (!again) continue;
    shown.steps.resize(again->in_constructor ? 0 : steps_needed(shown, *again));
    if (reference_) shown = answered(*start(*reference_), std::move(shown));
    result.signature += fmt::format(" in {}: {}", text::pluralize(shown.frames, "frame"),
                                    lab::to_string(lab::Script{shown.steps}).substr(0, 400));
    result.output = script_summary(shown, *again) + explain(shown, *again);
    return result;
  }
  if (at_limit) return result;
  result.output +=
      "It passes this case in a new process, and fails it only after other cases. Each case\n"
      "makes a new replacer: keep your state in its members, not in globals or statics.\n";
  return result;
}

std::unique_ptr<Host> Diagnosis::start(const Solution& solution, Printing printing) const {
  return solution.start(assignment_.limits.for_process(), printing);
}

/// With the reference's victims.
Case Diagnosis::smallest(Case failed, const Failure& failure) const {
  const std::unique_ptr<Host> rule = reference_ ? start(*reference_) : nullptr;
  const auto with_answers = [&](const Case& script) {
    return rule ? answered(*rule, script) : script;
  };
  const CallMode mode = failure.is_fatal() ? CallMode::stepwise : CallMode::batched;
  int processes_left = failure.kind == Failure::Kind::limit ? 3 : 20;
  std::unique_ptr<Host> host;
  const auto trial = [&](const Case& candidate) -> std::optional<std::size_t> {
    if (!host || host->fault()) {
      if (processes_left-- <= 0) return std::nullopt;
      host = start(submission_);
    }
    const std::optional<Failure> found = judge(*host, with_answers(candidate), mode);
    if (found && found->kind == Failure::Kind::limit) processes_left = std::min(processes_left, 2);
    if (!found || found->kind != failure.kind) return std::nullopt;
    return steps_needed(candidate, *found);
  };
  failed.steps.resize(steps_needed(failed, failure));
  if (failure.is_fatal()) failed.steps.resize(trial(failed).value_or(failed.steps.size()));
  if (is_overflow_failure(failed)) return with_answers(failed);  // Its length is the cause.
  return with_answers(shrink(std::move(failed), trial));
}

std::string Diagnosis::explain(const Case& script, const Failure& failure) const {
  const bool wrong_victim = failure.kind == Failure::Kind::wrong_victim;
  const std::optional<lab::Replay> played = replay(script, failure);
  std::optional<WrongAnswer> lookalike;
  if (wrong_victim && !is_overflow_failure(script)) {
    lookalike = find_lookalike(*start(submission_), script, assigned_spec(assignment_));
  }
  std::optional<Divergence> divergence;
  if (played && lookalike && script.steps.size() > most_steps_shown) {
    divergence =
        find_divergence(*played, lab::replay({script.steps}, lookalike->policy, script.frames));
  }

  std::string text = introduction(script);
  std::string sentence = when_it_happened(script, failure) + what_happened(script, failure);
  if (played) {
    text += grid_of(*played, failure, divergence);
    const std::string& why = played->moments.back().why;
    if (reference_ && !failure.is_fatal() && !why.empty()) sentence += ", because " + why;
  }
  text += paragraph(sentence + '.');
  if (const std::size_t end = failure.cause.find('\n'); end != std::string::npos) {
    text += failure.cause.substr(end + 1) + '\n';  // The line of the crash, and what it printed.
  }
  if (lookalike) text += lookalike->hint;
  if (divergence) {
    text += paragraph(fmt::format(
        "The difference begins at step {} ({}). After it the rule has {}, but this mistake gives "
        "{}.",
        divergence->step + 1, lab::Script{}.token(script.steps[divergence->step]),
        divergence->right, divergence->wrong));
  }
  if (is_overflow_failure(script)) {
    text += paragraph(
        "Every earlier victim was right. A counter or a timestamp has probably overflowed: 16 bits "
        "are too few. Use std::uint64_t.");
  }
  if (wrong_victim && reads_a_clock(submission_.source.text)) {
    text += "Your code reads a wall clock. Use a counter of the calls instead.\n";
  }
  return text + replay_command(script);
}

/// The rule's replay. Before the last step, it is the submission's too. If there is no rule, it is
/// the submission's own replay, as far as that gets.
std::optional<lab::Replay> Diagnosis::replay(const Case& script, const Failure& failure) const {
  if (is_too_long_to_replay(script) || (!reference_ && failure.is_fatal())) return std::nullopt;
  lab::Replay played =
      lab::replay({script.steps}, start(reference_.value_or(submission_))->policy(), script.frames);
  if (played.moments.empty() || (reference_ && played.failure)) return std::nullopt;
  if (reference_) played.policy = "By the rule (" + played.policy + ")";
  return played;
}

/// The students of a course have its kit. They do not have this program or the instructor's paths.
std::string Diagnosis::replay_command(const Case& script) const {
  if (script.steps.empty() || is_too_long_to_replay(script)) return {};
  const std::string steps = lab::to_string(lab::Script{script.steps});
  if (!assignment_.folder.empty()) {
    std::string victims;
    for (const PageId page : script.victims.value_or(std::vector<PageId>())) {
      victims += (victims.empty() ? "; victims " : " ") + page_name(page);
    }
    return fmt::format("To debug it in the kit: build/check --run \"setup {}; {}{}\"\n",
                       script.frames, steps, victims);
  }
  return fmt::format("Replay it: pinbase explain \"{}\" --policy {} --frames {}\n", steps,
                     shell_word(submission_.source.name), script.frames);
}

}  // namespace pinbase::grader
