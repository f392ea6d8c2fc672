#include "grader/classroom/file_choice.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <boost/filesystem/operations.hpp>
#include <map>
#include <set>

#include "grader/classroom/file_names.h"
#include "grader/classroom/source_text.h"
#include "grader/engine/kind.h"

namespace pinbase::grader {
namespace {

/// A kit has headers that only include another header of the same name.
bool only_forwards(const UploadedFile& file) {
  const std::vector<Include> includes = includes_in(file.text);
  return includes.size() == 1 && includes[0].file_name() == Path(file.path).filename() &&
         !contains(file.text, ";");
}

/// The texts of the starter and of the given files.
std::set<std::string> handed_out_texts(const Assignment& assignment) {
  std::set<std::string> texts;
  for (const TextFile& file : assignment.code) {
    if (!file.path.starts_with("solution/")) texts.insert(file.text);
  }
  const Path starter = assignment.folder / "starter.cpp";
  if (!assignment.folder.empty() && exists(starter)) texts.insert(read_text(starter));
  return texts;
}

/// Ends the choice. The text is for the student.
struct Refusal {
  std::string reason;
};

class FileChooser {
 public:
  FileChooser(const Upload& upload, const Assignment& assignment)
      : upload_(upload), assignment_(assignment), handed_out_(handed_out_texts(assignment)) {
    for (const TextFile& file : assignment.code_in("given/")) given_.insert(version_key(file.path));
    for (const std::string& file : assignment.files) {
      wanted_[version_key(file)] = file;
      given_.erase(version_key(file));
    }
    // A replacer's own header may be called replacer.h, like the given one.
    if (is_replacer()) given_.erase("replacer.h");
    for (const UploadedFile& file : upload.files) {
      if (given_.contains(version_key(file.path))) continue;
      if (contains(file.text, "#define PINBASE_REPLACER") || only_forwards(file)) continue;
      by_key_[version_key(file.path)].push_back(&file);
      for (const Include& include : includes_in(file.text))
        included_names_.insert(include.file_name());
      if (!names_a_replacer(file.text)) continue;
      with_macro_.insert(&file);
      keys_with_macro_.insert(version_key(file.path));
    }
    // Without the student's own hfpage.C, their hfpage.h is only an old copy of the given one.
    for (const auto& [key, name] : wanted_) {
      const Path header = Path(key).replace_extension(".h");
      if (is_source_key(key) && assignment.is_optional(name) && by_key_[key].empty()) {
        by_key_.erase(header.string());
      }
    }
  }

  FileChoice choose() {
    std::vector<std::string> required = assignment_.files;
    std::erase_if(required, [&](const std::string& file) { return assignment_.is_optional(file); });
    const bool has_one_source = std::ranges::count_if(required, is_cpp_source) == 1;
    for (const std::string& wanted : required) {
      if (!is_cpp_source(wanted)) continue;
      take(has_one_source ? possible_answers(wanted) : by_key_[version_key(wanted)], wanted);
      if (!is_taken(wanted)) throw Refusal{missing(wanted)};
    }
    // An #include says best which copy of a header is meant, so the sources are followed first.
    follow_includes();
    for (const std::string& wanted : assignment_.files) {
      take(by_key_[version_key(wanted)], wanted);
      follow_includes();
    }
    for (const std::string& wanted : required) {
      if (!is_taken(wanted)) throw Refusal{missing(wanted)};
    }
    if (chosen_.empty()) throw Refusal{missing(assignment_.main_file())};
    take_sources_of_undefined_classes();
    if (is_replacer()) note_other_replacers();
    const auto is_blank = [](const auto& each) {
      return each.first->text.find_first_not_of(" \t\r\n") == std::string::npos;
    };
    if (std::ranges::all_of(chosen_, is_blank))
      throw Refusal{chosen_[0].first->path + " is empty."};

    FileChoice choice{.main_label = chosen_.at(0).first->label};
    for (const auto& [file, name] : chosen_) choice.files.push_back({file->path, file->text, name});
    choice.is_starter =
        std::ranges::all_of(chosen_, [&](const auto& each) { return is_handed_out(*each.first); });
    notes_.insert(notes_.end(), upload_.problems.begin(), upload_.problems.end());
    choice.note = fmt::format("{}", fmt::join(notes_, "; "));
    return choice;
  }

