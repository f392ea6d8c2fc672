#include "grader/replacer/lookalike.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "bufmgr/hand_replacer.h"
#include "grader/replacer/judge.h"
#include "grader/replacer/random_script.h"
#include "lab/script/prose.h"

namespace pinbase::grader {
namespace {

using detail::Spec;

/// The values that an option is likely to have by mistake: the ends of its range, and the
/// neighbours of the value that was assigned.
std::vector<std::string> likely_values(const detail::PolicyOption& option, const Spec& base) {
  if (!option.words.empty()) return {option.words.begin(), option.words.end()};
  std::vector<std::string> values{base.value(option.name), std::string(option.preset)};
  const std::uint64_t given = base.number(option.name);
  for (const std::uint64_t value : {option.min, given - 1, given + 1, option.max}) {
    if (value >= option.min && value <= option.max) values.push_back(std::to_string(value));
  }
  return values;
}

/// The simplest come first.
std::vector<Spec> variants(const std::optional<Spec>& assigned) {
  std::vector<Spec> all;
  for (const detail::PolicyEntry& entry : detail::catalogue()) {
    if (entry.make == nullptr || entry.name == "random") continue;
    const Spec base =
        assigned && assigned->name() == entry.name ? *assigned : Spec::parse(entry.name);
    std::vector<std::string> specs{std::string(entry.name)};
    for (const detail::PolicyOption& option : entry.options) {
      for (const std::string& shorter : std::exchange(specs, {})) {
        for (const std::string& value : likely_values(option, base)) {
          specs.push_back(fmt::format("{}:{}={}", shorter, option.name, value));
        }
      }
    }
    for (const std::string& spec : specs) all.push_back(Spec::parse(spec));
  }
  std::ranges::stable_sort(
      all, {}, [](const Spec& spec) { return std::ranges::count(spec.canonical(), ':'); });
  return all;
}

WrongAnswer wrong_answer(Policy policy, const std::string& name) {
  return {std::move(policy),
          lab::wrap_text("On every script we tried, this is " + name + '.', 100)};
}

/// The assigned policy, with a period that is one reference longer or shorter.
WrongAnswer off_by_one(const Spec& assigned, std::string_view period, int error) {
  const auto make = [=](std::size_t frames) {
    std::string spec(assigned.name());
    for (const detail::PolicyOption& option : assigned.entry().options) {
      spec += fmt::format(
          ":{}={}", option.name,
          option.name == period
              ? std::to_string(std::min(assigned.number(period, frames) + error, option.max))
              : assigned.value(option.name));
    }
    return policy(spec).make(frames);
  };
  return wrong_answer(
      {"off by one", make},
      fmt::format("{} with {} off by one: {} one reference too {}. Check < against <=, and "
                  "whether the current reference is counted before the comparison",
                  assigned.entry().title, period,
                  period == "retain" ? "a history expires" : "a correlated period ends",
                  error < 0 ? "early" : "late"));
}

enum class Slip { hand_restarts, ignores_free, ignores_free_of_evicted };

/// A built-in policy with a mistake that no option describes.
class SlippingReplacer final : public Replacer {
 public:
  SlippingReplacer(std::unique_ptr<Replacer> right, Slip slip)
      : right_(std::move(right)), slip_(slip) {}

  void record_load(FrameId frame, PageId page) override { right_->record_load(frame, page); }
  void record_access(FrameId frame) override { right_->record_access(frame); }
  void record_unpin(FrameId frame, Hint hint) override { right_->record_unpin(frame, hint); }
  void record_remove(FrameId frame, Removal why) override {
    was_resident_ = why == Removal::freed;
    right_->record_remove(frame, why);
  }
  void record_free(PageId page) override {
    const bool resident = std::exchange(was_resident_, false);
    if (slip_ == Slip::ignores_free || (slip_ == Slip::ignores_free_of_evicted && !resident))
      return;
    right_->record_free(page);
  }
  FrameId choose_victim(const FrameView& frames, PageId incoming) override {
    if (slip_ == Slip::hand_restarts) dynamic_cast<detail::HandReplacer&>(*right_).set_hand(0);
    return right_->choose_victim(frames, incoming);
  }
  std::string describe(FrameId frame) const override { return right_->describe(frame); }

 private:
  std::unique_ptr<Replacer> right_;
  Slip slip_;
  bool was_resident_ = false;
};

/// Small mistakes in the assigned policy.
std::vector<WrongAnswer> named_slips(const Spec& assigned) {
  std::vector<WrongAnswer> slips;
  const auto add = [&](Slip slip, std::string_view phrase) {
    const auto make = [right = assigned.policy(), slip](std::size_t frames) {
      return std::make_unique<SlippingReplacer>(right.make(frames), slip);
    };
    slips.push_back(
        wrong_answer({"a slip", make}, fmt::format("{} {}", assigned.entry().title, phrase)));
  };
  const std::string_view name = assigned.name();
  if (name.find("clock") != std::string_view::npos) {
    add(Slip::hand_restarts, "with a hand that restarts at frame 0 on every miss");
  }
  if (name == "lru-k" || name == "arc" || name == "2q" || name == "s3-fifo") {
    add(Slip::ignores_free_of_evicted, "that still remembers an evicted page after record_free");
    add(Slip::ignores_free, "that still remembers a page after record_free");
  }
  for (const char* period : {"retain", "crp"}) {
    if (name != "lru-k" || !assigned.is_on(period)) continue;
    for (const int error : {-1, 1}) slips.push_back(off_by_one(assigned, period, error));
  }
  return slips;
}

}  // namespace

std::vector<WrongAnswer> common_wrong_answers(const std::optional<Spec>& assigned) {
  std::vector<WrongAnswer> answers;
  if (assigned) answers = named_slips(*assigned);
  std::set<std::string> seen;
  for (const Spec& variant : variants(assigned)) {
    const std::string spec = variant.canonical();
    if (!seen.insert(spec).second) continue;
    answers.push_back(wrong_answer(
        variant.policy(), variant.in_words() + (spec == variant.name() ? "" : " (" + spec + ')')));
  }
  return answers;
}

std::vector<Case> lookalike_probes(const std::optional<Spec>& assigned) {
  std::vector<Case> probes;
  detail::Random random(1);
  for (const std::size_t frames : {2, 3, 4, 7, 12}) {
    for (const Mix mix : {Mix::requests, Mix::everything}) {
      probes.push_back(
          {"", frames, random_script(random, frames, 600, mix, thresholds(assigned, frames))});
    }
  }
  // Random steps would not tell a long period that is off by one from a period that never ends.
  for (const std::size_t count : thresholds(assigned, 3)) {
    if (count < 10 || count > 2000) continue;
    probes.push_back({"", 3, long_waits(random, 3, count).front()});
  }
  return probes;
}

std::optional<WrongAnswer> find_lookalike(Host& host, const Case& failed,
                                          const std::optional<Spec>& assigned) {
  std::vector<Case> probes = lookalike_probes(assigned);
  probes.insert(probes.begin(), failed);
  try {
    for (Case& probe : probes) probe.victims = victims_of(host, probe);
  } catch (const Error&) {
    return {};  // No built-in policy fails.
  }
  for (const WrongAnswer& answer : common_wrong_answers(assigned)) {
    const auto other = trusted(answer.policy).start({}, Printing::muted);
    const auto differs = [&](const Case& probe) { return judge(*other, probe).has_value(); };
    if (std::ranges::none_of(probes, differs)) return answer;
  }
  return {};
}

}  // namespace pinbase::grader
