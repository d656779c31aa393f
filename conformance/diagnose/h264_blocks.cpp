#include "codec/h264/decode/decoder.h"
#include "codec/h264/decode/intra_prediction.h"
#include "codec/h264/syntax/parser.h"
#include "conformance/diagnose/coded_picture.h"

namespace bitexact::h264 {
namespace {

// Lists the blocks of a macroblock that has just been decoded. Areas count samples from its corner.
class BlockLister {
 public:
  BlockLister(const SliceContext& slice, const Macroblock& mb, std::vector<Block>& blocks)
      : at_(slice, mb.address, mb.mb_field_decoding_flag), sps_(at_.sps), mb_(mb), blocks_(blocks) {}

  void component(int cIdx) {
    cIdx_ = cIdx;
    const Rect whole = in_samples(kWholeMacroblock);
    if (mb_.prediction == Prediction::pcm) return new_block(whole).tools.add("pcm", size_words(whole, "PCM"));
    if (!mb_.intra() && mb_.coded_block_pattern == 0) return add_inter(whole, false);
    const int size = like_luma() && mb_.transform_size_8x8_flag ? 8 : 4;
    const Levels& levels = mb_.levels[cIdx];
    for (int i = 0; i < whole.width * whole.height / 16; i += size * size / 16) {
      const Rect area =
          like_luma() ? Rect{4 * block_x(i), 4 * block_y(i), size, size} : Rect{i % 2 * 4, i / 2 * 4, 4, 4};
      const bool coded = levels.dc_coded || levels.is_coded(i);
      mb_.intra() ? add_intra(area, coded) : add_inter(area, coded);
    }
  }

 private:
  bool like_luma() const { return cIdx_ < sps_.luma_like_components(); }

  Rect in_samples(const Rect& blocks) const {
    const int across = sps_.mb_width(cIdx_) / 4;
    const int down = sps_.mb_height(cIdx_) / 4;
    return {blocks.x * across, blocks.y * down, blocks.width * across, blocks.height * down};
  }

  static std::string size_words(const Rect& area, const char* kind) {
    return fmt::format("{}x{} {} block", area.width, area.height, kind);
  }

  void add_intra(const Rect& area, bool coded) {
    const bool nxn = like_luma() && mb_.prediction == Prediction::intra_nxn;
    BlockTools& tools = new_block(area).tools;
    tools.add("intra", size_words(nxn ? area : in_samples(kWholeMacroblock), "intra"));
    const int number = nxn           ? at_.state.intra_modes[area.y + area.x / 4]
                       : like_luma() ? mb_.Intra16x16PredMode
                                     : mb_.intra_chroma_pred_mode;
    tools.say(fmt::format("mode {}", number));
    if (like_luma() && !nxn) tools.names.push_back("intra-16x16");
    if (at_.slice.pps->constrained_intra_pred_flag) tools.add("constrained-intra");
    describe_rest(area, coded, tools);
  }

  // One block for each piece of motion that the transform block meets.
  void add_inter(const Rect& transform, bool coded) {
    for (const Partition& partition : mb_.parts()) {
      const int side = sps_.direct_8x8_inference_flag ? 2 : 1;
      const int width = partition.direct() ? side : partition.sub_width;
      const int height = partition.direct() ? side : partition.sub_height;
      for (int y = partition.y; y < partition.y + partition.height; y += height) {
        for (int x = partition.x; x < partition.x + partition.width; x += width) {
          const Rect predicted = in_samples({x, y, width, height});
          const Rect area = overlap(predicted, transform);
          if (area.width <= 0 || area.height <= 0) continue;
          BlockTools& tools = new_block(area).tools;
          tools.add("inter", size_words(predicted, "inter"));
          describe_motion(partition, x, y, tools);
          describe_rest(transform, coded, tools);
        }
      }
    }
  }

  void describe_motion(const Partition& partition, int x, int y, BlockTools& tools) const {
    if (mb_.mb_skip_flag) tools.add("skip", "skipped");
    if (partition.direct())
      tools.add(at_.slice.header.direct_spatial_mv_pred_flag ? "spatial-direct" : "temporal-direct");
    bool long_term = false;
    for (int X = 0; X < 2; ++X) {
      const int refIdx = at_.state.ref_idx[X][quadrant(x, y)];
      if (refIdx < 0) continue;
      const RefPicture& reference = at_.reference(X, refIdx);
      const Mv mv = at_.state.mv[X][4 * y + x];
      tools.add_motion(X, refIdx, mv.x, mv.y, reference.frame->output.decoding_order);
      long_term = long_term || reference.long_term;
    }
    if (long_term) tools.add("long-term", "long-term reference");
    if (at_.slice.explicit_weights()) tools.add("explicit-weights");
    if (tools.references.size() == 2 && at_.slice.pps->weighted_bipred_idc == 2)
      tools.add("implicit-weights");
  }

