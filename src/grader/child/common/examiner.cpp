#include "grader/child/common/examiner.h"

#include <algorithm>
#include <utility>

#include "grader/child/common/shrinker.h"
#include "grader/child/common/words.h"

namespace pinbase::grader {
namespace {

constexpr std::size_t most_calls_shown = 12;
constexpr std::size_t longest_command = 400;

/// Most wrong answers fail early, so the first process gets only this many calls.
constexpr std::size_t first_calls = 2000;

/// How many cases of a group are played if each needs a process of its own.
constexpr std::size_t sample_size = 40;

/// Some CPU clocks tick only this often.
constexpr double clock_tick = 0.01;

/// The leading cases that hold about this many calls. There is at least one.
std::span<const TestCase> leading(std::span<const TestCase> cases, std::size_t calls) {
  std::size_t count = 0;
  for (std::size_t sum = 0; count < cases.size() && sum < calls;) {
    sum += cases[count++].calls.size() + 1;
  }
  return cases.first(count);
}

bool is_timed(const TestCase& test) {
  return std::any_of(test.calls.begin(), test.calls.end(),
                     [](const Call& call) { return call.operation == Call::start_timer; });
}

void cut_after(TestCase& test, std::size_t call) {
  test.calls.resize(std::min(test.calls.size(), call + 1));
}

std::string crash_details(const FailedCase& failed) {
  return failed.crashed ? failed.playback.crash.value().details : "";
}

/// The rule, or for a crash its line.
std::string cause_of(const FailedCase& failed) {
  const std::vector<std::string> lines = words::split(crash_details(failed), "\n");
  return failed.violation.rule + (lines.empty() ? "" : lines[0]);
}

/// Whether the judge sees the failure only with the recorded answers.
bool needs_answers(const Judge& judge, FailedCase failed) {
  failed.test.answers.clear();
  const std::optional<FailedCase> again = check_playback(judge, failed.test, failed.playback);
  return !again || again->violation.rule != failed.violation.rule;
}

Explanation about_globals(const TestCase& test) {
  return {"state survives from one instance to the next\nThe case \"" + test.name +
              "\" passes in a new process, but fails after other cases.\nEach case makes a new "
              "instance of your class.\nKeep no state in global or static variables, and "
              "initialize every member.\n",
          "globals", "globals"};
}

}  // namespace

std::optional<FailedCase> check_playback(const Judge& judge, const TestCase& test,
                                         const Playback& playback) {
  if (std::optional<Violation> violation = judge.check(test, playback.replies)) {
    return FailedCase{test, playback, std::move(*violation)};
  }
  if (!playback.crash) return std::nullopt;
  const std::size_t call = std::min(playback.replies.size(), test.calls.size());
  const std::string when = !playback.constructed      ? "In the constructor, "
                           : call < test.calls.size() ? "At step " + std::to_string(call + 1) + ' '
                                                      : "In the destructor, ";
  return FailedCase{
      test,
      playback,
      {call, playback.crash->at_limit ? "limit" : "crash", when + playback.crash->what},
      true};
}

std::string show_calls(const Judge& judge, const TestCase& test, const Replies& replies,
                       std::size_t most_calls) {
  const std::vector<std::string> code = judge.code(test, replies);
  const std::size_t skipped = test.calls.size() - std::min(test.calls.size(), most_calls);
  std::string text;
  for (std::size_t step = 0; step < code.size(); ++step) {
    if (step == 1 && skipped > 0) text += "  // ... " + words::count(skipped, "call") + " ...\n";
    if (step >= 1 && step <= skipped) continue;
    std::string label = step == 0 || step > test.calls.size() ? "" : std::to_string(step);
    if (!label.empty()) label.insert(0, "/* ").append(" */");
    for (const std::string& line : words::split(code[step], "\n")) {
      text += "  " + words::pad(std::exchange(label, ""), 8) + ' ' + line + '\n';
    }
  }
  return text + (text.empty() ? "" : "\n") + judge.picture(test, replies);
}

std::optional<Explanation> Examiner::run(const TestGroup& group) {
  if (!failed_probes_) {
    unsigned failed = 0;
    unsigned bit = 1;
    for (TestCase probe : judge_.probes()) {
      probe.failed_probes = failed;
      if (check_playback(judge_, probe, play(launcher_, {&probe, 1}, {}).front())) failed |= bit;
      bit <<= 1;
    }
    failed_probes_ = failed;
  }
  if (*failed_probes_ == 0) return run_cases(group);
  TestGroup adjusted = group;
  for (TestCase& test : adjusted.cases) test.failed_probes = *failed_probes_;
  return run_cases(adjusted);
}

std::optional<Explanation> Examiner::run_cases(const TestGroup& group) {
  const std::span<const TestCase> cases = group.cases;
  const bool strict = group.checks_memory_errors;
  double previous_seconds = 0;
  bool stepwise = false;
  for (std::size_t next = 0; next < cases.size();) {
    if (keeps_globals_ && !group.checks_globals) return run_sample(group, next);
    const auto part = next == 0 ? leading(cases, first_calls) : cases.subspan(next);
    for (const Playback& playback :
         play(launcher_, part, {.strict = strict, .stepwise = stepwise})) {
      const std::size_t index = next++;
      const TestCase& test = cases[index];
      if (check_playback(judge_, test, playback)) {
        if (auto failed = play_alone(test, strict)) return explain(group, index, *failed);
        if (playback.crash && playback.crash->at_limit) {
          // Several slow calls in one batch can pass the limit for one call.
          if (!std::exchange(stepwise, true)) break;
          return Explanation{"over many cases, " + playback.crash->what + '\n', "limit", "limit"};
        }
        keeps_globals_ = true;
        return group.checks_globals ? about_globals(test) : run_sample(group, index);
      }
      const double allowed = test.cost_limit * std::max(previous_seconds, clock_tick);
      if (test.cost_limit > 0 && playback.seconds > allowed) {
        if (auto too_slow = check_cost(group, index)) return too_slow;
      }
      previous_seconds = playback.seconds;
    }
  }
  return std::nullopt;
}

/// Plays the cases from `first` on, each in a process of its own. If there are many, it takes the
/// first few, and others at equal distances.
std::optional<Explanation> Examiner::run_sample(const TestGroup& group, std::size_t first) {
  const std::size_t stride = 1 + (group.cases.size() - first) / (sample_size / 2 + 1);
  for (std::size_t index = first; index < group.cases.size();) {
    const TestCase& test = group.cases[index];
    const RunMode mode{.strict = group.checks_memory_errors, .stepwise = true};
    if (auto failed = check_playback(judge_, test, play(launcher_, {&test, 1}, mode).front())) {
      return explain(group, index, play_alone(test, mode.strict).value_or(*failed));
    }
    if (test.cost_limit > 0) {
      if (auto too_slow = check_cost(group, index)) return too_slow;
    }
    index += index - first < sample_size / 2 ? 1 : stride;
  }
  return std::nullopt;
}

std::optional<FailedCase> Examiner::play_alone(const TestCase& test, bool strict) {
  const RunMode mode{.strict = strict, .stepwise = true, .detailed = true};
  return check_playback(judge_, test, play(launcher_, {&test, 1}, mode).front());
}

/// One good measurement in two is enough, so that a disturbed one does no harm.
std::optional<Explanation> Examiner::check_cost(const TestGroup& group, std::size_t index) {
  const TestCase& test = group.cases[index];
  double ratio = 0;
  for (int attempt = 0; attempt < 2; ++attempt) {
    const Playback small = play(launcher_, {&group.cases.at(index - 1), 1}, {}).front();
    const Playback large = play(launcher_, {&test, 1}, {.stepwise = true}).front();
    if (auto failed = check_playback(judge_, test, large)) return explain(group, index, *failed);
    ratio = large.seconds / std::max(small.seconds, clock_tick);
    if (ratio <= test.cost_limit) return std::nullopt;
  }
  return Explanation{test.name + "\nIt took " + words::fixed(ratio) +
                         " times as long as in the small case. The limit is " +
                         std::to_string(test.cost_limit) + " times.\n",
                     "cost: " + test.name, "cost: " + test.name};
}

Explanation Examiner::explain(const TestGroup& group, std::size_t index, FailedCase failed) {
  const std::string cause = cause_of(failed);
  if (is_timed(failed.test) && failed.violation.rule == "limit") {
    return {failed.test.name + '\n' + words::wrap(failed.violation.sentence + '.'),
            "cost: " + failed.test.name, "cost: " + failed.test.name};
  }
  if (const auto known = explained_.find(cause); known != explained_.end()) return known->second;

  const bool strict = group.checks_memory_errors;
  if (options_.shrink && (options_.record_answers || !needs_answers(judge_, failed))) {
    // Code that is not deterministic may pass the shrunk case the next time.
    std::optional<FailedCase> again = play_alone(shrunk(failed, strict), strict);
    if (again && again->violation.rule == failed.violation.rule) failed = std::move(*again);
  }
  TestCase& test = failed.test;
  cut_after(test, failed.violation.call);
  Replies& replies = failed.playback.replies;
  replies.resize(std::min(replies.size(), failed.violation.call + 1));

  const std::string& sentence = failed.violation.sentence;
  std::string output = sentence + "\nThe shortest failing test that we found has " +
                       words::count(test.calls.size(), "step") + ".\n\n" +
                       show_calls(judge_, test, replies, most_calls_shown) + '\n';

  const std::string script = judge_.to_script(test);
  const bool can_be_typed = script.size() <= longest_command && !judge_.needs_texts(test);
  output += "To debug it in the kit: build/check " +
            (can_be_typed ? "--run \"" + script + '"'
                          : "--case " + group.name + ' ' + std::to_string(index + 1)) +
            '\n';
  if (!can_be_typed && !group.visible) output.resize(output.rfind("To debug it"));

  // A memory error on the way is the likely cause of a wrong result.
  if (const auto earlier = strict || failed.crashed ? std::nullopt : play_alone(test, true);
      earlier && earlier->crashed) {
    output += words::wrap("This may be the cause. " + earlier->violation.sentence + '.');
    if (const std::string details = crash_details(*earlier); !details.empty()) {
      output += details.substr(1) + '\n';
    }
  }
  output += words::wrap(sentence + '.');
  if (const std::string details = crash_details(failed); !details.empty()) {
    output += details.substr(1) + '\n';
  }

  Explanation explanation{output, failed.violation.rule + ": " + script.substr(0, longest_command),
                          cause};
  if (group.visible) explained_[cause] = explanation;
  return explanation;
}

TestCase Examiner::shrunk(const FailedCase& failed, bool strict) {
  // Each try that meets a limit takes as long as the limit.
  const bool slow = failed.violation.rule == "limit";
  int processes_left = slow ? 4 : 150;
  std::size_t calls_left = 200'000;
  const RunMode mode{.strict = strict, .stepwise = failed.crashed};
  TestCase best = failed.test;
  cut_after(best, failed.violation.call);

  const auto first_failing = [&](std::vector<TestCase>& batch) -> std::optional<std::size_t> {
    for (std::size_t next = 0; next < batch.size() && processes_left > 0 && calls_left > 0;) {
      const std::size_t count =
          leading(std::span(batch).subspan(next), keeps_globals_ ? 1 : first_calls).size();
      for (TestCase& test : std::span(batch).subspan(next, count)) {
        if (options_.record_answers) options_.record_answers(test);
        calls_left -= std::min(calls_left, test.calls.size() + 1);
        processes_left -= static_cast<int>(
            std::count(test.calls.begin(), test.calls.end(), Call{Call::new_process}));
      }
      --processes_left;
      for (const Playback& playback : play(launcher_, {&batch[next], count}, mode)) {
        if (playback.crash && playback.crash->at_limit && !slow) processes_left -= 40;
        const std::optional<FailedCase> found = check_playback(judge_, batch[next], playback);
        if (found && found->violation.rule == failed.violation.rule) {
          cut_after(batch[next], found->violation.call);
          best = batch[next];
          batch[next].answers.clear();
          return next;
        }
        ++next;
      }
    }
    return std::nullopt;
  };

  // The recorded answers do not fit a case that has been changed.
  TestCase changing = best;
  changing.answers.clear();
  const auto simpler = [&](const TestCase& test) { return judge_.simpler(test); };
  Shrinker<TestCase, Call>{&TestCase::calls, simpler, first_failing}.shrink(changing);
  return best;
}

}  // namespace pinbase::grader
