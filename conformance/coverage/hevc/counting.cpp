#include "codec/hevc/syntax/contexts.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/hevc/syntax/scan.h"
#include "conformance/coverage/hevc/counters.h"

namespace bitexact::hevc {
namespace {

using probe::Place;

using Bins =
    probe::Points<probe::kHevc, probe::Kind::context, "", "context 0..172", "initType 0..2", "bin 0..1">;

class Counter final : public Listener, public ElementCounter {
 public:
  Counter(Diagnostics& diagnostics, const PictureSink& sink)
      : ElementCounter(Codec::hevc), decoder_(diagnostics, sink) {}

  void bin(int ctxIdx, bool value) override {
    if (ctxIdx < 0 || !decoded_) return;
    Bins::reach(ctxIdx, initType_, value);
    InitValueProbe::reach(ctxIdx, initType_);
  }

  void vps(const Envelope& nal, const Vps& vps) override {
    for (Listener* listener : listeners_) listener->vps(nal, vps);
  }
  void sps(const Envelope& nal, const Sps& sps) override {
    for (Listener* listener : listeners_) listener->sps(nal, sps);
  }
  void pps(const Envelope& nal, const Pps& pps) override {
    for (Listener* listener : listeners_) listener->pps(nal, pps);
  }
  void sei(const Envelope& nal, const std::vector<SeiMessage>& messages) override {
    for (Listener* listener : listeners_) listener->sei(nal, messages);
  }
  void picture_hash(const PictureHash& hash) override {
    for (Listener* listener : listeners_) listener->picture_hash(hash);
  }
  void other(const NalUnitHeader& header, const NalUnit& nal) override {
    for (Listener* listener : listeners_) listener->other(header, nal);
  }
  void begin_slice_segment(const SliceSegment& segment) override {
    for (Listener* listener : listeners_) listener->begin_slice_segment(segment);
    initType_ = initType(segment.header.slice);
    decoded_ = decoder_.current_picture() != nullptr;
  }
  void coding_tree_unit(const CodingTreeUnit& ctu) override {
    for (Listener* listener : listeners_) listener->coding_tree_unit(ctu);
    if (decoded_) count_coding_tree_unit(decoder_.context(ctu.place), ctu);
  }
  void end_slice_segment(std::optional<size_t> cabac_zero_words) override {
    for (Listener* listener : listeners_) listener->end_slice_segment(cabac_zero_words);
  }
  void end_of_stream() override {
    for (Listener* listener : listeners_) listener->end_of_stream();
  }

 private:
  Decoder decoder_;
  std::unique_ptr<Listener> events_ = event_counter(decoder_);
  std::unique_ptr<Listener> corners_ = corner_counter(decoder_);
  std::array<Listener*, 3> listeners_{&decoder_, events_.get(), corners_.get()};
  int initType_ = 0;
  bool decoded_ = false;
};

struct ContextGroup {
  int first;
  const char* name;
  bool inter = false;
};

// Table 9-4
constexpr ContextGroup kGroups[] = {{ctx::sao_merge_flag, "sao_merge_flag"},
                                    {ctx::sao_type_idx, "sao_type_idx"},
                                    {ctx::split_cu_flag, "split_cu_flag"},
                                    {ctx::cu_transquant_bypass_flag, "cu_transquant_bypass_flag"},
                                    {ctx::cu_skip_flag, "cu_skip_flag", true},
                                    {ctx::pred_mode_flag, "pred_mode_flag", true},
                                    {ctx::part_mode, "part_mode"},
                                    {ctx::prev_intra_luma_pred_flag, "prev_intra_luma_pred_flag"},
                                    {ctx::intra_chroma_pred_mode, "intra_chroma_pred_mode"},
                                    {ctx::rqt_root_cbf, "rqt_root_cbf", true},
                                    {ctx::merge_flag, "merge_flag", true},
                                    {ctx::merge_idx, "merge_idx", true},
                                    {ctx::inter_pred_idc, "inter_pred_idc", true},
                                    {ctx::ref_idx, "ref_idx", true},
                                    {ctx::mvp_flag, "mvp_flag", true},
                                    {ctx::split_transform_flag, "split_transform_flag"},
                                    {ctx::cbf_luma, "cbf_luma"},
                                    {ctx::cbf_chroma, "cbf_chroma"},
                                    {ctx::abs_mvd_greater0_flag, "abs_mvd_greater0_flag", true},
                                    {ctx::abs_mvd_greater1_flag, "abs_mvd_greater1_flag", true},
                                    {ctx::cu_qp_delta_abs, "cu_qp_delta_abs"},
                                    {ctx::transform_skip_flag, "transform_skip_flag"},
                                    {ctx::last_sig_coeff_x_prefix, "last_sig_coeff_x_prefix"},
                                    {ctx::last_sig_coeff_y_prefix, "last_sig_coeff_y_prefix"},
                                    {ctx::coded_sub_block_flag, "coded_sub_block_flag"},
                                    {ctx::sig_coeff_flag, "sig_coeff_flag"},
                                    {ctx::coeff_abs_level_greater1_flag, "coeff_abs_level_greater1_flag"},
                                    {ctx::coeff_abs_level_greater2_flag, "coeff_abs_level_greater2_flag"},
                                    {ctx::explicit_rdpcm_flag, "explicit_rdpcm_flag", true},
                                    {ctx::explicit_rdpcm_dir_flag, "explicit_rdpcm_dir_flag", true},
                                    {ctx::cu_chroma_qp_offset_flag, "cu_chroma_qp_offset_flag"},
                                    {ctx::cu_chroma_qp_offset_idx, "cu_chroma_qp_offset_idx"},
                                    {ctx::log2_res_scale_abs_plus1, "log2_res_scale_abs_plus1"},
                                    {ctx::res_scale_sign_flag, "res_scale_sign_flag"}};

const ContextGroup& group_of(int context) {
  return *std::prev(std::ranges::upper_bound(kGroups, context, {}, &ContextGroup::first));
}

void shape_table_points() {
  for (const int family : {Bins::first_point(), InitValueProbe::first_point()}) {
    probe::keep_only(family, [](Place at) {
      const ContextGroup& group = group_of(at[0]);
      return at[1] > 0 || !(group.inter || (group.first == ctx::part_mode && at[0] > group.first));
    });
    probe::name_axis(family, 0, [](int context) {
      return fmt::format("{} {}", group_of(context).name, context - group_of(context).first);
    });
  }
  probe::keep_only(DefaultListProbe::first_point(), [](Place at) { return at[0] > 0 || at[1] < 16; });
  probe::keep_only(ScanProbe::first_point(), [](Place at) {
    return at[2] < (at[0] == 0 ? 16 : 1 << 2 * at[0]) && (at[0] < 2 || at[1] == kDiagonalScan);
  });
}

}  // namespace

const Counting& counting() {
  static const Counting made = counting_with<Decoder, Counter>({shape_table_points, shape_block_points});
  return made;
}

}  // namespace bitexact::hevc
