#include "grader/child/page/judge/code.h"

#include "grader/child/shared/code_writer.h"

namespace pinbase::grader::page {
namespace {

constexpr Spelling set_up = {
    "std::vector<std::byte> bytes($size, std::byte{$old});\n"
    "SlottedPage page(bytes);\n"
    "page.format(PageId($page));",
    "HFPage* page = (HFPage*)memset(new Page, $old, sizeof(Page));\n"
    "page->init($page);"};

constexpr Spelling helpers[] = {
    {"",
     "auto insert = [&](string r, RID& id) { return page->insertRecord(&r[0], r.size(), id); };"},
    {"",
     "auto get = [&](RID id) {\n"
     "  char r[2048]; int n = 0;\n"
     "  return page->getRecord(id, r, n) == OK ? string(r, n) : \"not found\";\n"
     "};"},
    {"",
     "auto view = [&](RID id) {\n"
     "  char* r = 0; int n = 0;\n"
     "  if (page->returnRecord(id, r, n) != OK) return string(\"not found\");\n"
     "  return r >= (char*)page && r < (char*)(page + 1) ? string(r, n) : \"not in the page\";\n"
     "};"},
    {"auto slots = [&] {\n"
     "  std::string met;\n"
     "  for (auto id = page.first(); id && met.size() < 999; id = page.next(*id))\n"
     "    met += \"[\" + std::to_string(id->slot) + \"]\";\n"
     "  return met;\n"
     "};",
     "auto slots = [&] {\n"
     "  string met; RID id;\n"
     "  for (Status s = page->firstRecord(id); s == OK && met.size() < 999; "
     "s = page->nextRecord(id, id))\n"
     "    met += \"[\" + to_string(id.slotNo) + \"]\";\n"
     "  return met;\n"
     "};"},
};

constexpr Spelling insert_fits = {"$id = page.insert($record).value();",
                                  "assert(insert($record, $id) == OK);"};
constexpr Spelling insert_fails = {"assert(!page.insert($record));",
                                   "assert(insert($record, $id) != OK);"};
constexpr Spelling get_finds = {"assert(page.get($id) == $record);",
                                "assert(get($id) == $record);"};
constexpr Spelling get_fails = {"assert(!page.get($id));", "assert(get($id) == \"not found\");"};
constexpr Spelling view_finds = {get_finds.pinbase, "assert(view($id) == $record);"};
constexpr Spelling view_fails = {get_fails.pinbase, "assert(view($id) == \"not found\");"};
constexpr Spelling erase_finds = {"assert(page.erase($id));",
                                  "assert(page->deleteRecord($id) == OK);"};
constexpr Spelling erase_fails = {"assert(!page.erase($id));",
                                  "assert(page->deleteRecord($id) != OK);"};

class PageCode : CodeWriter {
 public:
  PageCode(const Rules& rules, const TestCase& test, const Replies& replies)
      : CodeWriter(test, rules.minibase), model_(rules, test, replies), setup_(test) {}

  std::vector<std::string> write() {
    std::vector<std::string> code;
    for (const Call& call : model_.test().calls) {
      before_ = model_.records();
      code.push_back(model_.advance() ? of_call(call) : "// Not reached.");
    }
    code.insert(code.begin(), with_setup(set_up) + declarations(code, helpers));
    return code;
  }

 private:
  std::string with_setup(const Spelling& spelling) const {
    return spell(spelling, {{"size", std::to_string(setup_.page_bytes)},
                            {"old", std::to_string(setup_.old_byte)},
                            {"page", std::to_string(setup_.page_id)}});
  }

  std::string of_call(const Call& call) {
    if (model_.steps().empty()) return "// Nothing to do.";
    const Step& last = model_.steps().back().step;
    switch (static_cast<Op>(call.operation)) {
      case Op::get_all:
        return read_all(
            model_.records(), model_.violation() ? last.name : no_record,
            [&](int name, const NamedRecord& stored) {
              return spell(get_finds, {{"id", variable(name)}, {"record", record(stored.content)}});
            });
      case Op::list:
        return of_list();
      case Op::fill:
        return of_fill(call);
      case Op::erase_many:
        return loop_over_known(before_, call) + spell(erase_finds, {{"id", "ids[i]"}});
      case Op::churn: {
        const Values values = {{"id", variable(call.a)},
                               {"record", record(Content::of(model_.test(), call.a, call.b, 0))}};
        return "for (int i = 0; i < " + std::to_string(call.c) + "; ++i) {\n  " +
               spell(erase_finds, values) + "\n  " + spell(insert_fits, values) + "\n}";
      }
      default:
        break;
    }
    std::string code;
    for (const Model::Taken& taken : model_.steps()) {
      code += (code.empty() ? "" : "\n") + of_step(taken);
    }
    return code;
  }

