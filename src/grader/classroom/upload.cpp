#include "grader/classroom/upload.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>
#include <optional>

#include "base/fail.h"
#include "grader/classroom/archive.h"
#include "grader/classroom/student.h"
#include "grader/sandbox/grader_error.h"
#include "grader/sandbox/submission.h"
#include "text/cells.h"

namespace pinbase::grader {
namespace {

using EntryType = ArchiveReader::Entry::Type;

constexpr std::size_t longest_path = 1024;
constexpr std::size_t most_problems = 6;
constexpr std::size_t max_download_files = 500'000;
constexpr std::uint64_t max_download_bytes = std::uint64_t{8} << 30;

/// UTF-16 doubles the size of a text.
constexpr std::size_t max_encoded_text_bytes = 2 * max_text_bytes + 2;

bool is_skipped_name(const std::string& name) {
  // A student who has only one name may have "." as the other one.
  const bool is_student = !name.starts_with("._") && parse_site_path(name, Site::moodle);
  return (name.starts_with('.') && !is_student) ||
         text::among("__MACOSX CMakeFiles pinbase_check.cpp", name);
}

/// The path up to its first part that is skipped, or is too deep or too long.
std::string kept_part(const std::string& path) {
  std::string kept;
  std::size_t depth = 0;
  for (const std::string& name : split(path, '/')) {
    const std::string longer = kept.empty() ? name : fmt::format("{}/{}", kept, name);
    if (is_skipped_name(name) || ++depth > max_folder_depth + 2 || longer.size() > longest_path)
      break;
    kept = longer;
  }
  return kept;
}

bool is_left_out(const std::string& path) { return path.empty() || kept_part(path) != path; }

/// The most bytes that are read of a file with this name. 0 if it cannot hold code.
std::size_t size_limit(const Path& file) {
  if (is_archive(file)) return max_upload_bytes;
  const bool is_text = is_cpp_source(file) || is_cpp_header(file) || !file.has_extension() ||
                       boost::iends_with(file.string(), ".txt");
  return is_text ? max_encoded_text_bytes : 0;
}

bool is_packed_in_another_way(const Path& file) {
  return !is_archive(file) && text::among(".rar .7z .gz .bz2 .xz .zst", file.extension().string());
}

std::string too_long(const Path& file) {
  return fmt::format("{} is longer than the limit of {} MiB", file.filename().string(),
                     (is_archive(file) ? max_upload_bytes : max_text_bytes) >> 20);
}

void add_folder(const Path& top, const Path& below, std::vector<StoredFile>& files) {
  for (const auto& entry : boost::filesystem::directory_iterator(top / below)) {
    const Path path = below / entry.path().filename();
    if (is_left_out(path.string())) continue;
    const boost::filesystem::file_status status = entry.symlink_status();
    StoredFile file{path.string(), entry.path().string()};
    file.is_folder = is_directory(status);
    file.is_link = !file.is_folder && !is_regular_file(status);
    if (is_regular_file(status)) file.stored = entry.path();
    files.push_back(file);
    if (!file.is_folder) continue;
    try {
      add_folder(top, path, files);
    } catch (const boost::filesystem::filesystem_error& error) {
      file.machine_fault = fmt::format("cannot list {}: {}", file.label, error.code().message());
      files.push_back(file);
    }
  }
}

void sort_by_path(std::vector<StoredFile>& files) {
  std::ranges::stable_sort(files, {}, [](const StoredFile& file) { return Path(file.path); });
}

/// Collects one student's files, and keeps them within the limits.
class UploadReader {
 public:
  void add_stored(const StoredFile& file) {
    if (!file.machine_fault.empty()) throw GraderError(file.machine_fault);
    if (file.is_folder) return;
    if (file.is_link) return add_link(file.path);
    UploadedFile added{file.path, file.label, {}, file.problem};
    std::optional<std::string> bytes;
    if (!file.stored.empty() && size_limit(file.path) > 0) {
      if (file_size(file.stored) <= size_limit(file.path)) {
        bytes = read_bytes(file.stored);
      } else {
        added.problem = too_long(file.path);
      }
    }
    add(std::move(added), bytes, 0);
  }

  Upload upload;

 private:
  void spend(std::uint64_t bytes) {
    bytes_ += std::min<std::uint64_t>(bytes, max_upload_bytes + 1);
    if (bytes_ <= max_upload_bytes) return;
    detail::fail(ErrorCode::bad_input, "the files hold more than the limit of {} MiB",
                 max_upload_bytes >> 20);
  }

  void add_link(const Path& path) {
    if (size_limit(path) == 0 || upload.problems.size() >= most_problems) return;
    upload.problems.push_back(path.filename().string() + " is a link, and links are not followed");
  }

  void count_file() {
    if (++files_ <= max_upload_files) return;
    detail::fail(ErrorCode::bad_input, "there are more files than the limit of {}",
                 max_upload_files);
  }

