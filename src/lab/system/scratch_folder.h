#pragma once

#include <boost/filesystem/path.hpp>

namespace pinbase::lab {

/// A new temporary folder that only this user can enter. It is removed, with everything in it,
/// when this object is destroyed.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const boost::filesystem::path& path() const { return path_; }
  boost::filesystem::path operator/(const boost::filesystem::path& name) const {
    return path_ / name;
  }

 private:
  boost::filesystem::path path_;
};

/// From now on, Ctrl-C and SIGTERM remove every ScratchFolder before they end the program.
void remove_scratch_folders_on_interrupt();

}  // namespace pinbase::lab