  std::string of_list() const {
    std::string met;
    for (const auto& [slot, name] : model_.slots()) met += '[' + std::to_string(slot) + ']';
    for (std::size_t at = 72; at < met.size(); at += 80) met.insert(at, "\"\n    \"");
    return "assert(slots() == \"" + met + "\");";
  }

  /// The inserts that succeeded as a loop, and then the one that ended it.
  std::string of_fill(const Call& call) {
    const Model::Taken& last = model_.steps().back();
    const int fitted = last.answer
                           ? static_cast<int>(model_.steps().size()) - 1
                           : std::min(call.c > 0 ? call.c : model_.too_many(),
                                      (model_.most_room() + 4) / (last.step.content.length + 4));
    const std::string each = "std::string(" + std::to_string(call.b) + ", 'a' + i % 26)";
    return loop(call.a, fitted) + spell(insert_fits, {{"id", "ids[i]"}, {"record", each}}) +
           (last.answer ? '\n' + of_step(last) : "");
  }

  std::string of_step(const Model::Taken& taken) {
    using Action = Step::Action;
    const Step& step = taken.step;
    const bool is_wrong = model_.has_stopped() && &taken == &model_.steps().back();
    const bool was_live = before_.contains(step.name) && before_.at(step.name).live;
    const auto use = [&](const Spelling& spelling) {
      return spell(spelling, {{"id", id(step.name, step.id)}, {"record", record(step.content)}});
    };
    switch (step.action) {
      case Action::insert: {
        const bool fits = is_wrong ? step.content.length <= model_.most_room() : taken.answer->ok();
        return use(fits ? insert_fits : insert_fails) + (is_wrong && fits ? of_new_id(step) : "");
      }
      case Action::erase:
        return use(was_live ? erase_finds : erase_fails);
      case Action::get:
        return use(was_live ? get_finds : get_fails);
      case Action::view:
        return use(was_live ? view_finds : view_fails);
      case Action::first:
      case Action::next:
        return use({"assert(!page.next($id));",
                    "{ RID next; assert(page->nextRecord($id, next) != OK); }"});
      case Action::room:
        return spell({"assert(page.room() == $n);", "assert(page->available_space() == $n);"},
                     {{"n", std::to_string(is_wrong ? std::max(model_.most_room(), 0)
                                                    : taken.answer->number)}});
      case Action::empty:
        return spell({"assert($notpage.empty());", "assert($notpage->empty());"},
                     {{"not", model_.slots().empty() ? "" : "!"}});
      case Action::link:
        return with_links({"page.set_next_page(PageId($next));\n"
                           "page.set_previous_page(PageId($previous));",
                           "page->setNextPage($next);\npage->setPrevPage($previous);"},
                          step.id);
      case Action::header:
        return with_links({"assert(page.id() == PageId($page));\n"
                           "assert(page.next_page() == PageId($next));\n"
                           "assert(page.previous_page() == PageId($previous));",
                           "assert(page->page_no() == $page);\n"
                           "assert(page->getNextPage() == $next);\n"
                           "assert(page->getPrevPage() == $previous);"},
                          model_.links());
      case Action::format:
        return with_setup({"page.format(PageId($page));", "page->init($page);"});
      case Action::move:
        return spell(
            {"bytes = std::vector(bytes);  // The page moves to another address.\n"
             "page = SlottedPage(bytes);",
             "{ HFPage* old = page;  // The page moves to another address.\n"
             "  page = (HFPage*)memcpy(new Page, old, sizeof(Page));\n"
             "  memset(old, 0xDB, sizeof(Page)); }"});
      case Action::other_page:
        return with_setup(
            {"{ std::vector<std::byte> more($size); SlottedPage other(more);\n"
             "  other.format(PageId($page + 1)); other.insert(\"a record of another page\"); }",
             "{ HFPage other; RID id; char r[] = \"a record of another page\";\n"
             "  other.init($page + 1); other.insertRecord(r, 24, id); }"});
    }
    return "";
  }

  /// What a wrong id of a new record should have been.
  std::string of_new_id(const Step& step) {
    const std::optional<Answer>& answer = model_.steps().back().answer;
    if (!answer || !answer->ok()) return "";
    int lowest = 0;
    while (model_.slots().contains(lowest)) ++lowest;
    return "\nassert((" + variable(step.name) + " == " + id(no_record, {setup_.page_id, lowest}) +
           "));  // Or another empty slot.";
  }

  std::string with_links(const Spelling& spelling, RecordAddress links) const {
    return spell(spelling, {{"page", std::to_string(setup_.page_id)},
                            {"next", std::to_string(links.page)},
                            {"previous", std::to_string(links.slot)}});
  }

  Model model_;
  Setup setup_;
  NamedRecords before_;  ///< As they were before the last call.
};

}  // namespace

std::vector<std::string> write_code(const Rules& rules, const TestCase& test,
                                    const Replies& replies) {
  return PageCode(rules, test, replies).write();
}

}  // namespace pinbase::grader::page
