// Checksum files. What is read must survive being written as md5sum writes it.
#include "conformance/suite/checksums.h"

#include <algorithm>

#include "fuzz/harness/scratch.h"

using namespace bitexact;
using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::vector<Checksum> checksums;
  if (!takes("a.md5", [&] {
        checksums = parse_checksums({reinterpret_cast<const char*>(data), size}, "a.md5");
      }))
    return 0;
  std::string plain;
  for (const Checksum& checksum : checksums) {
    require(
        checksum.md5.size() == 32 && checksum.md5.find_first_not_of("0123456789abcdef") == std::string::npos,
        "an MD5 has 32 digits in lower case");
    require(checksum.file.find('/') == std::string::npos, "a file's name has no folder");
    plain += checksum.md5 + "  a.yuv\n";
  }
  require_success("a plain checksum file can be read", [&] {
    require(
        std::ranges::equal(checksums, parse_checksums(plain, "b.md5"), {}, &Checksum::md5, &Checksum::md5),
        "a checksum file keeps its sums");
  });
  return 0;
}
