#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "grader/child/shared/record_model.h"

/// The operations of the page and heap file assignments: how a call is spelled and simplified.
namespace pinbase::grader {

/// An operation, with one letter per argument: r for a record, l for a length, s for the style of
/// its content, k for a count, i for an index into `ids`, A for a file or scan, and n for the rest.
struct RecordOperation {
  const char* name;
  const char* roles;
  const char* help;
};

using RecordOperations = std::span<const RecordOperation>;

inline std::vector<Operation> describe_operations(RecordOperations operations) {
  std::vector<Operation> described;
  for (const RecordOperation& operation : operations) {
    std::string arguments = operation.roles;
    for (char& role : arguments) role = role == 'r' ? 'a' : role == 'A' ? 'A' : 'n';
    described.push_back({operation.name, arguments, operation.name + std::string(operation.help)});
  }
  return described;
}

/// Calls `visit(role, argument)` for each argument of a call.
template <typename SomeCall, typename Visit>
void visit_arguments(RecordOperations operations, SomeCall& call, Visit visit) {
  if (static_cast<std::size_t>(call.operation) >= operations.size()) return;
  const char* role = operations[call.operation].roles;
  for (auto* argument : {&call.a, &call.b, &call.c}) {
    if (*role != '\0') visit(*role++, *argument);
  }
}

/// A call as a script spells it, without the style of its content.
inline std::string call_label(RecordOperations operations, const Call& call) {
  if (static_cast<std::size_t>(call.operation) >= operations.size()) return "new process";
  std::string label = operations[call.operation].name;
  visit_arguments(operations, call, [&](char role, int value) {
    if (role == 's' || ((role == 'l' || role == 'k') && value == 0)) return;
    label += ' ';
    label += role == 'r'   ? record_name(value)
             : role == 'A' ? std::string(1, static_cast<char>('A' + value % 26))
                           : std::to_string(value);
  });
  return label;
}

/// The same case with letters for its records in order of appearance. Those of loops stay.
inline TestCase with_names_in_order(RecordOperations operations, TestCase test) {
  bool has_loops = false;
  for (const Call& call : test.calls) {
    visit_arguments(operations, call, [&](char role, int) { has_loops |= role == 'i'; });
  }
  std::map<int, int> renamed;
  for (Call& call : test.calls) {
    visit_arguments(operations, call, [&](char role, int& name) {
      if (role != 'r' || (has_loops && name >= first_numbered_record)) return;
      name = renamed.emplace(name, static_cast<int>(renamed.size())).first->second;
    });
  }
  return test;
}

/// Cases with plainer records, rounder lengths or shorter loops.
inline std::vector<TestCase> simpler_records(RecordOperations operations, const TestCase& test) {
  std::vector<TestCase> found;
  const auto offer = [&](TestCase changed) {
    if (changed.calls != test.calls) found.push_back(std::move(changed));
  };
  const auto change = [&](std::size_t first, std::size_t last, char role, auto simplify) {
    TestCase changed = test;
    for (std::size_t index = first; index < last; ++index) {
      visit_arguments(operations, changed.calls[index], [&](char its_role, int& value) {
        if (its_role == role) value = simplify(value);
      });
    }
    offer(std::move(changed));
  };
  const auto simplify_calls = [&](std::size_t first, std::size_t last) {
    change(first, last, 's', [](int) { return 0; });
    for (const int most : {10, 20, 100}) {
      change(first, last, 'l', [=](int length) { return std::min(length, most); });
    }
    change(first, last, 'k', [](int count) { return (count + 1) / 2; });
    change(first, last, 'k', [](int count) { return count - count / 8; });
  };
  simplify_calls(0, test.calls.size());
  offer(with_names_in_order(operations, test));
  if (test.calls.size() > 30) return found;
  for (std::size_t index = 0; index < test.calls.size(); ++index) simplify_calls(index, index + 1);
  return found;
}

}  // namespace pinbase::grader
