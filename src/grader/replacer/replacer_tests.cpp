#include "grader/replacer/replacer_tests.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/fail.h"
#include "grader/replacer/diagnosis.h"
#include "lab/script/replay.h"
#include "lab/simulator/simulator.h"

namespace pinbase::grader {
namespace {

/// The replacer runs in a host of its own.
class HostedPool final : public MeasuredPool {
 public:
  HostedPool(std::unique_ptr<Host> host, std::size_t frames)
      : host_(std::move(host)), table_(frames, host_->policy()) {}

  std::optional<FrameId> play(PageId page, PoolAction action, Marks marks) override {
    const auto victim = in_words([&] {
      return lab::apply(table_, {page, static_cast<lab::Action>(action), marks.dirty, marks.hate});
    });
    return victim ? std::optional(victim->frame) : std::nullopt;
  }
  FrameView frames() const override { return table_.view(); }
  double cpu_seconds() override {
    in_words([&] { host_->settle(); });
    return host_->cpu_time().count();
  }
  std::size_t heap_bytes() override {
    return in_words([&] { return host_->heap_bytes(); });
  }

 private:
  template <typename Action>
  auto in_words(Action action) -> decltype(action()) {
    try {
      return action();
    } catch (const std::exception& thrown) {
      throw std::runtime_error(failure_of(*host_, thrown).cause);
    }
  }

  std::unique_ptr<Host> host_;
  detail::FrameTable table_;
};

std::uint64_t misses_of(const Policy& policy, const Case& played) {
  detail::FrameTable table(played.frames, policy);
  lab::apply_all(table, played.steps);
  return table.stats().misses;
}

GhostUse ghost_use(const Assignment& assignment) {
  const std::optional<detail::Spec> spec = assigned_spec(assignment);
  if (!spec) return GhostUse::remembers;  // Any policy may be behind a file or the challenge.
  const std::string_view name = spec->name();
  if (name == "2q") return GhostUse::promotes_only_ghosts;
  const bool remembers = name == "arc" || name == "lirs" || name == "s3-fifo" ||
                         (name == "lru-k" && spec->is_on("retain"));
  return remembers ? GhostUse::remembers : GhostUse::none;
}

Case requests_of(const lab::Workload& workload) {
  return {"the " + workload.name() + " workload", workload.default_frames(), workload.record()};
}

}  // namespace

std::optional<Solution> load_reference(const Assignment& assignment) {
  if (victim_rule(assignment) != VictimRule::exact) return std::nullopt;
  const std::optional<Path> file = reference_file(assignment);
  if (!file) return trusted(assigned_spec(assignment).value().policy());
  try {
    return confined(compile_replacer({"reference", read_text(*file)}, assignment.limits.compile));
  } catch (const CompileError& error) {
    detail::fail(ErrorCode::bad_input, "{}: the {}", file->string(), error.what());
  }
}

class ReplacerTests::ReplacerExamination final : public Examination {
 public:
  ReplacerExamination(const ReplacerTests& tests, Solution submission)
      : tests_(tests),
        submission_(std::move(submission)),
        diagnosis_(tests.assignment_, tests.reference_, submission_) {}

  GroupResult run(const GradedGroup& group, GradeReport& so_far) override {
    GroupResult result = tests_.run(group, submission_, diagnosis_, so_far);
    if (tests_.reference_) tests_.reference_->check_machine();  // Or a group might be waived.
    return result;
  }

