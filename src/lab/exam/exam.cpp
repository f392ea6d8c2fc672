#include "lab/exam/exam.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "base/fail.h"
#include "bufmgr/catalogue.h"
#include "lab/script/prose.h"

namespace pinbase::lab {
namespace {

/// The search for one more version gives up after this many unsuitable seeds.
constexpr int max_rejected_seeds = 100;

constexpr std::string_view latex_preamble = R"(\documentclass[10pt]{article}
\usepackage[margin=2cm]{geometry}
\newcommand{\examtitle}{Buffer replacement}
\pagestyle{empty}
)";

char version_name(std::size_t index) { return static_cast<char>('A' + index); }

bool takes_similar_work(const Quiz& first, const Quiz& other) {
  const std::uint64_t wanted = first.answer().stats.evictions;
  const std::uint64_t found = other.answer().stats.evictions;
  return std::max(wanted, found) - std::min(wanted, found) <=
         std::max<std::uint64_t>(1, wanted / 10);
}

/// The command that prints this quiz alone.
std::string quiz_command(const QuizOptions& options) {
  return fmt::format("pinbase quiz --policy {} --frames {}{}{} --seed {}",
                     detail::Spec::parse(options.policy).canonical(), options.frames,
                     options.requests ? fmt::format(" --requests {}", *options.requests) : "",
                     options.pins ? " --pins" : "", options.seed);
}

std::string students_page(const Quiz& quiz) {
  const GridStyle style{.format = GridFormat::latex, .blank = true, .latex_width = 88};
  return "\\noindent Name: \\hrulefill\\quad Student number: \\makebox[4cm]{\\hrulefill}\\par\n"
         "\\medskip\n" +
         draw_prose(quiz.statement(), style) + "\n\\medskip\n" + draw_grid(quiz.answer(), style) +
         "\n\\bigskip\\noindent Hit rate: \\makebox[3cm]{\\hrulefill}\n";
}

std::string key_page(const Quiz& quiz) {
  const GridStyle style{.format = GridFormat::latex, .reasons = true, .latex_width = 100};
  const Replay& answer = quiz.answer();
  const std::string summary = fmt::format("Requests: {}\nVictims: {}", to_string(answer.script),
                                          fmt::join(answer.victims(), " "));
  return fmt::format("\\noindent\\verb|{}|\\par\n{}\n\\medskip\n{}", quiz_command(quiz.options()),
                     draw_prose(summary, style), draw_grid(answer, style));
}

}  // namespace

Exam::Exam(const QuizOptions& options, std::uint64_t versions) {
  if (versions == 0 || versions > max_versions) {
    detail::fail(ErrorCode::invalid_argument, "--versions takes a number from 1 to {}, not {}",
                 max_versions, versions);
  }
  std::set<std::vector<std::string>> answers;
  int rejected = 0;
  for (QuizOptions next = options; versions_.size() < versions; ++next.seed) {
    Quiz quiz(next);
    const bool fair = versions_.empty() || takes_similar_work(versions_.front(), quiz);
    if (fair && answers.insert(quiz.answer().victims()).second) {
      versions_.push_back(std::move(quiz));
      rejected = 0;
    } else if (++rejected == max_rejected_seeds) {
      detail::fail(ErrorCode::invalid_argument,
                   "found only {} versions with different answers; ask for fewer --versions, or "
                   "for more --requests",
                   versions_.size());
    }
  }
}

std::string Exam::sheets(const GridStyle& style, QuizSheet kind) const {
  const std::string_view mark = style.format == GridFormat::markdown ? "## " : "";
  std::string out;
  for (std::size_t index = 0; index < versions_.size(); ++index) {
    out += fmt::format("{}{}Version {}\n\n{}", index == 0 ? "" : "\n", mark, version_name(index),
                       versions_[index].sheet(style, kind));
  }
  return out;
}

std::string Exam::latex_document(QuizSheet kind) const {
  const bool is_key = kind == QuizSheet::answers;
  // The key's cells hold more text. The students' cells need room for handwriting.
  const std::string_view spacing =
      is_key ? R"(\setlength{\tabcolsep}{4pt})" : R"(\renewcommand{\arraystretch}{1.8})";
  std::string out = fmt::format("{}{}\n\\begin{{document}}\n", latex_preamble, spacing);
  for (std::size_t index = 0; index < versions_.size(); ++index) {
    out += fmt::format("\n\\section*{{\\examtitle{}\\hfill Version {}}}\n{}\\clearpage\n",
                       is_key ? ": answer key" : "", version_name(index),
                       is_key ? key_page(versions_[index]) : students_page(versions_[index]));
  }
  return out + "\n\\end{document}\n";
}

}  // namespace pinbase::lab
