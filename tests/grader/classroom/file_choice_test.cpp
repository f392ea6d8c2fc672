// Which of a student's files are graded. Nothing is compiled here.

#include "grader/classroom/file_choice.h"

#include <boost/filesystem/operations.hpp>

#include "grader/classroom/made_up_class.h"
#include "support/claims.h"
#include "support/shell.h"

BOOST_AUTO_TEST_SUITE(file_choice)

using namespace pinbase;
using namespace pinbase::test;
using grader::Assignment;

namespace {

/// The chosen files as "path>saved name", then the note. Or the refusal.
std::string chosen_in(const grader::Path& folder, const Assignment& assignment) {
  const grader::FileChoice choice =
      choose_files(read_upload(grader::list_folder(folder)), assignment);
  std::string text = choice.refusal;
  for (const grader::Source& file : choice.files) {
    text += (text.empty() ? "" : " ") + file.name + '>' + file.saved_as;
  }
  return choice.note.empty() ? text : text + " | " + choice.note;
}

std::string chosen(const FileList& files,
                   const Assignment& assignment = Assignment::standard("lru")) {
  const lab::ScratchFolder folder;
  write_files(folder.path(), files);
  return chosen_in(folder.path(), assignment);
}

const std::string a_test = "#include \"lru.h\"\nint main() {}\n";

}  // namespace

BOOST_AUTO_TEST_CASE(an_answer_is_found_under_the_names_that_sites_and_editors_give_it) {
  for (const std::string name :
       {"replacer-1.cpp", "Replacer (2).CPP", "replacer.cpp.txt", "replacer.cpp-1.txt", "my lru.cc",
        "lru.h", "answer.txt", "answer"}) {
    BOOST_TEST(chosen({{name, an_answer()}, {"notes.md", an_answer("X")}, {"test.cpp", a_test}}) ==
               name + ">replacer.cpp");
  }
}

BOOST_AUTO_TEST_CASE(a_header_and_its_source_are_graded_together_without_the_test) {
  const std::string includes = "#include \"lru.h\"\n";
  BOOST_TEST(
      chosen({{"lru-1.h", ""}, {"lru-1.cpp", includes + an_answer()}, {"test.cpp", a_test}}) ==
      "lru-1.cpp>replacer.cpp lru-1.h>lru.h");
  BOOST_TEST(chosen({{"lru.h", an_answer()}, {"lru.cpp", includes}, {"test.cpp", a_test}}) ==
             "lru.cpp>replacer.cpp lru.h>lru.h");
  BOOST_TEST(
      chosen(
          {{"inc/lru.h", ""}, {"lru.cpp", includes}, {"replacer.cpp", includes + an_answer()}}) ==
      "replacer.cpp>replacer.cpp inc/lru.h>lru.h lru.cpp>lru.cpp");
}

BOOST_AUTO_TEST_CASE(build_folders_the_kit_and_the_starter_are_passed_over) {
  BOOST_TEST(chosen({{"hw/lru.cpp", "#include \"bufmgr/replacer.h\"\n" + an_answer()},
                     {"hw/bufmgr/replacer.h", "#define PINBASE_REPLACER(...)\n"},
                     {"hw/cmake-build-debug/replacer.cpp", an_answer("Old")},
                     {"hw/build/CMakeFiles/CMakeCXXCompilerId.cpp", "int main() {}"},
                     {"hw/.history/replacer.cpp", an_answer("Older")},
                     {"__MACOSX/hw/._lru.cpp", "junk"}}) == "hw/lru.cpp>replacer.cpp");
  Assignment assignment = Assignment::standard("lru");
  assignment.code.push_back({"starter/replacer.cpp", an_answer("Todo")});
  BOOST_TEST(chosen({{"replacer.cpp", an_answer("Todo")}, {"mine.cpp", an_answer()}}, assignment) ==
             "mine.cpp>replacer.cpp");
}

