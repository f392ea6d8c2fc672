#include "lab/script/grid.h"
#include "lab/script/prose.h"
#include "lab/script/script_reader.h"
#include "support/claims.h"

namespace pinbase::test {

BOOST_AUTO_TEST_SUITE(grid_formats)

using namespace lab;

BOOST_AUTO_TEST_CASE(a_folded_grid_keeps_the_step_numbers_and_marks_each_gap) {
  const Replay played = replay(parse_script("A B C D E F G"), policy("fifo"), 1);
  const std::string grid =
      draw_grid(played, {.format = GridFormat::markdown, .only_steps = {2, 3, 6}});
  BOOST_TEST(contains(grid, "| step |  | 3 | 4 |  | 7 |\n"));
  BOOST_TEST(contains(grid, "| request | ... | **C** | **D** | ... | **G** |\n"));
}

BOOST_AUTO_TEST_CASE(a_blank_grid_still_shows_the_starting_pages) {
  const Replay played = replay(parse_script("C", {.start = "A B:w"}), policy("fifo"), 2);
  const std::string grid = draw_grid(played, {.blank = true});
  BOOST_TEST(contains(grid, "step     start  1\n"));
  BOOST_TEST(contains(grid, "frame 1  B* #2  ___\n"));
}

BOOST_AUTO_TEST_CASE(latex_prose_has_real_lists) {
  BOOST_TEST(draw_prose("Use `p`, 2 * *c*:\n\n- a < b\n- [c]\n1. d\n2. e\nEnd.",
                        {.format = GridFormat::latex}) ==
             "\\smallskip\\noindent Use \\texttt{p}, 2 {}* \\emph{c}:\\par\n"
             "\\begin{itemize}\n\\item a \\textless{} b\n\\item {}[c]\n\\end{itemize}\n"
             "\\begin{enumerate}\n\\item d\n\\item e\n\\end{enumerate}\n"
             "\\smallskip\\noindent End.\\par\n");
}

BOOST_AUTO_TEST_CASE(latex_reasons_are_a_list_in_which_names_stay_text) {
  const Script script{.steps = {{PageId{0}}, {PageId{1}}}, .names = {"a_%", "b"}};
  const std::string grid =
      draw_grid(replay(script, policy("lru"), 1), {.format = GridFormat::latex, .reasons = true});
  BOOST_TEST(contains(grid, "\\begin{itemize}\n\\item Step 2: b is a miss. a\\_\\% is evicted"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace pinbase::test
