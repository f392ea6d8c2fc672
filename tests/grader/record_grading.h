#pragma once

#include <boost/algorithm/string.hpp>
#include <boost/filesystem/operations.hpp>
#include <boost/test/unit_test.hpp>
#include <climits>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/random.h"
#include "grader/grading.h"
#include "lab/system/scratch_folder.h"
#include "support/shell.h"

/// What the tests of the page and heap file assignments share.
namespace pinbase::test {

inline std::shared_ptr<const grader::Program> compile_files(const std::string& kind,
                                                            const std::string& interface,
                                                            std::vector<grader::TextFile> files) {
  const grader::Grader grader(grader::Assignment::standard(kind, interface));
  if (files.empty()) files = grader.assignment().kind->solution(interface);
  return grader.compile(grader::as_submission("mine", files));
}

/// Grades one group with one setting chosen. Returns the first line of the failure, or "".
inline std::string failure_with(grader::Assignment assignment, const std::string& setting,
                                const std::string& value, const std::string& group,
                                const std::shared_ptr<const grader::Program>& program,
                                int variant = 0) {
  assignment.settings.at(setting) = value;
  std::erase_if(assignment.groups, [&](const auto& each) { return each.name != group; });
  const std::string text = complaints(grade_variant(grader::Grader(assignment), program, variant));
  return text.substr(0, text.find('\n'));
}

struct KnownBug {
  int variant;
  const char* group;     ///< The one that is about it.
  const char* sentence;  ///< A part of the explanation.
  bool is_pasteable = true;
  const char* other_groups = "";  ///< The other narrow groups that it fails.
};

/// The lines of the first test that an explanation shows as code.
inline std::string shown_code(const std::string& output) {
  const std::size_t begin = output.find("\n\n  ");
  if (begin == std::string::npos) return "";
  return output.substr(begin, output.find("\n\n", begin + 2) - begin) + '\n';
}

/// Builds the snippets, the files and the assignment's given sources into one program, as a student
/// or a course's driver would. `PINBASE_VARIANT=N ./pasted M` then runs snippet M with bug N.
inline void build_snippets(const grader::Assignment& assignment,
                           std::vector<grader::TextFile> files, std::string program,
                           const std::map<int, std::string>& snippets,
                           const boost::filesystem::path& folder) {
  program += "int main(int, char** arguments) {\n";
  for (const auto& [number, code] : snippets) {
    program += "if (atoi(arguments[1]) == " + std::to_string(number) + ") {" + code + "}\n";
  }
  files.push_back({"pasted.C", program + "}\n"});
  append(files, assignment.code_in("given/"));
  boost::filesystem::create_directory(folder / "include");
  for (const grader::TextFile& file : files) write_file(folder / "include" / file.path, file.text);
  const Outcome built =
      shell("c++ -std=gnu++14 -w -fpermissive -I. given.cpp *.C -o ../pasted", folder / "include");
  BOOST_TEST_REQUIRE(built.status == 0, built.err);
}

/// Each bug must fail the group that is about it, and be explained in at most 12 calls.
inline void check_explanations(const std::string& kind, std::span<const KnownBug> bugs,
                               const std::shared_ptr<const grader::Program>& program) {
  for (const KnownBug& bug : bugs) {
    grader::Assignment assignment = grader::Assignment::standard(kind, "minibase");
    std::erase_if(assignment.groups, [&](const auto& group) { return group.name != bug.group; });
    const auto output = complaints(grade_variant(grader::Grader(assignment), program, bug.variant));
    BOOST_TEST_CONTEXT("bug " << bug.variant << '\n' << output) {
      BOOST_TEST(boost::contains(output, bug.sentence));
      BOOST_TEST(!boost::contains(output, "/* 13 */"));
    }
  }
}

/// Each bug must keep most of the marks, and fail no narrow group but its own and those listed. The
/// calls that explain it, pasted into a program, must fail with the bug and pass without it.
inline void check_marks_and_code(const std::string& kind, std::span<const KnownBug> bugs,
                                 const std::shared_ptr<const grader::Program>& program,
                                 const std::string& includes) {
  const grader::Grader grader(grader::Assignment::standard(kind, "minibase"));
  const std::set<std::string> broad = {"exhaustive", "long-scripts", "more-scripts", "workloads",
                                       "memory-errors"};
  std::map<int, std::string> snippets;
  for (const KnownBug& bug : bugs) {
    const grader::GradeReport report = grade_variant(grader, program, bug.variant);
    std::vector<std::string> others;
    for (const grader::GroupResult& group : report.groups) {
      const std::string& name = group.graded.name;
      if (!group.passed && name != bug.group && !broad.contains(name)) others.push_back(name);
      if (name == bug.group && bug.is_pasteable) snippets[bug.variant] = shown_code(group.output);
    }
    BOOST_TEST_MESSAGE(kind << " bug " << bug.variant << " scores " << report.score());
    BOOST_TEST_CONTEXT("bug " << bug.variant << '\n' << complaints(report)) {
      BOOST_TEST(boost::join(others, " ") == bug.other_groups);
      BOOST_TEST((report.score() >= 60 && report.score() < 100), report.score());
    }
  }

  const lab::ScratchFolder folder;
  build_snippets(grader.assignment(), old_style_files(kind), includes, snippets, folder.path());
  for (const auto& [number, code] : snippets) {
    const auto status_with = [&, snippet = std::to_string(number)](int variant) {
      return shell("PINBASE_VARIANT=" + std::to_string(variant) + " ./pasted " + snippet,
                   folder.path())
          .status;
    };
    BOOST_TEST(status_with(number) != 0, "passes with bug " << number << code);
    BOOST_TEST(status_with(0) == 0, "fails without bug " << number << code);
  }
}

/// A student's own script may hold any numbers, and the replies come from the student's process.
inline void check_survives_garbage(const grader::Judge& judge) {
  detail::Random random(1);
  const auto any_number = [&] {
    constexpr int extremes[] = {-1, 26, 400, 1024, INT_MAX, INT_MIN};
    return random.below(8) == 0 ? extremes[random.below(6)] : static_cast<int>(random.below(4));
  };
  for (int round = 0; round < 1000; ++round) {
    grader::TestCase test{"garbage", {any_number(), any_number()}, {}};
    grader::Replies replies;
    for (int call = 0; call < 6; ++call) {
      const auto operation =
          static_cast<int>(random.below(call < 2 ? 4 : judge.operations().size()));
      test.calls.push_back({operation, any_number(), any_number(), any_number()});
      grader::Reply& reply = replies.emplace_back(grader::Reply{{0}, "aaaa"});
      for (auto left = random.below(40); left > 0; --left) reply.numbers.push_back(any_number());
    }
    replies.resize(random.below(8));
    const std::optional<grader::Violation> violation = judge.check(test, replies);
    BOOST_TEST_REQUIRE((!violation || violation->call < replies.size()));
    BOOST_TEST_REQUIRE(judge.code(test, replies).size() > test.calls.size());
    BOOST_TEST_REQUIRE(judge.picture(test, replies).ends_with('\n'));
  }
}

}  // namespace pinbase::test
