#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "lab/script/grid.h"

namespace pinbase::lab {

/// Converts Pinbase's own Markdown, such as a policy's rules, to the style's format. Each paragraph
/// and each item of a list must be one line.
std::string draw_prose(std::string_view markdown, const GridStyle& style);

/// Breaks each line at spaces, so that it fits the width. An item of a list keeps its indent.
std::string wrap_text(std::string_view text, std::size_t width);

}  // namespace pinbase::lab
