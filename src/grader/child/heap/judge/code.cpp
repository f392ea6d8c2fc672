#include "grader/child/heap/judge/code.h"

#include "grader/child/shared/code_writer.h"

namespace pinbase::grader::heap {
namespace {

constexpr Spelling set_up = {"BufMgr pool($pages);\n",
                             "Status status;\nSystemDefs globals(status, \"\", $pages);\n"};

constexpr Spelling helpers[] = {
    {"auto fails = [](auto call) { try { call(); } catch (const Error&) { return true; } "
     "return false; };",
     ""},
    {"",
     "auto insert = [](HeapFile* f, string r, RID& id) { "
     "return f->insertRecord(&r[0], r.size(), id); };"},
    {"",
     "auto update = [](HeapFile* f, RID id, string r) { "
     "return f->updateRecord(id, &r[0], r.size()); };"},
    {"",
     "auto get = [](HeapFile* f, RID id) {\n"
     "  char r[2048]; int n = 0;\n"
     "  return f->getRecord(id, r, n) == OK ? string(r, n) : \"not found\";\n"
     "};"},
    {"auto scan_all = [](HeapFile* f, auto visit) {  // Returns how many records it met.\n"
     "  int met = 0;\n"
     "  for (HeapScan scan = f->scan(); auto r = scan.next();) visit(r->id, r->bytes, met++);\n"
     "  return met;\n"
     "};",
     "auto scan_all = [&](HeapFile* f, auto visit) {  // Returns how many records it met.\n"
     "  Scan* scan = f->openScan(status);\n"
     "  RID id; char r[2048]; int n = 0, met = 0;\n"
     "  while (status == OK && scan->getNext(id, r, n) == OK) visit(id, string(r, n), met++);\n"
     "  delete scan;\n"
     "  return met;\n"
     "};"},
    {"",
     "auto get_next = [](Scan* s) { RID id; char r[2048]; int n; return s->getNext(id, r, n); };"},
};

constexpr Spelling insert_works = {"$id = $file->insert($record);",
                                   "assert(insert($file, $record, $id) == OK);"};
constexpr Spelling insert_fails = {"assert(fails([&] { $file->insert($record); }));",
                                   "assert(insert($file, $record, $id) != OK);"};
constexpr Spelling insert_may_fail = {"fails([&] { $file->insert($record); });",
                                      "insert($file, $record, $id);"};
constexpr Spelling get_works = {"assert($file->get($id) == $record);",
                                "assert(get($file, $id) == $record);"};
constexpr Spelling get_fails = {"assert(fails([&] { $file->get($id); }));",
                                "assert(get($file, $id) == \"not found\");"};
constexpr Spelling update_works = {"$file->update($id, $record);",
                                   "assert(update($file, $id, $record) == OK);"};
constexpr Spelling update_fails = {"assert(fails([&] { $file->update($id, $record); }));",
                                   "assert(update($file, $id, $record) != OK);"};
constexpr Spelling erase_works = {"$file->erase($id);", "assert($file->deleteRecord($id) == OK);"};
constexpr Spelling erase_fails = {"assert(fails([&] { $file->erase($id); }));",
                                  "assert($file->deleteRecord($id) != OK);"};

class HeapCode : CodeWriter {
 public:
  HeapCode(const Rules& rules, const TestCase& test, const Replies& replies)
      : CodeWriter(test, rules.minibase), model_(rules, test, replies), replies_(replies.size()) {}

  std::vector<std::string> write() {
    std::vector<std::string> code;
    for (const Call& call : model_.test().calls) {
      before_ = model_.records();
      code.push_back(model_.advance() ? of_call(call) + of_pool_rule() : "// Not reached.");
    }
    if (!model_.has_stopped() && replies_ == model_.test().calls.size()) {
      code.push_back(closing_code());  // The process ended in a destructor.
    }
    const Setup setup(model_.test());
    const auto flag = [&](int bit) { return (setup.flags & bit) != 0 ? "true" : "false"; };
    std::string first = spell(set_up, {{"pages", std::to_string(setup.database_pages)}}) +
                        "strict_pool().set_strictness(/*discards=*/" + flag(Setup::discards) +
                        ", /*poisons=*/" + flag(Setup::poisons) + ");  // See strict_pool.h.";
    for (const std::string& pointer : pointers_) first += '\n' + pointer + ';';
    code.insert(code.begin(), first + declarations(code, helpers));
    return code;
  }

