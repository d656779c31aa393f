#include "codec/bits/nal.h"

#include <sstream>

#include "codec/bits/bit_reader.h"
#include "codec/bits/error.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

using namespace std::string_literals;

std::vector<NalUnit> split(const std::string& stream) {
  std::istringstream input(stream);
  ByteStreamReader reader(input);
  std::vector<NalUnit> units;
  for (NalUnit nal; reader.next(nal);) units.push_back(nal);
  return units;
}

TEST_CASE("a byte stream splits at start codes and keeps its zero bytes") {
  const std::string stream = "\0\0\0\0\1\x40\1\0\1\0\0\1\x42\0\0\0\1\x44\0\0"s;
  const std::vector<NalUnit> units = split(stream);
  CHECK(units == std::vector<NalUnit>{{{0x40, 1, 0, 1}, {4, 0}}, {{0x42}, {2, 0}}, {{0x44}, {3, 2}}});
  std::ostringstream output;
  for (const NalUnit& nal : units) write_byte_stream_nal_unit(output, nal);
  CHECK(output.str() == stream);
}

TEST_CASE("a start code is found wherever the reader's buffer ends") {
  for (size_t size = 65528; size < 65538; ++size) {
    const auto units = split("\0\0\1"s + std::string(size, 'x') + "\0\0\1y"s);
    REQUIRE(units.size() == 2);
    CHECK(units[0].bytes.size() == size);
  }
}

TEST_CASE("input that is no byte stream is named for what it is") {
  CHECK_THROWS_WITH(split(""), Contains("empty"));
  CHECK_THROWS_WITH(split("plain text"), Contains("start code"));
  CHECK_THROWS_WITH(split("\0\0\0\0"s), Contains("start code"));
  CHECK_THROWS_WITH(split("\0\0\0\x18"s + "ftypisom"), Contains("MP4"));
}

TEST_CASE("emulation prevention goes in and out") {
  const Bytes plain{7, 0, 0, 0, 0, 1, 0, 0, 4, 0, 0, 3, 0, 0};
  const Bytes escaped{7, 0, 0, 3, 0, 0, 3, 1, 0, 0, 4, 0, 0, 3, 3, 0, 0, 3};
  Bytes written;
  append_escaped(written, plain);
  CHECK(written == escaped);
  Rbsp rbsp;
  rbsp.assign(escaped);
  CHECK(rbsp.bytes == plain);
  CHECK(rbsp.escaped_offset(2) == 2);
  CHECK(rbsp.escaped_offset(5) == 7);
  CHECK_THROWS_AS(rbsp.assign(Bytes{7, 0, 0, 2}), Error);
  CHECK_THROWS_AS(rbsp.assign(Bytes{7, 0, 0, 3, 4}), Error);
}

TEST_CASE("Exp-Golomb codes have the values of Table 9-2") {
  const Bytes codes{0b1'010'011'0, 0b0100'0001, 0b000'10000};
  BitReader bits(codes);
  for (const uint32_t codeNum : {0, 1, 2, 3, 7}) CHECK(bits.read_exp_golomb() == codeNum);
  CHECK_FALSE(bits.more_rbsp_data());
  CHECK_THROWS_AS(bits.read(6), Error);

  const Bytes longest{0, 0, 0, 1, 0xff, 0xff, 0xff, 0xff};
  CHECK(BitReader(longest).read_exp_golomb() == 0xfffffffe);
  const Bytes too_long{0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, 0xff};
  CHECK_THROWS_AS(BitReader(too_long).read_exp_golomb(), Error);
}

}  // namespace
}  // namespace bitexact
