// Each corner has the name of the directed stream that is built for it.
#include "conformance/coverage/hevc/counters.h"

namespace bitexact::hevc {
namespace {

template <probe::Text name>
using Corner = probe::Corner<probe::kHevc, name>;

// Whether a long-term picture with order count bits other than 0 comes from the SPS, and so first among the
// long-term pictures of a list that is not modified.
bool takes_long_term_from_sps(const PictureHeader& header) {
  const auto used = std::find_if(header.long_term.begin(), header.long_term.end(),
                                 [](const LongTermEntry& entry) { return entry.used_by_curr_pic_lt_flag; });
  return used - header.long_term.begin() < header.num_long_term_sps && used->poc_lsb_lt != 0;
}

bool has_own_32x32_lists(const Sps& sps, const Pps& pps) {
  const auto& lists = (pps.pps_scaling_list_data_present_flag ? pps.scaling_lists : sps.scaling_lists)[3];
  return sps.scaling_list_enabled_flag && lists[0].scaling_list_pred_mode_flag &&
         lists[3].scaling_list_pred_mode_flag && lists[0].coefficients != lists[3].coefficients &&
         lists[0].scaling_list_dc_coef_minus8 != lists[3].scaling_list_dc_coef_minus8;
}

class Corners final : public Listener {
 public:
  explicit Corners(Decoder& decoder) : decoder_(decoder) {}

  void vps(const Envelope& /*nal*/, const Vps& vps) override {
    has_layers_ = has_layers_ || vps.vps_max_layers_minus1 > 0;
  }
  void other(const NalUnitHeader& header, const NalUnit& /*nal*/) override {
    Corner<"higher-layers">::reach_if(has_layers_ && header.nuh_layer_id > 0);
  }

  void begin_slice_segment(const SliceSegment& segment) override {
    const NalUnitHeader& nal = segment.nal.header;
    const Sps& sps = segment.sps();
    const Pps& pps = segment.pps();
    const SliceHeader& sh = segment.header.slice;
    if (segment.header.first_slice_segment_in_pic_flag && nal.is_irap()) begin_irap(segment);
    const bool decoded = decoder_.current_picture() != nullptr;
    Corner<"opens-on-cra-with-rasl">::reach_if(!decoded && opened_on_cra_ && irap_pictures_ == 1);
    if (!decoded) return;
    sub_layers_ |= 1U << nal.TemporalId();
    reorders_ = sps.highest_sub_layer().max_num_reorder_pics > 0;
    Corner<"pps-extensions">::reach_if(pps.extensions.multilayer_extension_flag ||
                                       pps.extensions.extension_4bits != 0);
    Corner<"pictures-not-output">::reach_if(!sh.picture.pic_output_flag);
    Corner<"sao-off-in-a-slice">::reach_if(
        sps.sample_adaptive_offset_enabled_flag &&
        ((used_sao_[0] && !sh.slice_sao_luma_flag) || (used_sao_[1] && !sh.slice_sao_chroma_flag)));
    Corner<"cabac-init-422">::reach_if(sps.chroma_format_idc == 2 && pps.cabac_init_present_flag &&
                                       !sps.range.cabac_bypass_alignment_enabled_flag);
    Corner<"unused-references">::reach_if(
        sh.slice_type != kSliceI && sh.picture.NumPicTotalCurr() < std::ssize(sh.picture.short_term.entries) +
                                                                       std::ssize(sh.picture.long_term));
    Corner<"window-left-and-top">::reach_if(sps.conf_win_left_offset > 0 || sps.conf_win_top_offset > 0);
  }

  void coding_tree_unit(const CodingTreeUnit& ctu) override {
    if (decoder_.current_picture() == nullptr) return;
    const SliceContext s = decoder_.context(ctu.place);
    for (int i = 0; i < 2; ++i) used_sao_[i] = used_sao_[i] || ctu.sao.components[i].SaoTypeIdx != kSaoOff;
    const TransformNode* node = ctu.tree.transform_nodes.data();
    for (const CodingUnit& cu : ctu.tree.coding_units) {
      Corner<"qp-delta-suffix">::reach_if(std::abs(cu.CuQpDeltaVal) >= 5);
      if (!cu.intra()) count_prediction(s, cu);
      for (int pending = cu.rqt_root_cbf; pending > 0; --pending, ++node) {
        if (node->split_transform_flag)
          pending += 4;
        else
          count_transform_unit(s, cu, *node);
      }
    }
  }

 private:
  void begin_irap(const SliceSegment& segment) {
    const bool is_cra = segment.nal.header.nal_unit_type == CRA_NUT;
    if (irap_pictures_++ == 0) opened_on_cra_ = is_cra;
    Corner<"no-output-of-prior-pics">::reach_if(!is_cra && segment.header.no_output_of_prior_pics_flag &&
                                                reorders_ && std::popcount(sub_layers_) >= 4);
  }

  static void count_prediction(const SliceContext& s, const CodingUnit& cu) {
    const PredictionUnit& pu = cu.prediction_units[0];
    if (pu.merge_flag || !pu.uses_list(0) || s.sh.ref_pic_list_modification_flag[0]) return;
    const auto& list = s.references.list[0];
    const auto* first =
        std::find_if(list.begin(), list.end(), [](const RefPicture& r) { return r.long_term(); });
    Corner<"long-term-from-sps">::reach_if(takes_long_term_from_sps(s.sh.picture) &&
                                           first - list.begin() == pu.ref_idx[0]);
  }

  void count_transform_unit(const SliceContext& s, const CodingUnit& cu, const TransformNode& node) {
    if (cu.intra() && s.sps.ChromaArrayType() == 2) sizes_in_422_ |= 1 << node.log2TrafoSize;
    Corner<"intra-422-squares">::reach_if(sizes_in_422_ / 8 == 7);  // 8, 16 and 32
    if (node.log2TrafoSize == 5 && node.cbf_luma && !cu.cu_transquant_bypass_flag &&
        has_own_32x32_lists(s.sps, s.pps))
      scaled_32x32_[cu.intra()] = true;
    Corner<"scaling-lists-32x32">::reach_if(scaled_32x32_[0] && scaled_32x32_[1]);
  }

  Decoder& decoder_;
  int64_t irap_pictures_ = 0;
  unsigned sub_layers_ = 0;  // a bit for each
  int sizes_in_422_ = 0;     // their sum
  std::array<bool, 2> used_sao_{};
  std::array<bool, 2> scaled_32x32_{};  // inter and intra
  bool has_layers_ = false;
  bool opened_on_cra_ = false;
  bool reorders_ = false;
};

}  // namespace

std::unique_ptr<Listener> corner_counter(Decoder& decoder) { return std::make_unique<Corners>(decoder); }

}  // namespace bitexact::hevc
