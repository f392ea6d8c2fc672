// Made-up classes, from the site's download to the files that go back, through the command line.

#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>

#include "grader/classroom/made_up_class.h"
#include "grader/grading.h"
#include "grader/sandbox/small_program.h"
#include "support/claims.h"
#include "support/shell.h"

BOOST_AUTO_TEST_SUITE(round_trip)

using namespace pinbase;
using namespace pinbase::test;
using nlohmann::json;

namespace {

/// FIFO, in a header. It is right in `basics`, and ignores pins.
const std::string fifo_header = R"(#include "bufmgr/replacer.h"
struct Fifo : pinbase::Replacer {
  Fifo(std::size_t) {}
  pinbase::FrameId choose_victim(const pinbase::FrameView&, pinbase::PageId) override;
  unsigned turn = 0;
};
)";
const std::string fifo_source = R"(#include "fifo.h"
pinbase::FrameId Fifo::choose_victim(const pinbase::FrameView& frames, pinbase::PageId) {
  return turn++ % frames.size();
}
PINBASE_REPLACER(Fifo)
)";

/// An assignment with 15 visible points for `basics`, and 10 hidden ones for `pins`.
struct Term {
  Term() {
    grader::Assignment assignment = assignment_of("fifo", [](grader::Group group) {
      return group == grader::Group::basics || group == grader::Group::pins;
    });
    assignment.groups[1].visibility = grader::Visibility::hidden;
    grader::write_file(folder / "hw2/assignment.json", assignment.to_json());
  }

  Outcome grade(const std::string& arguments, const std::string& before = "") const {
    return shell(before + " pinbase grade --assignment hw2 " + arguments, folder.path());
  }

  lab::ScratchFolder folder;
};

}  // namespace

BOOST_FIXTURE_TEST_CASE(a_canvas_class_goes_from_the_download_to_marks_and_feedback, Term) {
  const std::string copy = zipped({{"hw/fifo.h", "// Mine.\n" + fifo_header},
                                   {"hw/a.cpp", grader::replace_all(fifo_source, "  ", "\t")}});
  write_file(folder / "download.zip", zipped({{"ekbo_LATE_102_9004_hw.zip", copy},
                                              {"leeann_101_9001_fifo-1.cpp", fifo_source},
                                              {"leeann_101_9002_fifo-1.h", fifo_header},
                                              {"leeann_101_9003_test.cpp", "int main() {}"},
                                              {"zoë_103_9005_hw.zip", "damaged"}}));
  write_file(folder / "old.json", R"([{"id": "101", "file": "", "score": 5}])");
  const Outcome run = grade(
      "download.zip --format json --jobs 2 --marks marks.csv --feedback back.zip "
      "--report class.html --since old.json");
  BOOST_TEST(run.status == 1);
  json rows = json::array();
  for (const json& row : json::parse(run.out)) {
    rows.push_back({row.at("student"), row.at("id"), row.at("late"), row.at("score")});
  }
  BOOST_TEST(rows.dump() ==
             R"([["ekbo","102",true,15],["leeann","101",false,15],["zoë","103",false,0]])");
  BOOST_TEST(
      read_file(folder / "marks.csv") ==
      "Student,ID,Section,hw2\nPoints Possible,,,25\nekbo,102,,15\nleeann,101,,15\nzoë,103,,0\n");
  BOOST_TEST(contains(run.err, "white space and comments: ekbo (102), leeann (101)"));
  BOOST_TEST(contains(run.err, "leeann (101)  5 "));
  BOOST_TEST(contains(read_file(folder / "class.html"), "<b>2 students</b> <span>pins: "));

  const auto feedback = unzipped(folder / "back.zip");
  BOOST_TEST(feedback.size() == 3);
  BOOST_TEST(feedback.at("ekbo_LATE_102_9004_feedback.txt").starts_with("ekbo: 15/25\n"));
  BOOST_TEST(!contains(feedback.at("leeann_101_9001_feedback.txt"), "pin"));
  BOOST_TEST(contains(feedback.at("zoë_103_9005_feedback.txt"), "hw.zip cannot be unpacked"));
}

