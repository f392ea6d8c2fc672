#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "base/fail.h"

namespace pinbase::grader {

/// Owns an open file descriptor, or none (-1).
class Descriptor {
 public:
  /// How many a child is given: the standard three, and one in each direction to the grader.
  static constexpr int inherited = 5;

  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  /// The same file, under a number that a child's own descriptors will not overwrite.
  Descriptor raised() const {
    Descriptor copy(::fcntl(number_, F_DUPFD_CLOEXEC, inherited));
    if (!copy) detail::fail(ErrorCode::io, "cannot open a descriptor: {}", std::strerror(errno));
    return copy;
  }

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

}  // namespace pinbase::grader
