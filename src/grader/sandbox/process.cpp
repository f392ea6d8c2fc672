#include "grader/sandbox/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <future>

#include "grader/sandbox/grader_error.h"

namespace pinbase::grader {
namespace {

constexpr std::chrono::milliseconds watch_period{10};

[[noreturn]] void fail_to_start(const std::string& what, int error) {
  throw GraderError(fmt::format("cannot start {}: {}", what, std::strerror(error)));
}

struct Link {
  Link() {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) fail_to_start("a process", errno);
    ours = Descriptor(ends[0]).raised();
    theirs = Descriptor(ends[1]).raised();
  }

  Descriptor ours;
  Descriptor theirs;
};

struct Links {
  Link output;
  Link from_child;
  Link to_child;

  /// Gives the child its descriptors.
  bool attach(const Descriptor& input) const {
    return ::dup2(input.get(), 0) >= 0 && ::dup2(output.theirs.get(), 1) >= 0 &&
           ::dup2(output.theirs.get(), 2) >= 0 && ::dup2(from_child.theirs.get(), 3) >= 0 &&
           ::dup2(to_child.theirs.get(), 4) >= 0;
  }
};

std::vector<char*> c_strings(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::ranges::transform(strings, pointers.begin(),
                         [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

bool lower_limit(int resource, rlim_t value) {
  rlimit limit{};
  if (::getrlimit(resource, &limit) != 0) return false;
  limit.rlim_cur = limit.rlim_max = std::min(value, limit.rlim_max);
  return ::setrlimit(resource, &limit) == 0;
}

/// The kernel's own limits, which hold even if the grader is stopped. AddressSanitizer reserves
/// terabytes of addresses, so a submission's memory is left to the watcher.
bool lower_limits(const Launch& launch) {
  const bool tool = launch.role == Role::tool;
  if (tool) lower_limit(RLIMIT_AS, launch.limits.memory);  // macOS may refuse.
  return lower_limit(RLIMIT_CPU, static_cast<rlim_t>(launch.limits.cpu.count()) + 2) &&
         lower_limit(RLIMIT_FSIZE, tool ? largest_tool_file : 0) && lower_limit(RLIMIT_CORE, 0) &&
         (tool || lower_limit(RLIMIT_STACK, 8 << 20));
}

/// A submission controls its own executable file, so it can make execve refuse that file.
bool is_fault_of_the_executable(int error) {
  return error != EAGAIN && error != ENOMEM && error != EMFILE && error != ENFILE && error != EIO &&
         error != ETXTBSY;
}

/// Forks and executes. Returns once the program runs, or throws.
pid_t spawn(const Sandbox& sandbox, const Launch& launch, const Links& links) {
  platform::Confinement confinement(sandbox.protections(), launch.role, sandbox.folder(),
                                    launch.readable);
  const std::vector<char*> command = c_strings(launch.command);
  const std::vector<char*> environment = c_strings(launch.environment);
  const Descriptor nothing = Descriptor(::open("/dev/null", O_RDWR)).raised();
  Link report;  // Carries errno if the child gets no further; the exec closes it.

  const pid_t child = ::fork();
  if (child < 0) fail_to_start(launch.command[0], errno);
  if (child == 0) {
    platform::prepare_child(Descriptor::inherited);
    const std::optional<uid_t> user = sandbox.user();
    if (::setsid() >= 0 && links.attach(nothing) && ::chdir(sandbox.folder().c_str()) == 0 &&
        lower_limits(launch) && (!user || become(*user)) && confinement.enter()) {
      ::execve(command[0], command.data(), environment.data());
      if (launch.role == Role::submission && is_fault_of_the_executable(errno)) {
        constexpr std::string_view message = "the system refuses to execute the program\n";
        [[maybe_unused]] const ssize_t told = ::write(2, message.data(), message.size());
        ::_exit(126);
      }
    }
    const int error = errno;
    [[maybe_unused]] const ssize_t told = ::write(report.theirs.get(), &error, sizeof error);
    ::_exit(127);
  }
  report.theirs = Descriptor();
  int error = 0;
  while (::read(report.ours.get(), &error, sizeof error) < 0 && errno == EINTR) continue;
  if (error == 0) return child;
  ::waitpid(child, nullptr, 0);
  fail_to_start(launch.command[0] + " in " + sandbox.folder().string(), error);
}

/// The child is left unreaped, so that its id cannot pass to another process while we may kill it.
bool has_ended(pid_t child) {
  siginfo_t ended{};
  return ::waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid != 0;
}

std::size_t our_peak_memory() {
  rusage used{};
  ::getrusage(RUSAGE_SELF, &used);
  return platform::total_usage(used).memory;
}

}  // namespace

Process::Process(const Sandbox& sandbox, const Launch& launch)
    : sandbox_(sandbox), role_(launch.role), limits_(launch.limits) {
  try {
    start(launch);
  } catch (const std::exception& error) {
    if (watcher_.joinable()) watcher_.join();
    const bool is_ours = dynamic_cast<const Error*>(&error) != nullptr;
    const std::string cause =
        (is_ours ? "" : "cannot start a process: ") + std::string(error.what());
    sandbox_.record_machine_fault(cause);
    throw GraderError(cause);
  }
}

void Process::start(const Launch& launch) {
  std::promise<void> promise;
  std::future<void> started = promise.get_future();
  // The watcher forks, because Linux ends the child with the thread that forked it.
  watcher_ = std::thread([&, outcome = std::move(promise)]() mutable {
    try {
      Links links;
      id_ = spawn(sandbox_, launch, links);
      cpu_at_start_ = platform::usage(id_, role_).cpu;
      output_ = std::move(links.output.ours);
      from_child_ = std::move(links.from_child.ours);
      to_child_ = std::move(links.to_child.ours);
    } catch (...) {
      outcome.set_exception(std::current_exception());
      return;
    }
    outcome.set_value();
    watch();
  });
  started.get();
}

Process::~Process() {
  kill();
  wait();
}

bool Process::send(std::span<const std::byte> bytes) {
  awaited_ = true;
  while (!bytes.empty()) {
    const ssize_t count = ::send(to_child_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(count);
  }
  return true;
}

bool Process::receive(std::span<std::byte> bytes) {
  awaited_ = true;
  while (!bytes.empty()) {
    const ssize_t count = ::read(from_child_.get(), bytes.data(), bytes.size());
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) bytes = bytes.subspan(count);
  }
  ++answers_;
  awaited_ = false;
  return true;
}

void Process::kill() const {
  if (id_ <= 0) return;
  if (!has_ended(id_)) killed_by_us_ = true;
  ::kill(-id_, SIGKILL);
}

const ProcessResult& Process::wait() {
  if (!watcher_.joinable()) return ending_;
  awaited_ = true;
  watcher_.join();
  int status = 0;
  rusage used{};
  while (::wait4(id_, &status, 0, &used) < 0 && errno == EINTR) continue;
  id_ = -1;
  if (WIFSIGNALED(status)) ending_.signal = WTERMSIG(status);
  if (WIFEXITED(status)) ending_.exit_status = WEXITSTATUS(status);

  // The kernel may have ended it, or a process that it started, before the watcher looked again.
  const Usage total = platform::total_usage(used);
  // The kernel's peak includes the copy of our memory that the child had before its exec.
  if (total.memory > our_peak_memory()) ending_.peak_memory = total.memory;
  if (!ending_.succeeded() && ending_.breach == Breach::none && !killed_by_us_) {
    if (total.cpu - cpu_at_start_ > limits_.cpu) {
      ending_.breach = Breach::cpu;
    } else if (ending_.signal == SIGKILL && ending_.peak_memory > limits_.memory) {
      ending_.breach = Breach::memory;
    } else {
      ending_.killed_from_outside = ending_.signal == SIGKILL || ending_.signal == SIGTERM ||
                                    ending_.signal == SIGINT || ending_.signal == SIGHUP;
    }
  }
  if (ending_.killed_from_outside && role_ == Role::submission) {
    sandbox_.record_machine_fault(
        fmt::format("a test was killed from outside ({})", ::strsignal(ending_.signal)));
  }
  return ending_;
}

void Process::watch() {
  auto next_look = std::chrono::steady_clock::now() + watch_period;
  std::uint64_t answers = 0;
  Seconds cpu_at_answer{0};
  Seconds cpu_before{0};
  Seconds idle{0};  // Counted in looks, so that time in which we were stopped is left out.
  bool printing = true;
  while (ending_.breach == Breach::none && !has_ended(id_)) {
    pollfd output{printing ? output_.get() : -1, POLLIN, 0};
    if (::poll(&output, 1, printing ? watch_period.count() : 1) > 0) printing = collect_output();
    if (std::chrono::steady_clock::now() < next_look) continue;
    next_look = std::chrono::steady_clock::now() + watch_period;

    Usage used = platform::usage(id_, role_);
    used.cpu -= cpu_at_start_;
    ending_.peak_memory = std::max(ending_.peak_memory, used.memory);
    if (const std::uint64_t now = answers_; now != answers) {
      answers = now;
      cpu_at_answer = used.cpu;
      idle = {};
      ending_.printed_bytes = 0;
    } else if (awaited_ && used.asleep && used.cpu == cpu_before) {
      idle += watch_period;
    }
    cpu_before = used.cpu;
    if (idle > limits_.idle) ending_.breach = Breach::idle;
    if (used.cpu > limits_.cpu) ending_.breach = Breach::cpu;
    if (used.cpu - cpu_at_answer > limits_.cpu_per_answer) ending_.breach = Breach::cpu_per_answer;
    if (used.memory > limits_.memory) ending_.breach = Breach::memory;
  }
  if (ending_.breach == Breach::cpu_per_answer) {
    ::kill(id_, SIGABRT);  // The sanitizer then prints where it was.
    for (int looks = 0; looks < 20 && !has_ended(id_); ++looks) {
      collect_output();
      std::this_thread::sleep_for(watch_period);
    }
  }
  kill();
  // Without seccomp, something that the child left behind could hold these open, or go on writing.
  ::shutdown(from_child_.get(), SHUT_RDWR);
  ::shutdown(to_child_.get(), SHUT_RDWR);
  collect_output();
}

/// Takes what is waiting, but no more than a socket holds. Returns false if there was nothing.
bool Process::collect_output() {
  const std::uint64_t before = ending_.printed_bytes;
  std::array<char, 16 << 10> buffer;
  std::string& kept = ending_.output;
  const std::size_t kept_output = role_ == Role::tool ? 1 << 20 : 64 << 10;
  while (ending_.printed_bytes - before < (1 << 20)) {
    const ssize_t count = ::recv(output_.get(), buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (count <= 0) break;
    ending_.printed_bytes += count;
    kept.append(buffer.data(), count);
    if (kept.size() > 2 * kept_output) kept.erase(kept_output, kept.size() - 2 * kept_output);
  }
  return ending_.printed_bytes > before;
}

}  // namespace pinbase::grader
