// A file that holds an H.264 or HEVC stream, bare or in a container.
#pragma once

#include <memory>

#include "codec/bits/codec.h"
#include "codec/bits/variants.h"
#include "conformance/system/files.h"

namespace bitexact {

// The content tells which it is. The path "-" is standard input.
class StreamFile {
 public:
  explicit StreamFile(const Path& path) : file_(path) {}

  const std::string& name() const { return file_.name(); }
  bool is_at(const Path& output) const { return file_.is_at(output); }
  // Before any reading.
  bool is_container();
  // The byte stream (Annex B): of a container, every sample of its first H.264 or HEVC track.
  std::istream& stream();

 private:
  InputFile file_;
  std::unique_ptr<std::streambuf> track_;
  std::optional<std::istream> stream_;
};

// By its name: a bare stream, or a container that may hold one.
bool has_stream_extension(const Path& path);

void write_byte_stream(const Path& from, const Path& to);
void write_recoded(const Path& from, const Path& to, Variants variants);

// The byte stream as a temporary file, for programs that read no container.
class ByteStreamCopy {
 public:
  ByteStreamCopy(const Path& from, Codec codec);
  const Path& path() const { return path_; }

 private:
  TemporaryFolder folder_;
  Path path_;
};

}  // namespace bitexact
