#include "codec/h264/decode/scaling.h"

#include "codec/h264/syntax/scan.h"

namespace bitexact::h264 {
namespace {

// Table 8-15, from qPI 30 on.
constexpr uint8_t kChromaQp[22] = {29, 30, 31, 32, 32, 33, 34, 34, 35, 35, 36,
                                   36, 37, 37, 37, 38, 38, 38, 39, 39, 39, 39};

// 8-315
constexpr uint8_t kNormAdjust4x4[6][3] = {{10, 16, 13}, {11, 18, 14}, {13, 20, 16},
                                          {14, 23, 18}, {16, 25, 20}, {18, 29, 23}};
// 8-318
constexpr uint8_t kNormAdjust8x8[6][6] = {{20, 18, 32, 19, 25, 24}, {22, 19, 35, 21, 28, 26},
                                          {26, 23, 42, 24, 33, 31}, {28, 25, 45, 26, 35, 33},
                                          {32, 28, 51, 30, 40, 38}, {36, 32, 58, 34, 46, 43}};
// The column of each table for a position, by i % 2 and j % 2, or by i % 4 and j % 4.
constexpr uint8_t kColumn4x4[2][2] = {{0, 2}, {2, 1}};
constexpr uint8_t kColumn8x8[4][4] = {{0, 3, 4, 3}, {3, 1, 5, 1}, {4, 5, 2, 5}, {3, 1, 5, 1}};

}  // namespace

int component_qp(const Sps& sps, const Pps& pps, int cIdx, int QPY) {
  if (cIdx == 0) return QPY;
  const int qPOffset = cIdx == 1 ? pps.chroma_qp_index_offset : pps.second_chroma_qp_index_offset;
  const int qPI = clip3(-sps.QpBdOffset(cIdx), 51, QPY + qPOffset);
  return qPI < 30 ? qPI : kChromaQp[qPI - 30];
}

LevelScale::LevelScale(const Sps& sps, const Pps& pps) {
  const ScalingMatrix matrix = scaling_matrix(sps.scaling_lists, pps.scaling_lists);
  for (int list = 0; list < 6; ++list) {
    for (int m = 0; m < 6; ++m) {
      for (int idx = 0; idx < 16; ++idx) {
        const int at = kScan4x4[0][idx];
        of_4x4_[list][m][at] = matrix[list][idx] * kNormAdjust4x4[m][kColumn4x4[at / 4 % 2][at % 2]];
      }
      for (int idx = 0; idx < 64; ++idx) {
        const int at = kScan8x8[0][idx];
        of_8x8_[list][m][at] = matrix[6 + list][idx] * kNormAdjust8x8[m][kColumn8x8[at / 8 % 4][at % 4]];
      }
    }
  }
}

}  // namespace bitexact::h264
