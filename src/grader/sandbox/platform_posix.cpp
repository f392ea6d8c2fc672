#ifndef __linux__

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>

#include "grader/sandbox/platform.h"

#ifdef __APPLE__
#include <libproc.h>
#include <mach/mach_time.h>
#endif

namespace pinbase::grader::platform {

bool has_landlock() { return false; }
bool has_seccomp() { return false; }

Usage usage(pid_t process, Role /*role*/) {
  Usage used{.asleep = true};  // Unknown; a process whose CPU time grows is never idle.
#ifdef __APPLE__
  proc_taskinfo task{};
  mach_timebase_info_data_t tick{};
  if (proc_pidinfo(process, PROC_PIDTASKINFO, 0, &task, sizeof task) <= 0) return used;
  mach_timebase_info(&tick);
  used.cpu =
      Seconds(1e-9 * (task.pti_total_user + task.pti_total_system) * tick.numer / tick.denom);
  used.memory = task.pti_resident_size;
  used.asleep = task.pti_numrunning == 0;
#else
  clockid_t clock{};
  timespec time{};
  if (clock_getcpuclockid(process, &clock) == 0 && clock_gettime(clock, &time) == 0) {
    used.cpu = Seconds(time.tv_sec + 1e-9 * time.tv_nsec);
  }
#endif
  return used;
}

Seconds cpu_time(pid_t process) { return usage(process, Role::submission).cpu; }

#ifdef __APPLE__
constexpr std::size_t maxrss_unit = 1;
#else
constexpr std::size_t maxrss_unit = 1024;
#endif

Usage total_usage(const rusage& used) {
  const auto seconds = [](timeval time) { return Seconds(time.tv_sec + 1e-6 * time.tv_usec); };
  return {seconds(used.ru_utime) + seconds(used.ru_stime),
          static_cast<std::size_t>(used.ru_maxrss) * maxrss_unit};
}

std::vector<std::string> compiler_flags() { return {"-g"}; }
std::string sanitizer_options() { return "symbolize=1"; }

struct Confinement::Rules {};
Confinement::Confinement(const Protections&, Role, const Path&, const std::vector<Path>&) {}
Confinement::~Confinement() = default;
bool Confinement::enter() { return true; }

struct OneCore::Cores {};
OneCore::OneCore() = default;
OneCore::~OneCore() = default;

void prepare_child(int first_private) {
  const int end = std::min(::getdtablesize(), 1 << 16);
  for (int number = first_private; number < end; ++number) ::fcntl(number, F_SETFD, FD_CLOEXEC);
}

}  // namespace pinbase::grader::platform

#endif