  void describe_rest(const Rect& transform, bool coded, BlockTools& tools) const {
    const bool lossless = TransformBypassModeFlag(sps_, mb_.QPY);
    if (!coded) tools.say("no residual");
    if (coded && transform.width == 8) tools.add("transform-8x8", "8x8 transform");
    if (coded && lossless) tools.add("lossless");
    if (coded && !lossless &&
        (sps_.seq_scaling_matrix_present_flag || at_.slice.pps->pic_scaling_matrix_present_flag))
      tools.add("scaling-lists");
    tools.say(fmt::format("QP {}", mb_.QPY));
  }

  // 8.7.2: three samples at the edge of a macroblock and two inside it, but one of subsampled chroma.
  int reach(int edge, int mb_size, int plane_size) const {
    if (edge % 4 != 0 || edge % plane_size == 0) return 0;
    return !like_luma() ? 1 : edge % mb_size == 0 ? 3 : 2;
  }

  Block& new_block(Rect area) {
    const int width = sps_.mb_width(cIdx_);
    const int height = sps_.mb_height(cIdx_);
    const bool field = at_.structure != kFrame;
    area.x += at_.position.x * width;
    area.y += at_.row * height;
    const auto across = [&](int x) { return reach(x, width, sps_.PicWidthInMbs() * width); };
    const auto down = [&](int y) {
      // A frame macroblock is filtered once for each field of the pair above or below it.
      const bool twice = at_.position.mbaff && !field && y % (2 * height) == 0;
      return reach(y, height, sps_.FrameHeightInMbs() * height / (field ? 2 : 1)) * (twice ? 2 : 1);
    };
    Block& block = blocks_.emplace_back();
    block.cIdx = at_.plane_of(cIdx_);
    block.rim = {across(area.x), across(area.x + area.width), down(area.y), down(area.y + area.height)};
    block.area = area;
    block.row_step = field ? 2 : 1;
    if (field) block.area.y = 2 * area.y + at_.structure;
    block.unit = mb_.address;
    block.place = fmt::format("in {}macroblock {}",
                              !at_.position.mbaff ? ""
                              : field             ? "MBAFF field "
                                                  : "MBAFF frame ",
                              block.unit);
    if (at_.position.mbaff) block.tools.names.push_back("mbaff");
    if (field) block.tools.names.push_back("fields");
    return block;
  }

  const MbContext at_;
  const Sps& sps_;
  const Macroblock& mb_;
  std::vector<Block>& blocks_;
  int cIdx_ = 0;
};

// Stands between the parser and the decoder.
class Recorder final : public Listener {
 public:
  Recorder(Diagnostics& diagnostics, Inspector& inspector)
      : decoder_(diagnostics, [](const OutputPicture&) {}), inspector_(inspector) {}

  void sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) override {
    decoder_.sei(nal, messages);
  }
  void other_nal_unit(const NalUnit& nal) override { decoder_.other_nal_unit(nal); }

  void begin_slice(const Slice& slice) override {
    decoder_.begin_slice(slice);
    recording_ = !slice.is_redundant() && inspector_.wants(decoder_.current_frame()->output.decoding_order);
    if (recording_ && slice.header.disable_deblocking_filter_idc != 1) picture_.deblocked = true;
  }

  void macroblock(const Macroblock& mb) override {
    decoder_.macroblock(mb);
    if (!recording_) return;
    BlockLister lister(decoder_.slice_context(), mb, picture_.blocks);
    for (int cIdx = 0; cIdx < decoder_.slice_context().sps->components(); ++cIdx) lister.component(cIdx);
  }

  void end_picture() override {
    const Frame& frame = *decoder_.current_frame();
    const Structure structure = structure_of(decoder_.slice_context());
    picture_.samples = frame.output.picture.get();
    if (recording_) picture_.unfiltered = copy_of(*picture_.samples);
    decoder_.end_picture();
    picture_.number = pictures_++;
    picture_.frame_order = frame.output.decoding_order;
    if (structure != kFrame) picture_.field = {structure, frame.PicOrderCnt(structure)};
    if (recording_) inspector_.inspect(picture_);
    picture_ = {};
  }

 private:
  Decoder decoder_;
  Inspector& inspector_;
  CodedPicture picture_;
  int64_t pictures_ = 0;
  bool recording_ = false;
};

}  // namespace
}  // namespace bitexact::h264

void bitexact::inspect_h264(NalSource& source, const Limits& limits, Inspector& inspector) {
  Diagnostics diagnostics;
  diagnostics.limits = limits;
  h264::Recorder recorder(diagnostics, inspector);
  h264::parse(source, diagnostics, recorder);
}
