#pragma once

#include <string>

#include "grader/child/heap/judge/model.h"
#include "grader/child/shared/record_operations.h"

namespace pinbase::grader::heap {

/// Runs the model, and draws the pool's calls at each step, and then the pages with their pins.
std::string draw_picture(Model& model, RecordOperations operations);

}  // namespace pinbase::grader::heap
