// The checker of a student's kit. It runs the visible groups as the grader does. README.md says how
// to use it. Students do not need to read it, and do not hand it in.

#include <cstdio>
#include <map>
#include <stdexcept>

#include "grader/child/common/words.h"
#include "grader/child/kit/debug_run.h"
#include "grader/child/kit/kit_rules.h"
#include "grader/child/kit/self_launcher.h"

namespace pinbase::grader::kit {
namespace {

constexpr const char* usage = R"(usage:
  check                    run all visible groups
  check --group GROUP      run one group
  check --first-failure    stop at the first failure, and do not shorten it
  check --run "SCRIPT"     run a script of your own in this process, with no time limit
  check --case GROUP N     run case N of a group in this process, with no time limit)";

CaseFile load_cases(const std::string& program) {
  std::vector<std::string> paths{
      program.substr(0, program.find_last_of("/\\") + 1) + "../pinbase/cases.txt",
      "pinbase/cases.txt"};
#ifdef PINBASE_CASES
  paths.insert(paths.begin(), PINBASE_CASES);
#endif
  for (const std::string& path : paths) {
    if (const std::string text = read_file(path); !text.empty()) return CaseFile::parse(text);
  }
  throw std::runtime_error("cannot find pinbase/cases.txt. Run this from the kit's folder.");
}

const Group& require_group(const CaseFile& file, const std::string& name) {
  if (const Group* group = file.find(name)) return *group;
  std::string message = "there is no group '" + name + "' in the kit. The groups are:";
  for (const Group& group : file.groups) {
    if (group.tests.name[0] != '.') message += ' ' + group.tests.name;
  }
  throw std::invalid_argument(message);
}

/// Such as "2.5".
std::string points_text(double points) {
  std::string text = words::fixed(points, 2);
  text.erase(text.find_last_not_of('0') + 1);
  return text.substr(0, text.find_last_not_of('.') + 1);
}

/// What the arguments ask for.
struct Selection {
  std::optional<TestCase> to_debug;
  const Group* only = nullptr;
  bool stop_at_failure = false;
};

bool run_groups(const CaseFile& file, Rules& rules, Launcher& launcher,
                const Selection& selection) {
  Examiner examiner(rules.judge(), launcher, {.shrink = !selection.stop_at_failure});
  std::map<std::string, std::string> group_of_cause;
  std::string details;
  double score = 0, most = 0;
  bool has_run = false;
  for (const Group& group : file.groups) {
    const std::string& name = group.tests.name;
    if (name[0] == '.' || (selection.only != nullptr && selection.only != &group)) continue;
    const Verdict verdict = rules.run(group, examiner, launcher);
    std::string line = verdict.note.empty() ? group.about : verdict.note;
    if (verdict.failure) {
      const std::string& output = verdict.failure->output;
      line = output.substr(0, output.find('\n'));
      const auto [first, is_new] = group_of_cause.emplace(verdict.failure->cause, name);
      if (output.size() > line.size() + 1) {
        if (is_new) details.append("\n").append(name).append(": ").append(output);
        if (!is_new) line = "see " + first->second;
      }
    }
    has_run = true;
    score += verdict.score;
    most += group.points;
    std::printf("%-4s  %-16s %5s  %s\n", verdict.failure ? "FAIL" : "ok", name.c_str(),
                (points_text(verdict.score) + '/' + points_text(group.points)).c_str(),
                line.c_str());
    std::fflush(stdout);
    if (verdict.failure && selection.stop_at_failure) break;
  }
  if (!has_run) throw std::runtime_error("This kit has no tests: every group is hidden.");
  std::printf("%s\n%s of %s points in these groups.\n", details.c_str(), points_text(score).c_str(),
              points_text(most).c_str());
  if (group_of_cause.empty() && selection.only == nullptr) std::puts("All visible cases pass.");
  return group_of_cause.empty();
}

Selection parse_arguments(const CaseFile& file, const Judge& judge,
                          const std::vector<std::string>& arguments) {
  const auto is = [&](const char* option, std::size_t values) {
    return arguments.size() == values + 1 && arguments[0] == option;
  };
  Selection selection;
  if (is("--run", 1)) {
    selection.to_debug = judge.from_script(arguments[1]);
  } else if (is("--case", 2)) {
    const std::vector<TestCase>& cases = require_group(file, arguments[1]).tests.cases;
    const std::size_t number = words::to_int(arguments[2]).value_or(0);
    if (number < 1 || number > cases.size()) {
      throw std::invalid_argument("this group has " + words::count(cases.size(), "case"));
    }
    selection.to_debug = cases[number - 1];
  } else if (is("--group", 1)) {
    selection.only = &require_group(file, arguments[1]);
  } else if (is("--first-failure", 0)) {
    selection.stop_at_failure = true;
  } else if (!arguments.empty()) {
    throw std::invalid_argument(usage);
  }
  return selection;
}

int check(const std::string& program, const std::vector<std::string>& arguments) {
  CaseFile file;
  std::unique_ptr<Rules> rules;
  Selection selection;
  std::optional<std::size_t> failing_call;
  try {
    file = load_cases(program);
    rules = make_kit_rules(file);
    selection = parse_arguments(file, rules->judge(), arguments);
    SelfLauncher launcher(program, file.settings);
    if (!selection.to_debug) return run_groups(file, *rules, launcher, selection) ? 0 : 1;
    failing_call = find_failing_call(rules->judge(), launcher, *selection.to_debug);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
  // The student's exceptions are not caught, so that a debugger stops where they are thrown.
  return run_for_debugger(rules->judge(), *selection.to_debug, failing_call) ? 0 : 1;
}

}  // namespace
}  // namespace pinbase::grader::kit

int main(int argc, char** argv) {
  using pinbase::grader::kit::SelfLauncher;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (argc > 1 && arguments[0] == SelfLauncher::serve_option) {
    SelfLauncher::serve({arguments.begin() + 1, arguments.end()});
  }
  return pinbase::grader::kit::check(argv[0], arguments);
}
