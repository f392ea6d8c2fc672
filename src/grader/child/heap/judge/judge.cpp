#include "grader/child/heap/judge/judge.h"

#include "grader/child/heap/judge/code.h"
#include "grader/child/heap/judge/model.h"
#include "grader/child/heap/judge/picture.h"
#include "grader/child/shared/record_judge.h"

namespace pinbase::grader::heap {
namespace {

/// In the order of Op.
constexpr RecordOperation heap_operations[] = {
    {"open", "A", " FILE: open file A or B. Later inserts, counts and scans use it"},
    {"close", "A", " FILE"},
    {"drop", "A", " FILE"},
    {"insert", "rls", " RECORD LENGTH"},
    {"get", "r", " RECORD"},
    {"update", "rls", " RECORD LENGTH: without a length, it stays the same"},
    {"erase", "r", " RECORD"},
    {"count", "", ""},
    {"get-all", "", ": get every record"},
    {"insert-many", "ikn", " FIRST COUNT LENGTH: insert ids[FIRST], ids[FIRST + 1], ..."},
    {"erase-many", "ikn", " FIRST COUNT KEEP: erase from ids[FIRST] on, but keep every KEEP-th"},
    {"scan", "", ": open a scan, run it to the end, and close it"},
    {"scan-get", "", ": the same, and get each record"},
    {"scan-update", "", ": the same, and update each record"},
    {"scan-erase", "n", " KEEP: the same, and erase each record, but keep every KEEP-th"},
    {"open-scan", "A", " SCAN: scan A or B"},
    {"next", "A", " SCAN"},
    {"close-scan", "A", " SCAN"},
    {"bad-slot", "nrn", " VERB RECORD SLOT: on that record's page. 0 gets, 1 updates, 2 erases"},
    {"bad-page", "nn", " VERB PAGE: a page outside the database"},
    {"foreign", "nr", " VERB RECORD: a record of the other file"},
};
static_assert(std::size(heap_operations) == static_cast<std::size_t>(Op::foreign) + 1);

class HeapJudge final : public RecordJudge<Rules, Model> {
 public:
  explicit HeapJudge(const Settings& settings) : RecordJudge(settings, heap_operations) {}

  std::string picture(const TestCase& test, const Replies& replies) const override {
    Model model(rules_, test, replies);
    return draw_picture(model, heap_operations);
  }

  std::vector<int> default_setup() const override { return {Setup::strict, Setup::usual_pages}; }

  std::vector<TestCase> probes() const override {
    TestCase closes = from_script("setup 0; open A; insert a 10; close A");
    closes.group = "basics";
    return {closes};
  }
};

}  // namespace

std::unique_ptr<Judge> make_judge(const Settings& settings) {
  return std::make_unique<HeapJudge>(settings);
}

}  // namespace pinbase::grader::heap
