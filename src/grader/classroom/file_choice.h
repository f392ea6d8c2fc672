#pragma once

#include <string>
#include <vector>

#include "grader/classroom/upload.h"
#include "grader/engine/assignment.h"
#include "grader/sandbox/submission.h"

namespace pinbase::grader {

inline constexpr std::size_t max_chosen_files = 100;
inline constexpr std::size_t max_chosen_sources = 16;

/// The files of an upload that are the student's answer.
struct FileChoice {
  std::vector<Source> files = {};  ///< The main source is first. Each has its path in the upload.
  std::string main_label = {};     ///< How the instructor finds the main source.
  std::string refusal = {};        ///< Why nothing can be graded. Empty if something can.
  std::string note = {};           ///< What was left out that might have been the answer.
  bool is_starter = false;         ///< The student has changed nothing.
};

/// Finds the files that the assignment asks for, then the student's own headers that those include,
/// and the sources that belong to these headers. Drivers, tests and copies of given files are left
/// out. Where two different files could be the answer, it refuses and names them.
FileChoice choose_files(const Upload& upload, const Assignment& assignment);

}  // namespace pinbase::grader
