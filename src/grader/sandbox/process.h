#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "grader/sandbox/descriptor.h"
#include "grader/sandbox/sandbox.h"

namespace pinbase::grader {

/// The largest file that a tool may write. A submission may write none.
inline constexpr std::size_t largest_tool_file = std::size_t{64} << 20;

/// A process that exceeds one of these is killed. Time is counted from the start of its program.
struct ProcessLimits {
  Seconds cpu_per_answer;  ///< From one answer on the channel to the next.
  Seconds cpu;             ///< In total, including the processes that a tool starts.
  Seconds idle;            ///< Blocked, while we wait for its answer or its end.
  std::size_t memory;      ///< Resident bytes of a submission; address space of a tool.
};

enum class Breach { none, cpu_per_answer, cpu, idle, memory };

/// How to start a process. It runs in its sandbox's folder, and inherits nothing else.
struct Launch {
  Role role;
  std::vector<std::string> command;  ///< The first word is a path.
  std::vector<std::string> environment;
  std::vector<Path> readable;
  ProcessLimits limits;
};

struct ProcessResult {
  Breach breach = Breach::none;
  int exit_status = 0;
  int signal = 0;  ///< What killed it, or 0 if it exited.

  /// It was told to end by something other than us or its limits, such as an administrator or a
  /// kernel that ran out of memory. Under seccomp, a submission cannot do that to itself.
  bool killed_from_outside = false;
  std::size_t peak_memory = 0;  ///< Resident bytes.

  /// The first and the last 64 KiB of its standard output and error. For a tool, 1 MiB of each.
  std::string output;
  std::uint64_t printed_bytes = 0;  ///< Since about the time of its last answer.

  bool succeeded() const { return breach == Breach::none && exit_status == 0 && signal == 0; }
};

/// A confined child process, which writes to the grader on descriptor 3 and reads from it on 4.
///
/// A thread of ours starts it, collects what it prints, and kills it at a limit. So `send` and
/// `receive` simply block: whatever the child does, they return.
class Process {
 public:
  /// Throws a GraderError if the machine cannot start it. The sandbox must outlive this object.
  Process(const Sandbox& sandbox, const Launch& launch);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Each returns false if the child has gone.
  bool send(std::span<const std::byte> bytes);
  bool receive(std::span<std::byte> bytes);

  /// Without that of the processes that it starts.
  Seconds cpu_time() const { return platform::cpu_time(id_) - cpu_at_start_; }

  /// Kills it, and whatever it has started.
  void kill() const;

  /// Waits for its end. The limits make sure that it comes.
  const ProcessResult& wait();

 private:
  void start(const Launch& launch);
  void watch();
  bool collect_output();

  const Sandbox& sandbox_;
  Role role_;
  ProcessLimits limits_;
  pid_t id_ = -1;
  Seconds cpu_at_start_{0};  ///< What we used ourselves, between fork and exec.
  // With one socket for both, each read would also wake the sender, who is waiting for the answer.
  Descriptor from_child_;
  Descriptor to_child_;
  Descriptor output_;
  std::atomic<std::uint64_t> answers_ = 0;
  std::atomic<bool> awaited_ = false;
  mutable std::atomic<bool> killed_by_us_ = false;
  ProcessResult ending_;  ///< The watcher's, until it is joined.
  std::thread watcher_;
};

}  // namespace pinbase::grader
