// The NAL unit header, and the kinds of picture that its type tells apart.
#pragma once

#include "codec/bits/nal.h"
#include "codec/coder/header_coder.h"

namespace bitexact::hevc {

// Table 7-1
enum NalUnitType : int {
  TRAIL_N = 0,
  TRAIL_R = 1,
  TSA_N = 2,
  TSA_R = 3,
  STSA_N = 4,
  STSA_R = 5,
  RADL_N = 6,
  RADL_R = 7,
  RASL_N = 8,
  RASL_R = 9,
  BLA_W_LP = 16,
  BLA_W_RADL = 17,
  BLA_N_LP = 18,
  IDR_W_RADL = 19,
  IDR_N_LP = 20,
  CRA_NUT = 21,
  VPS_NUT = 32,
  SPS_NUT = 33,
  PPS_NUT = 34,
  AUD_NUT = 35,
  EOS_NUT = 36,
  EOB_NUT = 37,
  FD_NUT = 38,
  PREFIX_SEI_NUT = 39,
  SUFFIX_SEI_NUT = 40,
};

// -1 for a NAL unit that is too short to have one.
inline int type_of(const NalUnit& nal) { return nal.bytes.size() < 2 ? -1 : nal.bytes[0] >> 1 & 63; }

// 7.4.2.4.4: SEI, and the reserved and unspecified types, that may not follow the last slice of their
// picture.
constexpr bool is_prefix(int type) {
  return type == PREFIX_SEI_NUT || (type >= 41 && type <= 44) || (type >= 48 && type <= 55);
}

struct NalUnitHeader {
  int TemporalId() const { return nuh_temporal_id_plus1 - 1; }
  bool is_slice_segment() const { return nal_unit_type <= RASL_R || is_irap(); }
  bool is_irap() const { return nal_unit_type >= BLA_W_LP && nal_unit_type <= CRA_NUT; }
  bool is_idr() const { return nal_unit_type == IDR_W_RADL || nal_unit_type == IDR_N_LP; }
  bool is_rasl() const { return nal_unit_type == RASL_N || nal_unit_type == RASL_R; }
  bool is_leading() const { return nal_unit_type >= RADL_N && nal_unit_type <= RASL_R; }
  bool is_sub_layer_non_reference() const { return nal_unit_type <= RASL_R && nal_unit_type % 2 == 0; }
  // Whether later pictures count their order from this one: prevTid0Pic in 8.3.1.
  bool anchors_poc() const { return TemporalId() == 0 && !is_leading() && !is_sub_layer_non_reference(); }

  bool operator==(const NalUnitHeader&) const = default;

  int nal_unit_type = 0;
  int nuh_layer_id = 0;
  int nuh_temporal_id_plus1 = 1;
};

// All of a NAL unit in a byte stream but its RBSP.
struct Envelope {
  NalUnitHeader header;
  Framing framing;
};

// 7.3.1.2
inline void nal_unit_header(HeaderCoder& c, NalUnitHeader& h) {
  const Clause clause(c, "7.4.2.2");
  fixed_bit(c, "forbidden_zero_bit", 0);
  c.u("nal_unit_type", 6, h.nal_unit_type);
  c.u("nuh_layer_id", 6, h.nuh_layer_id);
  const int type = h.nal_unit_type;
  const bool lowest = h.is_irap() || type == VPS_NUT || type == SPS_NUT || type == EOS_NUT || type == EOB_NUT;
  const bool switching = type >= TSA_N && type <= STSA_R && h.nuh_layer_id == 0;
  c.u("nuh_temporal_id_plus1", 3, h.nuh_temporal_id_plus1, harmless({switching ? 2 : 1, lowest ? 1 : 7}),
      {1, 7});
}

}  // namespace bitexact::hevc
