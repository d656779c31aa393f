#pragma once

#include <array>
#include <cstdint>

#include "codec/bits/probe.h"
#include "codec/coder/header_coder.h"

namespace bitexact::hevc {

struct ScalingList {
  bool scaling_list_pred_mode_flag = false;
  int scaling_list_pred_matrix_id_delta = 0;
  // These two hold the list whether it is sent, predicted or the default.
  int scaling_list_dc_coef_minus8 = 8;
  std::array<uint8_t, 64> coefficients{};  // in diagonal scan order

  bool operator==(const ScalingList&) const = default;
};

// By sizeId and matrixId. Of the 32x32 lists, only 0 and 3 are in use.
using ScalingListData = std::array<std::array<ScalingList, 6>, 4>;

// Tables 7-5 and 7-6
ScalingListData default_scaling_lists();
using DefaultListProbe = probe::Table<probe::kHevc, "default scaling list", "4x4|intra|inter", "i 0..63">;

// 7.3.4
void scaling_list_data(HeaderCoder& c, ScalingListData& lists);

}  // namespace bitexact::hevc
