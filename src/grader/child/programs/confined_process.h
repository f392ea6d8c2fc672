#pragma once

// What the two programs that the grader starts have in common.

#include <unistd.h>

#include <cstring>

#include "grader/child/programs/submission_process.h"

/// File descriptors.
inline constexpr int pinbase_to_grader = 3;
inline constexpr int pinbase_from_grader = 4;

inline void pinbase_set_up_printing(int argc, char** argv) {
  if (argc > 1 && std::strcmp(argv[1], "muted") == 0) {
    dup2(STDIN_FILENO, STDOUT_FILENO);  // It is /dev/null.
    pinbase_mute_printing();
  } else {
    std::setvbuf(stdout, nullptr, _IONBF, 0);
  }
}
