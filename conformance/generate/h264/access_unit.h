// Coded pictures, and what the VUI, the SEI messages and the byte stream need to know of them.
#pragma once

#include <array>
#include <vector>

#include "codec/coder/sei.h"
#include "codec/h264/decode/frame.h"

namespace bitexact::h264 {

struct AccessUnit {
  Structure structure = kFrame;
  bool idr = false;
  bool second_field = false;
  bool after_gap = false;
  int64_t time = 0;           // its place in output order
  int64_t top_to_bottom = 0;  // of a frame's order counts
  PictureId frame = 0;
  std::vector<PictureId> references;  // the frames that are marked once it is decoded
  int macroblocks = 0;
  int slices = 0;
  unsigned slice_types = 0;  // a bit for each SliceType
  bool cabac = false;

  bool has_sps = false;
  std::vector<NalUnit> parameter_sets;
  std::vector<SeiMessage> timing;  // the messages that the VUI demands
  std::vector<NalUnit> units;      // all that follows those: the hash, the slices
};

// What the macroblocks of a sequence have come to.
struct Extremes {
  std::array<int, 2> vector_bits{};  // log2_max_mv_length_horizontal and _vertical
  bool vectors_stay_inside = false;  // known to, that is
};

struct Sequence {
  Sps sps;
  std::vector<AccessUnit> access_units;
  Extremes extremes;
};

// The zeros and the start code before a NAL unit.
inline constexpr int kMostFramingBytes = 24;

inline bool is_slice(const NalUnit& nal) { return type_of(nal) == kNonIdrSlice || type_of(nal) == kIdrSlice; }

}  // namespace bitexact::h264
