#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "lab/script/replay.h"

namespace pinbase::lab {

enum class GridFormat { table, markdown, latex };

struct GridStyle {
  GridFormat format = GridFormat::table;
  std::size_t width = 100;  ///< In characters, for `table`. A wider grid continues in blocks below.
  bool colour = false;      ///< Whether `table` uses terminal colours.
  bool blank = false;       ///< Fill in only the requests, so that a student can do the rest.
  bool reasons = false;     ///< List the reason for each eviction below the grid.
  std::size_t skipped = 0;  ///< The number of steps at the start that get no column.
  std::size_t latex_width = 57;  ///< In characters. This much fits the standard document classes.

  /// If not empty, only these indices of Replay::moments get a column. They must be in ascending
  /// order. Each run of other steps becomes one column of "...".
  std::vector<std::size_t> only_steps = {};
};

/// The grid that students draw in exams, with one row per frame and one column per step. Each of
/// the policy's gauges and queues of ghosts adds a row. The policy and its hit rate are above the
/// grid, and a key to its marks is below. The user's text is escaped. Every line ends in a line
/// feed.
std::string draw_grid(const Replay& replay, const GridStyle& style = {});

}  // namespace pinbase::lab
