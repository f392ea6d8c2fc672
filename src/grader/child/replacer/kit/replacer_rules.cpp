#include <utility>

#include "grader/child/common/words.h"
#include "grader/child/kit/kit_rules.h"
#include "grader/child/replacer/kit/recorded.h"
#include "grader/child/replacer/kit/replacer_judge.h"

namespace pinbase::grader::kit {
namespace {

class ReplacerRules final : public Rules {
 public:
  explicit ReplacerRules(const CaseFile& file)
      : Rules(std::make_unique<ReplacerJudge>()), file_(file) {}

  Verdict run(const Group& group, Examiner& examiner, Launcher& launcher) override {
    const std::vector<TestCase>& cases = group.tests.cases;
    if (cases.empty()) return {group.points, "waived: the reference does no better"};
    if (cases[0].calls.at(0).operation == recorded::resource_check) return measure(group, launcher);

    Verdict verdict = Rules::run(group, examiner, launcher);
    if (group.tests.name == "basics") basics_failed_ = verdict.failure.has_value();
    if (!verdict.failure) return group.tests.name == "challenge" ? score(group, launcher) : verdict;
    if (verdict.failure->cause == "victim" && !std::exchange(victim_explained_, true)) {
      explain_victim(*verdict.failure, launcher);
    }
    return verdict;
  }

 private:
  static Verdict failed(const std::string& why) { return {0, {}, Explanation{why, why, why}}; }

  Verdict measure(const Group& group, Launcher& launcher) const {
    if (basics_failed_) return failed("not run until the basics pass");
    const Playback played = play(launcher, group.tests.cases, {}).front();
    if (played.crash) {
      return failed(played.crash->what + "\nTo debug it: build/check --case " + group.tests.name +
                    " 1\n");
    }
    const std::string& complaint = played.replies.at(0).text;
    return complaint.empty() ? Verdict{group.points} : failed(complaint);
  }

  static Verdict score(const Group& group, Launcher& launcher) {
    int misses = 0;
    for (const TestCase& test : group.tests.cases) {
      const std::vector<Playback> played = play(launcher, {&test, 1}, {});
      for (const Reply& reply : played.front().replies) {
        misses += reply[recorded::outcome] == recorded::miss ? 1 : 0;
      }
    }
    const int lru = group.tests.cases[0].setup.at(1);
    const int opt = group.tests.cases[0].setup.at(2);
    const double share = static_cast<double>(lru - misses) / (lru - opt);
    const std::string note = std::to_string(misses) + " misses on the sample workloads; lru has " +
                             std::to_string(lru) + " and opt " + std::to_string(opt) +
                             ", so this closes " + words::fixed(100 * share, 1) + "% of the gap";
    if (share > 0) return {group.points * std::min(share, 1.0), note};
    return failed(note + "\nThis group gives points only if you have fewer misses than lru.\n");
  }

  /// The kit has no policy, so it cannot shrink a case. It tries short recorded cases instead.
  void explain_victim(Explanation& failure, Launcher& launcher) const {
    const Group* lessons = file_.find(recorded::lessons);
    if (lessons == nullptr) return;
    if (const auto shorter = Examiner(judge(), launcher, {.shrink = false}).run(lessons->tests)) {
      failure.output = shorter->output;
    }
    std::vector<int> victims;
    for (const Playback& played : play(launcher, file_.find(recorded::probes)->tests.cases, {})) {
      for (const Reply& reply : played.replies) {
        if (reply[recorded::victim] >= 0)
          victims.push_back(static_cast<int>(reply[recorded::victim]));
      }
    }
    const int print = recorded::fingerprint(victims);
    for (const TestCase& hint : file_.find(recorded::hints)->tests.cases) {
      if (hint.setup.at(0) == print) failure.output += hint.name;
    }
  }

  const CaseFile& file_;
  bool basics_failed_ = false;
  bool victim_explained_ = false;
};

}  // namespace

std::unique_ptr<Rules> make_kit_rules(const CaseFile& file) {
  return std::make_unique<ReplacerRules>(file);
}

}  // namespace pinbase::grader::kit
