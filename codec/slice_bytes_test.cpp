#include "codec/slice_bytes.h"

#include "testing/catch.h"

namespace bitexact {
namespace {

TEST_CASE("Slice bytes leave out other NAL units and cabac_zero_words") {
  CHECK(slice_bytes(Codec::h264, {{0x65, 0, 0, 3, 0x80, 0, 0, 3, 0, 0, 3}, {}}) == 5);
  CHECK(slice_bytes(Codec::h264, {{0x06, 0x80}, {}}) == 0);
  CHECK(slice_bytes(Codec::hevc, {{0x28, 1, 0x80, 0, 0, 3}, {}}) == 3);
  CHECK(slice_bytes(Codec::hevc, {{0x50, 1, 0x80}, {}}) == 0);
}

}  // namespace
}  // namespace bitexact
