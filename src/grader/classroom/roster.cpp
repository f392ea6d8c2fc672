#include "grader/classroom/roster.h"

#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>
#include <map>
#include <set>
#include <utility>

#include "base/fail.h"
#include "base/log.h"
#include "grader/classroom/archive.h"
#include "grader/classroom/file_names.h"
#include "grader/classroom/source_text.h"
#include "grader/engine/kind.h"
#include "text/cells.h"
#include "text/escape.h"

namespace pinbase::grader {
namespace {

std::string top_name(const StoredFile& file) { return file.path.substr(0, file.path.find('/')); }

bool is_at_top(const StoredFile& file) { return !file.is_folder && !contains(file.path, "/"); }

/// "ann" for ann.cpp and for ann.tar.gz.
std::string name_without_type(const Path& file) {
  const Path stem = file.stem();
  return (stem.extension() == ".tar" ? stem.stem() : stem).string();
}

std::string folder_name(const Path& path) {
  return is_directory(path) ? canonical(path).filename().string() : name_without_type(path);
}

Site site_of_files(const std::vector<StoredFile>& files) {
  std::vector<std::string> paths(files.size());
  std::ranges::transform(files, paths.begin(), &StoredFile::path);
  return site_of(paths);
}

bool is_replacer_source(const StoredFile& file) {
  if (!is_cpp_source(file.path) || file.stored.empty()) return false;
  try {
    return names_a_replacer(read_text(file.stored));
  } catch (const Error&) {
    return false;  // This is reported when the file's own student is graded.
  }
}

/// Whether there is one replacer, and it includes a file such as lib/util.h.
bool only_answer_uses_a_sub_folder(const std::vector<StoredFile>& files) {
  if (std::ranges::count_if(files, is_replacer_source) != 1) return false;
  const std::string text = read_text(std::ranges::find_if(files, is_replacer_source)->stored);
  return std::ranges::any_of(includes_in(text), [&](const Include& include) {
    return contains(include.name, "/") &&
           std::ranges::count(files, include.name, &StoredFile::path) > 0;
  });
}

/// The files beside one that was named on the command line, which it may need. Another student's
/// answer is not among them, nor is that answer's header.
std::vector<StoredFile> files_beside(const Path& named, const Assignment& assignment) {
  std::vector<StoredFile> files;
  boost::system::error_code unreadable;
  for (const auto& entry :
       boost::filesystem::directory_iterator(absolute(named).parent_path(), unreadable)) {
    const Path name = entry.path().filename();
    if (name == named.filename() || !is_regular_file(entry.symlink_status()) ||
        ::access(entry.path().c_str(), R_OK) != 0) {
      continue;
    }
    if (is_cpp_header(name) || is_cpp_source(name)) {
      files.push_back({name.string(), (named.parent_path() / name).string(), entry.path()});
    }
  }
  std::set<Path> stems;
  for (const StoredFile& file : files) {
    if (is_cpp_header(file.path)) stems.insert(Path(file.path).stem());
  }
  for (const std::string& wanted : assignment.files) {
    if (assignment.files.size() > 1) stems.insert(Path(wanted).stem());
  }
  for (const StoredFile& file : files) {
    const Path stem = Path(file.path).stem();
    if (stems.contains(stem) && is_replacer_source(file)) stems.erase(stem);
  }
  std::erase_if(files,
                [&](const StoredFile& file) { return !stems.contains(Path(file.path).stem()); });
  std::ranges::sort(files, {}, &StoredFile::path);
  return files;
}

}  // namespace

Roster::Roster(const std::vector<std::string>& paths, const Assignment& assignment)
    : assignment_(assignment) {
  std::vector<StoredFile> named;
  for (const Path path : paths) {
    if (!exists(path)) detail::fail(ErrorCode::io, "cannot find {}", path.string());
    if (!is_directory(path) && !is_archive(path)) {
      StoredFile& file = named.emplace_back(StoredFile{path.filename().string(), path.string()});
      // A student's repository can hold a link to the reference.
      if (is_symlink(path) && !assignment.folder.empty() &&
          is_within(canonical(path), canonical(assignment.folder))) {
        file.problem = file.label + " is a link into the assignment's folder.";
      } else if (!is_regular_file(path)) {
        file.problem = file.label + " is not a plain file";
      } else {
        file.stored = path;
      }
      continue;
    }
    add_named_files(std::exchange(named, {}));
    const std::size_t before = entries_.size();
    if (is_directory(path)) {
      add_tree(path, list_folder(path));
    } else if (paths.size() == 1) {
      add_tree(path, list_archive(path, spool_));
    } else {  // One bad archive among several must not stop the others.
      try {
        add_tree(path, list_archive(path, spool_));
      } catch (const Error& error) {
        if (error.code() != ErrorCode::bad_input) throw;
        entries_.push_back(single_upload(path));
      }
    }
    if (entries_.size() == before) {
      detail::fail(ErrorCode::bad_input, "{} has no .cpp file", path.string());
    }
  }
  if (paths.size() == 1 && named.size() == 1 && site_of_files(named) == Site::none) {
    std::ranges::copy(files_beside(paths[0], assignment), std::back_inserter(named));
    entries_.push_back({{name_without_type(paths[0])}, paths[0], named, true});
  } else {
    add_named_files(named);
  }
  is_class_ = is_class_ || entries_.size() > 1;
  if (entries_.size() > max_students) {
    detail::fail(ErrorCode::invalid_argument, "{} submissions are more than the limit of {}",
                 entries_.size(), max_students);
  }
}

RosterEntry Roster::single_upload(const Path& path) {
  if (!exists(path)) detail::fail(ErrorCode::io, "cannot find {}", path.string());
  if (is_directory(path)) return {{folder_name(path)}, path.string(), list_folder(path)};
  return {{folder_name(path)}, path.string(), {{path.filename().string(), path.string(), path}}};
}

std::vector<Student> Roster::students() const {
  std::vector<Student> students(entries_.size());
  std::ranges::transform(entries_, students.begin(), &RosterEntry::student);
  return students;
}

void Roster::add_named_files(std::vector<StoredFile> files) {
  if (files.empty()) return;
  if (const Site site = site_of_files(files); site != Site::none)
    add_site_students({}, files, site);

  // buf.h and buf.C are one student's, and so are lru.cpp and its header.
  const auto sources = std::ranges::count_if(files, is_cpp_source, &StoredFile::path);
  std::set<std::string> names;
  for (const StoredFile& file : files) names.insert(file.path);
  const bool has_wanted_names = assignment_.files.size() > 1 && names.size() == files.size() &&
                                std::ranges::any_of(names, [&](const std::string& name) {
                                  return is_version_of(name, assignment_.main_file());
                                });
  const bool has_headers = std::ranges::any_of(names, is_cpp_header);
  if (has_wanted_names ||
      (has_headers && (sources == 1 || std::ranges::count_if(files, is_replacer_source) == 1))) {
    const Path first = files[0].label;
    entries_.push_back({{folder_name(absolute(first).parent_path())}, first.string(), files});
    return;
  }
  for (const StoredFile& file : files) {
    entries_.push_back({{name_without_type(file.path)}, file.label, {file}, true});
  }
}

void Roster::add_tree(const Path& top, std::vector<StoredFile> files) {
  // A zip often has one folder around everything, and so has a download that was unpacked.
  const bool is_wrapped = !files.empty() && site_of_files({files[0]}) == Site::none &&
                          std::ranges::all_of(files, [&](const StoredFile& file) {
                            return !is_at_top(file) && top_name(file) == top_name(files[0]);
                          });
  if (is_wrapped) {
    const Path wrapper = top / top_name(files[0]);
    std::vector<StoredFile> inner = files;
    std::erase_if(inner, [](const StoredFile& file) { return !contains(file.path, "/"); });
    for (StoredFile& file : inner) file.path.erase(0, file.path.find('/') + 1);
    if (!inner.empty() && (!is_directory(top) || site_of_files(inner) != Site::none)) {
      return add_tree(wrapper, std::move(inner));
    }
  }
  if (const Site site = site_of_files(files); site != Site::none) {
    add_site_students(top, files, site);
  } else if (is_one_project(top, files)) {
    entries_.push_back({{folder_name(top)}, top.string(), std::move(files)});
    return;
  }
  is_class_ = true;
  add_plain_students(top, files);
}

/// Takes the files that have the site's names out of `files`.
void Roster::add_site_students(const Path& top, std::vector<StoredFile>& files, Site site) {
  std::map<std::string, std::size_t> entry_by_id;
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    if (entries_[at].student.site == site) entry_by_id[entries_[at].student.id] = at;
  }
  std::vector<StoredFile> others;
  for (StoredFile& file : files) {
    const std::optional<SitePath> parsed = parse_site_path(file.path, site);
    if (!parsed) {
      others.push_back(std::move(file));
      continue;
    }
    const auto [found, is_new] = entry_by_id.try_emplace(parsed->student.id, entries_.size());
    if (is_new) {
      entries_.push_back(
          {parsed->student, top.empty() ? file.label : (top / top_name(file)).string(), {}});
    }
    RosterEntry& entry = entries_[found->second];
    entry.student.late = entry.student.late || parsed->student.late;
    file.path = parsed->own_path;
    entry.files.push_back(std::move(file));
  }
  files = std::move(others);
}

