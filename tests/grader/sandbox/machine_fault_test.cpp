// A fault of the machine is never a mark, and a submission cannot pass its own fault off as one.

#include <sys/resource.h>

#include <csignal>
#include <future>

#ifdef __linux__
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

#include "grader/grading.h"
#include "grader/sandbox/crash_report.h"
#include "grader/sandbox/small_program.h"
#include "support/claims.h"

BOOST_AUTO_TEST_SUITE(machine_fault)

using namespace pinbase;
using namespace pinbase::test;
using grader::Toolchain;

namespace {

const std::string right_program = "int run(const char*) { return 0; }\n";

/// A toolchain whose compiler first runs these shell commands.
struct FaultyCompiler {
  explicit FaultyCompiler(const std::string& commands)
      : compiler("CXX", wrapped_compiler(folder, commands)), toolchain({}) {}

  lab::ScratchFolder folder;
  ScopedVariable compiler;
  Toolchain toolchain;
};

}  // namespace

BOOST_AUTO_TEST_CASE(sanitizers_that_link_but_do_not_start_are_left_out_with_a_warning) {
  for (const std::string start : {"exit 1", "while :; do :; done"}) {
    const FaultyCompiler faulty(
        R"(case "$*" in *-fsanitize=address*'-o program') printf '#!/bin/sh\n)" + start +
        R"(\n' >program; chmod +x program; exit; esac)");
    BOOST_TEST(contains(faulty.toolchain.warnings().back(), "has no sanitizers that work here"));
    BOOST_TEST(run_small(*small_program(faulty.toolchain, right_program)).succeeded());
  }
}

BOOST_AUTO_TEST_CASE(a_compiler_that_is_killed_or_has_no_room_is_a_grader_error) {
  const FaultyCompiler faulty(R"sh(
    grep -qs driver mine.cpp && kill -9 $$
    if grep -qs helper mine.cpp; then
      echo 'c++: fatal error: Killed signal terminated program cc1plus
compilation terminated.'
      exit 1
    fi
    if grep -qs once mine.cpp && mkdir tried 2>/dev/null; then
      echo 'mine.cpp:1:1: fatal error: error writing to a.s: No space left on device'; exit 1
    fi
    grep -qs always mine.cpp && touch "$0.full"
    [ -e "$0.full" ] && echo 'as: No space left on device' && exit 1)sh");
  const auto outcome = [&](const std::string& fault) {
    return build_outcome(faulty.toolchain, right_program + "// " + fault);
  };
  BOOST_TEST(contains(outcome("driver"), "the machine's: the compiler was killed from outside"));
  BOOST_TEST(contains(outcome("helper"), "the machine's: the compiler was killed from outside"));
  BOOST_TEST(outcome("once") == "compiled");
  BOOST_TEST(contains(outcome("always"), "the machine's: "));
}

BOOST_AUTO_TEST_CASE(a_forged_report_of_a_machine_fault_is_the_students_fault) {
  const std::string killed = "c++: fatal error: Killed signal terminated program cc1plus";
  for (const std::string& forgery :
       {std::string("#error No space left on device\n"),
        "#line 1 \"\\n" + killed + "\\ncompilation terminated.\\n\"\n#error\n",
        "asm(R\"(.print \"" + killed + "\"\n.abort)\");"}) {
    BOOST_TEST(contains(build_outcome(Toolchain::system(), forgery), "the student's: "));
  }
}

BOOST_AUTO_TEST_CASE(a_file_that_cannot_be_executed_is_the_students_fault) {
  const auto program = small_program(Toolchain::system(), right_program);
  program->sandbox.add(grader::Program::executable, "not a program");
  BOOST_TEST(contains(name_fault(run_small(*program), small_limits), "status 126"));
  BOOST_CHECK_NO_THROW(program->sandbox.throw_if_machine_failed());
}

