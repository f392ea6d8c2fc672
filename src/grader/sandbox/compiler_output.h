#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grader/sandbox/program.h"

/// Reads what the compiler printed. A submission can add any text to that output, but it cannot
/// remove the compiler's own lines. Each decision here relies only on that.
namespace pinbase::grader {

/// Advice that replaces the first error of a failed build, if the output has all of these words.
struct CompileHint {
  std::vector<std::string> when_output_has;
  std::string advice;
};

/// Removes the list of included files, which the -H option prints, from the compiler's output, and
/// the sandbox's path. Throws a CompileError, which quotes nothing, if the submission may not
/// include one of them.
void check_includes(ProcessResult& compiler, const Program& program);

/// What the machine did to the compiler, if it is certain that the submission did not cause it.
std::optional<std::string> certain_machine_fault(const ProcessResult& compiler);

/// Whether the output blames a lack of disk space, memory or processes. It may be forged.
bool blames_the_machine(const ProcessResult& compiler);

/// The message for the author of a submission that does not compile.
std::string explain_build_failure(const ProcessResult& compiler, const Submission& submission,
                                  std::span<const CompileHint> hints, Seconds limit);

}  // namespace pinbase::grader
