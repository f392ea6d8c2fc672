#include "grader/engine/grader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/fail.h"
#include "grader/engine/recipe.h"
#include "grader/sandbox/grader_error.h"

namespace pinbase::grader {
namespace {

std::string saved_name(const Source& source) {
  return source.saved_as.empty() ? Path(source.name).filename().string() : source.saved_as;
}

/// Empty if it has full marks.
std::string first_failure(const GradeReport& report) {
  if (!report.output.empty()) return report.output;
  const auto failed = std::ranges::find(report.groups, false, &GroupResult::passed);
  return failed == report.groups.end() ? "" : failed->graded.name + ": " + failed->output;
}

}  // namespace

Grader::Grader(Assignment assignment)
    : assignment_(std::move(assignment)),
      recipe_(make_recipe(assignment_)),
      tests_(assignment_.kind->prepare(assignment_)) {}

GradeReport Grader::grade(const Submission& submission) const {
  std::shared_ptr<const Program> program;
  try {
    program = compile(submission);
  } catch (const CompileError& error) {
    return refuse(submission.name, error.what());
  }
  return grade(program, submission.name);
}

GradeReport Grader::grade(const Path& file, const std::string& name) const {
  Source source{name, {}, assignment_.main_file()};
  try {
    source.text = read_text(file);
  } catch (const Error& error) {
    return refuse(name, error.what());
  }
  return grade(Submission{name, {source}});
}

std::shared_ptr<const Program> Grader::compile(const Submission& submission) const {
  Submission used{submission.name, {}};
  for (const Source& source : submission.files) {
    const std::string name = saved_name(source);
    const bool is_given = find_file(assignment_.code, "given/" + name) != nullptr;
    if (!is_given || std::ranges::count(assignment_.files, name) > 0) used.files.push_back(source);
  }
  for (const std::string& wanted : assignment_.files) {
    if (assignment_.is_optional(wanted) || assignment_.files.size() == 1) continue;
    if (std::ranges::count(used.files, wanted, saved_name) > 0) continue;
    throw CompileError(fmt::format("{} was not handed in.\n", wanted));
  }
  return Toolchain::system().compile(used, recipe_, assignment_.limits.compile);
}

GradeReport Grader::grade(const std::shared_ptr<const Program>& program,
                          const std::string& name) const {
  GradeReport report = grade(*tests_->examine(program), name);
  program->sandbox.throw_if_machine_failed();
  return report;
}

GradeReport Grader::grade(Examination& examination, const std::string& name) const {
  const platform::OneCore shared_with_the_submission;
  GradeReport report{name};
  for (const GradedGroup& group : assignment_.groups) {
    GroupResult result = examination.run(group, report);
    if (const GroupResult* earlier = report.explained_by(group, result.cause)) {
      result.output = fmt::format("{} (see {})", first_line(result.output), earlier->graded.name);
      result.signature = earlier->signature;
    }
    report.groups.push_back(std::move(result));
  }
  return report;
}

GradeReport Grader::refuse(const std::string& name, const std::string& reason) const {
  GradeReport report{.file = name, .output = reason.ends_with('\n') ? reason : reason + '\n'};
  for (const GradedGroup& group : assignment_.groups) {
    report.groups.push_back(no_marks(group, "not run: " + first_line(reason)));
  }
  return report;
}

void Grader::self_check() const {
  const Kind& kind = *assignment_.kind;
  if (const auto own = assignment_.code_in("solution/"); !own.empty()) {
    const std::string failure = first_failure(grade(as_submission("solution", own)));
    if (failure.empty()) return;
    throw GraderError("the assignment's solution/ does not get full marks. " + failure);
  }

  // The instructor may have broken the adapter or a given file. Then no submission would compile.
  Assignment standard = Assignment::standard(
      kind.name(), assignment_.has_built_in_interface() ? assignment_.interface : "");
  const auto is_standard = [&](const TextFile& file) {
    const TextFile* own = find_file(assignment_.code, file.path);
    return own != nullptr && own->text == file.text;
  };
  const bool changed = assignment_.flags != standard.flags ||
                       assignment_.code.size() != standard.code.size() ||
                       !std::ranges::all_of(standard.code, is_standard);
  if (const auto starter = assignment_.code_in("starter/"); changed && !starter.empty()) {
    try {
      compile(as_submission("starter", starter));
    } catch (const CompileError& error) {
      throw GraderError(std::string("the assignment's ") + error.what());
    }
  }

  // It gets the groups that the class gets, with the same limits and the same random cases.
  standard.limits = assignment_.limits;
  standard.seed = assignment_.seed;
  for (const GradedGroup& group : std::exchange(standard.groups, {})) {
    const auto own = std::ranges::find(assignment_.groups, group.name, &GradedGroup::name);
    if (own == assignment_.groups.end()) continue;
    standard.groups.emplace_back(group).visibility = own->visibility;
  }
  const Submission right =
      as_submission("the built-in solution", kind.solution(standard.interface));
  const std::string failure = first_failure(Grader(std::move(standard)).grade(right));
  if (failure.empty()) return;
  throw GraderError("a right answer does not get full marks on this machine with these limits. " +
                    failure);
}

Submission as_submission(const std::string& name, const std::vector<TextFile>& files) {
  Submission submission{name, {}};
  for (const TextFile& file : files) submission.files.push_back({file.path, file.text});
  return submission;
}

}  // namespace pinbase::grader
