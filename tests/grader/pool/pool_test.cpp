#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>
#include <boost/test/unit_test.hpp>
#include <set>

#include "grader/engine/child_process.h"
#include "grader/grading.h"
#include "grader/pool/submissions/bugs.h"
#include "lab/system/scratch_folder.h"
#include "support/shell.h"

namespace pinbase::test::pool {
namespace {

using grader::Assignment;
using grader::Grader;
using grader::GradeReport;
using grader::Path;
using grader::TextFile;

Path submissions() { return source_root() / "tests/grader/pool/submissions"; }

std::vector<TextFile> files_in(const Path& folder) {
  std::vector<TextFile> files;
  for (const auto& entry : boost::filesystem::directory_iterator(folder)) {
    files.push_back({entry.path().filename().string(), read_file(entry.path())});
  }
  return files;
}

const Grader& minibase_grader() {
  static const Grader grader(Assignment::standard("pool", "minibase"));
  return grader;
}

const std::shared_ptr<const grader::Program>& own_minibase_pool() {
  static const auto program = minibase_grader().compile(
      grader::as_submission("right", minibase_grader().assignment().kind->solution("minibase")));
  return program;
}

GradeReport grade_old_style(PoolBug bug, const Grader& grader = minibase_grader()) {
  static const auto program =
      minibase_grader().compile(grader::as_submission("old_style", old_style_files("pool")));
  return grade_variant(grader, program, bug);
}

std::string failed_groups(const GradeReport& report) {
  std::vector<std::string> names;
  for (const grader::GroupResult& result : report.groups) {
    if (!result.passed) names.push_back(result.graded.name);
  }
  return fmt::format("{}", fmt::join(names, " "));
}

std::string output_of(const GradeReport& report, const std::string& group) {
  for (const grader::GroupResult& result : report.groups) {
    if (result.graded.name == group) return result.output;
  }
  return "";
}

/// The Minibase assignment with only this group.
Grader only_group(const std::string& group, const grader::Settings& changes = {}) {
  Assignment assignment = Assignment::standard("pool", "minibase");
  std::erase_if(assignment.groups, [&](const auto& graded) { return graded.name != group; });
  for (const auto& [name, value] : changes) assignment.settings.at(name) = value;
  return Grader(assignment);
}

struct Expected {
  PoolBug bug;
  const char* group;     ///< The one that is about the bug.
  const char* sentence;  ///< A part of its first line.
  double least_score;
};

constexpr Expected expected_failures[] = {
    {failed_read_loses_frame, "disk-failures", "A frame may have been lost when step", 90},
    {failed_read_returns_ok, "disk-failures", "must fail: there is no such page", 90},
    {absent_free_refused, "free-pages", "can be freed, in the pool or not", 80},
    {absent_free_crashes, "free-pages", "null", 80},
    {clean_unpin_erases_dirty, "dirty-pages", "unpinned as clean at step 2, and evicted", 75},
    {last_hint_counts, "hints", "love-hate", 90},
    {empty_pin_reads, "disk-reads", "empty pin of A read A", 90},
    {freed_page_written, "free-pages", "was freed at step 2, and written", 75},
    {repinned_stays_candidate, "pins", "still pinned when its frame was given", 75},
    {hit_keeps_order, "replacement", "love-hate", 80},
    {spare_unpin_accepted, "wrong-calls", "must fail: A is not pinned", 85},
    {hit_reads, "dirty-pages", "read the old bytes from the disk over the change", 70},
    {unpin_writes, "disk-writes", "neither evicted nor flushed", 90},
    {clean_victim_written, "disk-writes", "had its latest bytes already", 90},
    {full_new_page_returns_ok, "new-pages", "must fail: every frame holds a pinned page", 75},
    {full_new_page_leaks_run, "new-pages", "failed, but left 1 page allocated", 75},
    {full_new_page_frees_resident, "new-pages", "which is in use", 75},
    {flush_all_skips_pinned, "flush", "is pinned, but flushing all pages", 80},
    {everything_sized_by_numbuf, "pool-sizes", "constructor's argument", 97},
    {loops_sized_by_numbuf, "pool-sizes", "", 97},
    {arrays_sized_by_numbuf, "pool-sizes", "", 97},
    {victim_not_written, "dirty-pages",
     "A was changed at step 1, and evicted at step 2 without being written", 70},
    {delete_mismatch, "memory", "delete", 97},
    {destructor_crashes, "destructor", "abort", 97},
    {destructor_leaks, "memory", "leaks about", 97},
    {table_in_a_global, "destructor", "", 90},
    {hit_scans_frames, "costs", "a hit must not scan the frames", 96},
};

/// The code in a failure's explanation, as a program.
std::string pasted(const std::string& output) {
  const std::size_t start = output.find("\n\n");
  return "#include \"pool_test.h\"\nint main() {" +
         output.substr(start, output.find("\n\n", start + 2) - start) + "\n}\n";
}

/// A kit's given files, with a student's files beside them.
struct Workbench {
  Workbench(const std::string& interface, const std::vector<TextFile>& student) {
    for (const TextFile& file : Assignment::standard("pool", interface).code) add(file);
    for (const TextFile& file : student) add(file);
  }

