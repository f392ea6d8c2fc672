#pragma once

#include <optional>

#include "grader/child/common/examiner.h"

/// The checker's --run and --case.
namespace pinbase::grader::kit {

/// Plays the case in another process. One past the last call means the destructor.
std::optional<std::size_t> find_failing_call(const Judge& judge, Launcher& launcher,
                                             const TestCase& test);

/// Plays the case in this process, with no limits, and prints what happened. A breakpoint on
/// `before_failure` stops just before `failing_call`. Returns whether the case passed.
bool run_for_debugger(const Judge& judge, const TestCase& test,
                      std::optional<std::size_t> failing_call);

}  // namespace pinbase::grader::kit
