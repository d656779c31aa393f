#include "fuzz/mutator/nal_kinds.h"

#include <algorithm>

#include "codec/coder/reader.h"
#include "codec/h264/syntax/nal_unit.h"
#include "codec/h264/syntax/picture_hash.h"
#include "codec/hevc/syntax/nal_unit.h"
#include "codec/hevc/syntax/picture_hash.h"

namespace bitexact::fuzz {

int nal_unit_type(Codec codec, const NalUnit& nal) {
  return codec == Codec::h264 ? h264::type_of(nal) : hevc::type_of(nal);
}

bool is_parameter_set(Codec codec, const NalUnit& nal) {
  const int type = nal_unit_type(codec, nal);
  if (codec == Codec::h264) return type == h264::kSps || type == h264::kPps;
  return type >= hevc::VPS_NUT && type <= hevc::PPS_NUT;
}

bool is_slice(Codec codec, const NalUnit& nal) {
  const int type = nal_unit_type(codec, nal);
  if (codec == Codec::h264) return type == h264::kNonIdrSlice || type == h264::kIdrSlice;
  return type >= 0 && hevc::NalUnitHeader{type}.is_slice_segment();
}

std::vector<SeiMessage> sei_messages(Codec codec, const NalUnit& nal) {
  const int type = nal_unit_type(codec, nal);
  if (codec == Codec::h264 ? type != h264::kSei
                           : type != hevc::PREFIX_SEI_NUT && type != hevc::SUFFIX_SEI_NUT)
    return {};
  try {
    Rbsp rbsp;
    rbsp.assign(nal.bytes);
    Diagnostics diagnostics;
    Headers<Reader> c(BitReader(std::span(rbsp.bytes).subspan(codec == Codec::h264 ? 1 : 2)), diagnostics);
    std::vector<SeiMessage> messages;
    sei_rbsp(c, messages);
    return messages;
  } catch (const Error&) {
    return {};
  }
}

bool has_picture_hash(Codec codec, const NalUnit& nal) {
  try {
    return std::ranges::any_of(sei_messages(codec, nal), [&](const SeiMessage& message) {
      return codec == Codec::h264 ? h264::picture_hash_in(message).has_value()
                                  : message.payloadType == hevc::kDecodedPictureHash;
    });
  } catch (const Error&) {
    return true;  // a broken one
  }
}

}  // namespace bitexact::fuzz
