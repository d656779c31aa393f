// A file that holds an H.264 or HEVC stream, bare or in a container.
#pragma once

#include <istream>
#include <memory>
#include <optional>

#include "codec/capture.h"
#include "conformance/container/track.h"
#include "conformance/system/files.h"

namespace bitexact {

// A stream's file, and what may be spent on reading it.
struct StoredStream {
  StoredStream(Path file, const Limits& most = {}) : path(std::move(file)), limits(most) {}

  Path path;
  Limits limits;
};

// The content tells which it is. The path "-" is standard input.
class StreamFile {
 public:
  explicit StreamFile(const Path& path) : file_(path) {}

  const std::string& name() const { return file_.name(); }
  bool is_at(const Path& output) const { return file_.is_at(output); }
  // The byte stream (Annex B): of a container, every sample of its first H.264 or HEVC track.
  std::istream& stream();

  // Both may be empty, and are set before any reading.
  Tell tell;      // hears what is passed over
  Report report;  // as open_track takes it

 private:
  std::unique_ptr<std::streambuf> open_contents();

  InputFile file_;
  std::unique_ptr<std::streambuf> contents_;  // of a container
  std::optional<std::istream> stream_;
};

// By its name: a bare stream, or a container that may hold one.
bool has_stream_extension(const Path& path);
bool has_container_extension(const Path& path);
// Of those, the containers that mostly hold something else, and that edition 1 does not look for.
bool has_rare_extension(const Path& path);

void write_byte_stream(const Path& from, const Path& to);
void write_recoded(const Path& from, const Path& to, Variants variants);

// The name for a byte stream that goes with this object.
struct TemporaryStream {
  explicit TemporaryStream(Codec codec)
      : path(folder.path() / (std::string("stream") + codec_extension(codec))) {}

  TemporaryFolder folder;
  Path path;
};

// A capture from its first starting point on. Null if decoding can begin where the stream does, or nowhere.
std::shared_ptr<const TemporaryStream> trimmed_capture(const StoredStream& stream, const Tell& tell);

}  // namespace bitexact
