#include "conformance/generate/h264/macroblocks.h"

#include <algorithm>

#include "codec/coder/drawer.h"
#include "codec/h264/decode/intra_prediction.h"
#include "codec/h264/decode/residual.h"
#include "codec/h264/syntax/slice_data.h"

namespace bitexact::h264 {
namespace {

// From these attempts on, a macroblock has only small levels, and then is Intra_NxN with none: always valid.
constexpr int kQuietAttempt = 4;
constexpr int kLastAttempt = 12;

}  // namespace

// A Drawer whose residual( ) is replaced.
class MacroblockGenerator::Coder : public Drawer {
 public:
  explicit Coder(MacroblockGenerator& owner) : Drawer(owner.choices_, owner.w_.diagnostics), owner_(owner) {}

  friend void residual(Coder& c, SliceState& /*s*/, Macroblock& mb) { c.draw_residual(mb); }

 private:
  void draw_residual(Macroblock& mb) const {
    LevelStyle style = owner_.style_;
    if (owner_.spare_bits_ < 0) style = {.loudness = style.loudness};
    if (owner_.attempt_ >= kQuietAttempt) style = {.loudness = 2};
    owner_.drawn_bits_ += draw_levels(owner_.w_, *owner_.state_.sps, style, mb);
  }

  MacroblockGenerator& owner_;
};

MacroblockGenerator::MacroblockGenerator(Workshop& w, StreamBuilder& builder)
    : w_(w), builder_(builder), choices_(w.random) {
  set_rules();
}

void MacroblockGenerator::set_rules() {
  const auto rule = [&](const char* name, auto choose) {
    choices_.set(name,
                 [choose](const Name&, const Range& range, int64_t) -> int64_t { return choose(range); });
  };
  const auto skip = [this] { return attempt_ < kLastAttempt && w_.random.chance(skip_rate_); };
  rule("mb_skip_flag", [skip](const Range&) { return skip(); });
  rule("mb_skip_run", [skip](const Range& range) {
    int run = 0;
    while (run < range.max && skip()) ++run;
    return run;
  });
  rule("mb_type", [this](const Range&) { return choose_mb_type(); });
  rule("coded_block_pattern", [this](const Range& range) { return choose_pattern(range); });
  rule("mb_qp_delta", [this](const Range& range) { return choose_qp_delta(range); });
  rule("ref_idx_l0", [this](const Range& range) { return choose_ref_idx(0, range); });
  rule("ref_idx_l1", [this](const Range& range) { return choose_ref_idx(1, range); });
  // The smallest partitions cost the most bits, and many levels limit them.
  rule("sub_mb_type", [this](const Range& range) {
    return w_.random.between<int64_t>(0, w_.random.chance(50) ? range.max : range.max / 4);
  });
  for (const char* name : {"mvd_l0", "mvd_l1"})
    rule(name, [this](const Range&) {
      const int most = (1 << w_.random.between(0, w_.random.chance(2)    ? 13
                                                  : w_.random.chance(25) ? 6
                                                                         : 3)) -
                       1;
      return w_.random.between(-most, most);
    });
  choices_.prefer("end_of_slice_flag", 0);
}

int64_t MacroblockGenerator::choose_mb_type() {
  Random& random = w_.random;
  const int first_intra = first_intra_mb_type(state_.type);
  if (attempt_ >= kLastAttempt) return first_intra + kINxN;
  if (state_.type != SliceType::I && !random.chance(intra_rate_)) {
    if (state_.type == SliceType::P) return random.between(0, state_.cabac ? kP8x8 : kP8x8ref0);
    return random.chance(35) ? random.pick({kBDirect16x16, 1, 2, 3, kB8x8, kB8x8}) : random.between(0, kB8x8);
  }
  if (spare_bits_ > 0 && random.between(0, 149) == 0) {
    drawn_bits_ += state_.sps->RawMbBits();
    return first_intra + kIPcm;
  }
  if (random.chance(55)) return first_intra + kINxN;
  const int chroma = state_.sps->subsampled_chroma() ? random.between(0, 2) : 0;
  const int luma = random.chance(50) ? 12 : 0;
  return first_intra + 1 + luma + 4 * chroma + random.between(0, 3);
}

int64_t MacroblockGenerator::choose_pattern(const Range& range) {
  if (attempt_ >= kLastAttempt) return 0;
  const int empty = spare_bits_ < 0 ? 70 : state_.type == SliceType::I ? 5 : 25;
  return w_.random.chance(empty) ? 0 : w_.random.between(range.min, range.max);
}

int64_t MacroblockGenerator::choose_qp_delta(const Range& range) {
  if (state_.sps->qpprime_y_zero_transform_bypass_flag && w_.random.chance(40)) {
    const int64_t to_lossless = -state_.sps->QpBdOffset(0) - state_.cursor.QPY;
    return to_lossless >= range.min ? to_lossless : to_lossless + (range.max - range.min + 1);
  }
  return w_.random.chance(4) ? choices_.any(range) : w_.random.chance(50) ? 0 : w_.random.between(-3, 3);
}

// An entry with samples: the first one always has them.
int64_t MacroblockGenerator::choose_ref_idx(int X, const Range& range) {
  const SliceContext& slice = builder_.decoder.slice_context();
  const RefPicList& list =
      slice.lists[state_.position.mbaff && state_.cursor.field ? kTopField : structure_of(slice)][X];
  const int64_t refIdx = w_.random.chance(35) ? 0 : w_.random.between(range.min, range.max);
  return list[refIdx].frame->exists() ? refIdx : 0;
}

// Most random sets of modes need samples that the edge of a slice lacks, so drawing again would not do.
void MacroblockGenerator::mend_intra_modes(Macroblock& mb) {
  const MbContext at(builder_.decoder.slice_context(), mb.address, mb.mb_field_decoding_flag);
  const IntraBorder whole = intra_border(at, kWholeMacroblock);
  while (!whole.allows(kIntraChromaModes[mb.intra_chroma_pred_mode]))
    mb.intra_chroma_pred_mode = w_.random.between(0, 3);
  if (mb.prediction == Prediction::intra_16x16) {
    while (!whole.allows(kIntra16x16Modes[mb.Intra16x16PredMode])) {
      mb.mb_type += w_.random.between(0, 3) - mb.Intra16x16PredMode;
      mb.interpret_types(state_.type);
    }
    return;
  }
  for (int i = 0; i < (mb.transform_size_8x8_flag ? 4 : 16); ++i) {
    const Rect area = intra_block(i, mb.transform_size_8x8_flag);
    const IntraBorder border = intra_border(at, area);
    const IntraMode predicted = predicted_intra_mode(at, area);
    while (!border.allows(coded_intra_mode(mb, i, predicted))) {
      mb.prev_intra_pred_mode_flag[i] = w_.random.chance(20);
      mb.rem_intra_pred_mode[i] = mb.prev_intra_pred_mode_flag[i] ? 0 : w_.random.between(0, 7);
    }
    set_intra_mode(at, area, coded_intra_mode(mb, i, predicted));
  }
}

// Clipped areas would hide a decoder's faults, in this picture and in those that predict from it.
bool MacroblockGenerator::saturated(const Macroblock& mb) const {
  const MbContext at(builder_.decoder.slice_context(), mb.address, mb.mb_field_decoding_flag);
  return with_sample_type(at.sps.format(), [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < at.sps.components(); ++cIdx) {
      const Plane<Sample> samples = at.samples<Sample>(cIdx);
      const int most = (1 << at.sps.BitDepth(cIdx)) - 1;
      int64_t clipped = 0;
      for (int y = 0; y < samples.height; ++y)
        clipped += std::count_if(samples.row(y), samples.row(y) + samples.width,
                                 [&](int s) { return s == 0 || s == most; });
      if (clipped > samples.width * samples.height / 4) return true;
    }
    return false;
  });
}

