#include "lab/script/grid_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "text/pluralize.h"

namespace pinbase::lab {
namespace {

/// The marks that a grid uses, in the order in which its key explains them.
using Marks = std::set<std::pair<int, std::string_view>>;

GridCell page_cell(const Script& script, const FrameShot& shot, Marks& marks) {
  if (shot.page == no_page) return {"."};
  GridCell cell{script.name(shot.page), CellKind::plain, shot.note};
  if (shot.pins > 0) {
    cell.text = (shot.pins > 1 ? std::to_string(shot.pins) : "") + '+' + cell.text;
    marks.emplace(2, "+A pinned");
    if (shot.pins > 1) marks.emplace(3, "2+A pinned twice");
  }
  if (shot.dirty) {
    cell.text += '*';
    marks.emplace(4, "A* dirty");
  }
  return cell;
}

GridCell frame_cell(const Replay& replay, const Moment& moment, FrameId frame, Marks& marks) {
  GridCell cell = page_cell(replay.script, moment.frames[frame], marks);
  if (frame == moment.frame && moment.result == StepResult::miss) {
    cell = {'[' + cell.text + ']', CellKind::miss, cell.note};
    marks.emplace(0, "[A] loaded");
  } else if (frame == moment.frame && moment.result == StepResult::hit) {
    cell = {'(' + cell.text + ')', CellKind::hit, cell.note};
    marks.emplace(1, "(A) hit");
  }
  return cell;
}

GridCell ghosts_cell(const Script& script, const QueueShot& queue) {
  constexpr std::size_t most_named = 12;
  const auto named = std::span(queue.pages).last(std::min(queue.pages.size(), most_named));
  const std::size_t older = queue.omitted + queue.pages.size() - named.size();
  std::string text = older > 0 ? fmt::format("({} older)", older) : "";
  for (const PageId page : named) text.append(text.empty() ? "" : " ").append(script.name(page));
  return {text.empty() ? "." : text};
}

GridColumn step_column(const Replay& replay, std::size_t index, Marks& marks) {
  const Moment& moment = replay.moments[index];
  GridColumn column = {{std::to_string(index + 1)},
                       {replay.script.token(moment.step), CellKind::heading}};
  for (FrameId frame = 0; frame < replay.frames; ++frame) {
    column.push_back(frame_cell(replay, moment, frame, marks));
  }
  GridCell result;
  if (moment.result == StepResult::hit) result = {"hit", CellKind::hit};
  if (moment.result == StepResult::miss) result = {"miss", CellKind::miss};
  GridCell victim;
  if (moment.victim) {
    victim = {replay.script.name(moment.victim->page), CellKind::victim};
    if (moment.victim->dirty == Dirty::yes) victim.text += '*';
  }
  column.insert(column.end(), {result, victim});
  for (const detail::Gauge& gauge : moment.gauges) column.push_back({gauge.value});
  for (const QueueShot& queue : moment.queues) {
    if (!queue.ghosts) continue;
    column.push_back(ghosts_cell(replay.script, queue));
    marks.emplace(5, "ghosts oldest first");
  }
  return column;
}

/// The pool before the first step. It is part of the problem, so a blank grid shows it too.
GridColumn start_column(const Replay& replay, std::size_t rows, Marks& marks) {
  GridColumn column = {{"start"}, {}};
  for (const FrameShot& shot : replay.initial_frames) {
    column.push_back(page_cell(replay.script, shot, marks));
  }
  column.resize(rows);
  return column;
}

std::string grid_title(const Replay& replay, bool blank) {
  std::string title = replay.policy + ", " + text::pluralize(replay.frames, "frame");
  if (blank) return title;
  const PoolStats& stats = replay.stats;
  title += fmt::format(": hit rate {}/{}", stats.hits, stats.hits + stats.misses);
  if (stats.writes > 0) title += fmt::format(", {} written back", stats.writes);
  return title;
}

GridColumn label_column(const Replay& replay) {
  GridColumn labels = {{"step"}, {"request"}};
  for (FrameId frame = 0; frame < replay.frames; ++frame) {
    labels.push_back({fmt::format("frame {}", frame)});
  }
  labels.insert(labels.end(), {{"result"}, {"victim"}});
  if (replay.moments.empty()) return labels;
  for (const detail::Gauge& gauge : replay.moments.front().gauges) labels.push_back({gauge.name});
  for (const QueueShot& queue : replay.moments.front().queues) {
    if (queue.ghosts) labels.push_back({queue.name});
  }
  return labels;
}

}  // namespace

GridLayout lay_out(const Replay& replay, const GridStyle& style) {
  GridLayout layout{grid_title(replay, style.blank), {label_column(replay)}, ""};
  Marks marks;
  if (!replay.script.start.pages.empty() && style.skipped == 0) {
    layout.columns.push_back(start_column(replay, layout.rows(), marks));
  }
  const std::vector<std::size_t>& only = style.only_steps;
  const auto is_shown = [&](std::size_t index) {
    return only.empty() || std::binary_search(only.begin(), only.end(), index);
  };
  for (std::size_t index = style.skipped; index < replay.moments.size(); ++index) {
    if (!is_shown(index)) {
      const bool starts_gap = index == style.skipped || is_shown(index - 1);
      if (starts_gap) layout.columns.emplace_back(layout.rows()).at(1) = {"..."};
      continue;
    }
    GridColumn& column = layout.columns.emplace_back(step_column(replay, index, marks));
    if (style.blank) std::fill(column.begin() + 2, column.end(), GridCell{"___"});
  }
  if (style.blank) return layout;
  for (const auto& [order, mark] : marks)
    layout.key.append(layout.key.empty() ? "" : ", ").append(mark);
  if (!replay.legend.empty()) layout.key += "; " + replay.legend;
  return layout;
}

}  // namespace pinbase::lab
