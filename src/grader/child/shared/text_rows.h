#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace pinbase::grader {

using TextRows = std::vector<std::vector<std::string>>;

/// Aligned columns, cut at 100 characters.
inline std::string draw_rows(const TextRows& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      line += row[column] + std::string(widths[column] - row[column].size() + 2, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += (line.size() > 100 ? line.substr(0, 97) + "..." : line) + '\n';
  }
  return text;
}

/// Keeps the heading and the last 12 rows.
inline void keep_last_rows(TextRows& rows) {
  if (rows.size() > 13) rows.erase(rows.begin() + 1, rows.end() - 12);
}

}  // namespace pinbase::grader
