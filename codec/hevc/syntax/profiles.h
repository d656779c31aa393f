// The profiles and levels of Annex A.
#pragma once

#include <span>
#include <string>

#include "codec/hevc/syntax/tiles.h"
#include "codec/picture/output.h"

namespace bitexact::hevc {

struct Profile {
  enum Pictures { kAny, kIntraOnly, kOnePicture };

  // Table A.1 and A.3.6, in terms of the columns of Table A.2.
  bool allows_monochrome() const { return idc >= 4; }
  bool allows_range_tools() const { return max_chroma_format_idc == 3 || max_bit_depth == 16; }
  bool allows_extended_precision() const { return max_bit_depth == 16; }
  bool allows_chroma_qp_offset_lists() const { return max_chroma_format_idc >= 2; }
  bool high_throughput() const { return idc == 5; }

  // How a parameter set says that it has this profile.
  ProfileIndication indication() const;

  const char* name;
  int idc;
  int max_chroma_format_idc;
  int max_bit_depth;
  Pictures pictures = kAny;
};

std::span<const Profile> profiles();
// Null for one that is not among profiles().
const Profile* profile_of(const ProfileIndication& indication);
std::string profile_name(const ProfileIndication& indication);

// Tables A.8 and A.9
struct Level {
  int MaxDpbSize(int64_t PicSizeInSamplesY) const;
  bool holds(int64_t width, int64_t height) const;

  int idc;
  int64_t MaxLumaPs;
  int64_t MaxLumaSr;
  int MaxTileRows;
  int MaxTileCols;
  int MaxSliceSegmentsPerPicture;
  // Of the Main tier:
  int MaxCPB;
  int MaxBR;
};

std::span<const Level> levels();
const Level* level_of(int level_idc);
std::string level_name(int level_idc);
SequenceInfo sequence_info(const Sps& sps);

// Throws for a tool that we lack, and reports as a lapse each limit that the parameter sets overstep.
void check_profile_and_level(const Sps& sps, const Pps& pps, const TileLayout& tiles,
                             Diagnostics& diagnostics);

}  // namespace bitexact::hevc
