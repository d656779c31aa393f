#include "codec/h264/encode/macroblock_search.h"

#include "codec/h264/decode/inter_prediction.h"
#include "codec/h264/decode/macroblock_decoder.h"
#include "codec/h264/decode/motion.h"
#include "codec/h264/encode/inter_search.h"

namespace bitexact::h264 {
namespace {

constexpr int kFirstIntra16x16 = 1;

}  // namespace

const Macroblock& MacroblockSearch::choose(int address) {
  const MbContext at(slice_, address, false);
  best_cost_ = kUnaffordable;
  best_mode_ = {};
  const Cost inter_cost = slice_.type() == SliceType::I ? kUnaffordable : try_inter_modes(at);
  if (!best_mode_.mb_skip_flag) try_intra_modes(at, inter_cost + inter_cost / 4);
  if (best_cost_ < kUnaffordable && (best_.coded_block_pattern != 0 || best_.intra()))
    try_mode(at, MacroblockHeader(best_mode_), Effort::thorough);
  if (best_cost_ > judge_.cost(kBit * at.sps.RawMbBits()))
    try_mode(at, intra_header(kIPcm, false), Effort::quick);
  best_.end_of_slice_flag = address + 1 == slice_.PicSizeInMbs();
  pricer_.advance(best_);
  return best_;
}

// Returns the lowest rough cost.
Cost MacroblockSearch::try_inter_modes(const MbContext& at) {
  MacroblockHeader skipped;
  skipped.mb_skip_flag = true;
  skipped.interpret_types(slice_.type());
  try_mode(at, skipped, Effort::quick);
  const Cost skip_cost = judge_.rough_distortion(0, in_picture(at, 0, kWholeMacroblock));
  try_motion(at, with_skip_motion(at));
  const bool skip_suffices = best_mode_.mb_skip_flag && trial_.coded_block_pattern == 0;
  // Any other macroblock takes several bits more.
  if (skip_suffices && best_cost_ < judge_.cost(10 * kBit)) return skip_cost;

  const Partitioning whole = search_partitions(at, judge_, 4, 4, hints_, kUnaffordable);
  if (whole.cost < skip_cost + skip_cost / 16) try_motion(at, whole.header);
  Cost lowest = std::min(skip_cost, whole.cost);
  if (skip_suffices && best_mode_.mb_skip_flag) return lowest;
  for (const auto& [width, height] : {std::pair(2, 2), {4, 2}, {2, 4}}) {
    MotionHints hints = hints_;
    const Cost limit = lowest + lowest / 16;
    const Partitioning split = search_partitions(at, judge_, width, height, hints, limit);
    if (split.cost < limit) try_motion(at, split.header);
    lowest = std::min(lowest, split.cost);
  }
  return lowest;
}

// With each transform size, if the first leaves a doubt.
void MacroblockSearch::try_motion(const MbContext& at, MacroblockHeader header) {
  header.transform_size_8x8_flag = slice_.pps->transform_8x8_mode_flag;
  const Cost before = best_cost_;
  try_mode(at, header, Effort::quick);
  if (!trial_.transform_size_8x8_flag || (best_cost_ == before && !judge_.lossless())) return;
  header.transform_size_8x8_flag = false;
  try_mode(at, header, Effort::quick);
}

void MacroblockSearch::try_intra_modes(const MbContext& at, Cost rough_limit) {
  intra_.emplace(at, judge_, residuals_);
  if (intra_->rough_cost() < rough_limit) try_mode(at, intra_header(kFirstIntra16x16, false), Effort::quick);
  if (intra_->rough_cost() / 2 > rough_limit) return;
  const bool large = slice_.pps->transform_8x8_mode_flag;
  if (large) try_mode(at, intra_header(kINxN, true), Effort::quick);
  if (!large || best_mode_.intra() || best_cost_ == kUnaffordable)
    try_mode(at, intra_header(kINxN, false), Effort::quick);
}

MacroblockHeader MacroblockSearch::intra_header(int type, bool transform_size_8x8_flag) const {
  MacroblockHeader header;
  header.mb_type = first_intra_mb_type(slice_.type()) + type;
  header.transform_size_8x8_flag = transform_size_8x8_flag;
  header.interpret_types(slice_.type());
  return header;
}

void MacroblockSearch::try_mode(const MbContext& at, const MacroblockHeader& header, Effort effort) {
  trial_.clear();
  static_cast<MacroblockHeader&>(trial_) = header;
  trial_.address = at.position.address;
  trial_.QPY = slice_.SliceQPY();
  try {
    if (!code(at, effort)) return;
  } catch (const Error&) {
    return;  // coarse levels of a harsh residual can take the inverse transform out of its range
  }
  Cost cost = judge_.distortion(in_picture(at, 0, kWholeMacroblock));
  if (cost >= best_cost_) return;
  const Rate rate = pricer_.macroblock(trial_);
  // A.3 allows RawMbBits and 128 more. The margin covers the error of the estimate.
  if (trial_.prediction != Prediction::pcm && rate > kBit * at.sps.RawMbBits() * 63 / 64) return;
  cost += judge_.cost(rate);
  if (cost >= best_cost_) return;
  best_cost_ = cost;
  best_mode_ = header;
  best_ = trial_;
}

// Completes `trial_`, and puts its samples into the picture. False if it is hopeless.
bool MacroblockSearch::code(const MbContext& at, Effort effort) {
  Macroblock& mb = trial_;
  if (mb.prediction == Prediction::pcm) {
    copy_pcm_samples(at);
    return true;
  }
  if (mb.intra()) {
    if (!intra_->code(mb, effort, best_cost_)) return false;
  } else {
    derive_motion(at, mb);
    with_sample_type(judge_.source().format(), [&]<class Sample>(Sample) { predict_inter<Sample>(at, mb); });
    if (mb.mb_skip_flag) return true;
    for (int cIdx = 0; cIdx < at.sps.components(); ++cIdx)
      residuals_.code_component(at, mb, cIdx, {}, effort);
  }
  mb.coded_block_pattern = mb.pattern_of_levels(at.sps);
  if (!mb.intra() && mb.CodedBlockPatternLuma() == 0) mb.transform_size_8x8_flag = false;
  if (mb.prediction == Prediction::intra_16x16)  // Table 7-11
    mb.mb_type +=
        mb.Intra16x16PredMode + 4 * mb.CodedBlockPatternChroma() + 12 * (mb.CodedBlockPatternLuma() != 0);
  return true;
}

void MacroblockSearch::copy_pcm_samples(const MbContext& at) {
  for (int cIdx = 0; cIdx < at.sps.components(); ++cIdx) {
    const Rect block = in_picture(at, cIdx, kWholeMacroblock);
    Levels& samples = trial_.levels[cIdx];
    samples.coded = 0xffff;
    for (int i = 0; i < block.width * block.height; ++i)
      samples.blocks[i] = judge_.source().sample(cIdx, block.x + i % block.width, block.y + i / block.width);
  }
  decode_macroblock(slice_, trial_);
}

}  // namespace bitexact::h264
