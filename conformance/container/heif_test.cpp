#include "conformance/container/heif.h"

#include "codec/bits/error.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

std::string big_endian_text(size_t value, int bytes) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(value >> (8 * bytes));
  return text;
}

std::string heif_box(const std::string& type, const std::string& contents) {
  return big_endian_text(8 + contents.size(), 4) + type + contents;
}

// A grid, item 1, of the items 3 and 2. Item 2 has two extents in the idat box, and item 3 one in the file.
std::string heif_grid() {
  const auto n = big_endian_text;
  const std::string start = heif_box("ftyp", "heic") + heif_box("mdat", n(2, 4) + "T3");
  const std::string configuration =
      n(1, 1) + std::string(20, 'x') + n(3, 1) + n(1, 1) + n(33, 1) + n(1, 2) + n(3, 2) + "SPS";
  const std::string locations = n(1 << 24, 4) + n(0x4400, 2) + n(2, 2) +  //
                                n(2, 2) + n(1, 2) + n(0, 2) + n(2, 2) + n(2, 4) + n(4, 4) + n(0, 4) +
                                n(2, 4) +  //
                                n(3, 2) + n(0, 2) + n(0, 2) + n(1, 2) + n(20, 4) + n(6, 4);
  const std::string map =
      n(0, 4) + n(2, 4) + n(2, 2) + n(2, 1) + n(0x0182, 2) + n(3, 2) + n(1, 1) + n(0x82, 1);
  return start +
         heif_box(
             "meta",
             n(0, 4) + heif_box("pitm", n(1, 6)) + heif_box("iloc", locations) +
                 heif_box("iref", n(0, 4) + heif_box("dimg", n(1, 2) + n(2, 2) + n(3, 2) + n(2, 2))) +
                 heif_box("iprp", heif_box("ipco", heif_box("ispe", "") + heif_box("hvcC", configuration)) +
                                      heif_box("ipma", map)) +
                 heif_box("idat", "T2" + n(2, 4)));
}

TEST_CASE("a HEIF grid gives its images in their order, each behind its parameter sets") {
  const std::string code = big_endian_text(1, 4);
  CHECK(is_heif_still(heif_grid()));
  CHECK(heif_byte_stream(heif_grid()) == code + "SPS" + code + "T3" + code + "SPS" + code + "T2");
}

TEST_CASE("a HEIF file that is cut short is refused, and no change of a byte does worse") {
  const std::string file = heif_grid();
  for (size_t at = 0; at < file.size(); ++at) {
    CHECK_THROWS_AS(heif_byte_stream(file.substr(0, at)), Error);
    for (const char value : {'\0', '\1', '\x7f', '\xff'}) {
      std::string changed = file;
      changed[at] = value;
      try {
        const size_t size = heif_byte_stream(changed).size();
        CHECK(size < 4 * file.size());
      } catch (const Error& error) {
        CHECK(error.kind() != ErrorKind::usage);
      }
    }
  }
}

}  // namespace
}  // namespace bitexact
