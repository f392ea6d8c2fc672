// Every assignment has its own secret seed, so a right answer must get full marks with any seed.
// This takes minutes, so it runs only when it is named: see the stage `seeds` of .ci/run.
// SEEDS=500 tries that many seeds.

#include <boost/filesystem/operations.hpp>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <set>

#include "grader/grading.h"

BOOST_AUTO_TEST_SUITE(secret_seeds, *boost::unit_test::disabled())

using namespace pinbase;
using namespace pinbase::test;
using grader::Assignment;

namespace {

using Answers = std::vector<std::shared_ptr<const grader::Program>>;

/// Whether the group has the same cases for every seed.
bool is_fixed(const Assignment& assignment, const std::string& group) {
  const auto* kind = dynamic_cast<const grader::ScriptedKind*>(assignment.kind);
  if (kind == nullptr) {
    return !std::set<std::string>{"long-scripts", "small-pools", "large-pools", "heap-files"}
                .contains(group);
  }
  return std::ranges::equal(kind->cases(assignment, group, 1), kind->cases(assignment, group, 2),
                            {}, &grader::TestCase::calls, &grader::TestCase::calls);
}

/// An instructor may hide any group, so all are hidden here.
void check_with_many_seeds(Assignment assignment, const Answers& answers) {
  std::erase_if(assignment.groups,
                [&](const auto& group) { return is_fixed(assignment, group.name); });
  BOOST_TEST_REQUIRE(!assignment.groups.empty());
  for (grader::GradedGroup& group : assignment.groups)
    group.visibility = grader::Visibility::hidden;
  const char* count = std::getenv("SEEDS");
  for (int seed = count == nullptr ? 8 : std::atoi(count); seed > 0; --seed) {
    assignment.seed = "s" + std::to_string(seed);
    const grader::Grader grader(assignment);
    for (const auto& answer : answers) {
      const std::string failure = complaints(grader.grade(answer, "right"));
      BOOST_TEST(failure.empty(), answer->submission.name << ", " << assignment.policy << ", seed "
                                                          << assignment.seed << ": " << failure);
    }
  }
}

/// The built-in solutions, and the old-style one, which follows other conventions.
void check_kind(const std::string& kind) {
  for (const std::string& interface : grader::find_kind(kind)->interfaces()) {
    const Assignment assignment = Assignment::standard(kind, interface);
    const grader::Grader grader(assignment);
    Answers answers{grader.compile(as_submission(interface, assignment.kind->solution(interface)))};
    if (interface == "minibase") {
      answers.push_back(grader.compile(as_submission("old_style", old_style_files(kind))));
    }
    check_with_many_seeds(assignment, answers);
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(pools) { check_kind("pool"); }
BOOST_AUTO_TEST_CASE(pages) { check_kind("page"); }
BOOST_AUTO_TEST_CASE(heap_files) { check_kind("heap"); }

BOOST_AUTO_TEST_CASE(replacers) {
  for (const auto& [spec, file] : {std::pair{"lru", "submissions/list_lru.cpp"},
                                   {"lru-k", "submissions/set_lru_k.cpp"},
                                   {"arc", "replacer/submissions/indexed_arc.cpp"}}) {
    check_with_many_seeds(Assignment::standard(spec),
                          {grader::compile_replacer({file, fixture(file)})});
  }
}

BOOST_AUTO_TEST_SUITE_END()