 private:
  using Action = Step::Action;

  std::string file(int index) {
    pointers_.insert("HeapFile* " + std::string(file_names[index]));
    return file_names[index];
  }

  std::string scan(int index) {
    std::string name = index == 0 ? "scan_a" : "scan_b";
    pointers_.insert(spell({"HeapScan* ", "Scan* "}) + name);
    return name;
  }

  std::string closing_code() {
    std::string code;
    for (const int index : {0, 1}) {
      if (model_.scans()[index].is_open) code += "delete " + scan(index) + ";\n";
    }
    for (const int index : {0, 1}) {
      if (model_.files()[index].is_open) code += "delete " + file(index) + ";\n";
    }
    return code;
  }

  std::string of_call(const Call& call) {
    if (call.operation == Call::new_process) {
      return "// A new process starts here. Only the database's pages and directory are kept.";
    }
    if (model_.steps().empty()) return "// Nothing to do.";
    const Model::Taken& last = model_.steps().back();
    const std::string its_file = file(last.step.file);
    switch (static_cast<Op>(call.operation)) {
      case Op::get_all:
        return of_get_all(last.step);
      case Op::insert_many:
        return of_insert_many(call);
      case Op::erase_many: {
        return loop_over_known(before_, call) +
               spell(erase_works, {{"file", its_file}, {"id", "ids[i]"}});
      }
      case Op::scan:
        return of_scan(last, "");
      case Op::scan_get:
        return of_scan(last, use(get_works, last.step, "id", "r"));
      case Op::scan_update:
        return of_scan(last, use(update_works, last.step, "id", "std::string(r.size(), 'X')"));
      case Op::scan_erase:
        return of_scan(last, (call.a > 0 ? "if (i % " + std::to_string(call.a) + " != 0) " : "") +
                                 use(erase_works, last.step, "id", ""));
      default:
        break;
    }
    std::string code;
    for (const Model::Taken& taken : model_.steps()) {
      code += (code.empty() ? "" : "\n") + of_step(taken);
    }
    return code;
  }

  std::string of_get_all(const Step& last) {
    return read_all(model_.records(), model_.violation() ? last.name : no_record,
                    [&](int name, const NamedRecord& record) {
                      return use(get_works, {Action::get, record.file}, variable(name),
                                 this->record(record.content));
                    });
  }

  /// The inserts that succeeded as a loop, and then the first that did not.
  std::string of_insert_many(const Call& call) {
    const std::vector<Model::Taken>& steps = model_.steps();
    const auto refused = std::find_if(steps.begin(), steps.end(), [](const Model::Taken& taken) {
      return taken.answer && !taken.answer->ok();
    });
    const int count = steps[0].answer ? static_cast<int>(refused - steps.begin()) : call.b;
    const std::string each = "std::string(" + std::to_string(call.c) + ", 'a' + i % 26)";
    const bool may_fail = !steps[0].answer && Setup(model_.test()).database_pages < 2 * count;
    return loop(call.a, count) +
           use(may_fail ? insert_may_fail : insert_works, steps[0].step, "ids[i]", each) +
           (refused == steps.end() ? "" : '\n' + of_step(*refused));
  }

  std::string of_scan(const Model::Taken& last, std::string visit) {
    int count = 0;
    for (const auto& [name, record] : before_) {
      count += record.live && record.file == last.step.file ? 1 : 0;
    }
    if (visit.empty() && model_.violation() && last.answer && last.answer->ok()) {
      visit = use(get_works, last.step, "id", "r");
    }
    return "assert(scan_all(" + file(last.step.file) + ", [&](auto id, auto r, int i) {" +
           (visit.empty() ? "" : "\n  " + visit + '\n') + "}) == " + std::to_string(count) + ");";
  }

  std::string use(const Spelling& spelling, const Step& step, const std::string& id,
                  const std::string& record) {
    return spell(spelling, {{"file", file(step.file)}, {"id", id}, {"record", record}});
  }

