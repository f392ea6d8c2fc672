#ifdef __linux__

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <linux/filter.h>
#include <linux/futex.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <ctime>
#include <fstream>

#include "base/fail.h"
#include "grader/sandbox/descriptor.h"
#include "grader/sandbox/platform.h"

namespace pinbase::grader::platform {
namespace {

// Landlock's interface, spelled out because the kernel headers of the building machine may be
// older than the kernel that we run on.
namespace landlock {

constexpr long create_ruleset = 444, add_rule = 445, restrict_self = 446;
constexpr std::uint64_t execute = 1, write_file = 2, read_file = 4, read_folder = 8;

struct [[gnu::packed]] PathBeneath {
  std::uint64_t allowed;
  std::int32_t descriptor;
};

long version() { return ::syscall(create_ruleset, nullptr, 0, 1); }

/// The first version knows 13 rights. The second adds `refer`, and the third `truncate`.
std::uint64_t every_right() { return (std::uint64_t{1} << (12 + std::min(version(), 3L))) - 1; }

bool allow(const Descriptor& ruleset, int file, std::uint64_t rights) {
  const PathBeneath rule{rights, file};
  return ::syscall(add_rule, ruleset.get(), 1, &rule, 0) == 0;
}

/// A path that does not exist needs no rule.
void allow(const Descriptor& ruleset, const Path& path, std::uint64_t rights) {
  const Descriptor file(::open(path.c_str(), O_PATH | O_CLOEXEC));
  if (!file || allow(ruleset, file.get(), rights)) return;
  allow(ruleset, file.get(), rights & (execute | write_file | read_file));  // It is no folder.
}

Descriptor make_ruleset(Role role, const Path& folder, const std::vector<Path>& readable) {
  const std::uint64_t handled = every_right();
  Descriptor ruleset(static_cast<int>(::syscall(create_ruleset, &handled, sizeof handled, 0)));
  if (!ruleset) detail::fail(ErrorCode::io, "cannot use Landlock: {}", std::strerror(errno));
  const std::uint64_t read = execute | read_file | read_folder;
  for (const Path& path : readable) allow(ruleset, path, read);
  allow(ruleset, folder, role == Role::tool ? handled : read);
  allow(ruleset, Path("/dev/null"), read_file | write_file);
  return ruleset.raised();
}

}  // namespace landlock

/// Stands for the child's process id in the filter, until the child knows it.
constexpr std::uint32_t own_process = 0x7ffffff1;

/// Enough to load a program, compute, and talk on the descriptors that it was given. Every other
/// call fails with EPERM: no socket, process, thread, signal to another, change to a file, or
/// sleep.
std::vector<sock_filter> make_filter() {
  const std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_ERRNO(EPERM)),
                                                      seccomp_release);
  bool made = filter != nullptr;
  const auto allow = [&](const char* name, std::initializer_list<scmp_arg_cmp> conditions = {}) {
    made = made &&
           seccomp_rule_add_array(filter.get(), SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(name),
                                  conditions.size(), conditions.begin()) == 0;
  };
  const std::string always_allowed =
      "execve exit exit_group arch_prctl set_tid_address set_robust_list rseq "
      "brk munmap mprotect mremap madvise "
      "read pread64 write writev lseek close "
      "stat fstat newfstatat access faccessat readlink readlinkat "
      "rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack "
      "getpid gettid getuid geteuid getrlimit getrandom uname sched_yield sched_getaffinity "
      "clock_gettime clock_getres gettimeofday";
  for (const std::string& name : split(always_allowed, ' ')) allow(name.c_str());
  constexpr scmp_datum_t changes = O_ACCMODE | O_CREAT | O_TRUNC;
  allow("open", {{1, SCMP_CMP_MASKED_EQ, changes, O_RDONLY}});
  allow("openat", {{2, SCMP_CMP_MASKED_EQ, changes, O_RDONLY}});
  allow("mmap", {{3, SCMP_CMP_MASKED_EQ, MAP_SHARED, 0}});  // Shared memory could go uncounted.
  allow("futex", {{1, SCMP_CMP_MASKED_EQ, 0x7f, FUTEX_WAKE}});
  // A submission must not be able to get itself killed, which would look like a fault of the
  // machine. So it can abort, and read its limits, but it can change only the one on core dumps.
  allow("tgkill", {{0, SCMP_CMP_EQ, own_process, 0}, {2, SCMP_CMP_EQ, SIGABRT, 0}});
  allow("prlimit64", {{0, SCMP_CMP_EQ, 0, 0}, {2, SCMP_CMP_EQ, 0, 0}});
  allow("prlimit64", {{0, SCMP_CMP_EQ, 0, 0}, {1, SCMP_CMP_EQ, RLIMIT_CORE, 0}});

  const Descriptor file(::memfd_create("filter", MFD_CLOEXEC));
  std::vector<sock_filter> program(BPF_MAXINSNS);
  made = made && seccomp_export_bpf(filter.get(), file.get()) == 0;
  const ssize_t size = ::pread(file.get(), program.data(), BPF_MAXINSNS * sizeof(sock_filter), 0);
  if (!made || size <= 0) detail::fail(ErrorCode::io, "cannot make a seccomp filter");
  program.resize(size / sizeof(sock_filter));
  return program;
}

