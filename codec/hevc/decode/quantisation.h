// The derivation of quantisation parameters (8.6.1).
#pragma once

#include <array>

#include "codec/hevc/decode/slice_context.h"

namespace bitexact::hevc {

// Table 8-10
inline int chroma_qp(int qPi, int ChromaArrayType) {
  static constexpr std::array<uint8_t, 14> kQpC = {29, 30, 31, 32, 33, 33, 34, 34, 35, 35, 36, 36, 37, 37};
  probe::Points<probe::kHevc, probe::Kind::clip, "QpC in 4:2:2 or 4:4:4, above 51">::reach_if(
      ChromaArrayType > 1 && qPi > 51);
  if (ChromaArrayType != 1) return std::min(qPi, 51);
  const int QpC = qPi < 30 ? qPi : qPi > 43 ? qPi - 6 : kQpC[qPi - 30];
  return probe::Table<probe::kHevc, "QpC in 4:2:0", "qPi 0..57">::read(probe::kUnsigned, QpC, qPi);
}

// Qp'Y, Qp'Cb and Qp'Cr
inline std::array<int, 3> component_qps(const SliceContext& s, int QpY, int chroma_qp_offset) {
  if (s.sps.ChromaArrayType() == 0) return {QpY + s.sps.QpBdOffset(0)};
  const auto chroma = [&](int offset, const std::array<int, 6>& list) {
    const int qPi = probe::clip<probe::kHevc, "qPi">(
        -s.sps.QpBdOffset(1), 57, QpY + offset + (chroma_qp_offset > 0 ? list[chroma_qp_offset - 1] : 0));
    return chroma_qp(qPi, s.sps.ChromaArrayType()) + s.sps.QpBdOffset(1);
  };
  return {QpY + s.sps.QpBdOffset(0),
          chroma(s.pps.pps_cb_qp_offset + s.sh.slice_cb_qp_offset, s.pps.range.cb_qp_offset_list),
          chroma(s.pps.pps_cr_qp_offset + s.sh.slice_cr_qp_offset, s.pps.range.cr_qp_offset_list)};
}

// Follows QpY through the coding units of one CTB.
class QpPredictor {
 public:
  // `previous` is QpY of the last coding unit of the CTB before.
  QpPredictor(const SliceContext& s, int previous)
      : s_(s),
        last_(s.place.starts_subset || s.place.CtbAddrInRs == s.place.SliceAddrRs ? s.sh.SliceQpY(s.pps)
                                                                                  : previous) {}

  int next(const CodingUnit& cu) {
    const int group_mask = (s_.place.size >> s_.pps.diff_cu_qp_delta_depth) - 1;
    if (((cu.x0 | cu.y0) & group_mask) == 0) {
      const int qPY_A = cu.x0 > s_.place.x ? s_.picture.blocks.at(cu.x0 - 1, cu.y0).QpY : last_;
      const int qPY_B = cu.y0 > s_.place.y ? s_.picture.blocks.at(cu.x0, cu.y0 - 1).QpY : last_;
      qPY_PRED_ = (qPY_A + qPY_B + 1) >> 1;
    }
    const int QpBdOffsetY = s_.sps.QpBdOffset(0);
    const int sum = qPY_PRED_ + cu.CuQpDeltaVal;
    probe::Points<probe::kHevc, probe::Kind::clip, "QpY, which wraps", "below|above">::reach_if(
        sum < -QpBdOffsetY || sum > 51, sum > 51);
    last_ = (sum + 52 + 2 * QpBdOffsetY) % (52 + QpBdOffsetY) - QpBdOffsetY;
    return last_;
  }

  int last() const { return last_; }

 private:
  const SliceContext& s_;
  int last_;
  int qPY_PRED_ = 0;
};

}  // namespace bitexact::hevc
