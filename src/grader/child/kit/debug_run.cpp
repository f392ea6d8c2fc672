#include "grader/child/kit/debug_run.h"

#include <algorithm>
#include <cstdio>

#include "grader/child/common/words.h"

// A debugger stops at an abort, but not at an exit. A process that the checker starts gets other
// options from its environment.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" const char* __asan_default_options() {
  return "detect_leaks=0:handle_abort=1:detect_container_overflow=0:abort_on_error=1";
}

extern "C" const char* __ubsan_default_options() { return "abort_on_error=1"; }
// NOLINTEND(readability-identifier-naming)

namespace pinbase::grader::kit {
namespace {

/// The next call on your class is the one that fails. Set a breakpoint in your code, and continue.
void before_failure() {}

/// No optimiser can remove a call through this pointer.
void (*const volatile call_before_failure)() = before_failure;

/// Calls `before_failure` once, when `calls_left` reaches 0.
class CountingDriver final : public Driver {
 public:
  explicit CountingDriver(std::ptrdiff_t& calls_left) : calls_left_(calls_left) {}

  void start(const TestCase& test) override { driver_->start(test); }
  std::string save() override { return driver_->save(); }
  void resume(const TestCase& test, const std::string& saved) override {
    driver_->resume(test, saved);
  }
  Reply perform(const Call& call) override { return next().perform(call); }
  Reply finish() override { return next().finish(); }

 private:
  Driver& next() {
    if (calls_left_-- == 0) call_before_failure();
    return *driver_;
  }

  std::ptrdiff_t& calls_left_;
  std::unique_ptr<Driver> driver_ = make_submission_driver();
};

std::string verdict_of(const TestCase& test, const std::optional<FailedCase>& failed) {
  if (failed) {
    const std::string& sentence = failed->violation.sentence;
    return sentence.ends_with('\n') ? sentence : words::wrap(sentence + '.');
  }
  if (std::count(test.calls.begin(), test.calls.end(), Call{Call::start_timer}) > 0) {
    return "The results are right. To check the time too, run the whole group with --group.\n";
  }
  return "No rule was broken.\n";
}

}  // namespace

std::optional<std::size_t> find_failing_call(const Judge& judge, Launcher& launcher,
                                             const TestCase& test) {
  const std::optional<FailedCase> failed =
      check_playback(judge, test, play(launcher, {&test, 1}, {.stepwise = true}).front());
  return failed ? std::optional(failed->violation.call) : std::nullopt;
}

bool run_for_debugger(const Judge& judge, const TestCase& test,
                      std::optional<std::size_t> failing_call) {
  std::ptrdiff_t calls_left = -1;
  if (failing_call) {
    const auto before = std::span(test.calls).first(std::min(*failing_call, test.calls.size()));
    calls_left = std::count_if(before.begin(), before.end(),
                               [](const Call& call) { return call.operation >= 0; });
  }
  LocalLauncher launcher([&] { return std::make_unique<CountingDriver>(calls_left); });
  const Playback played = play(launcher, {&test, 1}, {}).front();

  const std::optional<FailedCase> failed = check_playback(judge, test, played);
  TestCase shown = test;
  Replies replies = played.replies;
  if (failed) {
    shown.calls.resize(std::min(shown.calls.size(), failed->violation.call + 1));
    replies.resize(std::min(replies.size(), failed->violation.call + 1));
  }
  std::printf("%s\n%s", show_calls(judge, shown, replies, 100).c_str(),
              verdict_of(test, failed).c_str());
  return !failed;
}

}  // namespace pinbase::grader::kit
