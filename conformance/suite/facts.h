// What decoding a stream tells about it.
#pragma once

#include <string>
#include <vector>

#include "codec/stream.h"
#include "conformance/system/files.h"

namespace bitexact {

struct StreamFacts {
  bool operator==(const StreamFacts&) const = default;

  Codec codec = Codec::hevc;
  std::string output_md5;
  int64_t pictures = 0;                // that are output
  std::vector<PictureFormat> formats;  // after cropping; each once, in the order that they first come
  std::string profile;                 // where a stream has several, they are joined by commas
  std::string level;
};

Codec codec_of_file(const Path& path);

// Both decode the whole stream. `watch`, if set, gets each picture too.
StreamFacts examine(std::istream& input, Codec codec, const StreamOptions& options,
                    const PictureSink& watch = {});
StreamFacts examine_file(const Path& path, const PictureSink& watch = {});

}  // namespace bitexact
