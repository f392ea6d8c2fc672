#include "grader/classroom/archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <boost/algorithm/string/case_conv.hpp>

#include "base/fail.h"
#include "text/cells.h"

namespace pinbase::grader {
namespace {

std::string label_of(archive_entry* entry) {
  const char* path = archive_entry_pathname(entry);
  std::string label;
  for (const std::string& part : split(replace_all(path != nullptr ? path : "?", "\\", "/"), '/')) {
    if (part != "." && part != "..") label += (label.empty() ? "" : "/") + part;
  }
  return label;
}

locale_t find_utf8_locale() {
  for (const char* name : {"C.UTF-8", "en_US.UTF-8"}) {
    if (locale_t found = ::newlocale(LC_CTYPE_MASK, name, nullptr)) return found;
  }
  return nullptr;  // With this, uselocale changes nothing.
}

}  // namespace

Utf8Locale::Utf8Locale() {
  static locale_t utf8 = find_utf8_locale();
  before_ = ::uselocale(utf8);
}

bool is_archive(const Path& file) {
  const Path name = boost::to_lower_copy(file.filename().string());
  if (text::among(".zip .tar .tgz", name.extension().string())) return true;
  // Canvas calls a second copy hw.tar-1.gz.
  return text::among(".gz .bz2 .xz", name.extension().string()) &&
         name.stem().extension().string().starts_with(".tar");
}

ArchiveReader::ArchiveReader(std::string name)
    : name_(std::move(name)), archive_(archive_read_new(), archive_read_free) {
  // Each further format would be more code that reads untrusted bytes outside the sandbox.
  archive_read_support_format_zip(archive_.get());
  archive_read_support_format_tar(archive_.get());
  archive_read_support_filter_gzip(archive_.get());
  archive_read_support_filter_bzip2(archive_.get());
  archive_read_support_filter_xz(archive_.get());
}

ArchiveReader::ArchiveReader(const Path& file) : ArchiveReader(file.string()) {
  check(archive_read_open_filename(archive_.get(), file.c_str(), 64 << 10));
}

ArchiveReader::ArchiveReader(std::string name, std::string_view bytes)
    : ArchiveReader(std::move(name)) {
  check(archive_read_open_memory(archive_.get(), bytes.data(), bytes.size()));
}

void ArchiveReader::check(long status) const {
  if (status >= 0) return;
  const char* cause = archive_error_string(archive_.get());
  std::string why = cause != nullptr ? first_line(cause) : "it is damaged";
  if (why.starts_with("Truncated")) why = "its end is missing, so it was not copied completely";
  detail::fail(ErrorCode::bad_input, "{} cannot be unpacked: {}", name_, why);
}

std::optional<ArchiveReader::Entry> ArchiveReader::next() {
  const Utf8Locale for_names;
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(archive_.get(), &entry);
  if (status == ARCHIVE_EOF) return std::nullopt;
  if (status != ARCHIVE_WARN) check(status);  // A warning is about a name's encoding.

  const auto type = archive_entry_filetype(entry);
  const bool is_file = type == AE_IFREG && archive_entry_hardlink(entry) == nullptr;
  const bool is_zip = archive_format(archive_.get()) == ARCHIVE_FORMAT_ZIP;
  return Entry{label_of(entry),
               is_file            ? Entry::Type::file
               : type == AE_IFDIR ? Entry::Type::folder
                                  : Entry::Type::link,
               is_zip ? 0 : static_cast<std::uint64_t>(archive_entry_size(entry))};
}

std::optional<std::string> ArchiveReader::read(std::size_t most) {
  std::string bytes;
  std::array<char, 16 << 10> block;
  while (bytes.size() <= most) {
    const la_ssize_t count = archive_read_data(archive_.get(), block.data(), block.size());
    check(count);
    if (count == 0) return bytes;
    bytes.append(block.data(), count);
  }
  return std::nullopt;
}

}  // namespace pinbase::grader