  void add(UploadedFile file, const std::optional<std::string>& bytes, int nesting) {
    if (nesting == 0) count_file();
    if (bytes && is_archive(file.path)) {
      if (nesting > 0) spend(bytes->size());
      if (add_archive(file, *bytes, nesting + 1)) return;
    } else if (bytes) {
      spend(bytes->size());
      try {
        file.text = decode_text(Path(file.path).filename().string(), *bytes);
      } catch (const Error& error) {
        file.problem = error.what();
      }
    }
    if (is_archive(file.path) && !file.problem.empty()) upload.problems.push_back(file.problem);
    if (is_packed_in_another_way(file.path) && upload.problems.size() < most_problems) {
      upload.problems.push_back(Path(file.path).filename().string() +
                                " cannot be unpacked: only .zip and .tar archives can");
    }
    upload.files.push_back(std::move(file));
  }

  /// An archive that is damaged or too large gives none of its files, and gets a `problem`.
  bool add_archive(UploadedFile& file, const std::string& bytes, int nesting) {
    const std::size_t files_before = upload.files.size();
    const std::string name = Path(file.path).filename().string();
    try {
      if (nesting > max_archive_nesting) {
        detail::fail(ErrorCode::bad_input, "archives may be nested only {} deep",
                     max_archive_nesting);
      }
      ArchiveReader archive(name, bytes);
      while (const auto entry = archive.next()) {
        count_file();
        spend(entry->cost_to_skip);
        if (entry->type != EntryType::folder && !is_left_out(entry->path)) {
          add_entry(archive, *entry, file, nesting);
        }
      }
      return upload.files.size() > files_before;
    } catch (const Error& error) {
      if (nesting > 1 && (bytes_ > max_upload_bytes || files_ > max_upload_files)) throw;
      upload.files.resize(files_before);
      const std::string cause = error.what();
      file.problem = cause.starts_with(name) ? cause : name + " is not unpacked: " + cause;
      return false;
    }
  }

  void add_entry(ArchiveReader& archive, const ArchiveReader::Entry& entry,
                 const UploadedFile& parent, int nesting) {
    UploadedFile file{parent.path + '/' + entry.path, parent.label + '/' + entry.path};
    std::optional<std::string> bytes;
    if (entry.type == EntryType::link) return add_link(entry.path);
    if (const std::size_t most = size_limit(entry.path); most > 0) {
      bytes = archive.read(most);
      if (!bytes) {
        spend(most);
        file.problem = too_long(entry.path);
      }
    }
    add(std::move(file), bytes, nesting);
  }

  std::size_t files_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace

std::vector<StoredFile> list_folder(const Path& folder) {
  std::vector<StoredFile> files;
  add_folder(folder, {}, files);
  sort_by_path(files);
  return files;
}

std::vector<StoredFile> list_archive(const Path& file, const lab::ScratchFolder& spool) {
  const Path folder = spool / boost::filesystem::unique_path();
  std::vector<StoredFile> files;
  std::uint64_t total = 0;
  std::size_t count = 0;
  ArchiveReader archive(file);
  while (const auto entry = archive.next()) {
    total += std::min(entry->cost_to_skip, max_download_bytes + 1);
    if (total > max_download_bytes || ++count > max_download_files) {
      detail::fail(ErrorCode::bad_input, "{} holds more than the limit of {} GiB or {} files",
                   file.string(), max_download_bytes >> 30, max_download_files);
    }
    if (is_left_out(entry->path)) {
      // The folder may be a student's, who needs a row, and a zip need not list its folders.
      const std::string kept = kept_part(entry->path);
      if (kept.empty() || (!files.empty() && files.back().path == kept)) continue;
      files.emplace_back(StoredFile{kept, (file / kept).string()}).is_folder = true;
      continue;
    }
    StoredFile& listed = files.emplace_back(StoredFile{entry->path, (file / entry->path).string()});
    listed.is_folder = entry->type == EntryType::folder;
    listed.is_link = entry->type == EntryType::link;
    if (entry->type != EntryType::file || size_limit(entry->path) == 0) continue;
    std::optional<std::string> bytes;
    try {
      bytes = archive.read(size_limit(entry->path));
    } catch (const Error& error) {
      listed.machine_fault = error.what();  // The student did not make this archive.
      continue;
    }
    total += bytes ? bytes->size() : size_limit(entry->path);
    if (bytes) {
      listed.stored = folder / std::to_string(count);
      write_file(listed.stored, *bytes);
    } else {
      listed.problem = too_long(entry->path);
    }
  }
  sort_by_path(files);
  return files;
}

std::string Upload::summary() const {
  constexpr std::size_t most_named = 5;
  std::string names;
  for (std::size_t at = 0; at < std::min(files.size(), most_named); ++at) {
    names += (at == 0 ? "" : ", ") + Path(files[at].path).filename().string();
  }
  if (files.size() > most_named) names += fmt::format(" and {} more", files.size() - most_named);
  return files.empty() ? "no file" : names;
}

Upload read_upload(const std::vector<StoredFile>& files) {
  UploadReader reader;
  try {
    // Archives come last, so that one that uses up the limits does not take other files with it.
    for (const bool archives : {false, true}) {
      for (const StoredFile& file : files) {
        if (is_archive(file.path) == archives) reader.add_stored(file);
      }
    }
  } catch (const Error& error) {
    if (error.code() != ErrorCode::bad_input) throw;
    reader.upload.problems.push_back(std::string("Not every file was read: ") + error.what());
  }
  return std::move(reader.upload);
}

}  // namespace pinbase::grader
