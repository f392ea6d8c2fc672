#include "grader/child/replacer/kit/replacer_judge.h"

#include <map>
#include <stdexcept>

#include "grader/child/common/words.h"
#include "grader/child/replacer/kit/recorded.h"
#include "grader/child/replacer/resource_checks.h"

namespace pinbase::grader {
namespace {

constexpr std::size_t most_columns = 12;
constexpr int most_frames = 1 << 20;
constexpr int most_pages = 1 << 20;
constexpr const char* own_script = "your script";

bool does(const Call& call, PoolAction action) {
  return call.operation == static_cast<int>(action);
}

std::string page_name(std::int64_t page) {
  return page < 26 ? std::string(1, static_cast<char>('A' + page)) : 'P' + std::to_string(page);
}

std::string token_of(const Call& call) {
  const char* sign = does(call, PoolAction::pin) ? "+" : does(call, PoolAction::release) ? "-" : "";
  return sign + page_name(call.a) + (does(call, PoolAction::free) ? ":free" : "") +
         (call.b != 0 ? ":w" : "") + (call.c != 0 ? ":hate" : "");
}

Call parse_token(const std::string& token) {
  const std::vector<std::string> parts = words::split(token, "+-:");
  const std::string name = parts.empty() ? "?" : parts[0];
  const auto has = [&](const char* mark) {
    return std::count(parts.begin(), parts.end(), mark) > 0;
  };
  const PoolAction action = has("free")       ? PoolAction::free
                            : token[0] == '+' ? PoolAction::pin
                            : token[0] == '-' ? PoolAction::release
                                              : PoolAction::touch;
  const int page = name.size() == 1 ? name[0] - 'A' : words::to_int(name.substr(1)).value_or(-1);
  const Call call{static_cast<int>(action), page, has("w"), has("hate")};
  if (page >= 0 && page < most_pages && token_of(call).size() == token.size() &&
      page_name(page) == name) {
    return call;
  }
  throw std::invalid_argument("cannot understand '" + token +
                              "'. The pages are A to Z, then P26, P27 and so on. An example:\n"
                              "  setup 3; A B:w +C D -C:hate A:free; victims A");
}

/// One row per frame and one column per step, for the last steps of the student's own replacer.
std::string own_grid(const TestCase& test, const Replies& replies) {
  const std::size_t steps = std::min(replies.size(), test.calls.size());
  const std::size_t frames = test.setup.at(0);
  std::vector<std::pair<int, int>> pool(frames, {-1, 0});  // The page and its pins.
  std::vector<std::string> rows{"step", "request"};
  for (std::size_t frame = 0; frame < frames && frames <= 24; ++frame) {
    rows.push_back("frame " + std::to_string(frame));
  }
  rows.emplace_back("victim");
  for (std::string& row : rows) row = words::pad(row, 10);

  for (std::size_t step = 0; step < test.calls.size() && step <= steps; ++step) {
    const Call& call = test.calls[step];
    const Reply reply = step < steps ? replies[step] : Reply();
    const std::int64_t outcome = reply[recorded::outcome];
    if (outcome > recorded::skipped && outcome <= recorded::other && reply[recorded::frame] >= 0) {
      auto& [page, pins] = pool.at(reply[recorded::frame]);
      page = does(call, PoolAction::free) ? -1 : call.a;
      pins += does(call, PoolAction::pin) - does(call, PoolAction::release);
    }
    if (step + most_columns < std::min(steps + 1, test.calls.size())) continue;
    std::vector<std::string> column{std::to_string(step + 1), token_of(call)};
    for (std::size_t frame = 0; frame + 3 < rows.size(); ++frame) {
      const auto [page, pins] = pool[frame];
      column.push_back(page < 0 ? "." : std::string(pins, '+') + page_name(page));
    }
    column.push_back(outcome == recorded::skipped  ? "skipped"
                     : reply[recorded::victim] < 0 ? ""
                                                   : page_name(reply[recorded::victim]));
    std::size_t width = 0;
    for (const std::string& cell : column) width = std::max(width, cell.size());
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row] += words::pad(column[row], width + 2);
  }
  std::string text = "Your replacer, in " + words::count(frames, "frame") + " (+ marks a pin)\n\n";
  for (const std::string& row : rows) text += row.substr(0, row.find_last_not_of(' ') + 1) + '\n';
  return text;
}

}  // namespace

