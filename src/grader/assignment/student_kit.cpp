#include "grader/assignment/student_kit.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/fail.h"
#include "grader/child/common/case_file.h"
#include "grader/engine/kind.h"
#include "grader/engine/recipe.h"

namespace pinbase::grader {
namespace {

using Words = std::vector<std::string>;

std::string spaced(const Words& words) { return fmt::format("{}", fmt::join(words, " ")); }

std::vector<TextFile> starter_files(const Assignment& assignment) {
  std::vector<TextFile> files = assignment.code_in("starter/");
  if (files.empty()) {
    files.push_back({assignment.main_file(), read_text(assignment.folder / "starter.cpp")});
  }
  for (const std::string& name : assignment.files) {
    if (assignment.is_optional(name) || find_file(files, name) != nullptr) continue;
    detail::fail(ErrorCode::bad_input, "assignment.json asks for {0}, but there is no starter/{0}",
                 name);
  }
  return files;
}

/// A given header that a student may replace lies apart, so that the given sources do not find it
/// before the student's.
std::vector<TextFile> given_files(const Assignment& assignment) {
  std::vector<TextFile> files = assignment.code_in("given/");
  for (TextFile& file : files) {
    const bool apart = std::ranges::count(assignment.files, file.path) > 0 &&
                       (!is_cpp_source(file.path) || is_included(assignment, file.path));
    file.path = (apart ? "given/replaceable/" : "given/") + file.path;
  }
  return files;
}

/// These make `#include "../include/buf.h"` work in the kit, as it does in the grader.
std::vector<TextFile> headers_by_other_paths(const Assignment& assignment) {
  std::set<std::string> names(assignment.files.begin(), assignment.files.end());
  for (const TextFile& file : assignment.code_in("given/")) names.insert(file.path);
  std::vector<TextFile> files = forwarding_headers(assignment);
  for (const std::string& name : names) {
    if (!is_cpp_header(name) || contains(name, "/")) continue;
    if (find_file(files, "include/" + name) != nullptr) continue;
    files.push_back({"include/" + name, "#include <" + name + ">\n"});
  }
  for (TextFile& file : files) file.path = "pinbase/" + file.path;
  return files;
}

/// Those of Program::launch that work on any system, and the memory limit.
std::string sanitizer_options(const Assignment& assignment, Findings findings) {
  const bool halts = findings != Findings::lenient;
  return fmt::format(
      "detect_leaks=0:detect_container_overflow=0:handle_abort=1:handle_sigill=1:print_legend=0:"
      "malloc_context_size=0:quarantine_size_mb=4:print_stacktrace=1:hard_rss_limit_mb={0}:"
      "max_allocation_size_mb={0}:max_malloc_fill_size={1}:malloc_fill_byte={2}:halt_on_error={3:d}"
      ":"
      "new_delete_type_mismatch={3:d}:alloc_dealloc_mismatch={4:d}",
      assignment.limits.memory_mib, 1 << 20, halts ? 0xbe : 0, halts, findings == Findings::strict);
}

std::string case_file(const Assignment& assignment, std::vector<TestGroup> groups) {
  kit::CaseFile file{assignment.judge_settings(), {}};
  file.settings["files"] = spaced(assignment.files);
  file.settings["call-seconds"] = fmt::format("{}", 4 * assignment.limits.call.count());
  file.settings["strict-sanitizer"] = sanitizer_options(assignment, Findings::strict);
  file.settings["usual-sanitizer"] = sanitizer_options(
      assignment, assignment.kind->survives_findings() ? Findings::lenient : Findings::standard);
  for (TestGroup& tests : groups) {
    const auto graded = std::ranges::find(assignment.groups, tests.name, &GradedGroup::name);
    file.groups.push_back({std::move(tests)});
    if (graded == assignment.groups.end()) continue;
    file.groups.back().about = graded->about;
    file.groups.back().points = graded->points;
  }
  return file.to_text();
}

/// The checker's sources, and three files that include them all: they can be compiled in parallel.
/// A file that the grader does not give to a submission lies apart, so that the student's code
/// cannot include it in the kit either.
std::vector<TextFile> checker_files(const Kind& kind,
                                    const std::vector<TextFile>& sources_of_kind) {
  const std::vector<TextFile> in_grader = kind.child_sources();
  std::vector<TextFile> sources = sources_with_includes({"grader/child/kit/"});
  for (const TextFile& file : sources_of_kind) {
    if (find_file(sources, file.path) == nullptr) sources.push_back(file);
  }
  std::map<std::string, std::vector<TextFile>> units;
  std::vector<TextFile> files;
  for (const TextFile& file : sources) {
    const bool apart = find_file(in_grader, file.path) == nullptr;
    files.push_back({(apart ? "pinbase/checker/" : "pinbase/") + file.path, file.text});
    const bool is_engine =
        file.path.starts_with("grader/child/common/") || file.path.starts_with("grader/child/kit/");
    units[is_engine                        ? "engine"
          : contains(file.path, "/judge/") ? "judge"
                                           : "driver"]
        .push_back(file);
  }
  for (const auto& [unit, members] : units) {
    files.push_back({"pinbase/check_" + unit + ".cpp", joined_sources(members)});
  }
  return files;
}

std::string points_table(const Assignment& assignment) {
  std::string rows;
  for (const GradedGroup& group : assignment.groups) {
    rows += fmt::format("| {} | {} | {} | {} |\n", group.name, group.about, group.points,
                        group.is_visible() ? "yes" : "no");
  }
  return rows;
}

std::map<std::string, std::string> template_values(const Assignment& assignment) {
  Words own, included, required, fixed, optional;
  for (const std::string& name : assignment.files) {
    (assignment.is_optional(name) ? optional : required).push_back('`' + name + '`');
    if (is_cpp_source(name) && is_included(assignment, name)) included.push_back(name);
    if (is_cpp_source(name) && !assignment.is_optional(name)) own.push_back(name);
  }
  for (const TextFile& file : assignment.code_in("given/")) {
    if (std::ranges::count(assignment.files, file.path) == 0) fixed.push_back(file.path);
  }
  Words replaceable, given;
  for (const std::string& name : given_sources(assignment)) {
    (std::ranges::count(assignment.files, name) > 0 ? replaceable : given).push_back(name);
  }
  Words stable;
  for (const TextFile& file : assignment.code) {
    const bool is_adapter = file.path == "adapter.cpp";
    if ((is_adapter || file.path.starts_with("given/")) && is_cpp_source(file.path) &&
        !needs_student_code(assignment, file.text)) {
      stable.push_back((is_adapter ? "pinbase/" : "") + file.path);
    }
  }
  Words flags = assignment.flags;
  if (assignment.kind->survives_findings()) flags.push_back("-fsanitize-recover=address,undefined");
  std::string hand_in = fmt::format("{}", fmt::join(required, " and "));
  if (!optional.empty()) {
    hand_in += fmt::format(". You may also write your own {}", fmt::join(optional, ", "));
  }
  return {{"@KIND@", assignment.kind->name()},
          {"@HAND_IN@", hand_in},
          {"@FILE@", spaced(own)},
          {"@INCLUDED@", spaced(included)},
          {"@GIVEN@", spaced(given)},
          {"@REPLACEABLE@", spaced(replaceable)},
          {"@STABLE@", spaced(stable)},
          {"@OPTIONAL@", replace_all(spaced(optional), "`", "")},
          {"@FIXED@", spaced(fixed)},
          {"@FLAGS@", spaced(flags)},
          {"@FLAG_LINES@", replace_all(spaced(assignment.flags), " ", "\n")},
          {"@OPTIONAL_FLAGS@", spaced(optional_flags(assignment))},
          {"@SCRIPTS@\n", assignment.kind->script_help(assignment)},
          {"@POINTS@\n", points_table(assignment)}};
}

}  // namespace

std::vector<TextFile> student_kit(const Assignment& assignment, const std::string& handout) {
  std::vector<TextFile> files = starter_files(assignment);
  files.push_back({"handout.md", handout});
  const std::map<std::string, std::string> values = template_values(assignment);
  for (TextFile& file : project_folder("data/grader/kit/")) {
    for (const auto& [mark, value] : values) file.text = replace_all(file.text, mark, value);
    files.push_back(std::move(file));
  }
  append(files, given_files(assignment));
  append(files, headers_by_other_paths(assignment));
  if (const TextFile* adapter = find_file(assignment.code, "adapter.cpp")) {
    files.push_back({"pinbase/adapter.cpp", adapter->text});
  }
  KitContents contents = assignment.kind->prepare(assignment)->kit_contents();
  append(files, checker_files(*assignment.kind, contents.sources));
  files.push_back({"pinbase/cases.txt", case_file(assignment, std::move(contents.groups))});
  return files;
}

}  // namespace pinbase::grader
