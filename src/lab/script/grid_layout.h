#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "lab/script/grid.h"

namespace pinbase::lab {

enum class CellKind { plain, heading, hit, miss, victim };

/// One cell of the grid, not yet escaped.
struct GridCell {
  std::string text;
  CellKind kind = CellKind::plain;
  std::string note = {};
};

/// Top to bottom: the step, its token, the frames, its result, its victim, the policy's state.
using GridColumn = std::vector<GridCell>;

/// A grid before it is given an output format. Its first column holds the labels of the rows.
struct GridLayout {
  std::string title;
  std::vector<GridColumn> columns;
  std::string key;

  std::size_t rows() const { return columns.front().size(); }
};

GridLayout lay_out(const Replay& replay, const GridStyle& style);

}  // namespace pinbase::lab
