#include "conformance/system/md5.h"

#include "codec/picture/hash.h"

namespace bitexact {

std::string md5_of(std::string_view bytes) {
  Md5 md5;
  md5.update({reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()});
  return to_hex(md5.finish());
}

std::string md5_of_file(const Path& path) {
  Md5 md5;
  InputFile(path).read_all([&](auto bytes) { md5.update(bytes); });
  return to_hex(md5.finish());
}

}  // namespace bitexact
