// What a NAL unit of either standard is for, as far as its first bytes tell.
#pragma once

#include "codec/bits/codec.h"
#include "codec/bits/nal.h"
#include "codec/coder/sei.h"

namespace bitexact {

struct UnitKind {
  // Table 7-1 in both standards. The units of higher layers are `other`, and so is HEVC's suffix SEI.
  enum Type { delimiter, vps, sps, pps, sei, other_prefix, slice, other };

  UnitKind(const NalUnit& nal, Codec codec);
  bool is_parameter_set() const { return type >= vps && type <= pps; }
  // After the last slice of a picture, it begins an access unit: 7.4.1.2.3 in H.264, 7.4.2.4.4 in H.265.
  bool is_prefix() const { return type < slice; }

  Type type = other;
  // Of a slice:
  bool at_top_left = false;
  bool random_access = false;  // IDR or IRAP
  bool intra = false;          // that, or an I slice at the top left in H.264
};

// A fault ends `syntax` early, and is left for decoding to report.
void read_payload(const NalUnit& nal, Codec codec, const std::function<void(HeaderCoder&)>& syntax);

// None if the SEI NAL unit is broken.
std::vector<SeiMessage> sei_messages_in(const NalUnit& nal, Codec codec);

}  // namespace bitexact
