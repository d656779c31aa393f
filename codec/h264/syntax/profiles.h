// Profiles and levels (Annex A). Decoding depends on none of their limits, so overstepping one is a lapse.
#pragma once

#include <span>

#include "codec/h264/syntax/slice_header.h"
#include "codec/picture/output.h"

namespace bitexact::h264 {

namespace tool {
enum Tool : unsigned {
  kSliceGroups = 1,  // and arbitrary slice order, and redundant slices
  kCabac = 2,
  kInter = 4,
  kBSlices = 8,
  kWeights = 16,
  kInterlace = 32,
  kHighTools = 64,  // the 8x8 transform, scaling lists, a QP offset for Cr, long level prefixes, PCM zeros
  kLossless = 128,
};
}  // namespace tool

struct Profile {
  bool has(tool::Tool wanted) const { return (tools & wanted) != 0; }

  const char* name;
  int profile_idc;
  unsigned constraint_set_flags;  // those that must be 1: bit i for constraint_set<i>_flag
  unsigned tools;
  int chroma_format_idc = 1;  // at most
  int bit_depth = 8;          // at most
};

std::span<const Profile> profiles();
// The narrowest profile that the SPS claims. One that Annex A does not define allows every tool.
const Profile& profile_of(const Sps& sps);

// Table A-1
struct Level {
  const char* name;
  int level_idc;
  int MaxMBPS;
  int MaxFS;
  int MaxDpbMbs;
  int MaxVmvR;
  int MinCR;
  int MaxMvsPer2Mb;  // 64 stands for no limit
};

std::span<const Level> levels();
// For a level_idc that Annex A does not define, the limits of the highest level.
const Level& level_of(const Sps& sps);
int MaxDpbFrames(const Sps& sps);
// The frames that the decoded picture buffer holds (C.4.1, E.2.1).
int dpb_size(const Sps& sps);

// C.4.4: if not, a decoder may drop the pictures that wait.
inline bool same_buffer(const Sps& a, const Sps& b) {
  return a.PicWidthInMbs() == b.PicWidthInMbs() && a.FrameHeightInMbs() == b.FrameHeightInMbs() &&
         dpb_size(a) == dpb_size(b);
}

SequenceInfo sequence_info(const Sps& sps);

// Reports where a slice and its parameter sets overstep their profile or level.
void check_profile_and_level(const Slice& slice, Diagnostics& diagnostics);

}  // namespace bitexact::h264
