#include "codec/hevc/encode/tree_search.h"

#include "codec/hevc/decode/inter_prediction.h"
#include "codec/hevc/decode/motion.h"
#include "codec/hevc/encode/inter_search.h"
#include "codec/hevc/syntax/coding_unit.h"

namespace bitexact::hevc {

TreeSearch::TreeSearch(const SliceContext& s, const Judge& judge, const Pricer& pricer)
    : s_(s),
      judge_(judge),
      pricer_(pricer),
      residuals_(s, judge, pricer, state_),
      intra_(s, judge, pricer, residuals_),
      best_(s.sps.log2_diff_max_min_luma_coding_block_size + 1, Best(s.picture.samples())),
      prediction_(s.picture.samples()) {}

void TreeSearch::choose(SyntaxState& state, CodingTree& tree) {
  state_ = state;
  tree.clear();
  choose_quadtree(s_.place.x, s_.place.y, s_.sps.CtbLog2SizeY(), {}, tree);
  state = state_;
}

// Appends the winner to `tree`, and leaves its samples, motion and syntax state in place.
Cost TreeSearch::choose_quadtree(int x0, int y0, int log2CbSize, MotionHints hints, CodingTree& tree) {
  CodingUnit cu{x0, y0, static_cast<uint8_t>(log2CbSize), judge_.lossless()};
  const Rect area = cu.area();
  const bool inside =
      x0 + area.width <= s_.place.picture_width && y0 + area.height <= s_.place.picture_height;
  if (!inside) return choose_split(area, hints, kUnaffordable, tree);

  const SyntaxState entry = state_;
  Best& best = best_at(log2CbSize);
  best.cost = kUnaffordable;
  best.mode = {};
  const Cost flag_cost = judge_.cost(pricer_.split_cu_flag(state_, area, false));
  choose_coding_unit(cu, hints);
  if (best.mode.log2_transform_size > 0 && !judge_.lossless()) {
    store_motion_of(best.mode.cu, true);
    try_mode(Mode(best.mode), Effort::thorough);
  }
  const Cost whole_cost = best.cost + flag_cost;

  // Splitting a skipped block seldom pays unless its error is worth many bits.
  const bool settled = best.mode.cu.CuPredMode == MODE_SKIP &&
                       (log2CbSize <= 4 || best.cost < judge_.cost(kBit * area.width * area.height / 16));
  if (log2CbSize > s_.sps.MinCbLog2SizeY() && !settled) {
    state_ = entry;
    best.quarters.clear();
    if (const Cost cost = choose_split(area, hints, whole_cost, best.quarters); cost < whole_cost) {
      tree.append(best.quarters);
      return cost;
    }
  }
  tree.append(best.record);
  state_ = best.state;
  best.samples.restore();
  store_motion_of(best.mode.cu, false);
  return whole_cost;
}

// Stops once the cost reaches `limit`.
Cost TreeSearch::choose_split(const Rect& area, const MotionHints& hints, Cost limit, CodingTree& tree) {
  const int log2CbSize = floor_log2(area.width);
  Cost cost = judge_.cost(pricer_.split_cu_flag(state_, area, true));
  for_each_quarter(s_.sps, area.x, area.y, log2CbSize, [&](int x, int y) {
    if (cost < limit) cost += choose_quadtree(x, y, log2CbSize - 1, hints, tree);
  });
  return cost;
}

void TreeSearch::choose_coding_unit(CodingUnit cu, MotionHints& hints) {
  const Best& best = best_at(cu.log2CbSize);
  const Cost inter_cost = s_.sh.slice_type == kSliceI ? kUnaffordable : try_inter_modes(cu, hints);
  if (best.mode.cu.CuPredMode == MODE_SKIP || cu.log2CbSize > s_.sps.MaxTbLog2SizeY()) return;
  cu.CuPredMode = MODE_INTRA;
  const bool inter_suffices = inter_cost < kUnaffordable && best.mode.log2_transform_size == 0;
  if (!inter_suffices) try_intra_modes(cu, inter_cost + inter_cost / 8);
  // Having no distortion, PCM beats whatever takes more bits, which keeps CTUs within their limit (A.3).
  // FFmpeg 5.1 misreads monochrome PCM, so there it comes in only near that limit.
  const Rate raw = kBit * s_.sps.raw_bits(cu.log2CbSize);
  cu.pcm_flag = true;
  if (best.cost > judge_.cost(s_.sps.ChromaArrayType() == 0 ? raw * 8 / 5 : raw)) try_mode({cu});
}

// Returns the lowest rough cost.
Cost TreeSearch::try_inter_modes(CodingUnit cu, MotionHints& hints) {
  const Best& best = best_at(cu.log2CbSize);
  const MergeCandidates merges = shortlist_merges(s_, judge_, cu, 0);
  for (const MergeCandidates::Entry& merge : merges.within(12)) {
    cu.prediction_units[0] = merge.item;
    try_motion(cu, merge.item == merges.best());
  }
  if (best.mode.cu.CuPredMode == MODE_SKIP && cu.log2CbSize == 3) return merges.cost();

  const Shortlist<PredictionUnit> own = search_prediction_unit(s_, judge_, cu, 0, hints);
  cu.prediction_units[0] = own.best();
  if (own.cost() < merges.cost() + merges.cost() / 16) try_motion(cu, true);
  const Cost whole_cost = std::min(merges.cost(), own.cost());
  if (best.mode.cu.CuPredMode == MODE_SKIP || cu.log2CbSize == 3) return whole_cost;

  Shortlist<CodingUnit> halves;
  for (const PartMode part_mode : {PART_2NxN, PART_Nx2N}) {
    cu.part_mode = part_mode;
    const Cost cost = choose_partition_motion(cu, hints, whole_cost);
    halves.offer(cu, cost);
  }
  if (halves.cost() < whole_cost) try_motion(halves.best(), true);
  return std::min(whole_cost, halves.cost());
}

// Returns the rough cost, and stops once that reaches `limit`.
Cost TreeSearch::choose_partition_motion(CodingUnit& cu, MotionHints hints, Cost limit) {
  Cost cost = judge_.rough_cost(2);
  for (int partIdx = 0; partIdx < cu.partitions() && cost < limit; ++partIdx) {
    Shortlist<PredictionUnit> unit = search_prediction_unit(s_, judge_, cu, partIdx, hints);
    const MergeCandidates merges = shortlist_merges(s_, judge_, cu, partIdx);
    unit.offer(merges.best(), merges.cost());
    cu.prediction_units[partIdx] = unit.best();
    cost += unit.cost();
    store_motion(s_, cu.partition(partIdx), derive_motion(s_, cu, partIdx));
  }
  return cost;
}

void TreeSearch::try_motion(const CodingUnit& cu, bool with_residual) {
  store_motion_of(cu, true);
  try_mode({cu});
  if (!with_residual) return;
  const int largest = std::min<int>(cu.log2CbSize, s_.sps.MaxTbLog2SizeY());
  prediction_.save(cu.area());
  const bool won = try_mode({cu, largest});
  if (largest < cu.log2CbSize || !(won || (cu.partitions() > 1 && trial_.coding_units[0].rqt_root_cbf)))
    return;
  prediction_.restore();
  try_mode({cu, largest - 1});
}

void TreeSearch::try_intra_modes(CodingUnit cu, Cost limit) {
  if (!intra_.choose_modes(cu, state_, limit)) return;
  if (!try_mode({cu, cu.log2CbSize})) return;
  if (trial_.transform_nodes[0].cbf_luma) try_mode({cu, cu.log2CbSize - 1});
  if (cu.log2CbSize > s_.sps.MinCbLog2SizeY()) return;
  cu.part_mode = PART_NxN;
  if (intra_.choose_modes(cu, state_, limit)) try_mode({cu, cu.log2CbSize - 1});
}

// An inter coding unit must have been predicted. Returns whether it is the best so far.
bool TreeSearch::try_mode(const Mode& mode, Effort effort) {
  code(mode, effort);
  const CodingUnit& cu = trial_.coding_units[0];
  Best& best = best_at(cu.log2CbSize);
  Cost cost = judge_.distortion(cu.area());
  if (cost >= best.cost) return false;
  SyntaxState state = state_;
  cost += judge_.cost(pricer_.coding_unit(state, trial_));
  if (cost >= best.cost) return false;
  best.mode = {cu, cu.rqt_root_cbf ? mode.log2_transform_size : 0};
  best.cost = cost;
  best.record = trial_;
  best.state = state;
  best.samples.save(cu.area());
  return true;
}

void TreeSearch::store_motion_of(const CodingUnit& cu, bool predict) {
  if (cu.intra()) return store_motion(s_, cu.area(), {});
  for (int partIdx = 0; partIdx < cu.partitions(); ++partIdx) {
    const Motion motion = derive_motion(s_, cu, partIdx);
    store_motion(s_, cu.partition(partIdx), motion);
    if (predict) predict_inter(s_, cu.partition(partIdx), motion, judge_.source().format().planes());
  }
}

// Makes the coding unit's record in `trial_`, and finishes its samples.
void TreeSearch::code(const Mode& mode, Effort effort) {
  trial_.clear();
  CodingUnit& cu = trial_.coding_units.emplace_back(mode.cu);
  if (cu.pcm_flag) return copy_pcm_samples(cu.area());
  const bool has_levels =
      mode.log2_transform_size > 0 && residuals_.code_tree(cu, mode.log2_transform_size, effort, trial_);
  cu.rqt_root_cbf = has_levels || cu.intra();
  if (cu.rqt_root_cbf) return;
  trial_.transform_nodes.clear();
  if (cu.part_mode == PART_2Nx2N && cu.prediction_units[0].merge_flag) cu.CuPredMode = MODE_SKIP;
}

void TreeSearch::copy_pcm_samples(const Rect& area) {
  const PictureFormat& format = judge_.source().format();
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Rect block = format.in_plane(cIdx, area);
      const Plane<const Sample> from = judge_.source().plane<Sample>(cIdx).window(block);
      copy_samples(from, s_.picture.samples().plane<Sample>(cIdx).window(block));
      for (int y = 0; y < from.height; ++y)
        trial_.pcm_samples.insert(trial_.pcm_samples.end(), from.row(y), from.row(y) + from.width);
    }
  });
}

}  // namespace bitexact::hevc
