// Memory as a file, and a file as memory.
#pragma once

#include "conformance/system/files.h"

namespace bitexact {

// A file that has a path, but is on no disk.
class MemoryFile {
 public:
  MemoryFile();

  // False if there is no room.
  bool append(std::span<const uint8_t> bytes);
  // Valid in this process only.
  Path path() const;

 private:
  Descriptor file_;
};

class MappedFile {
 public:
  explicit MappedFile(const Path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::span<const uint8_t> bytes() const { return {static_cast<const uint8_t*>(start_), size_}; }

 private:
  void* start_ = nullptr;
  size_t size_;
};

}  // namespace bitexact
