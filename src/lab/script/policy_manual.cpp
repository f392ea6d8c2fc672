#include "lab/script/policy_manual.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "lab/script/prose.h"

namespace pinbase::lab {
namespace {

using detail::PolicyEntry;
using detail::PolicyOption;
using detail::Spec;

constexpr std::string_view how_to_name =
    "A SPEC names a policy and its options, as `name:option=value:option=value`, in any letter "
    "case. `pinbase policies SPEC` prints the exact rules for those options.";

/// The SPEC that follows the rules of a well-known course, textbook or system.
struct CourseRule {
  std::string_view course;
  std::vector<std::string_view> specs;
  std::string_view source;
};

const std::vector<CourseRule>& course_rules() {
  static const std::vector<CourseRule> rules = {
      {"Berkeley CS186",
       {"clock", "lru", "mru"},
       "The course's discussion 4 and note 4. Their published hit counts are in our tests"},
      {"RookieDB, the CS186 project",
       {"clock:clear-pinned=1"},
       "A script adapted from its Clock unit test is in our tests"},
      {"Wisconsin CS537",
       {"opt", "lru", "fifo"},
       "The course's handout. Its published hit counts are in our tests"},
      {"CMU 15-445 (BusTub), until 2024",
       {"lru-k:k=10:retain=0:tie=first"},
       "The course's LRU-K project. BusTub's pool uses k = 10; set `k` as your tests do"},
      {"CMU 15-445 (BusTub), 2025",
       {"arc:p=integer:tie=t1:adapt=after"},
       "The comments in the starter file `src/buffer/arc_replacer.cpp` and in the public test "
       "`test/buffer/arc_replacer_test.cpp` of cmu-db/bustub"},
      {"Nanjing University",
       {"lru-k:retain=0:tie=first"},
       "The course's LRU-K lab. Set `k` as your tests do"},
      {"Minibase, the system of Ramakrishnan and Gehrke's textbook",
       {"clock", "lru:order=pin", "mru:order=pin"},
       "Its three replacers"},
      {"Wisconsin's BadgerDB",
       {"clock:clear-pinned=1"},
       "Its buffer manager project. BadgerDB's hand may evict a page while a freed frame is empty. "
       "Pinbase always uses the empty frame, so results can differ after a free"},
      {"Silberschatz, Galvin and Gagne, *Operating System Concepts*",
       {"fifo", "lru", "opt"},
       "Course notes quote 15, 12 and 9 misses for its example with 3 frames, and our tests get "
       "these. The book itself was not checked"},
      {"Stallings, *Operating Systems: Internals and Design Principles*",
       {"clock", "enhanced-clock"},
       "The rules as course notes quote them. The book itself was not checked"},
      {"PostgreSQL",
       {"clock-sweep"},
       "Its constant `BM_MAX_USAGE_COUNT` is 5. Its ring buffers for scans are not modelled"}};
  return rules;
}

std::string courses_section() {
  std::string text =
      "## Which SPEC does my course use?\n\n"
      "| Course or system | SPEC | Source and notes |\n|---|---|---|\n";
  for (const CourseRule& rule : course_rules()) {
    std::vector<std::string> specs(rule.specs.size());
    std::transform(rule.specs.begin(), rule.specs.end(), specs.begin(),
                   [](std::string_view spec) { return Spec::parse(spec).canonical(); });
    text += fmt::format("| {} | `{}` | {} |\n", rule.course, fmt::join(specs, "`, `"), rule.source);
  }
  return text +
         "\nOperating systems courses differ on whether a load sets Clock's bit, and on ties in "
         "LFU and MFU. Try `clock:load-bit=0` and `lfu:tie=load` if your answers differ.\n";
}

constexpr std::string_view costs_section =
    "## Cost of a miss\n\n"
    "The table gives the average time to choose a victim. P is the number of pinned frames.\n\n"
    "| Policies | Few frames are pinned | Many frames stay pinned |\n|---|---|---|\n"
    "| `lru`, `mru`, `love-hate` | O(1) | O(1) |\n"
    "| `fifo`, `arc`, `2q`, `s3-fifo` | O(1) | O(1), plus O(log P) per pin that a search meets |\n"
    "| `lru-k`, `lfu`, `mfu`, `opt` | O(log c) | O(log c) |\n"
    "| `clock`, `clock-sweep`, `random` | O(1) | O(c / (c - P)) |\n"
    "| `enhanced-clock` | O(log c) | O(log c + c / (c - P)) |\n"
    "| `lifo`, `lirs`, `sieve`, `lru:order=pin`, `mru:order=pin` | O(1) | up to O(P) |\n\n"
    "`lru-k` also takes O(k) per reference.\n";

constexpr std::string_view adding_section =
    "## Adding a policy\n\n"
    "1. Copy `src/bufmgr/replacers/fifo.cpp`. It holds the algorithm, then its notes for the grid, "
    "then its rules and options.\n"
    "2. Add one line to the list in `src/bufmgr/catalogue.cpp`.\n\n"
    "Lists, queues, a heap and ghost lists are in `src/bufmgr/containers/`.\n\n"
    "A program that uses the library needs neither step. It passes `policy<MyReplacer>()` to its "
    "pool. Or it gives that to `register_policy`, so that `policy(\"MyReplacer\")` finds it.\n";

/// Such as "optimal, belady, min".
std::string other_names(const PolicyEntry& entry) {
  if (entry.name == "lru-k") return "lru-2, lru-3 and so on";
  return fmt::format("{}", fmt::join(entry.aliases, ", "));
}

std::string options_as_list(const Spec& spec) {
  std::string list;
  for (const PolicyOption& option : spec.entry().options) {
    list += fmt::format("- {}={} ({}; default {}): {}\n", option.name, spec.value(option.name),
                        option.range(), option.preset, option.help);
  }
  return list.empty() ? "It has no options.\n" : "Options:\n\n" + list;
}

std::string markdown_section(const Spec& spec) {
  std::string text =
      fmt::format("## {}\n\n{}.\n\n{}\n", spec.canonical(), spec.entry().summary, spec.rules());
  if (spec.entry().options.empty()) return text;
  text += "\n| Option | Default | Values | Meaning |\n|---|---|---|---|\n";
  for (const PolicyOption& option : spec.entry().options) {
    text += fmt::format("| `{}` | {} | {} | {} |\n", option.name, option.preset, option.range(),
                        option.help);
  }
  return text;
}

std::string common_section(std::string_view rules) {
  return fmt::format("## For every policy\n\n{}\n", detail::common_rules(rules));
}

nlohmann::ordered_json spec_json(const Spec& spec) {
  nlohmann::ordered_json options = nlohmann::ordered_json::array();
  for (const PolicyOption& option : spec.entry().options) {
    options.push_back({{"name", option.name},
                       {"value", spec.value(option.name)},
                       {"default", option.preset},
                       {"values", option.range()},
                       {"help", option.help}});
  }
  return {{"name", spec.name()},
          {"spec", spec.canonical()},
          {"summary", spec.entry().summary},
          {"aliases", spec.entry().aliases},
          {"rules", spec.rules()},
          {"common_rules", detail::common_rules(spec.rules())},
          {"options", options}};
}

}  // namespace

std::string policies_as_text(const std::optional<Spec>& spec, std::size_t width) {
  if (spec) {
    return wrap_text(fmt::format("{}: {}\n\n{}\n\n{}\nFor every policy:\n\n{}", spec->canonical(),
                                 spec->entry().summary, spec->rules(), options_as_list(*spec),
                                 detail::common_rules(spec->rules())),
                     width);
  }
  std::string text;
  for (const PolicyEntry& entry : detail::catalogue()) {
    text += fmt::format("{:<16}{}\n", entry.name, entry.summary);
  }
  return text + '\n' + wrap_text(how_to_name, width);
}

std::string policies_as_json(const std::optional<Spec>& spec) {
  if (spec) return spec_json(*spec).dump(2) + '\n';
  nlohmann::ordered_json all;
  for (const PolicyEntry& entry : detail::catalogue())
    all.push_back(spec_json(Spec::parse(entry.name)));
  return all.dump(2) + '\n';
}

std::string policies_as_markdown(const std::optional<Spec>& spec) {
  if (spec) return markdown_section(*spec) + '\n' + common_section(spec->rules());
  std::string text = fmt::format(
      "# Replacement policies\n\n"
      "<!-- Printed by `pinbase policies --format markdown`. Edit src/bufmgr/replacers/. -->\n\n"
      "Courses disagree on the details of a policy, and the details change the answer. So this "
      "page states every rule, and the common variants are options.\n\n"
      "{} Hyphens in a name are optional, so `s3fifo` works too.\n\n"
      "| Policy | In short | Other names |\n|---|---|---|\n",
      how_to_name);
  std::string sections;
  for (const PolicyEntry& entry : detail::catalogue()) {
    text += fmt::format("| [`{0}`](#{0}) | {1} | {2} |\n", entry.name, entry.summary,
                        other_names(entry));
    sections += '\n' + markdown_section(Spec::parse(entry.name));
  }
  return fmt::format("{}\n{}\n{}{}\n{}\n{}", text, courses_section(), common_section(sections),
                     sections, costs_section, adding_section);
}

}  // namespace pinbase::lab
