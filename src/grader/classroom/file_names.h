#pragma once

#include <string>

#include "grader/sandbox/submission.h"

/// What the name and the folder of a student's file say about it.
namespace pinbase::grader {

/// The same for all versions of a file: STEM.cpp for a source, and STEM.h for a header. Empty for
/// any other file.
std::string version_key(const Path& file);

bool is_source_key(const std::string& key);

/// Whether a student's file is the wanted one, perhaps with a name such as Buf-1.cpp.txt for buf.C.
bool is_version_of(const Path& file, const Path& wanted);

/// The folders of a build, and those of the kit that are not the student's to change.
bool is_in_build_folder(const Path& file);

/// Whether `copy` is beside `file`, with a name such as lru-1.h for lru.h.
bool is_numbered_copy(const Path& copy, const Path& file);

/// Whether `other` is in a sub-folder, such as old/, of the folder that has `file`. An archive that
/// was handed in beside `file` is no such folder.
bool is_backup(const Path& other, const Path& file);

}  // namespace pinbase::grader
