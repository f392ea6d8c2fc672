#include "grader/child/heap/judge/picture.h"

#include "grader/child/heap/pool_monitor.h"
#include "grader/child/shared/text_rows.h"

namespace pinbase::grader::heap {
namespace {

constexpr std::size_t widest_log = 48;
constexpr std::size_t most_pages_drawn = 10;

std::string draw_pool_calls(const Answer& answer) {
  const std::vector<int>& numbers = answer.observed;
  std::string log;
  for (std::size_t at = first_pinned_page + pinned_after(answer).size(); at + 1 < numbers.size();
       at += 2) {
    const int kind = numbers[at];
    const std::string page = std::to_string(numbers[at + 1]);
    if (kind == PoolCall::pin) log += " +" + page;
    if (kind == PoolCall::unpin) log += " -" + page;
    if (kind == PoolCall::unpin_dirty) log += " -" + page + '*';
    if (kind == PoolCall::allocate) log += " new:" + page;
    if (kind == PoolCall::free) log += " free:" + page;
  }
  return log;
}

/// The end of the calls' log, which is nearest to a failure.
std::string draw_log(const std::vector<Model::Taken>& steps) {
  std::string log;
  for (auto taken = steps.rbegin(); taken != steps.rend() && log.size() <= widest_log; ++taken) {
    if (taken->answer) log.insert(0, draw_pool_calls(*taken->answer));
  }
  if (log.size() > widest_log)
    return "..." + log.substr(log.find(' ', log.size() - widest_log + 3));
  return log.empty() ? "" : log.substr(1);
}

std::string list_of(const std::vector<int>& pages) {
  std::string text;
  for (const int page : pages) text += (text.empty() ? "" : " ") + std::to_string(page);
  return text.empty() ? "none" : text;
}

/// One row per page that holds records or pins, or that once held records. Of many pages it draws
/// the pinned ones and the last ones, where a growing file is most likely to go wrong.
std::string draw_pages(const Model& model, std::set<int> pages, const std::vector<int>& pinned) {
  pages.insert(pinned.begin(), pinned.end());
  std::set<int> drawn(pinned.begin(), pinned.begin() + std::min(pinned.size(), most_pages_drawn));
  for (auto page = pages.rbegin(); page != pages.rend() && drawn.size() < most_pages_drawn;
       ++page) {
    drawn.insert(*page);
  }
  TextRows rows = {{"page", "pinned", "records"}};
  for (const int page : drawn) {
    std::vector<int> names;
    for (const Script::File& file : model.files()) {
      for (const auto& [id, name] : file.names) {
        if (id.first == page) names.push_back(name);
      }
    }
    std::string held;
    for (const int name : names) held += record_name(name) + ' ';
    if (names.size() > 6) held = counted(static_cast<int>(names.size()), "record");
    const bool is_pinned = std::find(pinned.begin(), pinned.end(), page) != pinned.end();
    rows.push_back({std::to_string(page), is_pinned ? "yes" : "no", names.empty() ? "none" : held});
  }
  if (const auto hidden = static_cast<int>(pages.size() - drawn.size()); hidden > 0) {
    rows.push_back({"...", "", "and " + counted(hidden, "other page")});
  }
  return pages.empty() ? "" : '\n' + draw_rows(rows);
}

}  // namespace

std::string draw_picture(Model& model, RecordOperations operations) {
  TextRows rows = {{"step", "call", "your calls to the pool", "pinned", "pages"}};
  std::set<int> pages;
  std::vector<int> pinned;
  while (model.advance()) {
    const std::size_t step = model.calls_run();
    auto& row = rows.emplace_back();
    row = {std::to_string(step), call_label(operations, model.test().calls[step - 1]),
           draw_log(model.steps())};
    for (const auto& [name, record] : model.records()) pages.insert(record.id.page);
    if (model.steps().empty() || !model.steps().back().answer) continue;
    const Answer& last = model.steps().back().answer.value();
    pinned = pinned_after(last);
    row.push_back(list_of(pinned));
    row.push_back(std::to_string(observed(last, allocated_pages)));
  }
  keep_last_rows(rows);
  return draw_rows(rows) +
         "+3 pins page 3, and new:3 allocates and pins it. -3 unpins it as clean, and -3* as "
         "dirty.\n" +
         draw_pages(model, std::move(pages), pinned);
}

}  // namespace pinbase::grader::heap
