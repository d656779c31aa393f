// Short-term reference picture sets.
#pragma once

#include <span>
#include <vector>

#include "codec/coder/header_coder.h"

namespace bitexact::hevc {

struct ShortTermEntry {
  int delta_poc = 0;
  bool used_by_curr_pic = false;

  bool operator==(const ShortTermEntry&) const = default;
};

struct ShortTermRps {
  struct PredictedEntry {
    bool used_by_curr_pic_flag = false;
    bool use_delta_flag = true;

    bool operator==(const PredictedEntry&) const = default;
  };

  bool inter_ref_pic_set_prediction_flag = false;
  int delta_idx_minus1 = 0;
  bool delta_rps_sign = false;
  int abs_delta_rps_minus1 = 0;
  std::vector<PredictedEntry> predicted;
  // The set itself, however it is coded: the pictures before the current one, nearest first, then those
  // after.
  std::vector<ShortTermEntry> entries;

  bool operator==(const ShortTermRps&) const = default;
};

// Puts entries in the order of ShortTermRps::entries.
void sort_entries(std::vector<ShortTermEntry>& entries);

// 7.3.7. `earlier` holds the sets of the SPS before this one: all of them, if this one is in a slice header.
void st_ref_pic_set(HeaderCoder& c, ShortTermRps& rps, std::span<const ShortTermRps> earlier,
                    bool in_slice_header, int max_dec_pic_buffering_minus1);

}  // namespace bitexact::hevc