BOOST_FIXTURE_TEST_CASE(a_moodle_class_does_too_and_a_machine_fault_leaves_a_mark_open, Term) {
  write_files(folder / "download",
              {{"Ann Lee_204_assignsubmission_file/replacer.cpp.txt",
                fifo_header + fifo_source.substr(fifo_source.find('\n'))},
               {"=Bo Ek_205_assignsubmission_file/answer.pdf", "%PDF"},
               {"Cy Oh_206_assignsubmission_file/replacer.cpp", "// unlucky"}});
  const auto worksheet = [](const std::string& ann, const std::string& bo,
                            const std::string& quote) {
    return "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (grade)\n"
           "Participant 204,Ann Lee,Submitted," +
           ann +
           ",100.00,-\n"
           "Participant 205," +
           quote + "=Bo Ek,Submitted," + bo +
           ",100.00,-\n"
           "Participant 206,Cy Oh,Submitted,,100.00,-\n"
           "Participant 207,Di Wu,No submission,,100.00,-\n";
  };
  write_file(folder / "Grades.csv", worksheet("", "", ""));
  const lab::ScratchFolder tools;
  const std::string compiler =
      wrapped_compiler(tools, "grep -qs unlucky replacer.cpp && kill -9 $$");
  const Outcome run =
      grade("download --format csv --gradebook Grades.csv --marks marks.csv --feedback back.zip",
            "CXX=" + shell_word(compiler));
  BOOST_TEST(
      run.out.starts_with("file,score,max_score,basics,pins,first_failure,student,id,late\n"),
      run.err);
  BOOST_TEST(contains(run.out, "the folder holds answer.pdf.\",'=Bo Ek,205,false\n"));
  BOOST_TEST(contains(run.out, ",,25,,,\"grader error, no score: the compiler was killed"));
  BOOST_TEST(read_file(folder / "marks.csv") == worksheet("60", "0", "'"));
  const auto feedback = unzipped(folder / "back.zip");
  BOOST_TEST(feedback.size() == 2);
  BOOST_TEST(
      feedback.at("Ann Lee_204_assignsubmission_file/feedback.txt").starts_with("Ann Lee: 15/25"));
}

BOOST_FIXTURE_TEST_CASE(a_class_is_not_graded_if_a_right_answer_fails, Term) {
  write_files(folder.path(), {{"class/ann.cpp", ""}, {"class/bo.cpp", ""}});
  const lab::ScratchFolder tools;
  const std::string compiler = wrapped_compiler(
      tools, "case \"$*\" in *replacer.cpp*) echo 'error: no <list> here'; exit 1; esac");
  const Outcome run = grade("class", "CXX=" + shell_word(compiler));
  BOOST_TEST(run.out == "");
  BOOST_TEST(contains(run.err, "a right answer does not get full marks"));
  BOOST_TEST(contains(run.err, "no <list> here"));
}

BOOST_FIXTURE_TEST_CASE(on_gradescope_a_grader_error_leaves_no_score_and_the_metadata_is_private,
                        Term) {
  write_files(folder.path(),
              {{"run_autograder", grader::project_file("data/grader/gradescope/run_autograder")},
               {"source/assignment/assignment.json", read_file(folder / "hw2/assignment.json")},
               {"source/bin/.keep", ""},
               {"submission/replacer.cpp", "int broken = ;"},
               {"submission_metadata.json", "{}"}});
  create_symlink(build_root() / "pinbase", folder / "source/bin/pinbase");
  // No file may grow, as on a full disk.
  const Outcome run =
      shell("trap '' XFSZ; (ulimit -f 0; sh run_autograder 2>&1) | cat", folder.path());
  BOOST_TEST(contains(run.out, "the temporary folder is full"));
  BOOST_TEST(contains(run.out, "this submission has no score"));
  BOOST_TEST(is_empty(folder / "results"));
  BOOST_TEST(status(folder / "submission_metadata.json").permissions() == 0600);
}

BOOST_FIXTURE_TEST_CASE(a_download_that_is_taken_for_one_student_is_pointed_out, Term) {
  write_files(folder / "sections",
              {{"monday.zip", zipped({{"ann_101_9001_a.pdf", ""}, {"bo_102_9002_a.pdf", ""}})}});
  BOOST_TEST(contains(grade("sections").err, "monday: this is graded as one student, but"));
}

BOOST_FIXTURE_TEST_CASE(an_interrupted_run_leaves_no_copy_of_a_students_work, Term) {
  write_files(folder.path(),
              {{"d.zip", zipped({{"ann_101_9001_a.cpp", "// slow"}})}, {"tmp/.keep", ""}});
  const lab::ScratchFolder tools;
  const std::string compiler = wrapped_compiler(tools, "grep -qs slow replacer.cpp && sleep 20");
  permissions(folder.path(), boost::filesystem::add_perms | boost::filesystem::others_exe);
  const Outcome run = grade(
      "d.zip & for try in $(seq 600); do grep -qs slow tmp/*/replacer.cpp && break; sleep 0.05; "
      "done; "
      "ls tmp/*/replacer.cpp | wc -l | tr -d ' '; kill $!; wait $!; echo $?; ls tmp",
      "TMPDIR=$PWD/tmp CXX=" + shell_word(compiler));
  BOOST_TEST(run.out == "1\n143\n", run.out << run.err);
}

BOOST_FIXTURE_TEST_CASE(an_output_never_replaces_an_input, Term) {
  write_files(folder.path(), {{"d.zip", zipped({{"ann_1_2_a.cpp", ""}})}, {"g.csv", "mine"}});
  for (const char* options : {"--feedback d.zip", "--gradebook g.csv --marks ./g.csv", "--jobs 0",
                              "--marks a --report a", "--gradebook g.csv", "--feedback back"}) {
    BOOST_TEST(grade(std::string("d.zip ") + options).status == 2, options);
  }
  BOOST_TEST(
      contains(grade("d.zip --report absent/class.html").err, "cannot write absent/class.html"));
  BOOST_TEST(read_file(folder / "g.csv") == "mine");
}

BOOST_AUTO_TEST_SUITE_END()
