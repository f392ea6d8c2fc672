#pragma once

#include <algorithm>
#include <boost/filesystem/directory.hpp>
#include <string>

#include "grader/engine/grader.h"
#include "grader/engine/scripted_kind.h"
#include "grader/replacer/replacer_tests.h"
#include "support/paths.h"

namespace pinbase::test {

/// The standard assignment, with only the groups that `keep` accepts.
template <typename Keep>
grader::Assignment assignment_of(const std::string& policy, Keep keep) {
  grader::Assignment assignment = grader::Assignment::standard(policy);
  std::erase_if(assignment.groups,
                [&](const auto& graded) { return !keep(grader::group_named(graded.name)); });
  return assignment;
}

inline grader::Assignment only(const std::string& policy, grader::Group group) {
  return assignment_of(policy, [&](grader::Group each) { return each == group; });
}

/// A grader that also takes a replacer that is not a file.
struct ReplacerGrader : grader::Grader {
  using Grader::grade;
  using Grader::Grader;

  grader::GradeReport grade(const grader::Solution& solution) const {
    const auto& suite = dynamic_cast<const grader::ReplacerTests&>(tests());
    return grade(*suite.examine(solution), solution.source.name);
  }
};

/// Grades a pool, a page or a heap file that is part of this program. It must not crash.
inline grader::GradeReport grade_in_process(const grader::Grader& grader,
                                            grader::LocalLauncher::DriverFactory make_driver) {
  const auto& suite = dynamic_cast<const grader::ScriptedTests&>(grader.tests());
  return grader.grade(
      *suite.examine(std::make_unique<grader::LocalLauncher>(std::move(make_driver))), "mine");
}

/// Grades a compiled submission that reads the environment variable PINBASE_VARIANT.
inline grader::GradeReport grade_variant(const grader::Grader& grader,
                                         const std::shared_ptr<const grader::Program>& program,
                                         int variant) {
  auto& environment = std::const_pointer_cast<grader::Program>(program)->tools.environment;
  std::erase_if(environment, [](const auto& each) { return each.starts_with("PINBASE_VARIANT="); });
  environment.push_back("PINBASE_VARIANT=" + std::to_string(variant));
  return grader.grade(program, "variant " + std::to_string(variant));
}

/// The outputs of the groups that failed.
inline std::string complaints(const grader::GradeReport& grade) {
  std::string text = grade.output;
  for (const grader::GroupResult& result : grade.groups) {
    if (!result.passed) text += result.output;
  }
  return text;
}

/// A file of tests/grader.
inline std::string fixture(const std::string& name) {
  return read_file(source_root() / "tests/grader" / name);
}

/// The kind's old-style submission for the `minibase` interface, with its list of bugs.
inline std::vector<grader::TextFile> old_style_files(const std::string& kind) {
  std::vector<grader::TextFile> files;
  const auto folder = source_root() / "tests/grader" / kind / "submissions/old_style";
  for (const auto& entry : boost::filesystem::directory_iterator(folder)) {
    files.push_back({entry.path().filename().string(), read_file(entry.path())});
  }
  files.push_back({"bugs.h", fixture(kind + "/submissions/bugs.h")});
  return files;
}

inline grader::Solution compiled(const std::string& text) {
  return grader::confined(grader::compile_replacer({"mine.cpp", text}));
}

}  // namespace pinbase::test
