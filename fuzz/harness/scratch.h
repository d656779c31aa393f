// For the parsers that take a file's name.
#pragma once

#include <fstream>

#include "conformance/system/files.h"
#include "fuzz/harness/harness.h"

namespace bitexact::fuzz {

// In a folder that lasts as long as the process. There is no such file yet.
inline Path scratch_path(const char* name) {
  static const TemporaryFolder folder;
  std::filesystem::remove(folder.path() / name);
  return folder.path() / name;
}

inline Path scratch_file(const char* name, const std::string& contents) {
  Path path = scratch_path(name);
  std::ofstream(path, std::ios::binary) << contents;
  return path;
}

// Whether `read` takes the file. If not, the error must be the caller's and name it.
template <class Read>
bool takes(const Path& file, Read read) {
  const std::optional<Error> error = error_of(read);
  require(!error || (error->kind() == ErrorKind::usage &&
                     std::string_view(error->what()).starts_with(file.string())),
          "a refusal is a usage error that names the file", error ? error->what() : "");
  return !error;
}

}  // namespace bitexact::fuzz
