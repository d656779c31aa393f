// The NAL unit header.
#pragma once

#include "codec/bits/nal.h"
#include "codec/coder/header_coder.h"

namespace bitexact::h264 {

// Table 7-1
enum NalUnitType : int {
  kNonIdrSlice = 1,
  kPartitionA = 2,
  kPartitionB = 3,
  kPartitionC = 4,
  kIdrSlice = 5,
  kSei = 6,
  kSps = 7,
  kPps = 8,
  kAccessUnitDelimiter = 9,
  kEndOfSequence = 10,
  kEndOfStream = 11,
  kFillerData = 12,
  kSpsExtension = 13,
  kPrefix = 14,
  kSubsetSps = 15,
  kSliceExtension = 20,
};

// -1 for a NAL unit that is too short to have one.
inline int type_of(const NalUnit& nal) { return nal.bytes.empty() ? -1 : nal.bytes[0] & 31; }

struct NalHeader {
  int nal_ref_idc = 0;
  int nal_unit_type = 0;
  Framing framing = {};

  bool operator==(const NalHeader&) const = default;
};

// 7.3.1
inline void nal_unit_header(HeaderCoder& c, NalHeader& nal) {
  const Clause clause(c, "7.4.1");
  fixed_bit(c, "forbidden_zero_bit", 0);
  c.u("nal_ref_idc", 2, nal.nal_ref_idc);
  c.u("nal_unit_type", 5, nal.nal_unit_type);
  const int type = nal.nal_unit_type;
  if (type == kIdrSlice) c.diagnostics().check("nal_ref_idc", nal.nal_ref_idc, {1, 3});
  if (type == kSps || type == kPps) c.diagnostics().check("nal_ref_idc", nal.nal_ref_idc, harmless({1, 3}));
  if (type == kSei || (type >= kAccessUnitDelimiter && type <= kFillerData))
    c.diagnostics().check("nal_ref_idc", nal.nal_ref_idc, harmless(exactly(0)));
}

}  // namespace bitexact::h264
