// One kit, used as a student would. tests/kit/run compares every kind's kit with the grader.

#include <boost/filesystem/operations.hpp>

#include "grader/assignment/student_kit.h"
#include "grader/grading.h"
#include "support/claims.h"
#include "support/shell.h"

BOOST_AUTO_TEST_SUITE(kit)

using namespace pinbase;
using namespace pinbase::test;

BOOST_AUTO_TEST_CASE(no_kit_holds_a_solution_a_hidden_case_or_the_secret) {
  for (const std::string& kind : grader::kind_names()) {
    for (const std::string& interface : grader::find_kind(kind)->interfaces()) {
      grader::Assignment assignment = grader::Assignment::standard(kind, interface);
      assignment.seed = "the secret seed";
      assignment.groups.resize(2);
      assignment.groups[1].visibility = grader::Visibility::hidden;
      assignment.folder = source_root() / "data/assignments/lru";  // For a replacer's starter.
      assignment.code.push_back({"solution/ours.cpp", "// The instructor's own answer.\n"});
      std::string all;
      for (const grader::TextFile& file : student_kit(assignment, "")) all += file.text;

      BOOST_TEST(grader::contains(all, "\ngroup " + assignment.groups[0].name + '\n'));
      for (const std::string& secret : {"\ngroup " + assignment.groups[1].name + '\n',
                                        assignment.seed, assignment.code.back().text}) {
        BOOST_TEST(!grader::contains(all, secret), kind << ": " << secret);
      }
      for (const grader::TextFile& file : assignment.kind->solution(interface)) {
        if (!grader::is_cpp_source(file.path)) continue;
        BOOST_TEST(!grader::contains(all, file.text), kind << ": " << file.path);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_student_goes_from_the_starter_to_full_marks) {
  const lab::ScratchFolder folder;
  grader::Assignment lru = assignment_of("lru", [](grader::Group group) {
    return group == grader::Group::basics || group == grader::Group::pins;
  });
  grader::write_file(folder / "hw/assignment.json", lru.to_json());
  write_file(folder / "hw/handout.md", "Write `lru`.\n");
  write_file(folder / "hw/starter.cpp", lru.code.at(0).text);
  const Outcome made =
      shell("pinbase assignment export hw --to student --out \"my 'kit\"", folder.path());
  BOOST_TEST_REQUIRE(made.status == 0, made.err);
  const grader::Path kit = folder / "my 'kit";

  const Outcome starter = shell("make -j2 test", kit);
  BOOST_TEST(starter.status != 0);
  BOOST_TEST(contains(starter.out, "choose_victim is not written yet.\n  in replacer.cpp, line "));

  // It is tested although it is older than the last build.
  write_file(kit / "replacer.cpp",
             "#include <cstdlib>\n" +
                 grader::replace_all(
                     lru.kind->solution("").at(0).text, "return unpinned_.front();",
                     "return std::getenv(\"MRU\") ? unpinned_.back() : unpinned_.front();"));
  const Outcome right = shell("touch -t 200101010000 replacer.cpp && make test", kit);
  BOOST_TEST(right.status == 0);
  BOOST_TEST(right.out.ends_with("25 of 25 points in these groups.\nAll visible cases pass.\n"));

  const Outcome wrong = shell("MRU=1 build/check", kit);
  for (const char* part :
       {"has 3 steps", "By the rule (lru)", "you evicted B; the rule evicts A, because",
        "this is MRU.", "see basics"}) {
    BOOST_TEST(contains(wrong.out, part));
  }
  const std::string command =
      grader::first_line(wrong.out.substr(wrong.out.find("build/check --run")));
  BOOST_TEST(contains(shell("MRU=1 " + command, kit).out, "you evicted B; the rule evicts A"));
  BOOST_TEST(shell(command, kit).status == 0);
  BOOST_TEST(shell("cd / && \"$OLDPWD/build/check\" --case pins 1", kit).status == 0);
  BOOST_TEST(contains(shell("build/check --run 'A b'", kit).err, "cannot understand 'b'"));
  BOOST_TEST(contains(shell("build/check --run 'A B C D'", kit).out, "Only the victims that"));

  // The command in the grader's feedback shows the same failure.
  lru.folder = folder / "hw";
  const std::string feedback =
      complaints(ReplacerGrader(lru).grade(grader::trusted(policy("mru"))));
  const Outcome replayed = shell(
      "MRU=1 " + grader::first_line(feedback.substr(feedback.find("build/check --run"))), kit);
  BOOST_TEST(replayed.status == 1);
  BOOST_TEST(contains(replayed.out, "you evicted B; the rule evicts A"));

  // The checker has this header, but the grader does not.
  write_file(kit / "replacer.cpp",
             "#include \"base/random.h\"\n" + lru.kind->solution("").at(0).text);
  BOOST_TEST(contains(shell("make build/check", kit).err, "base/random.h"));
}

BOOST_AUTO_TEST_CASE(the_kit_does_without_sanitizers_that_link_but_cannot_start) {
  const lab::ScratchFolder folder;
  write_file(folder / "probe.sh", grader::project_file("data/grader/kit/pinbase/probe.sh"));
  const auto probe = [&](const std::string& program) {
    write_file(folder / "compiler", "echo '" + program + "' >build/probe; chmod +x build/probe\n");
    return shell("sh probe.sh sanitizers sh compiler", folder.path());
  };
  BOOST_TEST(contains(probe("exit 0").out, "-fsanitize=address"));
  const Outcome broken = probe("exit 1");
  BOOST_TEST(broken.out == "");
  BOOST_TEST(contains(broken.err, "the sanitizers do not work here"));
}

BOOST_AUTO_TEST_SUITE_END()
