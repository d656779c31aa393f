#include "codec/hevc/encode/intra_search.h"

#include "codec/hevc/decode/intra_prediction.h"
#include "codec/hevc/decode/reconstruction.h"
#include "codec/hevc/syntax/intra_modes.h"

namespace bitexact::hevc {
namespace {

constexpr uint8_t kChromaFromLuma = 4;

using Modes = Shortlist<int, 3>;

// Looks at every other direction, and then on both sides of the best.
template <class Predict>
Modes shortlist_modes(const Judge& judge, const Rect& block, const std::array<int, 3>& probable,
                      Predict predict) {
  Modes modes;
  Shortlist<int> direction;
  uint64_t tried = 0;
  const auto attempt = [&](int mode) {
    if ((tried >> mode & 1) != 0) return;
    tried |= uint64_t{1} << mode;
    predict(mode);
    const int bits = mode == probable[0] ? 2 : std::ranges::count(probable, mode) > 0 ? 3 : 6;
    const Cost cost = judge.rough_distortion(0, block) + judge.rough_cost(bits);
    modes.offer(mode, cost);
    if (mode > INTRA_DC) direction.offer(mode, cost);
  };
  for (const int mode : probable) attempt(mode);
  attempt(INTRA_PLANAR);
  attempt(INTRA_DC);
  for (int mode = 2; mode < kIntraModes; mode += 2) attempt(mode);
  for (const int mode : {direction.best() - 1, direction.best() + 1})
    attempt(clip3(2, kIntraModes - 1, mode));
  return modes;
}

}  // namespace

bool IntraSearch::choose_modes(CodingUnit& cu, SyntaxState state, Cost limit) {
  for (int partIdx = 0; partIdx < cu.partitions(); ++partIdx) {
    const bool affordable = with_sample_type(judge_.source().format(), [&]<class Sample>(Sample) {
      return choose_luma_mode<Sample>(cu, partIdx, state, limit);
    });
    if (!affordable) return false;
    state.remember(cu.partition(partIdx), {.IntraPredModeY = cu.IntraPredModeY[partIdx]});
  }
  const int ChromaArrayType = s_.sps.ChromaArrayType();
  std::fill_n(cu.intra_chroma_pred_mode.begin(),
              ChromaArrayType == 3 ? cu.partitions() : ChromaArrayType != 0, kChromaFromLuma);
  if (ChromaArrayType != 0 && (ChromaArrayType != 3 || cu.partitions() == 1)) choose_chroma_mode(cu);
  return true;
}

template <class Sample>
bool IntraSearch::choose_luma_mode(CodingUnit& cu, int partIdx, const SyntaxState& state, Cost& allowance) {
  const Rect block = cu.partition(partIdx);
  const IntraPredictor<Sample> predictor(s_, 0, block, cu.cu_transquant_bypass_flag);
  const auto predict = [&](int mode) {
    predictor.predict(mode, s_.picture.samples().plane<Sample>(0).window(block));
  };
  const Modes shortlist = shortlist_modes(judge_, block, most_probable_modes(state, block), predict);
  allowance -= shortlist.cost();
  if (allowance < 0) return false;

  const TransformNode node{static_cast<uint8_t>(block.x - cu.x0), static_cast<uint8_t>(block.y - cu.y0),
                           static_cast<uint8_t>(floor_log2(block.width))};
  const auto full_cost = [&](int mode) {
    cu.IntraPredModeY[partIdx] = static_cast<uint8_t>(mode);
    predict(mode);
    return residuals_.choose(cu, node, 0, block, Effort::quick) +
           judge_.cost(pricer_.luma_mode(state, block, mode));
  };
  Shortlist<int> winner;
  const auto rivals = shortlist.within(30);
  for (const Modes::Entry& rival : rivals)
    winner.offer(rival.item, rivals.size() > 1 ? full_cost(rival.item) : 0);
  cu.IntraPredModeY[partIdx] = static_cast<uint8_t>(winner.best());
  if (partIdx + 1 < cu.partitions()) {  // the next one is predicted from this
    full_cost(winner.best());
    residuals_.reconstruct(cu, 0, block);
  }
  return true;
}

// Of the two squares of 4:2:2, only the upper one is looked at.
void IntraSearch::choose_chroma_mode(CodingUnit& cu) {
  const PictureFormat& format = judge_.source().format();
  const Rect block = transform_block(format, cu, {0, 0, cu.log2CbSize}, 1, 0);
  Shortlist<uint8_t> winner;
  for (uint8_t choice = 0; choice <= kChromaFromLuma; ++choice) {
    cu.intra_chroma_pred_mode[0] = choice;
    Cost cost = judge_.rough_cost(choice == kChromaFromLuma ? 0 : 4);
    for (int cIdx = 1; cIdx < 3; ++cIdx) {
      predict_intra(s_, cIdx, block, cu.intra_mode(cIdx, 0, 0, format.chroma_format_idc),
                    cu.cu_transquant_bypass_flag);
      cost += judge_.rough_distortion(cIdx, block);
    }
    winner.offer(choice, cost);
  }
  cu.intra_chroma_pred_mode[0] = winner.best();
}

}  // namespace bitexact::hevc
