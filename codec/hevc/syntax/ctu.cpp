#include "codec/hevc/syntax/ctu.h"

#include "codec/bits/probe.h"

namespace bitexact::hevc {
namespace {

// 7.3.8.5, in quarters of the coding block.
constexpr Rect kPartitions[8][4] = {
    {{0, 0, 4, 4}},
    {{0, 0, 4, 2}, {0, 2, 4, 2}},
    {{0, 0, 2, 4}, {2, 0, 2, 4}},
    {{0, 0, 2, 2}, {2, 0, 2, 2}, {0, 2, 2, 2}, {2, 2, 2, 2}},
    {{0, 0, 4, 1}, {0, 1, 4, 3}},
    {{0, 0, 4, 3}, {0, 3, 4, 1}},
    {{0, 0, 1, 4}, {1, 0, 3, 4}},
    {{0, 0, 3, 4}, {3, 0, 1, 4}},
};

// Table 8-2
constexpr std::array<uint8_t, 4> kChromaModes = {INTRA_PLANAR, kIntraVertical, kIntraHorizontal, INTRA_DC};

// Table 8-3
constexpr std::array<uint8_t, kIntraModes> kMode422 = {0,  1,  2,  2,  2,  2,  3,  5,  7,  8,  10, 12,
                                                       13, 15, 17, 18, 19, 20, 21, 22, 23, 23, 24, 24,
                                                       25, 25, 26, 27, 27, 28, 28, 29, 29, 30, 31};

template <class T>
void append_to(std::vector<T>& list, const std::vector<T>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

}  // namespace

Rect CodingUnit::partition(int partIdx) const {
  const Rect& quarters = kPartitions[part_mode][partIdx];
  const int shift = log2CbSize - 2;
  return {x0 + (quarters.x << shift), y0 + (quarters.y << shift), quarters.width << shift,
          quarters.height << shift};
}

int CodingUnit::intra_mode(int cIdx, int dx, int dy, int ChromaArrayType) const {
  const int partIdx = cIdx == 0 || ChromaArrayType == 3 ? intra_partition(dx, dy) : 0;
  const int luma = IntraPredModeY[partIdx];
  if (cIdx == 0) return luma;
  const int choice = intra_chroma_pred_mode[partIdx];
  using probe::kHevc, probe::Table;
  constexpr probe::Values kModes{0, kIntraModes - 1};
  int modeIdx = luma;
  if (choice < 4) {
    const bool taken = kChromaModes[choice] == luma;
    modeIdx = Table<kHevc, "modeIdx of chroma", "intra_chroma_pred_mode 0..3",
                    "other than luma's|equal to luma's">::read(kModes, taken ? 34 : kChromaModes[choice],
                                                               choice, taken);
  }
  if (ChromaArrayType != 2) return modeIdx;
  return Table<kHevc, "IntraPredModeC in 4:2:2", "modeIdx 0..34">::read(kModes, kMode422[modeIdx], modeIdx);
}

void CodingTree::clear() {
  coding_units.clear();
  transform_nodes.clear();
  residual_blocks.clear();
  coefficients.clear();
  pcm_samples.clear();
  coding_units.reserve(64);
  transform_nodes.reserve(1 + 4 + 16 + 64 + 256);
}

void CodingTree::append(const CodingTree& other) {
  append_to(coding_units, other.coding_units);
  append_to(transform_nodes, other.transform_nodes);
  append_to(residual_blocks, other.residual_blocks);
  append_to(coefficients, other.coefficients);
  append_to(pcm_samples, other.pcm_samples);
}

}  // namespace bitexact::hevc
