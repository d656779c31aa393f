// The library's operations on streams that are held in memory.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "codec/bits/nal.h"
#include "codec/in_memory.h"
#include "codec/picture/hash.h"

namespace bitexact::testing {

inline StreamOptions strict_options() { return {.strict = true}; }

inline std::vector<OutputPicture> strictly_decoded(const std::string& stream) {
  std::istringstream input(stream);
  std::vector<OutputPicture> pictures;
  decode(input, strict_options(), [&](const OutputPicture& picture) { pictures.push_back(picture); });
  return pictures;
}

inline std::string decoded_md5(const std::string& stream, const StreamOptions& options = {}) {
  std::istringstream input(stream);
  Md5 md5;
  decode(input, options,
         [&](const OutputPicture& picture) { write_picture(picture, [&](auto row) { md5.update(row); }); });
  return to_hex(md5.finish());
}

inline std::string without_zero_words(const std::string& stream) {
  std::istringstream input(stream);
  std::ostringstream output;
  ByteStreamReader units(input);
  for (NalUnit nal; units.next(nal); write_byte_stream_nal_unit(output, nal))
    nal.bytes.resize(nal.bytes.size() - kZeroWord.size() * trailing_zero_words(nal.bytes));
  return std::move(output).str();
}

// Keeps a failed check from printing two whole streams.
inline bool same_bytes(const std::string& a, const std::string& b) { return a == b; }

}  // namespace bitexact::testing
