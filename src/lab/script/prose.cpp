#include "lab/script/prose.h"

#include <fmt/format.h>

#include <algorithm>

#include "text/escape.h"

namespace pinbase::lab {
namespace {

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// The length of the "- " or "1. " that starts an item of a list. It is 0 for any other line.
std::size_t list_marker_length(std::string_view line) {
  if (line.starts_with("- ")) return 2;
  return line.find(". ") == 1 && line[0] >= '0' && line[0] <= '9' ? 3 : 0;
}

/// Escapes a line of our own Markdown, and converts its `code` and its *emphasis*.
std::string latex_line(std::string_view line) {
  for (std::size_t open = line.find_first_of("`*"); open != std::string_view::npos;
       open = line.find_first_of("`*", open + 1)) {
    const std::size_t close = line.find(line[open], open + 1);
    if (close == std::string_view::npos || line[open + 1] == ' ') continue;  // As in "2 * c".
    return fmt::format("{}\\{}{{{}}}{}", text::escape_latex(line.substr(0, open)),
                       line[open] == '`' ? "texttt" : "emph",
                       text::escape_latex(line.substr(open + 1, close - open - 1)),
                       latex_line(line.substr(close + 1)));
  }
  return text::escape_latex(line);
}

std::string latex_prose(std::string_view markdown) {
  std::string out;
  while (!markdown.empty()) {
    const std::size_t marker = list_marker_length(markdown);
    if (marker == 0) {
      const std::string_view line = take_line(markdown);
      if (!line.empty()) out += fmt::format("\\smallskip\\noindent {}\\par\n", latex_line(line));
      continue;
    }
    const std::string_view list = markdown.starts_with('-') ? "itemize" : "enumerate";
    out += fmt::format("\\begin{{{}}}\n", list);
    while (list_marker_length(markdown) == marker) {
      out += fmt::format("\\item {}\n", latex_line(take_line(markdown).substr(marker)));
    }
    out += fmt::format("\\end{{{}}}\n", list);
  }
  return out;
}

}  // namespace

std::string draw_prose(std::string_view markdown, const GridStyle& style) {
  if (style.format == GridFormat::table) return wrap_text(markdown, style.width);
  if (style.format == GridFormat::latex) return latex_prose(markdown);
  return std::string(markdown).append(markdown.ends_with('\n') ? "" : "\n");
}

std::string wrap_text(std::string_view text, std::size_t width) {
  std::string out;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    const std::size_t indent = list_marker_length(line);
    for (std::size_t room = width; line.size() > room; room = std::max(width, indent) - indent) {
      const std::size_t space = std::min(line.rfind(' ', room), line.find(' ', room));
      if (space == std::string_view::npos) break;
      out.append(line.substr(0, space)).append("\n").append(indent, ' ');
      line.remove_prefix(space + 1);
    }
    out.append(line).append("\n");
  }
  return out;
}

}  // namespace pinbase::lab
