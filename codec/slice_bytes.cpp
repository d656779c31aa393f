#include "codec/slice_bytes.h"

#include "codec/hevc/syntax/nal_unit.h"

namespace bitexact {
namespace {

bool is_base_slice(Codec codec, int first, int second) {
  if (codec == Codec::h264) return (first & 31) >= 1 && (first & 31) <= 5;
  const hevc::NalUnitHeader header{first >> 1 & 63, (first & 1) << 5 | second >> 3};
  return header.is_slice_segment() && header.nuh_layer_id == 0;
}

}  // namespace

int64_t slice_bytes(Codec codec, const NalUnit& nal) {
  const Bytes& bytes = nal.bytes;
  if (bytes.size() < 2 || !is_base_slice(codec, bytes[0], bytes[1])) return 0;
  return static_cast<int64_t>(bytes.size() - kZeroWord.size() * trailing_zero_words(bytes));
}

}  // namespace bitexact
