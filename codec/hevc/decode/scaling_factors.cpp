#include "codec/hevc/decode/scaling_factors.h"

#include "codec/hevc/syntax/scan.h"

namespace bitexact::hevc {

ScalingFactors scaling_factors(const Sps& sps, const Pps& pps) {
  const ScalingListData& lists =
      pps.pps_scaling_list_data_present_flag ? pps.scaling_lists : sps.scaling_lists;
  ScalingFactors factors;
  for (int sizeId = 0; sizeId < 4; ++sizeId) {
    for (int matrixId = 0; matrixId < 6; ++matrixId) {
      // 32x32 chroma blocks borrow the lists of 16x16 ones.
      const ScalingList& list = lists[sizeId == 3 && matrixId % 3 != 0 ? 2 : sizeId][matrixId];
      ScalingMatrix& matrix = factors[sizeId][matrixId];
      const int log2 = sizeId == 0 ? 2 : 3;
      for (int i = 0; i < 1 << (2 * log2); ++i) {
        const ScanPosition position = kScanOrder[log2][kDiagonalScan].position[i];
        matrix.entries[position.y][position.x] = list.coefficients[i];
      }
      matrix.shift = sizeId + 2 - log2;
      matrix.dc = sizeId > 1 ? list.scaling_list_dc_coef_minus8 + 8 : list.coefficients[0];
    }
  }
  return factors;
}

}  // namespace bitexact::hevc