/// Marks the open descriptors from `first` up as close-on-exec. It does not allocate. Returns false
/// if the system does not list them.
bool close_listed_descriptors(int first) {
  const Descriptor folder(::open("/proc/self/fd", O_RDONLY | O_DIRECTORY));
  alignas(dirent64) std::array<char, 4096> entries;
  long size = 0;
  while ((size = ::syscall(SYS_getdents64, folder.get(), entries.data(), entries.size())) > 0) {
    for (long at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(&entries[at]);
      const auto number = static_cast<int>(std::strtol(entry->d_name, nullptr, 10));
      if (number >= first) ::fcntl(number, F_SETFD, FD_CLOEXEC);
      at += entry->d_reclen;
    }
  }
  return size == 0;
}

}  // namespace

bool has_landlock() { return landlock::version() >= 1; }

bool has_seccomp() {
  return ::prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, nullptr) != 0 && errno == EFAULT;
}

Seconds cpu_time(pid_t process) {
  clockid_t clock{};
  timespec time{};
  if (::clock_getcpuclockid(process, &clock) != 0 || ::clock_gettime(clock, &time) != 0) return {};
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

Usage usage(pid_t process, Role role) {
  Usage used{.cpu = cpu_time(process)};
  std::ifstream status(fmt::format("/proc/{}/status", process));
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("State:")) used.asleep = !contains(line, "R (") && !contains(line, "D (");
    if (line.starts_with("VmRSS:") || line.starts_with("VmPTE:")) {
      used.memory += std::strtoull(line.c_str() + std::strlen("VmRSS:"), nullptr, 10) * 1024;
    }
  }
  if (role == Role::submission) return used;
  std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", process));
  for (pid_t child = 0; children >> child;) {
    const Usage more = usage(child, role);
    used = {used.cpu + more.cpu, used.memory + more.memory, used.asleep && more.asleep};
  }
  return used;
}

Usage total_usage(const rusage& used) {
  const auto seconds = [](timeval time) { return Seconds(time.tv_sec + 1e-6 * time.tv_usec); };
  return {seconds(used.ru_utime) + seconds(used.ru_stime),
          static_cast<std::size_t>(used.ru_maxrss) * 1024};
}

// A confined program cannot start a symbolizer, so the grader looks up the addresses afterwards;
// without PIE they are the same in the file as in memory.
std::vector<std::string> compiler_flags() { return {"-gdwarf-4", "-g1", "-no-pie"}; }
std::string sanitizer_options() { return "symbolize=0"; }

struct Confinement::Rules {
  Role role;
  Descriptor ruleset;
  std::vector<sock_filter> filter;
};

Confinement::Confinement(const Protections& protections, Role role, const Path& folder,
                         const std::vector<Path>& readable)
    : rules_(new Rules{role, Descriptor(), {}}) {
  if (protections.landlock) rules_->ruleset = landlock::make_ruleset(role, folder, readable);
  if (protections.seccomp && role == Role::submission) {
    static const std::vector<sock_filter> filter = make_filter();
    rules_->filter = filter;
  }
}

Confinement::~Confinement() = default;

bool Confinement::enter() {
  if (::prctl(PR_SET_PDEATHSIG, SIGKILL) != 0) return false;
  if (::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return false;
  ::personality(ADDR_NO_RANDOMIZE);  // The same addresses on every run, where that is permitted.
  const rlimit none{0, 0};
  if (rules_->role == Role::submission && ::setrlimit(RLIMIT_NPROC, &none) != 0) return false;
  if (rules_->ruleset) {
    // The sanitizers read /proc/self. It stays open, or the kernel could forget the folder, and
    // the rule with it.
    landlock::allow(rules_->ruleset, ::open("/proc/self", O_PATH), landlock::read_file);
    if (::syscall(landlock::restrict_self, rules_->ruleset.get(), 0) != 0) return false;
  }
  std::vector<sock_filter>& filter = rules_->filter;
  for (sock_filter& instruction : filter) {
    if (instruction.k == own_process) instruction.k = ::getpid();
  }
  const sock_fprog program{static_cast<unsigned short>(filter.size()), filter.data()};
  return filter.empty() || ::prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

struct OneCore::Cores : cpu_set_t {};

// If the kernel refuses any of these calls, the thread keeps the cores that it had.
OneCore::OneCore() : allowed_before_(std::make_unique<Cores>()) {
  if (::sched_getaffinity(0, sizeof(cpu_set_t), allowed_before_.get()) != 0) return;
  cpu_set_t here{};
  CPU_SET(::sched_getcpu(), &here);
  ::sched_setaffinity(0, sizeof here, &here);
}

OneCore::~OneCore() { ::sched_setaffinity(0, sizeof(cpu_set_t), allowed_before_.get()); }

void prepare_child(int first_private) {
  // If the machine runs out of memory, the kernel should kill this child and not the grader.
  const Descriptor score(::open("/proc/self/oom_score_adj", O_WRONLY));
  [[maybe_unused]] const ssize_t tried = ::write(score.get(), "1000", 4);

  constexpr long close_range = 436, close_on_exec = 4;
  if (::syscall(close_range, first_private, ~0U, close_on_exec) == 0) return;
  if (close_listed_descriptors(first_private)) return;
  const int end = std::min(::getdtablesize(), 1 << 16);
  for (int number = first_private; number < end; ++number) ::fcntl(number, F_SETFD, FD_CLOEXEC);
}

}  // namespace pinbase::grader::platform

#endif
