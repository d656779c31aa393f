#include "codec/hevc/syntax/ref_pic_set.h"

#include <algorithm>
#include <cstdlib>

#include "codec/hevc/syntax/sub_layer_ordering.h"

namespace bitexact::hevc {
namespace {

constexpr Range kDeltaPocMinus1{0, 32767};

// Equations 7-61 and 7-62 shift the source set and add its own picture, keeping the order.
void predicted_set(HeaderCoder& c, ShortTermRps& rps, std::span<const ShortTermRps> earlier,
                   bool in_slice_header) {
  if (in_slice_header) c.ue("delta_idx_minus1", rps.delta_idx_minus1, {0, std::ssize(earlier) - 1});
  c.flag("delta_rps_sign", rps.delta_rps_sign);
  c.ue("abs_delta_rps_minus1", rps.abs_delta_rps_minus1, kDeltaPocMinus1);
  const int deltaRps = (rps.delta_rps_sign ? -1 : 1) * (rps.abs_delta_rps_minus1 + 1);
  const std::vector<ShortTermEntry>& source = earlier[earlier.size() - 1 - rps.delta_idx_minus1].entries;
  const int NumDeltaPocs = static_cast<int>(source.size());
  rps.predicted.resize(NumDeltaPocs + 1);
  rps.entries.clear();
  for (int j = 0; j <= NumDeltaPocs; ++j) {
    ShortTermRps::PredictedEntry& entry = rps.predicted[j];
    c.flag({"used_by_curr_pic_flag", j}, entry.used_by_curr_pic_flag);
    if (!entry.used_by_curr_pic_flag)
      c.flag({"use_delta_flag", j}, entry.use_delta_flag);
    else
      c.infer(entry.use_delta_flag, true);
    const int dPoc = deltaRps + (j < NumDeltaPocs ? source[j].delta_poc : 0);
    if (entry.use_delta_flag && dPoc != 0) rps.entries.push_back({dPoc, entry.used_by_curr_pic_flag});
  }
  sort_entries(rps.entries);
}

void explicit_entries(HeaderCoder& c, std::span<ShortTermEntry> entries, int direction) {
  int previous = 0;
  int i = 0;
  for (ShortTermEntry& entry : entries) {
    int delta_poc_minus1 = std::abs(entry.delta_poc - previous) - 1;
    c.ue({direction < 0 ? "delta_poc_s0_minus1" : "delta_poc_s1_minus1", i}, delta_poc_minus1,
         kDeltaPocMinus1);
    c.flag({direction < 0 ? "used_by_curr_pic_s0_flag" : "used_by_curr_pic_s1_flag", i++},
           entry.used_by_curr_pic);
    previous = entry.delta_poc = previous + direction * (delta_poc_minus1 + 1);
  }
}

void explicit_set(HeaderCoder& c, std::vector<ShortTermEntry>& entries, int most) {
  constexpr Range kRoom{0, kMaxDpbSize};
  auto num_negative_pics =
      std::count_if(entries.begin(), entries.end(), [](auto& e) { return e.delta_poc < 0; });
  auto num_positive_pics = std::ssize(entries) - num_negative_pics;
  c.ue("num_negative_pics", num_negative_pics, harmless({0, most}), kRoom);
  c.ue("num_positive_pics", num_positive_pics, harmless({0, std::max<int64_t>(0, most - num_negative_pics)}),
       kRoom);
  entries.resize(num_negative_pics + num_positive_pics);
  explicit_entries(c, std::span(entries).first(num_negative_pics), -1);
  explicit_entries(c, std::span(entries).last(num_positive_pics), 1);
}

}  // namespace

void sort_entries(std::vector<ShortTermEntry>& entries) {
  const auto key = [](const ShortTermEntry& e) { return std::pair(e.delta_poc > 0, std::abs(e.delta_poc)); };
  std::sort(entries.begin(), entries.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
}

void st_ref_pic_set(HeaderCoder& c, ShortTermRps& rps, std::span<const ShortTermRps> earlier,
                    bool in_slice_header, int max_dec_pic_buffering_minus1) {
  const Clause clause(c, "7.4.8");
  if (!earlier.empty()) c.flag("inter_ref_pic_set_prediction_flag", rps.inter_ref_pic_set_prediction_flag);
  if (rps.inter_ref_pic_set_prediction_flag)
    predicted_set(c, rps, earlier, in_slice_header);
  else
    explicit_set(c, rps.entries, max_dec_pic_buffering_minus1);
  c.diagnostics().check("NumDeltaPocs", std::ssize(rps.entries), {0, kMaxDpbSize});
}

}  // namespace bitexact::hevc
