// The extension flags that end an SPS and a PPS, with the prefixes sps_ and pps_.
#pragma once

#include <vector>

#include "codec/coder/header_coder.h"

namespace bitexact::hevc {

struct Extensions {
  bool has_data() const {
    return multilayer_extension_flag || three_d_extension_flag || scc_extension_flag || extension_4bits != 0;
  }

  bool extension_present_flag = false;
  bool range_extension_flag = false;
  bool multilayer_extension_flag = false;
  bool three_d_extension_flag = false;
  bool scc_extension_flag = false;
  int extension_4bits = 0;
  // All that follows the range extension. Our profiles tell decoders to ignore it.
  std::vector<bool> extension_data_flag;

  bool operator==(const Extensions&) const = default;
};

// Codes the rest of the parameter set; `range_extension` codes that one structure.
template <class RangeExtension>
void extensions_and_trailing_bits(HeaderCoder& c, Extensions& e, bool in_sps,
                                  RangeExtension range_extension) {
  c.flag(in_sps ? "sps_extension_present_flag" : "pps_extension_present_flag", e.extension_present_flag);
  if (e.extension_present_flag) {
    c.flag(in_sps ? "sps_range_extension_flag" : "pps_range_extension_flag", e.range_extension_flag);
    c.flag(in_sps ? "sps_multilayer_extension_flag" : "pps_multilayer_extension_flag",
           e.multilayer_extension_flag);
    c.flag(in_sps ? "sps_3d_extension_flag" : "pps_3d_extension_flag", e.three_d_extension_flag);
    c.flag(in_sps ? "sps_scc_extension_flag" : "pps_scc_extension_flag", e.scc_extension_flag);
    c.u(in_sps ? "sps_extension_4bits" : "pps_extension_4bits", 4, e.extension_4bits,
        others_reserved(exactly(0)));
  }
  if (e.range_extension_flag) range_extension();
  if (e.has_data())
    c.extension_data(in_sps ? "sps_extension_data_flag" : "pps_extension_data_flag", e.extension_data_flag);
  rbsp_trailing_bits(c);
}

}  // namespace bitexact::hevc