bool MacroblockGenerator::accept(Macroblock& mb) {
  if (mb.intra() && mb.prediction != Prediction::pcm) mend_intra_modes(mb);
  try {
    builder_.decoder.macroblock(mb);
  } catch (const Error&) {
    if (attempt_ >= kLastAttempt) throw;
    return false;
  }
  // Half of MaxMvsPer2Mb keeps that limit for any two macroblocks, in whichever order slices come.
  const SliceContext& slice = builder_.decoder.slice_context();
  return attempt_ >= kLastAttempt ||
         (2 * slice.mbs[mb.address].MvCnt <= slice.level->MaxMvsPer2Mb && !saturated(mb));
}

std::span<Macroblock> MacroblockGenerator::draw(Coder& c) {
  SliceState::Cursor start = state_.cursor;
  for (attempt_ = 0;; ++attempt_) {
    drawn_bits_ = 0;
    const std::span<Macroblock> mbs = fill_macroblocks(c, state_, records_);
    if (std::ranges::all_of(mbs, [&](Macroblock& mb) { return accept(mb); })) return mbs;
    start.skip_run = -1;
    state_.cursor = start;
  }
}

void MacroblockGenerator::note_features(const Macroblock& mb) {
  const bool direct = std::ranges::any_of(mb.parts(), &Partition::direct);
  w_.note(state_.slice->header.direct_spatial_mv_pred_flag ? "spatial-direct" : "temporal-direct", direct);
  w_.note("pcm", mb.prediction == Prediction::pcm);
  w_.note("transform-8x8", mb.transform_size_8x8_flag);
  w_.note("lossless", mb.coded_block_pattern != 0 && TransformBypassModeFlag(*state_.sps, mb.QPY));
}

void MacroblockGenerator::slice(const Slice& slice, int count, int bits, std::vector<Macroblock>* copy) {
  Random& random = w_.random;
  skip_rate_ = random.pick({5, 20, 20, 40, 75});
  intra_rate_ = random.pick({3, 10, 10, 35});
  style_ = {random.pick({10, 30, 30, 90}), random.pick({2, 10, 10, 60}),
            random.between(slice.type() == SliceType::I ? 5 : 3, 7), random.pick({0, 5, 40})};
  spare_bits_ = 4 * bits;
  builder_.begin_slice(slice);
  Coder c(*this);
  begin_slice_data(c, state_, slice);
  while (count > 0) {
    for (Macroblock& mb : draw(c)) {
      mb.end_of_slice_flag = --count == 0;
      builder_.writer.macroblock(mb);
      note_features(mb);
      if (copy != nullptr) copy->push_back(mb);
      spare_bits_ += bits;
    }
    spare_bits_ -= drawn_bits_;
  }
  builder_.end_slice();
}

}  // namespace bitexact::h264