 private:
  using Files = std::vector<const UploadedFile*>;

  bool is_replacer() const { return assignment_.kind->name() == "replacer"; }

  bool is_handed_out(const UploadedFile& file) const { return handed_out_.contains(file.text); }

  bool is_taken(const std::string& name) const {
    return std::ranges::any_of(chosen_, [&](const auto& each) { return each.second == name; });
  }

  bool is_taken(const UploadedFile* file) const {
    return std::ranges::any_of(chosen_, [&](const auto& each) { return each.first == file; });
  }

  std::string missing(const std::string& wanted) const {
    const std::string what =
        chosen_.empty() && is_replacer()
            ? fmt::format("No C++ source was handed in. It should be {}", wanted)
            : fmt::format("{} was not handed in", wanted);
    std::string text = fmt::format("{}; the folder holds {}.", what, upload_.summary());
    for (const std::string& problem : upload_.problems) text += ' ' + problem + '.';
    return text;
  }

  /// The assignment has one source, so a file with another name can still be recognised.
  Files possible_answers(const std::string& wanted) {
    Files found = by_key_[version_key(wanted)];
    Files other_sources;
    for (const auto& [key, files] : by_key_) {
      if (wanted_.contains(key)) continue;
      for (const UploadedFile* file : files) {
        if (is_replacer() && uses_the_macro(*file)) found.push_back(file);
        if (is_source_key(key) && (is_replacer() || !has_main(file->text))) {
          other_sources.push_back(file);
        }
      }
    }
    return found.empty() && (is_replacer() || other_sources.size() == 1) ? other_sources : found;
  }

  /// Whether PINBASE_REPLACER is in the file, or in a file that it includes directly.
  bool uses_the_macro(const UploadedFile& file) const {
    return with_macro_.contains(&file) ||
           std::ranges::any_of(includes_in(file.text), [&](const Include& include) {
             const std::string key = version_key(include.file_name());
             return !key.empty() && keys_with_macro_.contains(key);
           });
  }

  /// How likely the file is the one that is saved as `name`. Earlier elements count more.
  std::array<bool, 7> likelihood(const UploadedFile& file, const std::string& name) const {
    const bool is_main = is_replacer() && chosen_.empty();
    const bool is_named = is_version_of(file.path, name);
    return {is_main && (uses_the_macro(file) || (is_named && !file.problem.empty())),
            !is_handed_out(file),
            !is_in_build_folder(file.path),
            is_named,
            is_named || !has_main(file.text),
            is_source_key(version_key(file.path)),
            is_main && !is_named && with_macro_.contains(&file)};
  }

  /// Takes the most likely of the candidates, unless `name` is taken already.
  void take(const Files& candidates, const std::string& name) {
    if (candidates.empty() || is_taken(name)) return;
    std::map<std::array<bool, 7>, Files> ranked;
    for (const UploadedFile* file : candidates) ranked[likelihood(*file, name)].push_back(file);
    const Files& equals = ranked.rbegin()->second;
    const UploadedFile* best = *std::ranges::min_element(
        equals, {}, [](const UploadedFile* file) { return std::ranges::count(file->path, '/'); });
    if (is_taken(best)) return;
    for (const UploadedFile* other : equals) {
      if (other == best || other->text == best->text) continue;
      if (!is_backup(other->path, best->path)) {
        throw Refusal{
            fmt::format("Both {} and {} could be {}, so neither was graded. Keep only one.",
                        best->path, other->path, name)};
      }
      note_passed_over(*best, *other);
    }
    if (!best->problem.empty()) throw Refusal{best->problem};
    chosen_.emplace_back(best, name);
    if (is_cpp_source(name)) ++sources_;
    if (chosen_.size() > max_chosen_files || sources_ > max_chosen_sources) {
      throw Refusal{fmt::format("An answer may have {} files, and {} of them may be source files.",
                                max_chosen_files, max_chosen_sources)};
    }
  }

  void note_passed_over(const UploadedFile& graded, const UploadedFile& other) {
    if (notes_.size() < 5) {
      notes_.push_back(fmt::format("{} was graded, not {}", graded.path, other.path));
    }
  }