/// Each sub-folder, source file and archive is one student.
void Roster::add_plain_students(const Path& top, const std::vector<StoredFile>& files) {
  std::map<Path, const StoredFile*> headers;
  std::set<Path> source_stems;
  for (const StoredFile& file : files) {
    if (!is_at_top(file) || file.is_link) continue;
    if (is_cpp_header(file.path)) headers[Path(file.path).stem()] = &file;
    if (is_cpp_source(file.path)) source_stems.insert(Path(file.path).stem());
  }
  std::string folder;  // Of the last entry. The files of one folder follow each other.
  for (const StoredFile& file : files) {
    const Path stem = Path(file.path).stem();
    if (!is_at_top(file)) {
      if (folder != top_name(file)) {
        folder = top_name(file);
        entries_.push_back({{folder}, (top / folder).string(), {}});
      }
      entries_.back().files.push_back(file);
      entries_.back().files.back().path.erase(0, folder.size() + 1);
    } else if (!file.is_link && (is_cpp_source(file.path) || is_archive(file.path))) {
      entries_.push_back(
          {{name_without_type(file.path)}, file.label, {file}, is_cpp_source(file.path)});
      if (headers.contains(stem)) entries_.back().files.push_back(*headers[stem]);
    } else if (file.is_link || !is_cpp_header(file.path) || !source_stems.contains(stem)) {
      detail::log_warning("{} is not graded: {}", text::escape_terminal(file.label),
                          file.is_link ? "it is a link or a special file"
                                       : "its name does not end in .cpp, .cc, .cxx, .C or .zip");
    }
  }
}

