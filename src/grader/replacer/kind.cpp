#include "grader/replacer/kind.h"

#include <boost/algorithm/string/predicate.hpp>

#include "grader/engine/recipe.h"
#include "grader/replacer/handout.h"
#include "grader/replacer/replacer_tests.h"

namespace pinbase::grader {
namespace {

class ReplacerKind final : public Kind {
 public:
  std::string name() const override { return "replacer"; }
  std::vector<std::string> interfaces() const override { return {"pinbase"}; }
  bool survives_findings() const override { return false; }

  void set_defaults(Assignment& assignment) const override {
    assignment.version = 1;
    assignment.files = {"replacer.cpp"};
    if (assignment.policy.empty()) assignment.policy = "lru";
    if (boost::iequals(assignment.policy, open_challenge)) assignment.policy = open_challenge;
    if (const std::optional<detail::Spec> spec = assigned_spec(assignment)) {
      spec->policy();  // Refuses opt.
      assignment.policy = spec->canonical();
    }
    for (const GroupInfo& group : all_groups) {
      const int points = group.points[static_cast<std::size_t>(victim_rule(assignment))];
      if (points == 0) continue;
      assignment.groups.push_back(
          {.name = std::string(group.name),
           .about = std::string(group.about),
           .points = static_cast<double>(points),
           .visibility = group.hidden ? Visibility::after_published : Visibility::visible,
           .always_secret = group.group == Group::challenge});
    }
  }

  std::vector<TextFile> code(const Assignment& /*assignment*/) const override {
    return {{"starter.cpp", project_file("data/grader/starter.cpp")}};
  }

  std::string handout(const Assignment& assignment) const override {
    return replacer_handout(assignment);
  }

  std::string script_help(const Assignment& /*assignment*/) const override {
    return "You can write a script of your own, such as `setup 2; A +B C -B D; victims A C`. It "
           "has the\n"
           "number of frames, then the requests in the handout's notation, and then the victims "
           "that you\n"
           "expect. Without `victims`, it shows what your replacer does. In a debugger, page A has "
           "the id 0,\n"
           "B has 1, and so on.\n\n"
           "Groups that measure your replacer, such as `scaling`, count only once `basics` "
           "passes.\n";
  }

  std::vector<TextFile> solution(const std::string& /*interface*/) const override {
    return project_folder("src/grader/replacer/solutions/");
  }

  std::vector<TextFile> child_sources() const override {
    std::vector<TextFile> sources =
        sources_with_includes({"grader/child/programs/replacer_runner.cpp"});
    append(sources, header_aliases());
    return sources;
  }

  std::vector<CompileHint> compile_hints() const override {
    return {{{"ndefined", "pinbase_make_replacer"},
             "The file must end with PINBASE_REPLACER(YourClass), outside every namespace."}};
  }

  std::unique_ptr<TestSuite> prepare(const Assignment& assignment) const override {
    return std::make_unique<ReplacerTests>(assignment);
  }
};

}  // namespace

const Kind& replacer_kind() {
  static const ReplacerKind kind;
  return kind;
}

VictimRule victim_rule(const Assignment& assignment) {
  if (assignment.policy == open_challenge) return VictimRule::open;
  const std::optional<detail::Spec> built_in = assigned_spec(assignment);
  return built_in && built_in->name() == "random" ? VictimRule::uniform : VictimRule::exact;
}

std::optional<detail::Spec> assigned_spec(const Assignment& assignment) {
  if (assignment.policy == open_challenge || is_source_file(assignment.policy)) return std::nullopt;
  return detail::Spec::parse(assignment.policy);
}

std::optional<Path> reference_file(const Assignment& assignment) {
  if (assignment.kind != &replacer_kind() || !is_source_file(assignment.policy))
    return std::nullopt;
  return assignment.folder / assignment.policy;
}

std::vector<TextFile> header_aliases() {
  const std::string include = "#include \"bufmgr/replacer.h\"\n";
  return {{"pinbase.h", include}, {"replacer.h", include}};
}

std::shared_ptr<const Program> compile_replacer(const Source& source, Seconds limit,
                                                const Toolchain& toolchain) {
  const Assignment standard = Assignment::standard("lru");
  return toolchain.compile({source.name, {{source.name, source.text, standard.main_file()}}},
                           make_recipe(standard), limit);
}

}  // namespace pinbase::grader