  /// replacer.cpp is what the assignment asks for, but the student may have meant final.cpp.
  void note_other_replacers() {
    const UploadedFile& graded = *chosen_.at(0).first;
    for (const UploadedFile& file : upload_.files) {
      if (with_macro_.contains(&file) && !is_taken(&file) && file.text != graded.text &&
          !is_handed_out(file) && !is_in_build_folder(file.path) &&
          Path(file.path).parent_path() == Path(graded.path).parent_path()) {
        note_passed_over(graded, file);
      }
    }
  }

  /// The file, and those of its numbered copies that nothing includes by their own name.
  Files with_copies(const UploadedFile* file) {
    Files found = by_key_[version_key(file->path)];
    std::erase_if(found, [&](const UploadedFile* other) {
      return other != file && (!is_numbered_copy(other->path, file->path) ||
                               included_names_.contains(Path(other->path).filename().string()));
    });
    return found;
  }

  /// The files that an #include could mean: by its path, or else by its name, or else by version.
  Files meant_by(const Include& include, const UploadedFile& includer) {
    const std::string key = version_key(include.file_name());
    const bool is_system = !include.quoted && contains(include.name, "/") && include.name[0] != '.';
    if (key.empty() || is_system) return {};
    const Path beside = Path(includer.path).parent_path() / std::string(include.name);
    Files same_name;
    for (const UploadedFile* file : by_key_[key]) {
      if (Path(file->path) == beside.lexically_normal()) return with_copies(file);
      if (Path(file->path).filename() == include.file_name()) same_name.push_back(file);
    }
    if (same_name.size() == 1) return with_copies(same_name[0]);
    return same_name.empty() ? by_key_[key] : same_name;
  }

  void follow_includes() {
    for (; followed_ < chosen_.size(); ++followed_) {
      const UploadedFile& file = *chosen_[followed_].first;
      std::set<std::string_view> seen;
      for (const Include& include : includes_in(file.text)) {
        if (!seen.insert(include.name).second) continue;
        const auto wanted = wanted_.find(version_key(include.file_name()));
        take(meant_by(include, file),
             wanted != wanted_.end() ? wanted->second : include.file_name());
      }
      // A header brings the source with the same stem, unless that is another whole answer.
      const Path key = version_key(file.path);
      const std::string source = key.stem().string() + ".cpp";
      if (key.extension() == ".h" && !wanted_.contains(source) &&
          !keys_with_macro_.contains(source) &&
          std::ranges::none_of(by_key_[source], [&](auto* each) { return is_taken(each); })) {
        take(by_key_[source], source);
      }
    }
  }

  /// A student may declare a class in buf.h, and define it in a file of its own.
  void take_sources_of_undefined_classes() {
    std::set<std::string> undefined;
    for (const auto& each : chosen_) undefined.merge(declared_classes(each.first->text));
    for (const auto& each : chosen_) {
      for (const std::string& name : implemented_classes(each.first->text)) undefined.erase(name);
    }
    for (const UploadedFile& file : upload_.files) {
      const std::string key = version_key(file.path);
      if (undefined.empty() || !is_source_key(key) || given_.contains(key) ||
          wanted_.contains(key) || is_taken(&file) || with_macro_.contains(&file)) {
        continue;
      }
      // A source that also defines another class is an old version of the answer, or a driver.
      const std::set<std::string> classes = implemented_classes(file.text);
      if (classes.empty() || !std::ranges::includes(undefined, classes)) continue;
      for (const std::string& name : classes) undefined.erase(name);
      take(by_key_[key], key);
      follow_includes();
    }
  }

  const Upload& upload_;
  const Assignment& assignment_;
  std::set<std::string> handed_out_;
  std::set<std::string> given_;                ///< Version keys.
  std::map<std::string, std::string> wanted_;  ///< From a version key to the assignment's name.
  std::map<std::string, Files> by_key_;
  std::set<const UploadedFile*> with_macro_;  ///< PINBASE_REPLACER is in the file itself.
  std::set<std::string> keys_with_macro_;
  std::set<std::string> included_names_;

  std::vector<std::pair<const UploadedFile*, std::string>> chosen_;  ///< With its saved name.
  std::size_t sources_ = 0;
  std::size_t followed_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace

FileChoice choose_files(const Upload& upload, const Assignment& assignment) {
  try {
    return FileChooser(upload, assignment).choose();
  } catch (const Refusal& refusal) {
    return {.refusal = refusal.reason};
  }
}

}  // namespace pinbase::grader
