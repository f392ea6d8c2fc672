#include "grader/classroom/student.h"

#include <algorithm>
#include <set>

#include "grader/classroom/archive.h"
#include "grader/sandbox/submission.h"

namespace pinbase::grader {
namespace {

bool is_site_id(std::string_view text) {
  return !text.empty() && text[0] != '0' && text.find_first_not_of("0123456789") == text.npos;
}

/// Takes the text up to the next underscore from `rest`, and drops the underscore.
std::string take_field(std::string& rest) {
  const std::size_t end = rest.find_first_of("_/");
  if (end == std::string::npos || rest[end] == '/') return {};
  std::string field = rest.substr(0, end);
  rest.erase(0, end + 1);
  return field;
}

/// Canvas gives no attachment id to a link, or to text that was typed into the site.
bool is_typed(const std::string& name) { return name == "text.html" || name == "link.html"; }

std::optional<SitePath> parse_moodle(const std::string& path) {
  constexpr std::string_view marker = "_assignsubmission_";
  const std::size_t at = path.find(marker);
  if (at == 0 || at == std::string::npos || at > path.find('/')) return std::nullopt;
  const std::size_t name_end = path.rfind('_', at - 1);
  const std::string id = path.substr(name_end + 1, at - name_end - 1);
  if (name_end == std::string::npos || !is_site_id(id)) return std::nullopt;

  // The marker is followed by the kind of submission: "file", "onlinetext" or another.
  const std::size_t end = std::min(path.find_first_of("_/", at + marker.size()), path.size());
  const std::size_t own =
      std::min(path.substr(end).starts_with("_/") ? end + 2 : end + 1, path.size());
  std::string folder = path.substr(0, at) + "_assignsubmission_file";
  if (path.substr(end, 1) == "_") folder += '_';  // Moodle before 4.1 accepts only this form.
  return SitePath{{path.substr(0, name_end), Site::moodle, id, false, folder + '/'},
                  path.substr(own)};
}

/// Whether `number` ends a name such as team_2, and is not the user id. `rest` follows it.
bool ends_the_name(const std::string& number, std::string rest) {
  const std::string next = take_field(rest);
  if (next == "LATE") return true;
  // A file's own name often starts with a number too, but few user ids are below 100.
  return number.size() <= 2 && is_site_id(next) && (is_typed(rest) || is_site_id(take_field(rest)));
}

/// Canvas takes the first two numbers in the name of a feedback file for the ids.
std::string without_lone_numbers(const std::string& name) {
  const auto is_number = [](const std::string& part) {
    return part.find_first_not_of("0123456789") == part.npos;
  };
  if (std::ranges::none_of(split(name, '_'), is_number)) return name;
  const std::string joined = replace_all(name, "_", "");
  return is_number(joined) ? "group" + joined : joined;
}

std::optional<SitePath> parse_canvas(const std::string& path) {
  Student student{.name = {}, .site = Site::canvas};
  // Canvas keeps only the letters and digits of a name, and there may be none.
  std::string rest = path.starts_with('_') ? "unnamed" + path : path;
  while (student.id.empty()) {
    const std::string field = take_field(rest);
    if (field.empty()) return std::nullopt;
    if (field == "LATE") {
      student.late = true;
    } else if (field == "anon" && student.name.empty()) {
      student.id = take_field(rest);
      student.name = "anon_" + student.id;
    } else if (is_site_id(field) && !student.name.empty() &&
               (student.late || !ends_the_name(field, rest))) {
      student.id = field;
    } else {
      student.name += (student.name.empty() ? "" : "_") + field;
    }
  }
  if (!is_typed(rest) && !is_site_id(take_field(rest))) return std::nullopt;
  student.feedback_prefix = path.substr(0, path.size() - rest.size());
  if (student.name != "anon_" + student.id && path.starts_with(student.name)) {
    student.feedback_prefix.replace(0, student.name.size(), without_lone_numbers(student.name));
  }
  return SitePath{student, rest};
}

}  // namespace

std::optional<SitePath> parse_site_path(const std::string& path, Site site) {
  return site == Site::moodle ? parse_moodle(path) : parse_canvas(path);
}

Site site_of(std::span<const std::string> paths) {
  std::set<std::string> top_names;
  std::set<std::string> with_code;  // The others may be notes, or the marks of an earlier run.
  for (const std::string& path : paths) {
    const std::string top = path.substr(0, path.find('/'));
    top_names.insert(top);
    if (is_cpp_source(path) || is_archive(path)) with_code.insert(top);
  }
  std::size_t from_moodle = 0;
  std::size_t from_canvas = 0;
  std::size_t code_from_canvas = 0;
  std::set<std::string> canvas_ids;
  for (const std::string& name : top_names) {
    if (parse_moodle(name)) ++from_moodle;
    if (const std::optional<SitePath> parsed = parse_canvas(name)) {
      ++from_canvas;
      code_from_canvas += with_code.count(name);
      canvas_ids.insert(parsed->student.id);
    }
  }
  if (from_moodle > 0 && from_moodle >= from_canvas) return Site::moodle;
  const bool is_one_series = canvas_ids.size() == 1 && top_names.size() > 2 &&
                             std::ranges::all_of(top_names, is_cpp_source);
  const auto is_most = [](std::size_t part, std::size_t all) {
    return part > 0 && 2 * part >= all;
  };
  const bool mostly_canvas = is_most(from_canvas, top_names.size()) ||
                             (canvas_ids.size() > 1 && is_most(code_from_canvas, with_code.size()));
  return mostly_canvas && !is_one_series ? Site::canvas : Site::none;
}

}  // namespace pinbase::grader
