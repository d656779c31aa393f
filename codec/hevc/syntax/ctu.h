// The record of one coding tree unit. Its trees are flat lists in coding order, so that a record is reused
// without allocation, and the records of several blocks can be joined by appending.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "codec/hevc/syntax/ctb_place.h"
#include "codec/picture/picture.h"

namespace bitexact::hevc {

enum SaoType : uint8_t { kSaoOff, kSaoBand, kSaoEdge };

struct SaoParameters {
  uint8_t SaoTypeIdx = kSaoOff;
  uint8_t sao_band_position = 0;
  uint8_t SaoEoClass = 0;
  std::array<int8_t, 4> offsets{};  // with their signs, before scaling

  bool operator==(const SaoParameters&) const = default;
};

struct Sao {
  bool sao_merge_left_flag = false;
  bool sao_merge_up_flag = false;
  std::array<SaoParameters, 3> components{};

  bool operator==(const Sao&) const = default;
};

struct MotionVector {
  int16_t x = 0;
  int16_t y = 0;

  bool operator==(const MotionVector&) const = default;
};

enum PredMode : uint8_t { MODE_INTER, MODE_INTRA, MODE_SKIP };
// Table 7-10
enum PartMode : uint8_t {
  PART_2Nx2N,
  PART_2NxN,
  PART_Nx2N,
  PART_NxN,
  PART_2NxnU,
  PART_2NxnD,
  PART_nLx2N,
  PART_nRx2N
};
// Table 7-11
enum InterPredIdc : uint8_t { PRED_L0, PRED_L1, PRED_BI };
// Table 8-1
enum IntraMode : uint8_t {
  INTRA_PLANAR = 0,
  INTRA_DC = 1,
  kIntraHorizontal = 10,
  kIntraVertical = 26,
  kIntraModes = 35
};

struct PredictionUnit {
  bool uses_list(int X) const { return inter_pred_idc == X || inter_pred_idc == PRED_BI; }
  bool operator==(const PredictionUnit&) const = default;

  bool merge_flag = false;
  uint8_t merge_idx = 0;
  uint8_t inter_pred_idc = PRED_L0;
  std::array<uint8_t, 2> ref_idx{};
  std::array<bool, 2> mvp_flag{};
  std::array<MotionVector, 2> mvd{};
};

struct CodingUnit {
  bool intra() const { return CuPredMode == MODE_INTRA; }
  Rect area() const { return {x0, y0, 1 << log2CbSize, 1 << log2CbSize}; }
  int partitions() const { return part_mode == PART_2Nx2N ? 1 : part_mode == PART_NxN ? 4 : 2; }
  // In luma samples of the picture.
  Rect partition(int partIdx) const;
  // 8.4.2 and 8.4.3: the mode of a block at a luma location, given relative to the coding unit.
  int intra_mode(int cIdx, int dx, int dy, int ChromaArrayType) const;
  // Which of an intra coding unit's partitions holds such a location.
  int intra_partition(int dx, int dy) const {
    return part_mode == PART_NxN ? (dx >> (log2CbSize - 1)) + 2 * (dy >> (log2CbSize - 1)) : 0;
  }

  bool operator==(const CodingUnit&) const = default;

  int x0 = 0;
  int y0 = 0;
  uint8_t log2CbSize = 0;
  bool cu_transquant_bypass_flag = false;
  uint8_t CuPredMode = MODE_INTER;
  uint8_t part_mode = PART_2Nx2N;
  bool pcm_flag = false;
  bool rqt_root_cbf = false;  // whether it has a transform tree, also where the flag is absent
  // The values in force at the end of the coding unit, whether it or an earlier one sent them.
  int8_t CuQpDeltaVal = 0;
  uint8_t chroma_qp_offset = 0;  // 0 for none, else cu_chroma_qp_offset_idx + 1
  std::array<uint8_t, 4> IntraPredModeY{};
  std::array<uint8_t, 4> intra_chroma_pred_mode{};
  std::array<PredictionUnit, 4> prediction_units{};
};

// A node of a transform tree; its children follow it. A leaf is a transform unit.
struct TransformNode {
  bool any_cbf_chroma() const { return cbf_chroma != decltype(cbf_chroma){}; }
  // Four 4x4 luma blocks share their subsampled chroma blocks, which come with the last of them.
  bool shares_chroma(int ChromaArrayType) const { return log2TrafoSize == 2 && ChromaArrayType != 3; }
  bool carries_chroma(int ChromaArrayType) const {
    return ChromaArrayType != 0 && (!shares_chroma(ChromaArrayType) || (dx & dy & 4) != 0);
  }
  int log2TrafoSizeC(int ChromaArrayType) const {
    return log2TrafoSize - (log2TrafoSize > 2 && ChromaArrayType != 3);
  }

  bool operator==(const TransformNode&) const = default;

  uint8_t dx = 0;  // in luma samples from the coding unit's corner
  uint8_t dy = 0;
  uint8_t log2TrafoSize = 0;
  bool split_transform_flag = false;
  bool cbf_luma = false;
  // By cIdx - 1, then the upper and lower square of 4:2:2. A leaf that shares its chroma has its parent's.
  std::array<std::array<bool, 2>, 2> cbf_chroma{};
  std::array<int8_t, 2> ResScaleVal{};
};

// A level that is not 0.
struct Coefficient {
  uint16_t scan_position = 0;  // 16 times the sub-block's place in the scan, plus the place within it
  uint8_t x = 0;
  uint8_t y = 0;
  int32_t level = 0;

  bool operator==(const Coefficient&) const = default;
};

// One for each cbf that is 1 in a transform unit.
struct ResidualBlock {
  bool transform_skip_flag = false;
  bool explicit_rdpcm_flag = false;
  bool explicit_rdpcm_dir_flag = false;
  uint16_t coefficients = 0;  // how many it has, from the last in scan order to the first

  bool operator==(const ResidualBlock&) const = default;
};

struct CodingTree {
  // Keeps room for the largest tree, so that adding a coding unit or a node moves no other.
  void clear();
  void append(const CodingTree& other);

  bool operator==(const CodingTree&) const = default;

  std::vector<CodingUnit> coding_units;
  std::vector<TransformNode> transform_nodes;
  std::vector<ResidualBlock> residual_blocks;
  std::vector<Coefficient> coefficients;
  std::vector<uint16_t> pcm_samples;
};

// How far a walk has come in each list of a CodingTree.
struct TreeCursor {
  size_t coding_unit = 0;
  size_t transform_node = 0;
  size_t residual_block = 0;
  size_t coefficient = 0;
  size_t pcm_sample = 0;
};

struct CodingTreeUnit {
  CtbPlace place;  // follows from the headers
  Sao sao;
  CodingTree tree;
  bool end_of_slice_segment_flag = false;
};

}  // namespace bitexact::hevc
