#include "testing/wrong_tools.h"

#include <fstream>

#include "codec/h264/decode/decoder.h"
#include "codec/h264/syntax/parser.h"
#include "codec/hevc/decode/decoder.h"
#include "codec/hevc/syntax/parser.h"
#include "codec/stream.h"
#include "testing/stand_in.h"

namespace bitexact::testing {
namespace {

void meet_pcm(const Faults& faults, int address) {
  if (faults.contains("refuses-pcm")) unsupported("no PCM, as in block {}", address);
  if (faults.contains("dies-of-pcm")) crash();
}

class WrongHevc final : public hevc::Listener {
 public:
  WrongHevc(const Faults& faults, Diagnostics& diagnostics, const PictureSink& sink)
      : faults_(faults), decoder_(diagnostics, sink) {}

  void other(const hevc::NalUnitHeader& header, const NalUnit& nal) override { decoder_.other(header, nal); }
  void end_slice_segment(std::optional<size_t> words) override { decoder_.end_slice_segment(words); }
  void end_of_stream() override { decoder_.end_of_stream(); }

  void begin_slice_segment(const hevc::SliceSegment& right) override {
    hevc::SliceSegment segment = right;
    hevc::SliceHeader& slice = segment.header.slice;
    if (faults_.contains("no-filters")) slice.slice_deblocking_filter_disabled_flag = true;
    if (faults_.contains("deblocking")) ++slice.slice_tc_offset_div2;
    if (faults_.contains("slice-edges")) slice.slice_loop_filter_across_slices_enabled_flag = true;
    decoder_.begin_slice_segment(segment);
  }

  void coding_tree_unit(const hevc::CodingTreeUnit& right) override {
    hevc::CodingTreeUnit ctu = right;
    if (faults_.contains("no-filters")) ctu.sao = {};
    for (hevc::SaoParameters& sao : ctu.sao.components)
      if (faults_.contains("sao")) sao.offsets[0] /= 2;
    if (!ctu.tree.pcm_samples.empty()) meet_pcm(faults_, ctu.place.CtbAddrInRs);
    for (uint16_t& sample : ctu.tree.pcm_samples)
      if (faults_.contains("pcm")) sample ^= 1;
    for (hevc::CodingUnit& cu : ctu.tree.coding_units) change(cu);
    auto coefficient = ctu.tree.coefficients.begin();
    for (const hevc::ResidualBlock& block : ctu.tree.residual_blocks)
      for (int i = 0; i < block.coefficients; ++i, ++coefficient)
        if (block.transform_skip_flag && faults_.contains("transform-skip")) coefficient->level /= -2;
    decoder_.coding_tree_unit(ctu);
  }

 private:
  void change(hevc::CodingUnit& cu) const {
    if (faults_.contains("mode-18")) std::ranges::replace(cu.IntraPredModeY, 18, 19);
    if (faults_.contains("amp") && cu.part_mode >= hevc::PART_2NxnU)
      for (hevc::MotionVector& mvd : cu.prediction_units[1].mvd) mvd.x ^= 1;
  }

  const Faults& faults_;
  hevc::Decoder decoder_;
};

class WrongH264 final : public h264::Listener {
 public:
  WrongH264(const Faults& faults, Diagnostics& diagnostics, const PictureSink& sink)
      : faults_(faults), decoder_(diagnostics, sink) {}

  void other_nal_unit(const NalUnit& nal) override { decoder_.other_nal_unit(nal); }
  void end_picture() override { decoder_.end_picture(); }
  void end_stream() override { decoder_.end_stream(); }

  void begin_slice(const h264::Slice& right) override {
    h264::Slice slice = right;
    if (faults_.contains("no-filters")) slice.header.disable_deblocking_filter_idc = 1;
    if (faults_.contains("deblocking")) ++slice.header.slice_alpha_c0_offset_div2;
    if (faults_.contains("slice-edges")) slice.header.disable_deblocking_filter_idc %= 2;
    if (faults_.contains("explicit-weights"))
      for (h264::PredWeight& weight : slice.header.lists[0].weights) weight.offset[0] ^= 2;
    decoder_.begin_slice(slice);
  }

  void macroblock(const h264::Macroblock& right) override {
    h264::Macroblock mb = right;
    const h264::Slice& slice = decoder_.slice_context();
    const bool pcm = mb.prediction == h264::Prediction::pcm;
    if (pcm) meet_pcm(faults_, mb.address);
    const bool halved = (faults_.contains("transform-8x8") && mb.transform_size_8x8_flag) ||
                        (faults_.contains("bottom-field") && slice.header.bottom_field_flag) ||
                        (faults_.contains("mbaff") && slice.MbaffFrameFlag() && mb.mb_field_decoding_flag);
    for (int32_t& level : mb.levels[0].blocks) {
      if (pcm && faults_.contains("pcm")) level ^= 1;
      if (!pcm && halved) level /= 2;
    }
    try {
      decoder_.macroblock(mb);
    } catch (const Error&) {
      decoder_.macroblock(right);  // the change took a value out of its range
    }
  }

 private:
  const Faults& faults_;
  h264::Decoder decoder_;
};

}  // namespace

std::vector<OutputPicture> decode_wrongly(const Faults& faults, const std::string& path) {
  std::vector<OutputPicture> pictures;
  const PictureSink keep = [&](const OutputPicture& picture) { pictures.push_back(picture); };
  std::ifstream input(path, std::ios::binary);
  const Codec codec = detect_codec(input);
  input.clear();
  ByteStreamReader source(input.seekg(0));
  Diagnostics diagnostics;
  if (codec == Codec::hevc) {
    WrongHevc listener(faults, diagnostics, keep);
    hevc::parse(source, diagnostics, listener);
  } else {
    WrongH264 listener(faults, diagnostics, keep);
    h264::parse(source, diagnostics, listener);
  }
  return pictures;
}

}  // namespace bitexact::testing
