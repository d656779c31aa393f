#include "codec/hevc/syntax/scaling_list.h"

namespace bitexact::hevc {
namespace {

// Table 7-6
constexpr std::array<uint8_t, 64> kDefaultIntra = {
    16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 16, 17, 16, 17, 18, 17, 18, 18, 17, 18, 21,
    19, 20, 21, 20, 19, 21, 24, 22, 22, 24, 24, 22, 22, 24, 25, 25, 27, 30, 27, 25, 25, 29,
    31, 35, 35, 31, 29, 36, 41, 44, 41, 36, 47, 54, 54, 47, 65, 70, 65, 88, 88, 115};
constexpr std::array<uint8_t, 64> kDefaultInter = {
    16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 17, 17, 17, 17, 18, 18, 18, 18, 18, 18, 20,
    20, 20, 20, 20, 20, 20, 24, 24, 24, 24, 24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 28,
    28, 28, 28, 28, 28, 33, 33, 33, 33, 33, 41, 41, 41, 41, 54, 54, 54, 71, 71, 91};

ScalingList default_list(int sizeId, int matrixId) {
  ScalingList list;
  if (sizeId == 0)
    std::fill_n(list.coefficients.begin(), 16, 16);
  else
    list.coefficients = matrixId < 3 ? kDefaultIntra : kDefaultInter;
  for (int i = 0; i < 64; ++i)
    list.coefficients[i] = static_cast<uint8_t>(DefaultListProbe::fetch(
        probe::kUnsigned, list.coefficients[i], sizeId == 0 ? 0 : 1 + matrixId / 3, i));
  return list;
}

void explicit_list(HeaderCoder& c, ScalingList& list, int sizeId, int matrixId) {
  int nextCoef = 8;
  if (sizeId > 1) {
    c.se({"scaling_list_dc_coef_minus8", sizeId - 2, matrixId}, list.scaling_list_dc_coef_minus8, {-7, 247});
    nextCoef = list.scaling_list_dc_coef_minus8 + 8;
  }
  for (int i = 0; i < (sizeId == 0 ? 16 : 64); ++i) {
    int scaling_list_delta_coef = static_cast<int8_t>(list.coefficients[i] - nextCoef);
    c.se("scaling_list_delta_coef", scaling_list_delta_coef, {-128, 127});
    nextCoef = (nextCoef + scaling_list_delta_coef + 256) % 256;
    c.diagnostics().check({"ScalingList", sizeId, matrixId}, nextCoef, {1, 255});
    list.coefficients[i] = static_cast<uint8_t>(nextCoef);
  }
}

}  // namespace

ScalingListData default_scaling_lists() {
  ScalingListData lists;
  for (int sizeId = 0; sizeId < 4; ++sizeId)
    for (int matrixId = 0; matrixId < 6; ++matrixId) lists[sizeId][matrixId] = default_list(sizeId, matrixId);
  return lists;
}

void scaling_list_data(HeaderCoder& c, ScalingListData& lists) {
  const Clause clause(c, "7.4.5");
  for (int sizeId = 0; sizeId < 4; ++sizeId) {
    const int step = sizeId == 3 ? 3 : 1;
    for (int matrixId = 0; matrixId < 6; matrixId += step) {
      ScalingList& list = lists[sizeId][matrixId];
      c.flag({"scaling_list_pred_mode_flag", sizeId, matrixId}, list.scaling_list_pred_mode_flag);
      if (list.scaling_list_pred_mode_flag) {
        explicit_list(c, list, sizeId, matrixId);
        continue;
      }
      int& delta = list.scaling_list_pred_matrix_id_delta;
      c.ue({"scaling_list_pred_matrix_id_delta", sizeId, matrixId}, delta, {0, matrixId / step});
      const ScalingList source =
          delta == 0 ? default_list(sizeId, matrixId) : lists[sizeId][matrixId - delta * step];
      c.infer(list.scaling_list_dc_coef_minus8, source.scaling_list_dc_coef_minus8);
      c.infer(list.coefficients, source.coefficients);
    }
  }
}

}  // namespace bitexact::hevc
