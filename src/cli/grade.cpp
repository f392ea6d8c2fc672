#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <iostream>
#include <set>

#include "base/fail.h"
#include "base/log.h"
#include "cli/commands.h"
#include "cli/console/progress.h"
#include "grader/classroom/class_report.h"
#include "grader/classroom/feedback.h"
#include "grader/classroom/grade_formats.h"
#include "grader/classroom/mark_sheet.h"
#include "lab/system/cores.h"
#include "lab/system/scratch_folder.h"
#include "text/escape.h"
#include "text/input.h"
#include "text/pluralize.h"
#include "text/table.h"

namespace pinbase::cli {
namespace {

using grader::StudentResult;

struct GradeArguments {
  std::vector<std::string> paths;
  std::string policy;
  std::string assignment;
  std::string format;
  std::optional<std::uint64_t> jobs;

  std::string gradebook;
  std::string column;
  std::string since;

  std::string marks;
  std::string feedback;
  std::string report;
};

void check_grade_usage(const GradeArguments& given) {
  const auto require = [](bool holds, std::string_view message) {
    if (!holds) detail::fail(ErrorCode::invalid_argument, "{}", message);
  };
  require(given.policy.empty() != given.assignment.empty(),
          "give either --policy SPEC or --assignment DIR");
  require(given.format != "gradescope" || given.paths.size() == 1,
          "--format gradescope takes one file or folder");
  require(given.format != "gradescope" ||
              (given.marks + given.feedback + given.report + given.since).empty(),
          "--format gradescope cannot be used with --marks, --feedback, --report or --since");
  require(!given.marks.empty() || (given.gradebook + given.column).empty(),
          "--gradebook and --column need --marks FILE.csv, which is the file to write");
  require(given.feedback.empty() || given.feedback.ends_with(".zip"),
          "--feedback takes the name of a .zip file to write");
}

/// Grading can take an hour, so a file that cannot be written is reported first.
void check_grade_outputs(const GradeArguments& given) {
  std::set<grader::Path> outputs;
  for (const std::string& output : {given.marks, given.feedback, given.report}) {
    if (output.empty()) continue;
    for (const std::string& input : given.paths) text::refuse_to_overwrite(input, output);
    for (const std::string& input : {given.gradebook, given.since, given.policy}) {
      text::refuse_to_overwrite(input, output);
    }
    const grader::Path file = weakly_canonical(boost::filesystem::absolute(output));
    if (!outputs.insert(file).second) {
      detail::fail(ErrorCode::invalid_argument, "{} is named twice: choose another file", output);
    }
    if (is_directory(file) ||
        ::access((exists(file) ? file : file.parent_path()).c_str(), W_OK) != 0) {
      detail::fail(ErrorCode::io,
                   "cannot write {}: it must be a file in a folder that you may write to", output);
    }
  }
}

void write_output(const std::string& path, std::string_view what, const std::string& contents) {
  text::save_file(path, contents);
  std::cerr << fmt::format("Wrote the {} {}\n", what,
                           text::escape_terminal(boost::filesystem::absolute(path).string()));
}

std::vector<StudentResult> grade_with_progress(const grader::Grader& grader,
                                               const grader::Roster& roster, std::size_t jobs) {
  Progress progress;
  const std::size_t count = roster.entries().size();
  if (count > 1) grader.self_check();
  return grade_class(grader, roster, jobs, [&](std::size_t done) {
    progress.show(fmt::format("{} of {} graded", done, count), static_cast<double>(done) / count);
  });
}

void warn_about_class(std::span<const StudentResult> results) {
  const auto warn = [](const std::string& line) {
    detail::log_warning("{}", text::escape_terminal(line));
  };
  for (const StudentResult& result : results) {
    if (!result.score()) warn(result.full_name() + ": " + result.first_failure());
    if (!result.note.empty()) warn(result.full_name() + ": " + result.note);
  }
  for (const auto& students : identical_answers(results)) {
    std::vector<std::string> names(students.size());
    std::ranges::transform(students, names.begin(), &StudentResult::full_name);
    warn(fmt::format("identical apart from white space and comments: {}", fmt::join(names, ", ")));
  }
}

void print_changes(std::ostream& out, const std::vector<grader::MarkChange>& changes) {
  out << '\n' << text::pluralize(changes.size(), "mark") << " changed\n";
  text::Table table({"student", "before", "now"});
  for (const grader::MarkChange& change : changes)
    table.add_row({change.student, change.before, change.now});
  if (!changes.empty()) table.print(out, text::TableFormat::table);
}

ExitStatus status_of(std::span<const StudentResult> results) {
  const auto is_full = [](const StudentResult& each) {
    return each.score() && each.report.is_full();
  };
  return std::ranges::all_of(results, is_full) ? ExitStatus::success : ExitStatus::failure;
}

/// Gradescope takes whatever is printed as the result, so after a grader error nothing is printed.
ExitStatus grade_for_gradescope(const grader::Grader& grader, const std::string& upload) {
  const std::vector results{
      grade_student(grader, grader::Roster::single_upload(upload), grader::Naming::own_name)};
  if (!results[0].score()) throw grader::GraderError(results[0].first_failure());
  if (!results[0].report.is_full()) grader.self_check();
  print_grades(std::cout, grader.assignment(), results, "gradescope", grader::Batch::no);
  return status_of(results);
}

ExitStatus grade_submissions(const GradeArguments& given) {
  check_grade_usage(given);
  check_grade_outputs(given);
  lab::remove_scratch_folders_on_interrupt();  // They hold students' work.
  const grader::Assignment assignment = given.policy.empty()
                                            ? grader::Assignment::load(given.assignment)
                                            : grader::Assignment::standard(given.policy);
  if (given.format == "gradescope")
    return grade_for_gradescope(grader::Grader(assignment), given.paths[0]);

  const grader::Roster roster(given.paths, assignment);
  std::optional<grader::MarkSheet> sheet;
  if (!given.marks.empty())
    sheet.emplace(roster.students(), assignment, given.gradebook, given.column);
  std::optional<grader::EarlierRun> earlier;
  if (!given.since.empty()) earlier.emplace(given.since);

  const std::vector<StudentResult> results = grade_with_progress(
      grader::Grader(assignment), roster, given.jobs.value_or(lab::usable_cores()));
  if (!roster.is_class() && !results[0].score())
    throw grader::GraderError(results[0].first_failure());
  const bool is_array = given.format == "json" && boost::filesystem::is_directory(given.paths[0]);
  print_grades(std::cout, assignment, results, given.format,
               roster.is_class() || is_array ? grader::Batch::yes : grader::Batch::no);
  std::optional<std::vector<grader::MarkChange>> changes;
  if (earlier) {
    changes = earlier->changes(results);
    print_changes(given.format == "table" ? std::cout : std::cerr, *changes);
  }
  std::cout.flush();
  if (roster.is_class()) warn_about_class(results);
  if (sheet) write_output(given.marks, "marks", sheet->filled(results));
  if (!given.feedback.empty()) write_output(given.feedback, "feedback", feedback_zip(results));
  if (!given.report.empty())
    write_output(given.report, "report", class_report(assignment, results, changes));
  return status_of(results);
}

}  // namespace

void add_grade(Command& program) {
  const auto given = std::make_shared<GradeArguments>();
  Command command =
      program.subcommand("grade", "Compile submissions, test them and explain failures",
                         "pinbase grade my_lru.cpp --policy lru");
  command.required("PATH", given->paths, "Source files, folders, or a Canvas or Moodle download");
  command.option("--policy", given->policy,
                 "The rule for a replacer: a SPEC, a reference FILE.cpp, or challenge");
  command.option("--assignment", given->assignment, "A folder from `pinbase assignment new`");
  command.choice("--format", given->format, grader::grade_formats(), "How to print the results");
  command.option("--jobs", given->jobs,
                 "How many students to grade at once; one per core by default", {1, 1024});
  command.option("--marks", given->marks, "Write a CSV file that Canvas or Moodle imports");
  command.option("--gradebook", given->gradebook,
                 "For --marks: Moodle's grading worksheet, or Canvas's gradebook export");
  command.option("--column", given->column, "For --marks: the title of the column to fill in");
  command.option("--feedback", given->feedback, "Write a zip with one feedback file per student");
  command.option("--report", given->report, "Write an HTML page about the whole class");
  command.option("--since", given->since,
                 "List the marks that differ from this earlier JSON output");
  command.action([given] { return grade_submissions(*given); });
}

}  // namespace pinbase::cli
