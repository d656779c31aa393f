#include "codec/h264/encode/intra_search.h"

#include "codec/h264/decode/intra_prediction.h"

namespace bitexact::h264 {

IntraSearch::IntraSearch(const MbContext& at, const Judge& judge, ResidualSearch& residuals)
    : at_(at), judge_(judge), residuals_(residuals), whole_(choose_whole_mode(kIntra16x16Modes, 0, 1)) {}

void IntraSearch::predict(int cIdx, const Rect& area, IntraMode mode) const {
  with_sample_type(judge_.source().format(),
                   [&]<class Sample>(Sample) { predict_intra<Sample>(at_, cIdx, area, mode); });
}

// Returns its place in `modes`.
Shortlist<uint8_t> IntraSearch::choose_whole_mode(std::span<const IntraMode> modes, int first_cIdx,
                                                  int end_cIdx) const {
  const IntraBorder border = intra_border(at_, kWholeMacroblock);
  Shortlist<uint8_t> winner;
  for (int i = 0; i < std::ssize(modes); ++i) {
    if (!border.allows(modes[i])) continue;
    Cost cost = judge_.rough_cost(i);
    for (int cIdx = first_cIdx; cIdx < end_cIdx; ++cIdx) {
      predict(cIdx, kWholeMacroblock, modes[i]);
      cost += judge_.rough_distortion(cIdx, in_picture(at_, cIdx, kWholeMacroblock));
    }
    winner.offer(static_cast<uint8_t>(i), cost);
  }
  return winner;
}

bool IntraSearch::code(Macroblock& mb, Effort effort, Cost limit) {
  const int blocks = mb.prediction != Prediction::intra_nxn ? 0 : mb.transform_size_8x8_flag ? 4 : 16;
  for (int i = 0; i < blocks; ++i)
    if ((limit -= code_luma_block(mb, i, effort)) <= 0) return false;
  if (blocks == 0) mb.Intra16x16PredMode = whole_.best();
  if (at_.sps.subsampled_chroma() && !intra_chroma_pred_mode_)
    intra_chroma_pred_mode_ = choose_whole_mode(kIntraChromaModes, 1, 3).best();
  mb.intra_chroma_pred_mode = intra_chroma_pred_mode_.value_or(0);

  for (int cIdx = blocks > 0; cIdx < at_.sps.components(); ++cIdx) {
    const bool like_luma = cIdx < at_.sps.luma_like_components();
    if (!like_luma || blocks == 0) {
      const IntraMode mode =
          like_luma ? kIntra16x16Modes[whole_.best()] : kIntraChromaModes[mb.intra_chroma_pred_mode];
      predict(cIdx, kWholeMacroblock, mode);
      residuals_.code_component(at_, mb, cIdx, mode, effort);
      continue;
    }
    for (int i = 0; i < blocks; ++i) {
      const Rect area = intra_block(i, mb.transform_size_8x8_flag);
      const auto mode = static_cast<IntraMode>(at_.state.intra_modes[4 * area.y + area.x]);
      predict(cIdx, area, mode);
      residuals_.choose_block(at_, mb, cIdx, area, mode, effort);
      residuals_.add_block(at_, mb, cIdx, area, mode);
    }
  }
  return true;
}

Cost IntraSearch::code_luma_block(Macroblock& mb, int index, Effort effort) {
  const Rect area = intra_block(index, mb.transform_size_8x8_flag);
  const IntraBorder border = intra_border(at_, area);
  const IntraMode predicted = predicted_intra_mode(at_, area);
  const auto bits = [&](IntraMode mode) { return mode == predicted ? 1 : 4; };
  Shortlist<IntraMode, 4> shortlist;
  for (int number = 0; number < static_cast<int>(IntraMode::plane); ++number) {
    const auto mode = static_cast<IntraMode>(number);
    if (!border.allows(mode)) continue;
    predict(0, area, mode);
    // In lossless coding, these two go on to predict from sample to sample, which the block does not show.
    const bool underrated = judge_.lossless() && mode <= IntraMode::horizontal;
    const Cost error = judge_.rough_distortion(0, in_picture(at_, 0, area));
    shortlist.offer(mode, (underrated ? error * 2 / 3 : error) + judge_.rough_cost(bits(mode)));
  }

  const auto full_cost = [&](IntraMode mode, Effort with) {
    predict(0, area, mode);
    return residuals_.choose_block(at_, mb, 0, area, mode, with).cost + judge_.cost(kBit * bits(mode));
  };
  Shortlist<IntraMode> winner;
  const auto rivals = shortlist.within(effort == Effort::thorough ? 30 : 0);
  for (const auto& rival : rivals)
    winner.offer(rival.item, rivals.size() > 1 ? full_cost(rival.item, Effort::quick) : 0);
  const IntraMode mode = winner.best();
  const Cost cost = full_cost(mode, effort);
  residuals_.add_block(at_, mb, 0, area, mode);
  set_intra_mode(at_, area, mode);
  mb.prev_intra_pred_mode_flag[index] = mode == predicted;
  mb.rem_intra_pred_mode[index] = mode == predicted ? 0 : static_cast<int>(mode) - (mode > predicted);
  return cost;
}

}  // namespace bitexact::h264