  /// Whether the step should succeed.
  bool should_work(const Model::Taken& taken) const {
    if (!taken.answer) {
      const auto found = before_.find(taken.step.name);
      if (taken.step.action == Action::next) {
        const Script::Scan& scan = model_.scans()[taken.step.scan];
        return scan.met.size() < model_.files()[scan.file].names.size();
      }
      if (taken.step.content.length >= Rules::shortest_refused) return false;
      return taken.step.action == Action::insert || taken.step.action == Action::scan ||
             (found != before_.end() && model_.is_valid(taken.step));
    }
    const std::string& rule = model_.symptom();
    const bool is_wrong = model_.violation() && &taken == &model_.steps().back();
    if (taken.answer->ok()) {
      return !is_wrong || !(rule.ends_with("-accepted") || rule == "scan-restarts" ||
                            rule == "empty-scan-opens");
    }
    return is_wrong && (rule.ends_with("-failed") || rule == "record-lost" ||
                        rule == "scan-misses" || rule == "scan-not-opened");
  }

  std::string of_step(const Model::Taken& taken) {
    const Step& step = taken.step;
    const auto either = [&](const Spelling& works, const Spelling& fails) {
      return use(should_work(taken) ? works : fails, step, id(step.name, step.id),
                 record(step.content));
    };
    const auto on_file = [&](const Spelling& spelling) {
      return spell(spelling, {{"file", file(step.file)},
                              {"n", std::to_string(model_.files()[step.file].names.size())}});
    };
    const auto on_scan = [&](const Spelling& spelling) {
      const bool works = should_work(taken);
      return spell(spelling, {{"file", file(step.file)},
                              {"scan", scan(step.scan)},
                              {"not", works ? "" : "!"},
                              {"is", works ? "==" : "!="}});
    };
    switch (step.action) {
      case Action::insert:
        return either(insert_works, insert_fails);
      case Action::get:
        return either(get_works, get_fails);
      case Action::update:
        return either(update_works, update_fails);
      case Action::erase:
        return either(erase_works, erase_fails);
      case Action::open:
        return on_file({"$file = new HeapFile(pool, \"$file\");",
                        "$file = new HeapFile(\"$file\", status); assert(status == OK);"});
      case Action::close:
        return on_file({"delete $file;", "delete $file;"});
      case Action::drop:
        return on_file(
            {"$file->drop(); delete $file;", "assert($file->deleteFile() == OK); delete $file;"});
      case Action::count:
        return on_file({"assert($file->count() == $n);", "assert($file->getRecCnt() == $n);"});
      case Action::scan:
        return on_scan({"$scan = new HeapScan($file->scan());",
                        "$scan = $file->openScan(status); assert(status $is OK);"});
      case Action::next:
        return on_scan({"assert($not$scan->next());", "assert(get_next($scan) $is OK);"});
      case Action::close_scan:
        return on_scan({"delete $scan;", "delete $scan;"});
    }
    return "";
  }

  /// An assertion for a rule that the pool saw broken. Empty for any other.
  std::string of_pool_rule() {
    if (!model_.violation()) return "";
    const std::string& rule =
        model_.symptom().empty() ? model_.violation()->rule : model_.symptom();
    const std::string name = file_names[model_.steps().back().step.file];
    const std::map<std::string, std::string> conditions = {
        {"pin-leaked", "report().pinned.empty()"},
        {"scan-leaks-pin", "report().pinned.empty()"},
        {"too-many-pins", "report().most_pinned <= " + std::to_string(Rules::most_pins)},
        {"spare-unpin", "report().spare_unpin == PoolReport::no_page"},
        {"used-after-unpin", "report().stale_use == PoolReport::no_page"},
        {"drop-leaves-pages", "report().allocated_pages == 0"},
        {"drop-leaves-name", "has_file(\"" + name + "\") == false"},
        {"space-not-reused", "report().allocated_pages <= " + std::to_string(model_.most_pages())},
        {"pages-not-filled", "report().allocated_pages <= " + std::to_string(model_.most_pages())},
    };
    const auto found = conditions.find(rule);
    return found == conditions.end() ? "" : "\nassert(strict_pool()." + found->second + ");";
  }

  Model model_;
  std::size_t replies_;
  NamedRecords before_;  ///< As they were before the last call.
  std::set<std::string> pointers_;
};

}  // namespace

std::vector<std::string> write_code(const Rules& rules, const TestCase& test,
                                    const Replies& replies) {
  return HeapCode(rules, test, replies).write();
}

}  // namespace pinbase::grader::heap
