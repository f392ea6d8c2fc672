#include "lab/system/scratch_folder.h"

#include <unistd.h>

#include <array>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>

#include "base/fail.h"

namespace pinbase::lab {
namespace {

struct LiveFolders {
  std::mutex mutex;
  std::set<boost::filesystem::path> paths;
};

/// It is never destroyed, because a static object may own a ScratchFolder.
LiveFolders& live_folders() {
  static auto* const folders = new LiveFolders;
  return *folders;
}

/// A signal handler may do almost nothing, so it writes the signal's number to this pipe.
std::array<int, 2> interrupt_pipe{};
pid_t interruptible_process = 0;

void end_by_signal(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_interrupt(int signal) {
  // A child has this handler between its fork and its exec.
  if (::getpid() != interruptible_process) return end_by_signal(signal);
  if (::write(interrupt_pipe[1], &signal, sizeof signal) < 0) end_by_signal(signal);
}

void clean_up_after_interrupt() {
  int signal = 0;
  while (::read(interrupt_pipe[0], &signal, sizeof signal) < 0 && errno == EINTR) continue;
  // The lock is kept, so other threads stop when they next make or remove a folder.
  const std::lock_guard lock(live_folders().mutex);
  for (const boost::filesystem::path& path : live_folders().paths) {
    // Under another name, a running compiler cannot add files by their full path.
    const auto doomed = boost::filesystem::path(path).concat("-removed");
    boost::system::error_code ignored;
    boost::filesystem::rename(path, doomed, ignored);
    for (int tries = 0; tries < 3; ++tries) boost::filesystem::remove_all(doomed, ignored);
  }
  end_by_signal(signal);
}

}  // namespace

void remove_scratch_folders_on_interrupt() {
  if (::pipe(interrupt_pipe.data()) != 0) return;
  interruptible_process = ::getpid();
  try {
    std::thread(clean_up_after_interrupt).detach();
  } catch (const std::system_error&) {
    return;  // The folders then stay, as after a kill.
  }
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, on_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

ScratchFolder::ScratchFolder() {
  const auto parent = boost::filesystem::absolute(boost::filesystem::temp_directory_path());
  std::string name = (parent / "pinbase-XXXXXX").string();
  const std::lock_guard lock(live_folders().mutex);
  if (::mkdtemp(name.data()) == nullptr) {
    detail::fail(ErrorCode::io, "cannot make a folder in {}: {}", parent.string(),
                 std::strerror(errno));
  }
  path_ = name;
  live_folders().paths.insert(path_);
}

ScratchFolder::~ScratchFolder() {
  boost::system::error_code ignored;
  boost::filesystem::remove_all(path_, ignored);
  const std::lock_guard lock(live_folders().mutex);
  live_folders().paths.erase(path_);
}

}  // namespace pinbase::lab