 private:
  const ReplacerTests& tests_;
  Solution submission_;
  Diagnosis diagnosis_;
};

ReplacerTests::ReplacerTests(Assignment assignment)
    : assignment_(std::move(assignment)), reference_(load_reference(assignment_)) {
  const platform::OneCore shared_with_the_reference;
  for (const GradedGroup& graded : assignment_.groups) {
    const Group group = group_named(graded.name);
    const std::uint64_t seed = assignment_.seed_for(graded);
    if (group == Group::heap_files) prepare_heap_tests(seed);
    if (group == Group::challenge) challenge_ = make_challenge(seed);
    if (!is_scripted(group)) continue;
    cases_[group] = make_cases(group, seed, assigned_spec(assignment_));
    if (!reference_) continue;
    if (group == Group::long_scripts) {
      cases_[group].push_back(overflow_case(assigned_spec(assignment_)));
    }
    const auto host = reference_->start(assignment_.limits.for_process(), Printing::quoted);
    for (Case& each : cases_[group]) each = answered(*host, std::move(each));
  }
}

std::unique_ptr<Examination> ReplacerTests::examine(std::shared_ptr<const Program> program) const {
  return examine(confined(program));
}

std::unique_ptr<Examination> ReplacerTests::examine(Solution submission) const {
  return std::make_unique<ReplacerExamination>(*this, std::move(submission));
}

void ReplacerTests::prepare_heap_tests(std::uint64_t seed) {
  for (const char* name : {"join", "churn"}) {
    auto workload = std::make_unique<lab::Workload>(name, lab::sample_records(), seed);
    HeapTest test{nullptr, requests_of(*workload), std::nullopt};
    if (reference_) {
      const auto host = start(*reference_);
      const std::size_t length = test.requests.steps.size();
      test.requests = answered(*host, std::move(test.requests));
      test.cut_short = test.requests.steps.size() < length;
      test.expected = workload->run(host->policy(), test.requests.frames);
    }
    test.workload = std::move(workload);
    heap_tests_.push_back(std::move(test));
  }
}

ReplacerTests::Challenge ReplacerTests::make_challenge(std::uint64_t seed) {
  Challenge challenge;
  for (const std::string& name : lab::workload_names()) {
    Case played = requests_of(lab::Workload(name, lab::sample_records(), seed));
    challenge.lru_misses += misses_of(policy("lru"), played);
    challenge.opt_misses += misses_of(lab::PolicyChoice("opt").for_steps(played.steps), played);
    challenge.cases.push_back(std::move(played));
  }
  return challenge;
}

CheckFacts ReplacerTests::check_facts() const {
  return {.memory_limit_mib = static_cast<int>(assignment_.limits.memory_mib),
          .largest_threshold = static_cast<int>(std::min<std::size_t>(
              std::ranges::max(thresholds(assigned_spec(assignment_), memory_check_frames)),
              INT32_MAX)),
          .ghosts = static_cast<int>(ghost_use(assignment_))};
}

CheckFailure ReplacerTests::measure(const GradedGroup& graded, const Solution& solution) const {
  ProcessLimits limits = assignment_.limits.for_process();
  if (graded.name == "scaling") limits.cpu_per_answer *= 4;  // A large replacer is slow to make.
  const auto make_pool = [&](std::size_t frames) {
    return std::make_unique<HostedPool>(solution.start(limits, Printing::muted), frames);
  };
  return run_resource_check(graded.name, make_pool, check_facts());
}

std::unique_ptr<Host> ReplacerTests::start(const Solution& solution) const {
  return solution.start(assignment_.limits.for_process(), Printing::muted);
}

GroupResult ReplacerTests::run(const GradedGroup& graded, const Solution& submission,
                               Diagnosis& diagnosis, GradeReport& so_far) const {
  const Group group = group_named(graded.name);
  if (is_scripted(group)) return run_scripts(graded, submission, diagnosis, so_far);
  if (group == Group::heap_files) return run_heap_tests(graded, submission, diagnosis, so_far);
  if (group == Group::challenge) return run_challenge(graded, submission, so_far.standing);

  // A replacer that does nothing would be fast and small. But a visible group must give the same
  // result as in the kit, which has no hidden group.
  if (!so_far.groups.empty()) {
    const GroupResult& first = so_far.groups[0];
    const bool counts = first.graded.is_visible() || !graded.is_visible();
    if (first.graded.name == "basics" && !first.passed && counts) {
      return no_marks(graded, "not run until the basics pass");
    }
  }
  const CheckFailure complaint = measure(graded, submission);
  if (!complaint) return full_marks(graded);
  if (reference_file(assignment_) && measure(graded, reference_.value())) {
    return full_marks(graded, "waived: the reference does no better");
  }
  return no_marks(graded, *complaint);
}

GroupResult ReplacerTests::run_scripts(const GradedGroup& graded, const Solution& submission,
                                       Diagnosis& diagnosis, const GradeReport& so_far) const {
  const auto host = start(submission);
  for (const Case& played : cases_.at(group_named(graded.name))) {
    if (const std::optional<Failure> failure = judge(*host, played)) {
      return diagnosis.result(graded, so_far, played, *failure);
    }
  }
  return full_marks(graded);
}

GroupResult ReplacerTests::run_heap_tests(const GradedGroup& graded, const Solution& submission,
                                          Diagnosis& diagnosis, const GradeReport& so_far) const {
  for (const HeapTest& test : heap_tests_) {
    const auto host = start(submission);
    std::string cause;
    try {
      const PoolStats stats = test.workload->run(host->policy(), test.requests.frames);
      host->settle();
      if (!test.expected || stats.misses == test.expected->misses) continue;
      if (test.cut_short && !judge(*host, test.requests)) continue;
      cause = fmt::format("{} misses, where the rule has {}", stats.misses, test.expected->misses);
    } catch (const std::exception& thrown) {
      cause = failure_of(*host, thrown).cause;
    }
    // As a script, the same requests can be shrunk and shown.
    const std::optional<Failure> failure = judge(*start(submission), test.requests);
    return failure ? diagnosis.result(graded, so_far, test.requests, *failure)
                   : no_marks(graded, test.requests.name + ": " + cause);
  }
  return full_marks(graded);
}

GroupResult ReplacerTests::run_challenge(const GradedGroup& graded, const Solution& submission,
                                         std::optional<ChallengeResult>& standing) const {
  std::uint64_t misses = 0;
  for (const Case& played : challenge_.cases) {
    const auto host = start(submission);
    try {
      misses += misses_of(host->policy(), played);
    } catch (const std::exception& thrown) {
      return no_marks(graded, played.name + ": " + failure_of(*host, thrown).cause);
    }
  }
  const auto saved = [&](std::uint64_t fewer) {
    return static_cast<double>(challenge_.lru_misses) - static_cast<double>(fewer);
  };
  standing = {misses, saved(misses) / saved(challenge_.opt_misses)};
  const double share = std::clamp(standing->gap_closed, 0.0, 1.0);
  return {graded, share > 0, std::round(graded.points * share * 100) / 100,
          fmt::format("{} misses; lru has {} and opt {}, so this closes {:.1f}% of the gap", misses,
                      challenge_.lru_misses, challenge_.opt_misses, 100 * standing->gap_closed)};
}

}  // namespace pinbase::grader
