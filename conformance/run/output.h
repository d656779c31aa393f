// What becomes of a decoder's output as it flows.
#pragma once

#include <set>
#include <string>

#include "codec/picture/hash.h"
#include "conformance/run/conversion.h"
#include "conformance/system/platform.h"

namespace bitexact {

// Hashes pictures in the standard layout, and may keep the bytes that came.
class PictureOutput {
 public:
  // `shapes` are as LayoutReader takes them.
  PictureOutput(const OutputLayout& layout, std::vector<FrameShape> shapes);

  // Before any bytes come. They are dropped if they prove too many for memory, or for the disk.
  void keep_in_memory();
  void keep_in(const Path& file);

  void add(std::span<const uint8_t> bytes);

  uint64_t size() const { return size_; }
  // Whether the MD5 accounts for all that came.
  bool is_whole() const { return reader_.lost_nothing(); }
  // Once, at the end.
  std::string finish_md5() { return to_hex(md5_.finish()); }
  // A seekable file, or empty if the bytes were not kept.
  Path kept() const { return kept_path_; }

 private:
  LayoutReader reader_;
  Md5 md5_;
  uint64_t size_ = 0;
  Path kept_path_;
  std::optional<platform::MemoryFile> memory_;
  Descriptor disk_;
};

// Finds the MD5 that a decoder prints among its other text.
class PrintedMd5 {
 public:
  // With a `marker`, only the first MD5 after it in a line counts. None counts in the name of the `input`.
  PrintedMd5(std::string marker, Path input) : marker_(std::move(marker)), input_(std::move(input)) {}

  void add_line(std::string_view line);
  // Two at most.
  const std::set<std::string>& different() const { return different_; }

 private:
  std::string marker_;
  Path input_;
  std::set<std::string> different_;
};

}  // namespace bitexact