/// Whether the folder or archive is the project of one student, and not a class.
bool Roster::is_one_project(const Path& top, const std::vector<StoredFile>& files) const {
  const std::string main = assignment_.main_file();
  const bool is_replacer = assignment_.kind->name() == "replacer";
  std::set<std::string> answers;  // Each is a file at the top, or a sub-folder.
  bool has_own_answer = false;
  for (const StoredFile& file : files) {
    const bool is_own = is_at_top(file) || text::among("src source", top_name(file));
    if (file.is_folder || (!is_own && text::among("build given pinbase starter", top_name(file))))
      continue;
    if (is_version_of(file.path, main) || (is_replacer && is_own && is_replacer_source(file))) {
      answers.insert(top_name(file));
      has_own_answer = has_own_answer || is_own;
    } else if (is_archive(file.path) && is_at_top(file)) {
      answers.insert(file.path);
    }
  }
  if (!has_own_answer || answers.size() > 1) return false;
  // In a plain folder of replacers, a file that lacks PINBASE_REPLACER is still a student's.
  if (!is_replacer || !is_directory(top)) return true;
  const auto marks_a_project = [](const auto& file) {
    return is_at_top(file) && (is_cpp_header(file.path) || file.path == "Makefile");
  };
  return std::ranges::any_of(files, marks_a_project) || only_answer_uses_a_sub_folder(files);
}

}  // namespace pinbase::grader
