#include "grader/child/heap/judge/judge.h"
#include "grader/heap/submissions/bugs.h"
#include "grader/page/submissions/bugs.h"
#include "grader/record_grading.h"

namespace pinbase::test {
namespace {

using grader::Assignment;
using grader::Grader;

const auto& old_style_heap() {
  static const auto program = compile_files("heap", "minibase", old_style_files("heap"));
  return program;
}

constexpr KnownBug heap_bugs[] = {
    {count_ignores_erase, "count", "getRecCnt returned 1, but the file holds 0 records"},
    {scan_stops_at_emptied_page, "emptied-pages", "openScan failed on a file with 1 record"},
    {scan_crashes_at_emptied_page, "emptied-pages", "scan.C:"},
    {scan_crashes_on_empty_file, "emptied-pages", "scan.C:"},
    {next_after_done_crashes, "scan-end", "scan.C:"},
    {next_after_done_unpins, "scan-end", "was unpinned although it had no pin"},
    {refused_update_leaks_pin, "pins", "which failed as it should, page 3 is still pinned"},
    {abandoned_scan_leaks_pin, "pins", "After the scan's destructor"},
    {drop_leaves_pages, "drop", "no file is left, but 1 page is still allocated"},
    {drop_leaves_name, "drop", "the directory still has the file's name"},
    {space_never_reused, "space-reuse", "The space of erased records must be used again"},
    {update_unpinned_clean, "dirty-pages", "but unpinned as clean, so the change was lost"},
    {directory_unpinned_clean, "dirty-pages", "Page 2 was changed at step"},
    {page_used_after_unpin, "unpinned-pages", "used page 2 after its last unpin"},
    {pointer_used_after_unpin, "unpinned-pages", "used page 3 after its last unpin", false},
    {directory_in_global, "reopen", "global", false, "drop"},
    {directory_in_global_by_name, "reopen", "global", false},
    {insert_reads_every_page, "insert-cost", "different pages each", false},
    {one_directory_page, "large-files", "(510 bytes) failed"},
    {one_directory_page, "large-files", "64    no      ids[61]\n...           and 53 other pages"},
    {long_record_accepted, "refusals", "but no page can hold such a record", true, "pins"},
    {full_database_ignored, "full-database", "heapfile.C:"},
    {wrong_delete_of_name, "memory-errors", "heapfile.C:", false},
    {destructor_crashes, "reopen", "heapfile.C:"},
};

}  // namespace

BOOST_AUTO_TEST_SUITE(heap_assignment)

BOOST_AUTO_TEST_CASE(the_built_in_solution_with_the_pinbase_interface_gets_full_marks) {
  Assignment assignment = Assignment::standard("heap", "pinbase");
  assignment.settings.at("update_length") = "allowed";
  assignment.settings.at("foreign_ids") = "refused";
  assignment.settings.at("scan_order") = "insertion";
  const auto program = compile_files("heap", "pinbase", {});
  const auto report = Grader(assignment).grade(program, "mine");
  BOOST_TEST(complaints(report) == "");
  BOOST_TEST(report.score() == 100);
  BOOST_TEST(failure_with(assignment, "update_length", "refused", "refusals", program)
                 .ends_with("must be refused"));
}

BOOST_AUTO_TEST_CASE(an_old_style_heap_file_gets_full_marks) {
  const Grader grader(Assignment::standard("heap", "minibase"));
  const auto report = grade_variant(grader, old_style_heap(), no_heap_bug);
  BOOST_TEST(complaints(report) == "");
  BOOST_TEST(report.score() == 100);
}

BOOST_AUTO_TEST_CASE(the_built_in_minibase_solution_gets_full_marks_on_a_page_of_its_own) {
  const Grader grader(Assignment::standard("heap", "minibase"));
  std::vector<grader::TextFile> files = grader.assignment().kind->solution("minibase");
  append(files, old_style_files("page"));
  const auto program = compile_files("heap", "minibase", files);
  BOOST_TEST(complaints(grade_variant(grader, program, no_page_bug)) == "");
  BOOST_TEST(
      failure_with(grader.assignment(), "scan_order", "any", "basics", program, copies_as_string)
          .ends_with("A record is not a C string"));
}

BOOST_AUTO_TEST_CASE(a_convention_costs_points_only_once_the_instructor_chooses_another) {
  const auto failure = [](const char* setting, const char* value, const char* group) {
    return failure_with(Assignment::standard("heap", "minibase"), setting, value, group,
                        old_style_heap());
  };
  BOOST_TEST(failure("empty_scan", "done", "emptied-pages") == "");
  BOOST_TEST(failure("empty_scan", "opens", "emptied-pages") ==
             "openScan failed on a file with 0 records");
  BOOST_TEST(failure("update_length", "refused", "refusals") == "");
  BOOST_TEST(failure("update_length", "allowed", "refusals").starts_with("The update of a from"));
  BOOST_TEST(failure("foreign_ids", "refused", "refusals").ends_with("getRecord accepts its id"));
  BOOST_TEST(failure("failure_status", "classic", "refusals") == "");
}

BOOST_AUTO_TEST_CASE(each_known_bug_is_found_and_explained) {
  check_explanations("heap", heap_bugs, old_style_heap());
}

// It takes about two minutes. To run it: grader_test --run_test=@slow
BOOST_AUTO_TEST_CASE(each_known_bug_costs_few_groups_and_its_code_can_be_pasted,
                     *boost::unit_test::label("slow") * boost::unit_test::disabled()) {
  check_marks_and_code(
      "heap", heap_bugs, old_style_heap(),
      "#include \"heapfile.h\"\n#include \"strict_pool.h\"\nusing namespace pinbase;\n");
}

BOOST_AUTO_TEST_CASE(the_judge_survives_any_script_and_any_replies) {
  check_survives_garbage(*grader::heap::make_judge({{"interface", "minibase"}}));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace pinbase::test