BOOST_AUTO_TEST_CASE(a_test_that_is_killed_from_outside_is_a_grader_error) {
  const auto program = small_program(Toolchain::system(), R"(#include <unistd.h>
    int run(const char*) { int id = getpid(); write(3, &id, sizeof id); return read(4, &id, 1); })");
  // The grader's own memory must not count as the test's.
  const std::string ballast(small_limits.memory + (16 << 20), 'x');
  const auto end_it = [&](bool from_outside) {
    grader::Process process(program->sandbox, program->launch(small_limits, {}, {""}));
    pid_t id = 0;
    BOOST_REQUIRE(process.receive(std::as_writable_bytes(std::span(&id, 1))));
    from_outside ? static_cast<void>(::kill(id, SIGKILL)) : process.kill();
    return process.wait();
  };
  BOOST_TEST(!end_it(false).killed_from_outside);
  BOOST_CHECK_NO_THROW(program->sandbox.throw_if_machine_failed());
  BOOST_CHECK_THROW(name_fault(end_it(true), small_limits), grader::GraderError);
  BOOST_CHECK_THROW(program->sandbox.throw_if_machine_failed(), grader::GraderError);
  BOOST_TEST(end_it(true).peak_memory < ballast.size());
}

BOOST_AUTO_TEST_CASE(a_full_disk_under_a_workload_is_a_grader_error) {
  const ReplacerGrader grader(only("lru", grader::Group::heap_files));
  rlimit before{};
  BOOST_REQUIRE(::getrlimit(RLIMIT_FSIZE, &before) == 0);
  const rlimit no_room{0, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  BOOST_REQUIRE(::setrlimit(RLIMIT_FSIZE, &no_room) == 0);
  const auto outcome =
      fails(ErrorCode::io, "", [&] { grader.grade(grader::trusted(policy("lru"))); });
  ::setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  BOOST_TEST(outcome);
}

#ifdef __linux__
namespace {

/// What the kernel does to a system call whose first argument, masked, is at least `least`.
struct CallRule {
  std::uint32_t call;
  std::uint32_t action;
  std::uint32_t mask = 0;
  std::uint32_t least = 0;
};

/// Runs the work in a thread whose system calls, and those of its children, follow the rules.
template <typename Work>
auto on_a_kernel_with(const std::vector<CallRule>& rules, Work work) {
  std::vector<sock_filter> filter;
  for (const CallRule& rule : rules) {
    filter.insert(filter.end(), {{BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)},
                                 {BPF_JMP | BPF_JEQ | BPF_K, 0, 4, rule.call},
                                 {BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, args)},
                                 {BPF_ALU | BPF_AND | BPF_K, 0, 0, rule.mask},
                                 {BPF_JMP | BPF_JGE | BPF_K, 0, 1, rule.least},
                                 {BPF_RET | BPF_K, 0, 0, rule.action}});
  }
  filter.push_back({BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW});
  const sock_fprog program{static_cast<unsigned short>(filter.size()), filter.data()};
  auto result = std::async(std::launch::async, [&] {
    if (::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        ::prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0) {
      throw std::runtime_error("cannot install the filter");
    }
    return work();
  });
  return result.get();
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_failed_fork_is_a_grader_error, *precondition(has_seccomp)) {
  const auto program = small_program(Toolchain::system(), right_program);
  const std::vector<CallRule> no_fork{
      {SYS_clone, SECCOMP_RET_ERRNO | EAGAIN, CLONE_CHILD_SETTID, CLONE_CHILD_SETTID}};
  BOOST_CHECK_THROW(on_a_kernel_with(no_fork, [&] { return run_small(*program); }),
                    grader::GraderError);
  BOOST_CHECK_THROW(program->sandbox.throw_if_machine_failed(), grader::GraderError);
  BOOST_TEST(contains(
      on_a_kernel_with(no_fork, [] { return build_outcome(Toolchain::system(), right_program); }),
      "the machine's: cannot start "));
}

BOOST_AUTO_TEST_CASE(without_close_range_only_open_descriptors_are_closed,
                     *precondition(has_seccomp)) {
  const auto program = small_program(Toolchain::system(), R"(#include <sys/stat.h>
    int run(const char*) { struct stat status; return fstat(200, &status) == 0; })");
  const grader::Descriptor inheritable(::fcntl(STDERR_FILENO, F_DUPFD, 200));
  BOOST_REQUIRE(inheritable.get() == 200);
  constexpr std::uint32_t close_range = 436;
  const std::vector<CallRule> old_kernel{{close_range, SECCOMP_RET_ERRNO | ENOSYS},
                                         {SYS_fcntl, SECCOMP_RET_KILL, ~0U, 1000}};
  BOOST_TEST(on_a_kernel_with(old_kernel, [&] { return run_small(*program).succeeded(); }));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
