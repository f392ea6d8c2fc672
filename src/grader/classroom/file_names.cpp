#include "grader/classroom/file_names.h"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>

#include "grader/classroom/archive.h"
#include "text/cells.h"

namespace pinbase::grader {
namespace {

/// Without the "-1", " (1)" or " copy" that a site or a system adds to the name of a second copy.
std::string without_copy_number(const std::string& stem) {
  for (const std::string_view ending : {" - copy", " copy"}) {
    if (stem.ends_with(ending)) return stem.substr(0, stem.size() - ending.size());
  }
  const bool bracketed = stem.ends_with(')');
  const std::size_t mark = stem.find_last_not_of("0123456789", stem.size() - (bracketed ? 2 : 1));
  if (mark == std::string::npos || mark == 0 || mark + (bracketed ? 2 : 1) == stem.size() ||
      stem[mark] != (bracketed ? '(' : '-')) {
    return stem;
  }
  return std::string(text::trim(std::string_view(stem).substr(0, mark)));
}

}  // namespace

std::string version_key(const Path& file) {
  Path name = boost::to_lower_copy(file.filename().string());
  if (name.extension() == ".txt") name = without_copy_number(name.stem().string());
  if (!is_cpp_source(name) && !is_cpp_header(name)) return {};
  return without_copy_number(name.stem().string()) + (is_cpp_source(name) ? ".cpp" : ".h");
}

bool is_source_key(const std::string& key) { return key.ends_with(".cpp"); }

bool is_version_of(const Path& file, const Path& wanted) {
  return version_key(file) == version_key(wanted);
}

bool is_in_build_folder(const Path& file) {
  return std::ranges::any_of(split(file.parent_path().string(), '/'), [](const std::string& part) {
    return text::among("build out Debug Release x64 given pinbase", part) ||
           part.starts_with("cmake-build-");
  });
}

bool is_numbered_copy(const Path& copy, const Path& file) {
  return copy.parent_path() == file.parent_path() && copy.extension() == file.extension() &&
         copy.stem() != file.stem() && without_copy_number(copy.stem().string()) == file.stem();
}

bool is_backup(const Path& other, const Path& file) {
  const Path folder = file.parent_path();
  if (folder.empty() && is_archive(*other.begin())) return false;
  return other.parent_path() != folder && is_within(other.parent_path(), folder);
}

}  // namespace pinbase::grader
