// Who is in a class, and which files are theirs. Nothing is compiled here.

#include "grader/classroom/roster.h"

#include "grader/classroom/made_up_class.h"
#include "support/claims.h"

BOOST_AUTO_TEST_SUITE(roster)

using namespace pinbase;
using namespace pinbase::test;
using grader::Assignment;

namespace {

/// One line per student: "name/id/late: files".
std::string students_in(const FileList& files, const std::vector<std::string>& names,
                        const Assignment& assignment = Assignment::standard("lru")) {
  const lab::ScratchFolder folder;
  write_files(folder.path(), files);
  std::vector<std::string> paths;
  paths.reserve(names.size());
  for (const std::string& name : names) paths.push_back((folder / name).string());
  std::string text;
  const grader::Roster roster(paths, assignment);
  for (const grader::RosterEntry& entry : roster.entries()) {
    const grader::Student& student = entry.student;
    text += student.name + (student.id.empty() ? "" : '/' + student.id) +
            (student.late ? "/late:" : ":");
    for (const grader::StoredFile& file : entry.files)
      text += file.is_folder ? "" : ' ' + file.path;
    text += '\n';
  }
  return text;
}

FileList below(const std::string& folder, FileList files) {
  for (grader::TextFile& file : files) file.path = folder + '/' + file.path;
  return files;
}

void check_every_packing(const FileList& download, const std::string& expected) {
  BOOST_TEST(students_in({{"d.zip", zipped(download)}}, {"d.zip"}) == expected);
  BOOST_TEST(students_in({{"d.zip", zipped(below("HW 2", download))}}, {"d.zip"}) == expected);
  BOOST_TEST(students_in(below("d", download), {"d"}) == expected);
  BOOST_TEST(students_in(below("d/submissions", download), {"d/"}) == expected);
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_canvas_download_has_one_entry_per_user_id) {
  check_every_packing({{"LATE_anon_x7Qz2_9005_lru.cpp", ""},
                       {"leeann_101_9001_lru.cpp", ""},
                       {"leeann_101_9002_lru_2_assignsubmission_file_x.h", ""},
                       {"leeann_LATE_102_9003_hw.zip", ""},
                       {"müller_jo_103_text.html", ""}},
                      "anon_x7Qz2/x7Qz2/late: lru.cpp\n"
                      "leeann/101: lru.cpp lru_2_assignsubmission_file_x.h\n"
                      "leeann/102/late: hw.zip\n"
                      "müller_jo/103: text.html\n");
}

BOOST_AUTO_TEST_CASE(a_number_in_a_canvas_name_or_file_name_is_not_an_id) {
  check_every_packing({{"ann_104_9004_2026_lru.cpp", ""},
                       {"group_2_103_9003_lru.cpp", ""},
                       {"team_2_102_9002_lru.cpp", ""},
                       {"team_300_LATE_109_9009_lru.cpp", ""},
                       {"team_4_110_text.html", ""}},
                      "ann/104: 2026_lru.cpp\ngroup_2/103: lru.cpp\nteam_2/102: lru.cpp\n"
                      "team_300/109/late: lru.cpp\nteam_4/110: text.html\n");
  const auto feedback_prefix = [](const char* path) {
    return grader::parse_site_path(path, grader::Site::canvas).value().student.feedback_prefix;
  };
  BOOST_TEST(feedback_prefix("team_2_102_9002_lru.cpp") == "team2_102_9002_");
  BOOST_TEST(feedback_prefix("7_102_9002_lru.cpp") == "group7_102_9002_");
  BOOST_TEST(feedback_prefix("van_dyk_102_9002_lru.cpp") == "van_dyk_102_9002_");
}

BOOST_AUTO_TEST_CASE(the_outputs_of_an_earlier_run_do_not_hide_a_canvas_download) {
  const FileList files = below("d", {{"ann_101_9001_lru.cpp", ""},
                                     {"bo_102_9002_notes.pdf", ""},
                                     {"class.html", ""},
                                     {"feedback.zip", ""},
                                     {"first.json", ""},
                                     {"marks.csv", ""}});
  BOOST_TEST(students_in(files, {"d"}) ==
             "ann/101: lru.cpp\nbo/102: notes.pdf\nfeedback: feedback.zip\n");
}

BOOST_AUTO_TEST_CASE(a_moodle_download_is_read_with_or_without_folders) {
  check_every_packing({{"Ann Lee_204_assignsubmission_file/src/lru.cpp", ""},
                       {"Ann Lee_204_assignsubmission_onlinetext/onlinetext.html", ""},
                       {"Bo_Ek_205_assignsubmission_file_/lru.cpp", ""},
                       {"李 明_206_assignsubmission_file_my_lru.cpp", ""}},
                      "Ann Lee/204: src/lru.cpp onlinetext.html\n"
                      "Bo_Ek/205: lru.cpp\n"
                      "李 明/206: my_lru.cpp\n");
}

BOOST_AUTO_TEST_CASE(a_student_with_an_unusual_name_or_only_skipped_files_has_an_entry) {
  check_every_packing({{". Rahul_204_assignsubmission_file/lru.cpp", ""},
                       {"._Bo_205_assignsubmission_file", ""},
                       {"Bo_205_assignsubmission_file/.lru.cpp.swp", ""},
                       {"Cy_206_assignsubmission_file/CMakeFiles/a.cpp", ""}},
                      ". Rahul/204: lru.cpp\nBo/205:\nCy/206:\n");
  check_every_packing({{"_101_9001_lru.cpp", ""}, {"_LATE_102_9002_lru.cpp", ""}},
                      "unnamed/101: lru.cpp\nunnamed/102/late: lru.cpp\n");
  BOOST_TEST(students_in({{"c.zip", zipped({{"ann/a.cpp", ""}, {"bo/.git/HEAD", ""}})}},
                         {"c.zip"}) == "ann: a.cpp\nbo:\n");
}

BOOST_AUTO_TEST_CASE(in_a_plain_folder_each_source_sub_folder_and_zip_is_a_student) {
  const FileList files = below("c", {{"ann.cpp", an_answer()},
                                     {"ann.h", ""},
                                     {"bo.cpp", an_answer()},
                                     {"cy/x/a.cpp", ""},
                                     {"cy/b.cpp", ""},
                                     {"di.tar.gz", ""}});
  BOOST_TEST(students_in(files, {"c"}) ==
             "ann: ann.cpp ann.h\nbo: bo.cpp\ncy: b.cpp x/a.cpp\ndi: di.tar.gz\n");
  BOOST_TEST(students_in(below("c", {{"lru_2024_1_a.cpp", ""},
                                     {"lru_2024_2_b.cpp", ""},
                                     {"lru_2024_3_c.cpp", ""}}),
                         {"c"}) ==
             "lru_2024_1_a: lru_2024_1_a.cpp\nlru_2024_2_b: lru_2024_2_b.cpp\nlru_2024_3_c: "
             "lru_2024_3_c.cpp\n");
}

BOOST_AUTO_TEST_CASE(a_named_file_gets_the_headers_beside_it_but_not_a_classmates_answer) {
  const FileList files{
      {"ann.cpp", an_answer()}, {"ann.h", ""}, {"bo.cpp", an_answer()}, {"list.h", ""}};
  BOOST_TEST(students_in(files, {"bo.cpp"}) == "bo: bo.cpp list.h\n");
  BOOST_TEST(students_in(files, {"ann.cpp"}) == "ann: ann.cpp ann.h list.h\n");
  BOOST_TEST(students_in(files, {"bo.cpp", "ann.cpp"}) == "bo: bo.cpp\nann: ann.cpp\n");
}

BOOST_AUTO_TEST_CASE(one_students_project_is_not_taken_for_a_class) {
  const Assignment pool = two_file_assignment();
  const FileList project{{"include/buf.h", ""}, {"src/buf.C", ""}, {"src/main.C", ""}};
  const std::string one = "ann: include/buf.h src/buf.C src/main.C\n";
  BOOST_TEST(students_in(below("c/ann", project), {"c/ann"}, pool) == one);
  BOOST_TEST(students_in(below("c/ann", project), {"c"}, pool) == one);
  BOOST_TEST(students_in({{"ann.zip", zipped(project)}}, {"ann.zip"}, pool) == one);
  BOOST_TEST(students_in({{"ann/buf.h", ""}, {"ann/buf.C", ""}}, {"ann/buf.h", "ann/buf.C"},
                         pool) == "ann: buf.h buf.C\n");
  BOOST_TEST(
      students_in(below("ann", {{"lru.h", ""}, {"replacer.cpp", an_answer()}, {"test.cpp", ""}}),
                  {"ann"}) == "ann: lru.h replacer.cpp test.cpp\n");
}

BOOST_AUTO_TEST_CASE(a_sub_folder_that_the_only_answer_includes_is_no_student) {
  FileList files{{"c/lru.cpp", "#include \"lib/list.h\"\n" + an_answer()}, {"c/lib/list.h", ""}};
  BOOST_TEST(students_in(files, {"c"}) == "c: lib/list.h lru.cpp\n");
  files.push_back({"c/lib/mine.cpp", an_answer()});
  BOOST_TEST(students_in(files, {"c"}) == "lib: list.h mine.cpp\nlru: lru.cpp\n");
}

BOOST_AUTO_TEST_CASE(a_download_that_is_no_zip_is_refused) {
  BOOST_TEST(fails(ErrorCode::bad_input, "d.zip cannot be unpacked", [] {
    students_in({{"d.zip", "<html>Please log in</html>"}}, {"d.zip"});
  }));
}

BOOST_AUTO_TEST_SUITE_END()