BOOST_AUTO_TEST_CASE(two_possible_answers_are_named_and_not_guessed) {
  BOOST_TEST(contains(chosen({{"a.cpp", an_answer("A")}, {"b.cpp", an_answer("B")}}),
                      "Both a.cpp and b.cpp could be replacer.cpp"));
  BOOST_TEST(
      contains(chosen({{"replacer.cpp", an_answer("A")}, {"replacer-1.cpp", an_answer("B")}}),
               "neither was graded"));
  BOOST_TEST(chosen({{"a.cpp", an_answer()}, {"b.cpp", an_answer()}}) == "a.cpp>replacer.cpp");
  BOOST_TEST(chosen({{"replacer.cpp", an_answer("A")}, {"old/replacer.cpp", an_answer("B")}}) ==
             "replacer.cpp>replacer.cpp | replacer.cpp was graded, not old/replacer.cpp");
}

BOOST_AUTO_TEST_CASE(no_other_version_of_the_answer_is_passed_over_in_silence) {
  BOOST_TEST(chosen({{"replacer.cpp", an_answer("A")}, {"final.cpp", an_answer("B")}}) ==
             "replacer.cpp>replacer.cpp | replacer.cpp was graded, not final.cpp");
  BOOST_TEST(contains(chosen({{"replacer.cpp", an_answer("A")},
                              {"final.zip", zipped({{"replacer.cpp", an_answer("B")}})}}),
                      "Both replacer.cpp and final.zip/replacer.cpp could be"));

  FileList pair{{"replacer.cpp", "#include \"lru.h\"\n" + an_answer()},
                {"lru.h", "int a;"},
                {"lru-1.h", "int b;"}};
  BOOST_TEST(contains(chosen(pair), "Both lru-1.h and lru.h could be lru.h"));
  pair[0].text.insert(0, "#include \"lru-1.h\"\n");
  BOOST_TEST(chosen(pair) == "replacer.cpp>replacer.cpp lru-1.h>lru-1.h lru.h>lru.h");

  Assignment pool = two_file_assignment();
  pool.code.push_back({"starter/buf.h", "// To do.\n"});
  BOOST_TEST(
      chosen({{"buf.C", "#include \"buf.h\""}, {"buf.h", "// To do.\n"}, {"buf copy.h", "int a;"}},
             pool) == "buf.C>buf.C buf copy.h>buf.h");
}

BOOST_AUTO_TEST_CASE(the_row_says_why_a_file_is_of_no_use) {
  BOOST_TEST(chosen({{"replacer.cpp", "\r\n"}}) == "replacer.cpp is empty.");
  BOOST_TEST(contains(chosen({{"hw.rar", "Rar!"}}), "hw.rar cannot be unpacked: only .zip and"));
}

BOOST_AUTO_TEST_CASE(a_whole_minibase_tree_gives_only_what_the_student_wrote) {
  const Assignment pool = two_file_assignment();
  FileList tree{
      {"proj/src/buf.C", "#include \"../include/buf.h\"\r\nBufMgr::BufMgr() {}\r\n"},
      {"proj/include/buf.h",
       "#include \"db.h\"\n#include <Table.h>\nclass BufMgr {}; class Clock {}; class BMTester;"},
      {"proj/include/table.h", ""},
      {"proj/src/table.C", ""},
      {"proj/src/clock.C", "int Clock::pick() {}"},
      {"proj/src/buf_old.C", "BufMgr::BufMgr() {} int Clock::pick() {}"},
      {"proj/src/buf.h", "// an old copy"},
      {"proj/include/db.h", "#include \"unused.h\""},
      {"proj/include/unused.h", ""},
      {"proj/src/db.C", ""},
      {"proj/src/BMTester.C", "#include \"buf.h\"\nint BMTester::test1() {}"},
      {"proj/src/main.C", "int main() {}"},
      {"proj/src/buf.o", "\x7f"},
      {"proj/src/Makefile", ""}};
  const std::string expected =
      "proj/src/buf.C>buf.C proj/include/buf.h>buf.h proj/include/table.h>Table.h "
      "proj/src/table.C>table.cpp proj/src/clock.C>clock.cpp";
  BOOST_TEST(chosen(tree, pool) == expected);
  tree.erase(tree.begin());
  BOOST_TEST(contains(chosen(tree, pool), "buf.C was not handed in; the folder holds buf.h, "));
}

