#pragma once

#include "grader/child/shared/record_operations.h"

namespace pinbase::grader {

/// What the judges of a page and of a heap file have in common. `Model` is a RecordModel, and
/// `write_code` is in the namespace of `Rules`.
template <typename Rules, typename Model>
class RecordJudge : public Judge {
 public:
  RecordJudge(const Settings& settings, RecordOperations operations)
      : rules_(settings), operations_(operations) {}

  std::optional<Violation> check(const TestCase& test, const Replies& replies) const override {
    Model model(rules_, test, replies);
    while (model.advance()) continue;
    return model.violation();
  }

  std::vector<std::string> code(const TestCase& test, const Replies& replies) const override {
    return write_code(rules_, test, replies);
  }

  std::vector<TestCase> simpler(const TestCase& test) const override {
    return simpler_records(operations_, test);
  }

  std::vector<Operation> operations() const override { return describe_operations(operations_); }

 protected:
  Rules rules_;

 private:
  RecordOperations operations_;
};

}  // namespace pinbase::grader
