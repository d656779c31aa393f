// MD5 files, as md5sum, BSD's md5, OpenSSL, FFmpeg, Windows and people write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bitexact {

struct Checksum {
  bool operator==(const Checksum&) const = default;

  std::string md5;   // in lower case
  std::string file;  // that the line names, without its folder; may be empty
  int line = 0;
  std::string folder{};  // before that name, with slashes
};

// Each run of exactly 32 hexadecimal digits that no other letter or digit touches.
std::vector<std::string_view> md5s_in(std::string_view text);

// `bytes` may be in any encoding that decoded_text() takes. Comments and headings are passed over. A file
// with no MD5, or with something that is nearly one, is a usage error that gives `name`, the line and the
// cause.
std::vector<Checksum> parse_checksums(std::string_view bytes, const std::string& name);

}  // namespace bitexact
