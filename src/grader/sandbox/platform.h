#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "grader/sandbox/files.h"

/// The calls that differ between operating systems. They are in platform_linux.cpp for Linux, and
/// in platform_posix.cpp for all others.
namespace pinbase::grader {

using Seconds = std::chrono::duration<double>;

/// The means of confinement in use. Resource limits hold everywhere.
struct Protections {
  bool other_user = false;  ///< Each submission has a user id of its own. This needs root.
  bool landlock = false;    ///< The kernel hides all files but the tools' and the sandbox's.
  bool seccomp = false;     ///< The kernel refuses all system calls but a few.
};

/// A tool, such as the compiler, starts processes and writes files. A submission does neither.
enum class Role { tool, submission };

/// What a process has used so far, as the kernel reports it.
struct Usage {
  Seconds cpu{0};
  std::size_t memory = 0;  ///< Resident bytes.
  bool asleep = false;     ///< As opposed to running, or waiting its turn for a CPU or a disk.
};

namespace platform {

bool has_landlock();
bool has_seccomp();

/// Of this process alone. It is much cheaper to ask for than `usage`.
Seconds cpu_time(pid_t process);

/// For a tool, this includes the running processes that it has started, where the system lists
/// them.
Usage usage(pid_t process, Role role);

/// The CPU time and the peak memory of a process that has ended, from what wait4 reported.
Usage total_usage(const rusage& used);

/// Compiler flags, and sanitizer options, with which a crash can be traced to its line.
std::vector<std::string> compiler_flags();
std::string sanitizer_options();

/// The kernel's rules for one child. They are made before the fork, because the child of a process
/// with threads may not allocate.
class Confinement {
 public:
  /// The child may use `folder`, and read what is in `readable`.
  Confinement(const Protections& protections, Role role, const Path& folder,
              const std::vector<Path>& readable);
  ~Confinement();

  /// Confines the calling process permanently, and ends it when the thread that forked it ends.
  /// Returns false, with errno set, if it cannot.
  bool enter();

 private:
  struct Rules;
  std::unique_ptr<Rules> rules_;
};

/// While it lives, the calling thread and all that it starts stay on one core, where the system
/// allows that. A judge and a submission take turns, and in a virtual machine it can cost several
/// times as much to wake an idle core for each turn as to take the turn.
class OneCore {
 public:
  OneCore();
  ~OneCore();

 private:
  struct Cores;
  std::unique_ptr<Cores> allowed_before_;
};

/// For a child between fork and exec: no descriptor from `first_private` up will be inherited.
void prepare_child(int first_private);

}  // namespace platform
}  // namespace pinbase::grader
