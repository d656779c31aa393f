#include "codec/unit_kind.h"

#include "codec/coder/reader.h"
#include "codec/h264/syntax/nal_unit.h"
#include "codec/hevc/syntax/nal_unit.h"

namespace bitexact {
namespace {

UnitKind::Type h264_unit_type(int type) {
  switch (type) {
    case h264::kNonIdrSlice:
    case h264::kPartitionA:
    case h264::kIdrSlice: return UnitKind::slice;
    case h264::kSei: return UnitKind::sei;
    case h264::kSps: return UnitKind::sps;
    case h264::kPps: return UnitKind::pps;
    case h264::kAccessUnitDelimiter: return UnitKind::delimiter;
    default: return type >= h264::kSpsExtension && type <= 18 ? UnitKind::other_prefix : UnitKind::other;
  }
}

UnitKind::Type hevc_unit_type(int type) {
  switch (type) {
    case hevc::VPS_NUT: return UnitKind::vps;
    case hevc::SPS_NUT: return UnitKind::sps;
    case hevc::PPS_NUT: return UnitKind::pps;
    case hevc::AUD_NUT: return UnitKind::delimiter;
    case hevc::PREFIX_SEI_NUT: return UnitKind::sei;
    default:
      if (hevc::NalUnitHeader{type}.is_slice_segment()) return UnitKind::slice;
      return hevc::is_prefix(type) ? UnitKind::other_prefix : UnitKind::other;
  }
}

}  // namespace

UnitKind::UnitKind(const NalUnit& nal, Codec codec) {
  const Bytes& bytes = nal.bytes;
  if (bytes.size() < 2) return;
  if (codec == Codec::h264) {
    type = h264_unit_type(h264::type_of(nal));
    if (type != slice) return;
    random_access = h264::type_of(nal) == h264::kIdrSlice;
    // As ue(v), a first_mb_in_slice of 0 is the bit 1, and the slice_type of an I slice is 011 or 0001000.
    at_top_left = bytes[1] >> 7 == 1;
    intra = random_access || bytes[1] >> 4 == 0b1'011 || bytes[1] == 0b1'0001000;
  } else if (const int nuh_layer_id = (bytes[0] & 1) << 5 | bytes[1] >> 3; nuh_layer_id == 0) {
    type = hevc_unit_type(hevc::type_of(nal));
    at_top_left = type == slice && bytes.size() > 2 && bytes[2] >> 7 == 1;  // first_slice_segment_in_pic_flag
    intra = random_access = hevc::NalUnitHeader{hevc::type_of(nal)}.is_irap();
  }
}

void read_payload(const NalUnit& nal, Codec codec, const std::function<void(HeaderCoder&)>& syntax) {
  try {
    Rbsp rbsp;
    rbsp.assign(nal.bytes);
    Diagnostics diagnostics;
    Headers<ObservedReader> c(BitReader(std::span(rbsp.bytes).subspan(codec == Codec::hevc ? 2 : 1)),
                              diagnostics);
    syntax(c);
  } catch (const Error&) {
    return;
  }
}

std::vector<SeiMessage> sei_messages_in(const NalUnit& nal, Codec codec) {
  std::vector<SeiMessage> messages;
  read_payload(nal, codec, [&](HeaderCoder& c) {
    std::vector<SeiMessage> whole;
    sei_rbsp(c, whole);
    messages = std::move(whole);
  });
  return messages;
}

}  // namespace bitexact
