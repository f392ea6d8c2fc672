#include "lab/exam/quiz.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/fail.h"
#include "base/random.h"
#include "bufmgr/catalogue.h"
#include "lab/script/policy_choice.h"
#include "lab/script/prose.h"
#include "lab/script/replay_json.h"

namespace pinbase::lab {
namespace {

constexpr std::uint64_t min_quiz_frames = 2;
constexpr std::uint64_t max_quiz_frames = 12;
constexpr std::uint64_t max_quiz_requests = 100;
constexpr int quiz_drafts = 100;

std::uint64_t checked_requests(const QuizOptions& options) {
  if (options.frames < min_quiz_frames || options.frames > max_quiz_frames) {
    detail::fail(ErrorCode::invalid_argument, "a quiz has {} to {} frames, not {}", min_quiz_frames,
                 max_quiz_frames, options.frames);
  }
  const std::uint64_t fewest = 2 * options.frames + 4;
  const std::uint64_t requests = options.requests.value_or(fewest + options.frames / 2);
  if (requests < fewest || requests > max_quiz_requests) {
    detail::fail(ErrorCode::invalid_argument, "a quiz with {} frames has {} to {} requests, not {}",
                 options.frames, fewest, max_quiz_requests, requests);
  }
  return requests;
}

/// Random requests to about 1.5 times as many pages as fit. Pages get letters in order of first
/// use.
Script draft_script(const QuizOptions& options, std::string_view policy, detail::Random& random) {
  // Only these policies look at hints and writes, so only their problems have them.
  const bool hints = policy == "love-hate";
  const bool writes = policy == "enhanced-clock";
  const std::uint64_t pages = options.frames + options.frames / 2 + 1;
  Script script;
  std::uint64_t seen = 0;
  for (std::uint64_t left = checked_requests(options); left > 0;) {
    const std::uint64_t drawn = std::min(random.below(pages), seen);
    const auto page = static_cast<PageId>(drawn);
    if (!script.steps.empty() && script.steps.back().page == page) continue;
    script.steps.push_back({.page = page,
                            .dirty = writes && random.below(3) == 0,
                            .hate = hints && random.below(3) == 0});
    seen = std::max(seen, drawn + 1);
    --left;
  }
  // One pin is held at a time, so there is always a victim.
  for (std::size_t at = 1 + random.below(options.frames);
       options.pins && at + 3 < script.steps.size();) {
    script.steps[at] = {script.steps[at].page, Action::pin};
    const std::size_t release =
        std::min<std::size_t>(at + 3 + random.below(options.frames), script.steps.size());
    script.steps.insert(script.steps.begin() + release, {script.steps[at].page, Action::release});
    at = release + 2 + random.below(2 * options.frames);
  }
  return script;
}

/// How good a problem is; greater is better. The first number rewards having both hits and
/// evictions, up to three of each. The second counts the mistakes that would give other victims:
/// using another policy, or ignoring the pins.
std::pair<std::uint64_t, int> problem_quality(const Replay& answer, std::string_view name) {
  const auto differs = [&](const Script& script, std::string_view spec) {
    const Policy mistaken = PolicyChoice(spec).for_steps(script.steps);
    return replay(script, mistaken, answer.frames).victims() != answer.victims();
  };
  int told_apart = 0;
  for (const std::string_view rival : {name, {"fifo"}, {"lru"}, {"mru"}, {"clock"}}) {
    if (differs(answer.script, rival)) ++told_apart;
  }
  Script unheld = answer.script;
  std::erase_if(unheld.steps, [](Step step) { return step.action == Action::release; });
  for (Step& step : unheld.steps) step.action = Action::touch;
  if (differs(unheld, answer.policy)) told_apart += 2;
  return {std::min({answer.stats.hits, answer.stats.evictions, std::uint64_t{3}}), told_apart};
}

}  // namespace

Quiz::Quiz(const QuizOptions& options) : options_(options) {
  const detail::Spec spec = detail::Spec::parse(options.policy);
  const PolicyChoice choice(options.policy);
  detail::Random random(options.seed);
  std::pair<std::uint64_t, int> best{0, -1};
  for (int draft = 0; draft < quiz_drafts || best.first == 0; ++draft) {
    const Script script = draft_script(options, spec.name(), random);
    Replay answer = replay(script, choice.for_steps(script.steps), options.frames);
    if (const auto found = problem_quality(answer, spec.name()); found > best) {
      best = found;
      answer_ = std::move(answer);
    }
  }
}

std::string Quiz::question() const {
  const auto& steps = answer_.script.steps;
  const bool hints = std::any_of(steps.begin(), steps.end(), [](Step step) { return step.hate; });
  const bool writes = std::any_of(steps.begin(), steps.end(), [](Step step) { return step.dirty; });
  return fmt::format(
      "A buffer pool of {} frames starts empty and uses the policy {}. It receives these requests:"
      "\n\n{}\n\n"
      "A letter pins that page and releases it at once.{}{}{} A miss takes the lowest-numbered "
      "empty "
      "frame, if there is one. Show what each frame holds after each step, name the victims, and "
      "give the hit rate.",
      options_.frames, detail::Spec::parse(options_.policy).canonical(), to_string(answer_.script),
      options_.pins ? " +A pins A and holds the pin, so that A cannot be a victim. -A releases the "
                      "pin, and does not count as a request."
                    : "",
      hints ? " A:hate releases A with the hate hint. All other releases give the love hint." : "",
      writes ? " A:w also writes to A, which makes it dirty." : "");
}

std::string Quiz::rules() const { return detail::Spec::parse(options_.policy).rules(); }

std::string Quiz::statement() const {
  return fmt::format(
      "{}\n\nThe rules (c is the number of frames, and time counts requests from 1):\n\n{}",
      question(), rules());
}

std::string Quiz::sheet(GridStyle style, QuizSheet kind) const {
  style.blank = kind == QuizSheet::problem;
  style.reasons = true;
  const std::string title = style.blank ? "" : fmt::format("Quiz {}. ", options_.seed);
  return draw_prose(title + statement(), style) + '\n' + draw_grid(answer_, style);
}

nlohmann::ordered_json Quiz::json(QuizSheet kind) const {
  nlohmann::ordered_json json = {{"policy", options_.policy}, {"frames", options_.frames},
                                 {"seed", options_.seed},     {"script", to_string(answer_.script)},
                                 {"question", question()},    {"rules", rules()}};
  if (kind == QuizSheet::answers) json.update(replay_json(answer_));
  return json;
}

}  // namespace pinbase::lab