BOOST_AUTO_TEST_CASE(an_optional_header_counts_only_with_its_source) {
  const Assignment heap = Assignment::standard("heap", "minibase");
  FileList tree{{"heapfile.cpp", "#include \"hfpage.h\""},
                {"heapfile.h", ""},
                {"scan.C", ""},
                {"scan.h", ""},
                {"hfpage.h", ""}};
  BOOST_TEST(chosen(tree, heap) ==
             "heapfile.cpp>heapfile.C scan.C>scan.C heapfile.h>heapfile.h scan.h>scan.h");
  tree.push_back({"hfpage.C", ""});
  BOOST_TEST(contains(chosen(tree, heap), "hfpage.h>hfpage.h"));
  BOOST_TEST(contains(chosen(tree, heap), "hfpage.C>hfpage.C"));
}

BOOST_AUTO_TEST_CASE(of_a_whole_kit_only_the_students_files_are_taken) {
  const lab::ScratchFolder folder;
  const Outcome made = shell(
      "pinbase assignment new heap hw --interface minibase && "
      "pinbase assignment export hw --to student --out kit",
      folder.path());
  BOOST_TEST_REQUIRE(made.status == 0, made.err);
  const Assignment heap = Assignment::load(folder / "hw");
  const grader::FileChoice choice =
      choose_files(read_upload(grader::list_folder(folder / "kit")), heap);
  BOOST_TEST(choice.refusal + choice.note == "");
  BOOST_TEST(choice.is_starter);
}

BOOST_AUTO_TEST_CASE(archives_are_unpacked_up_to_three_deep) {
  std::string archive = zipped({{"../../hw/replacer.cpp", an_answer()}});
  BOOST_TEST(chosen({{"a.zip", archive}}) == "a.zip/hw/replacer.cpp>replacer.cpp");
  BOOST_TEST(chosen({{"a.tar-1.gz", archive}}) == "a.tar-1.gz/hw/replacer.cpp>replacer.cpp");
  for (int level = 0; level < 2; ++level) archive = zipped({{"a.zip", archive}});
  BOOST_TEST(contains(chosen({{"a.zip", archive}}), ">replacer.cpp"));
  BOOST_TEST(contains(chosen({{"a.zip", zipped({{"a.zip", archive}})}}), "nested only 3 deep"));
}

BOOST_AUTO_TEST_CASE(a_damaged_or_oversized_archive_gives_nothing_and_is_named) {
  const std::string whole = zipped({{"replacer.cpp", an_answer(std::string(500, 'x'))}});
  for (const std::string& damaged :
       {whole.substr(0, 60), std::string("not a zip"), std::string()}) {
    BOOST_TEST(contains(chosen({{"hw.zip", damaged}}), "holds hw.zip. hw.zip cannot be unpacked"));
  }
  BOOST_TEST(contains(chosen({{"hw.zip", whole.substr(0, 60)}, {"lru.cpp", an_answer()}}),
                      "lru.cpp>replacer.cpp | hw.zip cannot be unpacked"));
  BOOST_TEST(contains(chosen({{"hw.zip", zipped(FileList(10'001, {"x.png", ""}))}}),
                      "more files than the limit of 10000"));
  const std::string bomb = zipped(FileList(5, {"replacer.cpp", std::string(3 << 20, ' ')}));
  BOOST_TEST(
      contains(chosen({{"hw.zip", bomb}}), "replacer.cpp is longer than the limit of 1 MiB"));
  BOOST_TEST(contains(chosen({{"hw.zip", zipped(FileList(7, {"a.zip", bomb}))}}),
                      "more than the limit of 64 MiB"));
}

BOOST_AUTO_TEST_CASE(a_link_in_an_archive_is_not_followed) {
  const lab::ScratchFolder folder;
  write_files(folder.path(), {{"reference.cpp", an_answer()}, {"upload/.keep", ""}});
  create_symlink(folder / "reference.cpp", folder / "replacer.cpp");
  BOOST_TEST_REQUIRE(shell("tar czf upload/hw.tar.gz replacer.cpp", folder.path()).status == 0);
  BOOST_TEST(contains(chosen_in(folder / "upload", Assignment::standard("lru")),
                      "replacer.cpp is a link, and links are not followed."));
}

BOOST_AUTO_TEST_SUITE_END()
