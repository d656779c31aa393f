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

using NormAdjust4x4Probe = probe::Table<probe::kH264, "normAdjust4x4", "m 0..5", "column 0..2">;
using NormAdjust8x8Probe = probe::Table<probe::kH264, "normAdjust8x8", "m 0..5", "column 0..5">;

int column_4x4(int place) { return kColumn4x4[place / 4 % 2][place % 2]; }
int column_8x8(int place) { return kColumn8x8[place / 8 % 4][place % 4]; }

}  // namespace

int component_qp(const Sps& sps, const Pps& pps, int cIdx, int QPY) {
  if (cIdx == 0) return QPY;
  const int qPOffset = cIdx == 1 ? pps.chroma_qp_index_offset : pps.second_chroma_qp_index_offset;
  const int qPI = probe::clip<probe::kH264, "qPI">(-sps.QpBdOffset(cIdx), 51, QPY + qPOffset);
  return probe::Table<probe::kH264, "QPC", "qPI 0..51">::read({0, 51}, qPI < 30 ? qPI : kChromaQp[qPI - 30],
                                                              qPI);
}

LevelScale::LevelScale(const Sps& sps, const Pps& pps) {
  const ScalingMatrix matrix = scaling_matrix(sps.scaling_lists, pps.scaling_lists);
  for (size_t i = 0; probe::kOn && i < matrix.size(); ++i)
    is_default_[i] = matrix[i] == default_scaling_list(i);
  for (int list = 0; list < 6; ++list) {
    for (int m = 0; m < 6; ++m) {
      for (int idx = 0; idx < 16; ++idx) {
        const int at = kScan4x4[0][idx];
        of_4x4_[list][m][at] =
            matrix[list][idx] *
            NormAdjust4x4Probe::fetch(probe::kUnsigned, kNormAdjust4x4[m][column_4x4(at)], m, column_4x4(at));
      }
      for (int idx = 0; idx < 64; ++idx) {
        const int at = kScan8x8[0][idx];
        of_8x8_[list][m][at] =
            matrix[6 + list][idx] *
            NormAdjust8x8Probe::fetch(probe::kUnsigned, kNormAdjust8x8[m][column_8x8(at)], m, column_8x8(at));
      }
    }
  }
}

void LevelScale::reach(int size, bool inter, int iYCbCr, int qP, int place) const {
  const bool large = size == 8;
  const int list = large ? 6 + 2 * iYCbCr + inter : 3 * inter + iYCbCr;
  const uint8_t* scan = large ? kScan8x8[0] : kScan4x4[0];
  DefaultListProbe::reach_if(is_default_[list], default_list_of(list),
                             std::find(scan, scan + size * size, place) - scan);
  large ? NormAdjust8x8Probe::reach(qP % 6, column_8x8(place))
        : NormAdjust4x4Probe::reach(qP % 6, column_4x4(place));
  probe::Modes<probe::kH264, "scaling", "4x4|8x8", "qP 0..87">::reach(large, qP);
}

}  // namespace bitexact::h264
