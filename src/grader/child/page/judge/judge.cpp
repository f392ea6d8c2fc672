#include "grader/child/page/judge/judge.h"

#include "grader/child/page/judge/code.h"
#include "grader/child/page/judge/model.h"
#include "grader/child/shared/record_judge.h"
#include "grader/child/shared/text_rows.h"

namespace pinbase::grader::page {
namespace {

/// In the order of Op.
constexpr RecordOperation page_operations[] = {
    {"insert", "rls", " RECORD LENGTH"},
    {"erase", "r", " RECORD"},
    {"get", "r", " RECORD"},
    {"view", "r", " RECORD: find it in the page, without copying it"},
    {"get-all", "", ": get every record"},
    {"list", "", ": iterate from the first record to the last"},
    {"room", "", ""},
    {"empty", "", ""},
    {"insert-room", "rn", " RECORD EXTRA: insert as many bytes as there is room for, plus EXTRA"},
    {"fill", "ilk",
     " FIRST LENGTH MOST: insert ids[FIRST], ids[FIRST + 1], ... until one is refused"},
    {"erase-many", "ikn", " FIRST COUNT KEEP: erase from ids[FIRST] on, but keep every KEEP-th"},
    {"churn", "rlk", " RECORD LENGTH ROUNDS: erase it and insert it again"},
    {"get-id", "nn", " PAGE SLOT: an id that names no record"},
    {"view-id", "nn", " PAGE SLOT"},
    {"erase-id", "nn", " PAGE SLOT"},
    {"next-id", "nn", " PAGE SLOT: only on an empty page"},
    {"link", "nn", " NEXT PREVIOUS: set both page ids"},
    {"header", "", ": read the three page ids"},
    {"format", "", ": format the page again"},
    {"move", "", ": copy the page to another address"},
    {"other-page", "", ": insert a record into a second page"},
};
static_assert(std::size(page_operations) == static_cast<std::size_t>(Op::other_page) + 1);

constexpr int drawn_slots = 6;

std::string slot_cell(const Model& model, int slot) {
  const auto found = model.slots().find(slot);
  if (found == model.slots().end()) return slot < model.slot_count() ? "-" : "";
  const int length = model.records().at(found->second).content.length;
  return record_name(found->second) + ':' + std::to_string(length);
}

/// The runs of equal letters in the student's page, which are the records or what is left of them.
std::string draw_image(const std::string& image) {
  TextRows rows;
  for (std::size_t begin = 0, end = 0; begin < image.size(); begin = end) {
    end = std::min(image.find_first_not_of(image[begin], begin), image.size());
    if (image[begin] < 'a' || image[begin] > 'z' || end - begin < 2) continue;
    rows.push_back({"  bytes " + std::to_string(begin) + " to " + std::to_string(end - 1) + ':',
                    std::to_string(end - begin) + " times '" + image[begin] + "'"});
  }
  if (rows.empty() || rows.size() > 12) return "";
  return "\nThe letters in your page's bytes at the last step:\n" + draw_rows(rows);
}

class PageJudge final : public RecordJudge<Rules, Model> {
 public:
  explicit PageJudge(const Settings& settings) : RecordJudge(settings, page_operations) {}

  std::string picture(const TestCase& test, const Replies& replies) const override {
    Model model(rules_, test, replies);
    TextRows rows = {{"step", "call", "room"}};
    std::string image;
    while (model.advance()) {
      const std::size_t step = model.calls_run();
      auto& row = rows.emplace_back();
      row = {std::to_string(step), call_label(page_operations, test.calls[step - 1]),
             std::to_string(std::max(model.most_room(), 0))};
      for (int slot = 0; slot < std::min(model.slot_count(), drawn_slots); ++slot) {
        row.push_back(slot_cell(model, slot));
        if (rows[0].size() < row.size()) rows[0].push_back("slot " + std::to_string(slot));
      }
      if (model.slot_count() > drawn_slots) {
        row.push_back("... " + counted(model.slot_count(), "slot"));
      }
      if (model.violation() && model.steps().back().answer) {
        image = model.steps().back().answer->image;
      }
    }
    keep_last_rows(rows);
    return draw_rows(rows) + "a:10 is record a, of 10 bytes. - is an empty slot. " +
           "room is the longest record that fits.\n" + draw_image(image);
  }

  std::vector<TestCase> simpler(const TestCase& test) const override {
    std::vector<TestCase> found = RecordJudge::simpler(test);
    if (Setup(test).old_byte != 0) {
      found.insert(found.begin(), test);
      found.front().setup[1] = 0;
    }
    return found;
  }

  std::vector<int> default_setup() const override { return {7, 0, rules_.page_bytes}; }
};

}  // namespace

std::unique_ptr<Judge> make_judge(const Settings& settings) {
  return std::make_unique<PageJudge>(settings);
}

}  // namespace pinbase::grader::page