  void add(const TextFile& file) const { grader::write_file(folder / file.path, file.text); }

  Outcome run(const std::string& command) const { return shell(command, folder.path()); }

  lab::ScratchFolder folder;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(pool_assignment)

BOOST_AUTO_TEST_CASE(a_modern_solution_gets_full_marks) {
  const Grader grader(Assignment::standard("pool", "pinbase"));
  const GradeReport report =
      grader.grade(grader::as_submission("right", grader.assignment().kind->solution("pinbase")));
  BOOST_TEST(complaints(report) == "");
  BOOST_TEST(report.score() == 100);
}

BOOST_AUTO_TEST_CASE(minibase_solutions_on_both_sides_of_each_open_rule_get_full_marks) {
  const Grader& grader = minibase_grader();
  BOOST_TEST(complaints(grader.grade(own_minibase_pool(), "right")) == "");
  const GradeReport report = grade_old_style(no_pool_bug);
  BOOST_TEST(complaints(report) == "");
  BOOST_TEST(report.score() == 100);
}

BOOST_AUTO_TEST_CASE(a_pool_need_not_write_a_change_before_an_unpin_declares_it) {
  const Grader grader = only_group("flush");
  const auto& kind = dynamic_cast<const grader::ScriptedKind&>(*grader.assignment().kind);
  const auto judge = kind.judge(grader.assignment().judge_settings());
  grader::ConfinedLauncher launcher(own_minibase_pool(), grader.assignment().limits.for_process());
  for (const std::string flush : {"flush A", "flush-all"}) {
    const grader::TestCase test =
        judge->from_script("setup 1; touch A 1; pin A; write A; flush A; write A; " + flush +
                           "; unpin A; touch B; touch A");
    const auto failed = check_playback(*judge, test, play(launcher, {&test, 1}, {}).front());
    BOOST_TEST((failed ? failed->violation.sentence : "") == "");
  }
}

BOOST_AUTO_TEST_CASE(each_bug_fails_its_group_with_a_short_explanation) {
  for (const Expected& expected : expected_failures) {
    const std::string output =
        complaints(grade_old_style(expected.bug, only_group(expected.group)));
    BOOST_TEST_CONTEXT("variant " << int{expected.bug} << ": " << output) {
      BOOST_TEST(!output.empty());
      BOOST_TEST(grader::contains(grader::first_line(output), expected.sentence));
      BOOST_TEST(!grader::contains(output, "/* 13 */"));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_pool_that_is_sized_by_numbuf_loses_one_group) {
  BOOST_TEST(failed_groups(grade_old_style(loops_sized_by_numbuf)) == "pool-sizes");
}

// It takes two minutes, so it runs only when it is named.
BOOST_AUTO_TEST_CASE(each_bug_keeps_most_points,
                     *boost::unit_test::label("slow") * boost::unit_test::disabled()) {
  for (const Expected& expected : expected_failures) {
    const GradeReport report = grade_old_style(expected.bug);
    BOOST_TEST_CONTEXT("variant " << int{expected.bug} << ": " << failed_groups(report)) {
      BOOST_TEST(report.score() >= expected.least_score);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_chosen_rule_is_enforced) {
  struct Rule {
    const char *group, *setting, *kept, *broken;
  };
  for (const Rule& rule : {Rule{"free-pages", "free_with_one_pin", "succeeds", "fails"},
                           Rule{"flush", "flush_pinned", "fails", "succeeds"},
                           Rule{"flush", "flush_absent", "succeeds", "fails"},
                           Rule{"flush", "flush_empties_frame", "yes", "no"},
                           Rule{"disk-writes", "flush_clean", "either", "no-write"},
                           Rule{"hints", "love_lasts", "until-evicted", "until-pinned"},
                           Rule{"wrong-calls", "failure_status", "any", "exact"}}) {
    BOOST_TEST_CONTEXT(rule.setting) {
      const auto grade = [&](const char* value) {
        return grade_old_style(no_pool_bug, only_group(rule.group, {{rule.setting, value}}));
      };
      BOOST_TEST(complaints(grade(rule.kept)) == "");
      BOOST_TEST(failed_groups(grade(rule.broken)) == rule.group);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_policy_decides_which_victims_pass) {
  const auto failed_under = [](const char* policy) {
    Assignment assignment = Assignment::standard("pool", "minibase", policy);
    double points = 0;
    for (const grader::GradedGroup& graded : assignment.groups) points += graded.points;
    BOOST_TEST(points == 100);
    std::erase_if(assignment.groups, [](const auto& graded) {
      return graded.name != "replacement" && graded.name != "basics";
    });
    return failed_groups(grade_old_style(no_pool_bug, Grader(assignment)));
  };
  BOOST_TEST(failed_under("LRU") == "");
  BOOST_TEST(failed_under("any") == "");
  BOOST_TEST(failed_under("lru:order=pin") == "replacement");
  BOOST_CHECK_THROW(Assignment::standard("pool", "pinbase", "opt"), Error);
}

BOOST_AUTO_TEST_CASE(the_printed_code_fails_only_with_the_bug) {
  const Workbench bench("minibase", old_style_files("pool"));
  bench.add({"include/db.h", "#include <db.h>\n"});
  std::string program = "#include \"pool_test.h\"\n#include \"bugs.h\"\n";
  const std::set<PoolBug> bugs{failed_read_loses_frame, last_hint_counts, freed_page_written,
                               clean_unpin_erases_dirty, full_new_page_leaks_run};
  program += "int main(int, char** words) {\n";
  for (const Expected& expected : expected_failures) {
    if (!bugs.contains(expected.bug)) continue;
    const Grader grader = only_group(expected.group);
    const std::string code = pasted(complaints(grade_old_style(expected.bug, grader)));
    program +=
        fmt::format("if (atoi(words[1]) == {}) {}", int{expected.bug}, code.substr(code.find('{')));
  }
  // One unit is quicker to build.
  bench.add({"my_test.cpp", program + "}\n#include \"buf.C\"\n#include \"page_table.C\"\n"
                                      "#include \"given.cpp\"\n"});
  const auto built =
      bench.run("g++ -w -fpermissive -I. -Igiven my_test.cpp given/system_defs.cpp -o my_test");
  BOOST_REQUIRE_MESSAGE(built.status == 0, built.err);
  for (const int bug : bugs) {
    BOOST_TEST(bench.run(fmt::format("./my_test {}", bug)).status == 0);
    const auto wrong = bench.run(fmt::format("PINBASE_VARIANT={0} ./my_test {0}", bug));
    BOOST_TEST(grader::contains(wrong.err, "ssertion"));
  }
}

BOOST_AUTO_TEST_CASE(the_given_files_build_a_courses_own_driver) {
  const Workbench bench("minibase", minibase_grader().assignment().kind->solution("minibase"));
  bench.add({"driver.C", read_file(submissions() / "love_hate_driver.C")});
  const auto result = bench.run(
      "c++ -std=c++11 -I. -Igiven driver.C buf.C given/given.cpp given/system_defs.cpp && ./a.out");
  BOOST_TEST(result.err == "");
  BOOST_TEST(result.out ==
             "frames: 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 0 1\n"
             "hated: 2 2\n"
             "new: 2 5 2\n"
             "reopened: kept\n");
}

BOOST_AUTO_TEST_CASE(another_course_needs_only_an_adapter) {
  const Path folder = submissions() / "file_pool";
  const Grader grader(Assignment::load(folder));
  BOOST_TEST(std::ranges::count(read_file(folder / "adapter.cpp"), '\n') < 80);

  std::vector<TextFile> files = files_in(folder / "solution");
  const GradeReport right = grader.grade(grader::as_submission("right", files));
  BOOST_TEST(complaints(right) == "");
  BOOST_TEST(right.is_full());

  files[0].text = grader::replace_all(files[0].text, "modified |=", "modified =");
  const GradeReport wrong = grader.grade(grader::as_submission("wrong", files));
  BOOST_TEST(grader::contains(output_of(wrong, "dirty-pages"), "unpinned as clean at step 2"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace pinbase::test::pool
