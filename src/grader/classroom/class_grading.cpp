#include "grader/classroom/class_grading.h"

#include <algorithm>
#include <atomic>
#include <boost/filesystem/operations.hpp>
#include <cmath>
#include <map>
#include <set>

#include "grader/classroom/file_choice.h"
#include "grader/classroom/file_names.h"
#include "grader/classroom/source_text.h"
#include "lab/system/parallel.h"

namespace pinbase::grader {
namespace {

/// Whether most files have a site's names, for several students. This can happen if each section's
/// download was put in one folder.
bool is_a_download(const Upload& upload) {
  std::set<std::string> ids;
  std::size_t named = 0;
  for (const UploadedFile& file : upload.files) {
    for (const std::string& part : split(file.path, '/')) {
      auto parsed = parse_site_path(part, Site::moodle);
      if (!parsed) parsed = parse_site_path(part, Site::canvas);
      if (!parsed) continue;
      ids.insert(parsed->student.id);
      ++named;
      break;
    }
  }
  return ids.size() > 1 && 2 * named > upload.files.size();
}

FileChoice choose_in_upload(const RosterEntry& entry, const Assignment& assignment) {
  const Upload upload = read_upload(entry.files);
  FileChoice choice = choose_files(upload, assignment);
  if (entry.student.site == Site::none && is_a_download(upload)) {
    choice.note =
        "this is graded as one student, but it looks like the download of a class. If it is one, "
        "name it on the command line";
  }
  return choice;
}

/// A file that was named as the answer is graded whatever it is called.
FileChoice choose_for(const RosterEntry& entry, const Assignment& assignment) {
  if (!entry.is_first_the_answer) return choose_in_upload(entry, assignment);
  const std::string main = assignment.main_file();
  const auto is_named = [&](const auto& wanted) {
    return is_version_of(entry.files[0].path, wanted);
  };
  std::vector<StoredFile> files = entry.files;
  if (std::ranges::none_of(assignment.files, is_named)) files[0].path = main;
  const auto is_rival = [&](const StoredFile& file) {
    return is_version_of(file.path, files[0].path);
  };
  files.erase(std::remove_if(files.begin() + 1, files.end(), is_rival), files.end());
  const std::string stand_in = files[0].path;
  FileChoice choice = choose_files(read_upload(files), assignment);
  for (Source& file : choice.files) {
    if (file.name == stand_in) file.name = entry.files[0].path;
  }
  if (choice.refusal.starts_with(stand_in)) choice.refusal.replace(0, stand_in.size(), entry.label);
  return choice;
}

void grade_once(const Grader& grader, const RosterEntry& entry, Naming naming,
                StudentResult& result) {
  const Assignment& assignment = grader.assignment();
  FileChoice choice = choose_for(entry, assignment);
  result.note = choice.note;
  if (!choice.refusal.empty()) {
    result.report = grader.refuse(result.report.file, choice.refusal);
    return;
  }
  if (!choice.is_starter) result.fingerprint = fingerprint(choice.files);

  // An answer of several files is known by its folder, and any other by its main file.
  const bool by_folder = assignment.files.size() > 1 && entry.student.site != Site::canvas;
  const std::string label = by_folder ? entry.label : choice.main_label;
  const std::string own_name = Path(choice.files[0].name).filename().string();
  const bool uses_path = naming == Naming::full_path && entry.student.site == Site::none;
  result.report.file = naming == Naming::full_path ? label : own_name;
  GradeReport report =
      grader.grade(Submission{uses_path ? label : own_name, std::move(choice.files)});
  report.file = result.report.file;
  result.report = std::move(report);
}

}  // namespace

std::string StudentResult::full_name() const {
  return student.id.empty() ? student.name : student.name + " (" + student.id + ')';
}

std::string StudentResult::first_failure() const {
  if (!error.empty()) return "grader error, no score: " + first_line(error);
  const auto failed = std::ranges::find(report.groups, false, &GroupResult::passed);
  if (failed == report.groups.end()) return {};
  if (failed == report.groups.begin() && !report.output.empty()) return first_line(report.output);
  return failed->graded.name + ": " + first_line(failed->output);
}

std::string title_of(const Assignment& assignment) {
  return assignment.folder.empty() ? assignment.policy
                                   : canonical(assignment.folder).filename().string();
}

double total_points(const Assignment& assignment) {
  double points = 0;
  for (const GradedGroup& group : assignment.groups) points += group.points;
  return std::round(points * 100) / 100;
}

StudentResult grade_student(const Grader& grader, const RosterEntry& entry, Naming naming) {
  StudentResult result{entry.student, {entry.label}};
  for (int tries = 0; tries < 2; ++tries) {
    try {
      grade_once(grader, entry, naming, result);
      result.error.clear();
      break;
    } catch (const std::exception& error) {
      result.error = error.what();
    }
  }
  return result;
}

std::vector<StudentResult> grade_class(const Grader& grader, const Roster& roster, std::size_t jobs,
                                       const std::function<void(std::size_t)>& on_progress) {
  std::vector<StudentResult> results(roster.entries().size());
  std::atomic<std::size_t> done = 0;
  const auto grade_one = [&](std::size_t at) {
    results[at] = grade_student(grader, roster.entries()[at], Naming::full_path);
    on_progress(++done);
  };
  lab::parallel_for(results.size(), grade_one, jobs);
  return results;
}

std::vector<std::vector<const StudentResult*>> identical_answers(
    std::span<const StudentResult> results) {
  std::vector<std::vector<const StudentResult*>> sets;
  std::map<std::size_t, std::size_t> set_by_fingerprint;
  for (const StudentResult& result : results) {
    if (!result.fingerprint) continue;
    const auto [found, is_new] = set_by_fingerprint.try_emplace(*result.fingerprint, sets.size());
    if (is_new) sets.emplace_back();
    sets[found->second].push_back(&result);
  }
  std::erase_if(sets, [](const auto& set) { return set.size() < 2; });
  std::ranges::stable_sort(sets, std::greater(), [](const auto& set) { return set.size(); });
  return sets;
}

}  // namespace pinbase::grader
