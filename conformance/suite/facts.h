// What decoding a stream tells about it.
#pragma once

#include <string>
#include <vector>

#include "codec/stream.h"
#include "conformance/container/stream_file.h"

namespace bitexact {

struct StreamFacts {
  bool operator==(const StreamFacts&) const = default;

  // Of a stream that tells none, some format.
  PictureFormat first_format() const { return formats.empty() ? PictureFormat{16, 16} : formats.front(); }

  Codec codec = Codec::hevc;
  std::string output_md5;
  int64_t pictures = 0;                // that are output
  std::vector<PictureFormat> formats;  // after cropping; each once, in the order that they first come
  std::string profile;                 // where a stream has several, they are joined by commas
  std::string level;
};

inline PictureFormat cropped_to(PictureFormat format, const Rect& crop) {
  format.width = crop.width;
  format.height = crop.height;
  return format;
}

Codec codec_of_file(const Path& path);

// Both decode the whole stream. `watch`, if set, gets each picture too.
StreamFacts examine(std::istream& input, Codec codec, const StreamOptions& options,
                    const PictureSink& watch = {});
StreamFacts examine_file(const StoredStream& stream, const PictureSink& watch = {});

// It decodes the stream too, as far as that goes.
OpenOutput open_output_of(const StoredStream& stream, Codec codec);

}  // namespace bitexact
