#pragma once

#include <algorithm>
#include <initializer_list>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "grader/child/shared/record_model.h"

namespace pinbase::grader {

/// A piece of C++ in both interfaces. $name stands for a value.
struct Spelling {
  const char* pinbase;
  const char* minibase;
};

/// Writes the code of a test case, in the spelling of one interface.
class CodeWriter {
 public:
  using Values = std::initializer_list<std::pair<const char*, std::string>>;

  CodeWriter(const TestCase& test, bool minibase) : test_(test), minibase_(minibase) {}

  std::string spell(const Spelling& spelling, Values values = {}) const {
    std::string code = minibase_ ? spelling.minibase : spelling.pinbase;
    for (std::size_t at = 0; (at = code.find('$', at)) != std::string::npos;) {
      const auto* value = std::find_if(values.begin(), values.end(), [&](const auto& entry) {
        return code.compare(at + 1, std::string(entry.first).size(), entry.first) == 0;
      });
      if (value == values.end()) break;
      code.replace(at, 1 + std::string(value->first).size(), value->second);
      at += value->second.size();
    }
    return code;
  }

  /// The variable of a record. `declarations` will declare it.
  std::string variable(int name) {
    if (name < first_numbered_record) letters_.insert(name);
    numbered_ = std::max(numbered_, name - first_numbered_record + 1);
    return record_name(name);
  }

  std::string id(int name, RecordAddress address) {
    if (name != no_record) return variable(name);
    return spell({"RecordId{PageId($page), SlotId($slot)}", "RID{$page, $slot}"},
                 {{"page", std::to_string(address.page)}, {"slot", std::to_string(address.slot)}});
  }

  std::string record(const Content& content) const {
    const std::string length = std::to_string(content.length);
    if (content.style > 0) return "noise(" + length + ", " + std::to_string(content.style) + ")";
    if (content.style == 0) return "std::string(" + length + ", '" + content.letter + "')";
    return "R\"(" + content.bytes(test_) + ")\"";
  }

  /// The head of a loop over ids[i], for the same records as numbered_records.
  std::string loop(int first, int count, int keep = 0) {
    if (count > 0) variable(numbered_records(first, count).back());
    const std::string from = std::to_string(first);
    const std::string offset = first == 0 ? "i" : "(i - " + from + ")";
    return "for (int i = " + from + "; i < " + std::to_string(0LL + first + count) + "; ++i) " +
           (keep > 0 ? "if (" + offset + " % " + std::to_string(keep) + " != 0) " : "");
  }

  /// The same for a call "FIRST COUNT KEEP". It ends at the last record that was ever inserted.
  std::string loop_over_known(const NamedRecords& records, const Call& call) {
    std::vector<int> names = numbered_records(call.a, call.b);
    while (!names.empty() && !records.contains(names.back())) names.pop_back();
    return loop(call.a, static_cast<int>(names.size()), call.c);
  }

  /// The variables, and those of the helper functions that `calls` use. Each helper's code starts
  /// with "auto NAME =".
  std::string declarations(const std::vector<std::string>& calls,
                           std::span<const Spelling> helpers) const {
    const std::string type = spell({"RecordId", "RID"});
    std::string code;
    for (const int name : letters_) {
      code += (code.empty() ? "\n" + type + " " : ", ") + record_name(name);
    }
    if (!code.empty()) code += ';';
    if (numbered_ > 0) code += "\n" + type + " ids[" + std::to_string(numbered_) + "];";

    std::vector<std::string> definitions = {
        "auto noise = [](int length, int x) {  // Bytes of every value.\n"
        "  std::string bytes;\n"
        "  while (length-- > 0) bytes += char(x = (x * 5 + 1) % 256);\n"
        "  return bytes;\n"
        "};"};
    for (const Spelling& helper : helpers) definitions.push_back(spell(helper));
    for (const std::string& definition : definitions) {
      if (definition.empty()) continue;
      const std::string use = definition.substr(5, definition.find(' ', 5) - 5) + '(';
      if (std::any_of(calls.begin(), calls.end(), [&](const std::string& call) {
            return call.find(use) != std::string::npos;
          })) {
        code += '\n' + definition;
      }
    }
    return code;
  }

  /// Reads the record that failed, or else the first few that are live.
  template <typename Read>
  static std::string read_all(const NamedRecords& records, int failed, Read read) {
    std::string code;
    int shown = 0;
    for (const auto& [name, record] : records) {
      if (!record.live || (failed != no_record && name != failed)) continue;
      if (shown++ == 6) return code + "\n// And so on, for every record.";
      code += (code.empty() ? "" : "\n") + read(name, record);
    }
    return code.empty() ? "// There is not a record to read." : code;
  }

 private:
  const TestCase& test_;
  bool minibase_;
  std::set<int> letters_;
  int numbered_ = 0;
};

}  // namespace pinbase::grader
