#include "lab/script/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "lab/script/grid_layout.h"
#include "lab/script/prose.h"
#include "text/escape.h"

namespace pinbase::lab {
namespace {

std::string whole_text(const GridCell& cell) {
  return cell.note.empty() ? cell.text : cell.text + ' ' + cell.note;
}

std::size_t column_width(const GridColumn& column) {
  std::size_t width = 0;
  for (const GridCell& cell : column) {
    width = std::max(width, text::display_width(text::escape_terminal(whole_text(cell))));
  }
  return width;
}

constexpr std::size_t column_gap = 2;

/// Splits the columns into blocks that fit the width. Each block has the labels and at least one
/// step.
std::vector<std::vector<const GridColumn*>> blocks(const GridLayout& layout, std::size_t width) {
  const GridColumn& labels = layout.columns.front();
  std::vector<std::vector<const GridColumn*>> all;
  std::size_t used = 0;
  for (const GridColumn& column : std::span(layout.columns).subspan(1)) {
    const std::size_t needed = column_gap + column_width(column);
    if (all.empty() || used + needed > width) {
      all.push_back({&labels});
      used = column_width(labels);
    }
    all.back().push_back(&column);
    used += needed;
  }
  return all;
}

std::string terminal_cell(const GridCell& cell, bool colour) {
  if (!colour) return text::escape_terminal(whole_text(cell));
  static constexpr std::string_view codes[] = {"0", "1", "1;32", "1;33", "1;31"};  // By CellKind.
  std::string text = text::escape_terminal(cell.text);
  if (cell.kind != CellKind::plain) {
    text = fmt::format("\x1b[{}m{}\x1b[0m", codes[static_cast<int>(cell.kind)], text);
  }
  return cell.note.empty()
             ? text
             : fmt::format("{} \x1b[2m{}\x1b[0m", text, text::escape_terminal(cell.note));
}

std::string draw_table(const GridLayout& layout, const GridStyle& style) {
  std::string out = wrap_text(text::escape_terminal(layout.title), style.width);
  for (const auto& block : blocks(layout, style.width)) {
    std::vector<std::string> lines(layout.rows());
    for (const GridColumn* column : block) {
      const std::size_t width = column_width(*column) + column_gap;
      for (std::size_t row = 0; row < lines.size(); ++row) {
        const GridCell& cell = (*column)[row];
        lines[row] += terminal_cell(cell, style.colour);
        lines[row].append(width - text::display_width(terminal_cell(cell, false)), ' ');
      }
    }
    out += '\n';
    for (const std::string& line : lines)
      out += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return layout.key.empty() ? out : out + '\n' + wrap_text(layout.key, style.width);
}

std::string draw_markdown(const GridLayout& layout) {
  std::string out = fmt::format("**{}**\n", text::escape_markdown(layout.title));
  for (const auto& block : blocks(layout, 120)) {
    out += '\n';
    for (std::size_t row = 0; row < layout.rows(); ++row) {
      for (const GridColumn* column : block) {
        const GridCell& cell = (*column)[row];
        const std::string_view bold = cell.kind == CellKind::heading ? "**" : "";
        out += fmt::format("| {0}{1}{0} ", bold, text::escape_markdown(whole_text(cell)));
      }
      out += "|\n";
      if (row > 0) continue;
      for (std::size_t column = 0; column < block.size(); ++column) out += column ? "|:-:" : "|---";
      out += "|\n";
    }
  }
  return layout.key.empty() ? out : fmt::format("{}\n{}\n", out, text::escape_markdown(layout.key));
}

std::string latex_cell(const GridCell& cell) {
  if (cell.text == "___" && cell.kind == CellKind::plain) return "\\hspace{1.5em}";
  std::string text = text::escape_latex(cell.text);
  if (cell.kind == CellKind::heading) text = fmt::format("\\textbf{{{}}}", text);
  if (cell.note.empty()) return text;
  return fmt::format("{} {{\\scriptsize {}}}", text, text::escape_latex(cell.note));
}

/// The output needs no LaTeX package.
std::string draw_latex(const GridLayout& layout, std::size_t width) {
  std::string out = fmt::format("\\noindent\\textbf{{{}}}\n", text::escape_latex(layout.title));
  for (const auto& block : blocks(layout, width)) {
    out += fmt::format("\n\\medskip\\noindent\n\\begin{{tabular}}{{|l|*{{{}}}{{c|}}}}\n\\hline\n",
                       block.size() - 1);
    for (std::size_t row = 0; row < layout.rows(); ++row) {
      for (const GridColumn* column : block) {
        out += (column == block.front() ? "" : " & ") + latex_cell((*column)[row]);
      }
      out += " \\\\ \\hline\n";
    }
    out += "\\end{tabular}\n";
  }
  if (layout.key.empty()) return out;
  return fmt::format("{}\n\\medskip\\noindent{{\\small {}}}\n", out,
                     text::escape_latex(layout.key));
}

/// A list with one item per eviction. It is empty if nothing was evicted.
std::string draw_reasons(const Replay& replay, const GridStyle& style) {
  std::string items;
  for (std::size_t index = 0; index < replay.moments.size(); ++index) {
    if (!replay.moments[index].victim) continue;
    const std::string reason = fmt::format("Step {}: {}", index + 1, replay.narrate(index));
    if (style.format == GridFormat::latex) {
      items += fmt::format("\\item {}\n", text::escape_latex(reason));
    } else if (style.format == GridFormat::markdown) {
      items += fmt::format("- {}\n", text::escape_markdown(reason));
    } else {
      items += wrap_text("- " + text::escape_terminal(reason), style.width);
    }
  }
  if (items.empty() || style.format != GridFormat::latex) return items;
  return "\\begin{itemize}\n" + items + "\\end{itemize}\n";
}

}  // namespace

std::string draw_grid(const Replay& replay, const GridStyle& style) {
  const GridLayout layout = lay_out(replay, style);
  const std::string grid = style.format == GridFormat::markdown ? draw_markdown(layout)
                           : style.format == GridFormat::latex
                               ? draw_latex(layout, style.latex_width)
                               : draw_table(layout, style);
  const std::string reasons = style.reasons && !style.blank ? draw_reasons(replay, style) : "";
  return reasons.empty() ? grid : grid + '\n' + reasons;
}

}  // namespace pinbase::lab