std::optional<Violation> ReplacerJudge::check(const TestCase& test, const Replies& replies) const {
  std::size_t evictions = 0;
  for (std::size_t step = 0; step < std::min(replies.size(), test.calls.size()); ++step) {
    const Reply& reply = replies[step];
    if (!reply.text.empty()) return Violation{step, "resources", reply.text};
    const std::int64_t outcome = reply[recorded::outcome];
    const bool legal = outcome < recorded::no_such_frame;
    if (legal && reply[recorded::victim] < 0) continue;
    const std::size_t eviction = evictions++;
    const bool is_known = eviction < test.answers.size();
    if (legal && (!is_known || reply[recorded::victim] == test.answers[eviction])) continue;

    std::string sentence =
        "At step " + std::to_string(step + 1) + " (" + token_of(test.calls[step]) + ") you ";
    sentence += legal ? "evicted " + page_name(reply[recorded::victim])
                      : "chose frame " + std::to_string(reply[recorded::frame]) +
                            (outcome == recorded::pinned_frame ? ", which is pinned"
                                                               : ", which does not exist");
    if (is_known) sentence += "; the rule evicts " + page_name(test.answers[eviction]);
    if (is_known && eviction < test.texts.size() && !test.texts[eviction].empty()) {
      sentence += ", because " + test.texts[eviction];
    }
    return Violation{step, "victim", sentence};
  }
  return std::nullopt;
}

std::string ReplacerJudge::picture(const TestCase& test, const Replies& replies) const {
  if (!test.calls.empty() && test.calls[0].operation == recorded::resource_check) return {};
  const std::size_t evictions =
      std::count_if(replies.begin(), replies.end(), [](const Reply& reply) {
        return reply[recorded::victim] >= 0 || reply[recorded::outcome] >= recorded::no_such_frame;
      });
  const bool has_grid = evictions > 0 && evictions == test.answers.size() &&
                        test.texts.size() == test.answers.size() + 1;
  if (has_grid) return test.texts.back();
  const bool is_unchecked = test.name == own_script && evictions > test.answers.size();
  return own_grid(test, replies) +
         (is_unchecked ? "\nOnly the victims that the script lists after `victims` are checked.\n"
                       : "");
}

std::vector<TestCase> ReplacerJudge::simpler(const TestCase& test) const {
  std::vector<TestCase> cases;
  for (int frames = 1; frames < test.setup.at(0); frames += 1 + frames / 3) {
    cases.push_back({test.name, {frames}, test.calls});
  }
  TestCase renamed{test.name, test.setup, test.calls};
  std::map<int, int> names;
  for (Call& call : renamed.calls) {
    call.a = names.emplace(call.a, static_cast<int>(names.size())).first->second;
  }
  if (renamed.calls != test.calls) cases.push_back(renamed);
  return cases;
}

std::string ReplacerJudge::to_script(const TestCase& test) const {
  std::string script = "setup " + std::to_string(test.setup.at(0)) + ';';
  for (const Call& call : test.calls) script += ' ' + token_of(call);
  if (!test.answers.empty()) script += "; victims";
  for (const int page : test.answers) script += ' ' + page_name(page);
  return script;
}

TestCase ReplacerJudge::from_script(const std::string& script) const {
  TestCase test{own_script, {3}, {}};
  for (const std::string& statement : words::split(script, ";")) {
    const std::vector<std::string> tokens = words::split(statement, " ,\t\r\n");
    if (!tokens.empty() && tokens[0] == "setup") {
      test.setup = {tokens.size() == 2 ? words::to_int(tokens[1]).value_or(0) : 0};
      if (test.setup[0] >= 1 && test.setup[0] <= most_frames) continue;
      throw std::invalid_argument("setup takes the number of frames, such as: setup 3");
    }
    for (const std::string& token : tokens) {
      if (tokens[0] != "victims") {
        test.calls.push_back(parse_token(token));
      } else if (token != "victims") {
        test.answers.push_back(parse_token(token).a);
      }
    }
  }
  return test;
}

}  // namespace pinbase::grader
