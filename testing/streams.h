// The library's operations on streams that are held in memory.
#pragma once

#include <sstream>
#include <string>

#include "codec/in_memory.h"
#include "codec/picture/hash.h"

namespace bitexact::testing {

inline StreamOptions strict_options() {
  StreamOptions options;
  options.strict = true;
  return options;
}

inline std::string decoded_md5(const std::string& stream, const StreamOptions& options = {}) {
  std::istringstream input(stream);
  Md5 md5;
  decode(input, options,
         [&](const OutputPicture& picture) { write_picture(picture, [&](auto row) { md5.update(row); }); });
  return to_hex(md5.finish());
}

// Keeps a failed check from printing two whole streams.
inline bool same_bytes(const std::string& a, const std::string& b) { return a == b; }

}  // namespace bitexact::testing
