#include "conformance/generate/h264/macroblocks.h"

#include <algorithm>

#include "codec/coder/drawer.h"
#include "codec/h264/syntax/slice_data.h"
#include "conformance/generate/saturation.h"

namespace bitexact::h264 {
namespace {

// From these attempts on, a macroblock has only small levels, and then is Intra_NxN with none: always valid.
constexpr int kQuietAttempt = 4;
constexpr int kLastAttempt = 12;

bool saturated(const MbContext& at) {
  return with_sample_type(at.sps.format(), [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < at.sps.components(); ++cIdx) {
      const Plane<Sample> samples = at.samples<Sample>(cIdx);
      if (clipped_samples(samples, at.sps.BitDepth(cIdx)) > samples.width * samples.height / 4) return true;
    }
    return false;
  });
}

// The least n for which -2^n <= component < 2^n.
int vector_bits(int component) { return ceil_log2(component < 0 ? -component : component + 1); }

}  // namespace

// A Drawer whose residual( ) is replaced.
class MacroblockGenerator::Coder : public Drawer {
 public:
  explicit Coder(MacroblockGenerator& owner) : Drawer(owner.choices_, owner.w_.diagnostics), owner_(owner) {}

  friend void residual(Coder& c, SliceState& /*s*/, Macroblock& mb) { c.draw_residual(mb); }

 private:
  void draw_residual(Macroblock& mb) const {
    LevelStyle style = owner_.levels_;
    if (owner_.spare_bits_ < 0) style = {.loudness = style.loudness};
    if (owner_.attempt_ >= kQuietAttempt) style = {.loudness = 2};
    owner_.drawn_bits_ += draw_levels(owner_.w_, owner_.builder_.decoder.slice_context(), style, mb);
  }

  MacroblockGenerator& owner_;
};

MacroblockGenerator::MacroblockGenerator(Workshop& w, StreamBuilder& builder)
    : w_(w), builder_(builder), choices_(w.choices()) {
  set_rules();
}

void MacroblockGenerator::set_rules() {
  const auto skip = [this] { return attempt_ < kQuietAttempt && w_.random.chance(skip_rate_); };
  choices_.set("mb_skip_flag", skip);
  choices_.set("mb_skip_run", [skip](const Range& range) {
    int run = 0;
    while (run < range.max && skip()) ++run;
    return run;
  });
  choices_.set("mb_field_decoding_flag", [this] { return w_.random.chance(field_rate_); });
  choices_.set("mb_type", [this] { return choose_mb_type(); });
  choices_.set("sub_mb_type", [this](const Range& range) { return choose_sub_mb_type(range); });
  choices_.set("coded_block_pattern", [this](const Range& range) { return choose_pattern(range); });
  choices_.set("mb_qp_delta", [this](const Range& range) { return choose_qp_delta(range); });
  choices_.set("ref_idx_l0", [this](const Range& range) { return choose_ref_idx(0, range); });
  choices_.set("ref_idx_l1", [this](const Range& range) { return choose_ref_idx(1, range); });
  for (const char* name : {"mvd_l0", "mvd_l1"})
    choices_.set(name, [this] {
      const int bits =
          still_ ? w_.random.pick({0, 0, 1, 2}) : w_.random.between(0, w_.random.chance(25) ? 7 : 3);
      return w_.random.between(1 - (1 << bits), (1 << bits) - 1);
    });
  for (const char* name : {"pcm_sample_luma", "pcm_sample_chroma"})
    choices_.set(name, [this](const Name& of, const Range& range) { return choose_pcm_sample(of, range); });
  choices_.prefer("end_of_slice_flag", 0);
}

void MacroblockGenerator::begin_sequence(const Sps& sps) {
  motion_.inside =
      !w_.pins.allows("motion_vectors_over_pic_boundaries_flag", 1) || w_.has("vectors-inside-picture", 4);
  motion_.inside = motion_.inside && sps.frame_mbs_only_flag;
  motion_.leaps = w_.has("long-vectors", sps.level_idc >= 60 ? 80 : 25) ? 15 : 0;
  extremes_ = {{}, motion_.inside};
}

// Stretches of rough and of smooth samples follow each other. The deblocking filter acts on the smooth ones.
void MacroblockGenerator::begin_stretch() {
  Random& random = w_.random;
  stretch_ = random.between(6, 40);
  skip_rate_ = style_.skip_rate.value_or(random.pick({5, 5, 20, 20, 40, 75}));
  intra_rate_ = style_.intra_rate.value_or(random.pick({3, 10, 10, 35}));
  field_rate_ = style_.field_rate.value_or(random.pick({15, 50, 50, 85}));
  still_ = style_.still ||
           (style_.mb_types.empty() && !style_.levels && state_.type != SliceType::I && random.chance(15));
  levels_ = {random.pick({10, 30, 30, 90}), random.pick({3, 15, 15, 70}),
             random.between(state_.type == SliceType::I ? 3 : 2, 7),
             w_.has("large-levels", 40) ? random.pick({0, 10, 60}) : 0};
  levels_.steady = state_.cabac && w_.has("many-bins", 6) && random.chance(30);
  if (levels_.steady) {
    levels_.density = 100;
    spare_bits_ += 4000;
  }
  levels_ = style_.levels.value_or(levels_);
}

int64_t MacroblockGenerator::choose_mb_type() {
  Random& random = w_.random;
  const int first_intra = first_intra_mb_type(state_.type);
  if (attempt_ >= kLastAttempt) return first_intra + kINxN;
  if (!style_.mb_types.empty()) return random.pick(style_.mb_types);
  if (state_.type != SliceType::I && !random.chance(intra_rate_)) {
    if (state_.type == SliceType::P) return random.between(0, state_.cabac ? kP8x8 : kP8x8ref0);
    return random.chance(35) ? random.pick({kBDirect16x16, 1, 2, 3, kB8x8, kB8x8}) : random.between(0, kB8x8);
  }
  if (spare_bits_ > 0 && random.between(0, 69) == 0 && w_.has("pcm", 50)) {
    drawn_bits_ += state_.sps->RawMbBits() / 2;
    return first_intra + kIPcm;
  }
  if (random.chance(55)) return first_intra + kINxN;
  const int chroma = state_.sps->subsampled_chroma() ? random.between(0, 2) : 0;
  const int luma = random.chance(50) ? 12 : 0;
  return first_intra + 1 + luma + 4 * chroma + random.between(0, 3);
}

// The smallest partitions cost the most bits, and many levels limit them (A.3.3).
int64_t MacroblockGenerator::choose_sub_mb_type(const Range& range) {
  const auto type = w_.random.between<int64_t>(0, w_.random.chance(60) ? range.max : range.max / 4);
  const bool small_bi = type == 8 || type == 9 || type == 12;
  return small_bi && state_.sps->level_idc > 30 ? type - 2 : type;
}

int64_t MacroblockGenerator::choose_pattern(const Range& range) {
  if (attempt_ >= kLastAttempt) return 0;
  const int empty = still_ ? 85 : spare_bits_ < 0 ? 70 : state_.type == SliceType::I ? 5 : 25;
  return w_.random.chance(empty) ? 0 : w_.random.between(range.min, range.max);
}

int64_t MacroblockGenerator::choose_qp_delta(const Range& range) {
  const auto step_to = [&](int QPY) {
    const int64_t step = QPY - state_.cursor.QPY;
    const int64_t round = range.max - range.min + 1;
    return step < range.min ? step + round : step > range.max ? step - round : step;
  };
  if (state_.sps->qpprime_y_zero_transform_bypass_flag && w_.random.chance(40))
    return step_to(-state_.sps->QpBdOffset(0));
  // Many levels fit only under a fine quantiser.
  if (levels_.turns != nullptr && state_.cursor.QPY > 24) return step_to(16);
  if (levels_.steady || (levels_.fullness > 50 && state_.cursor.QPY > 30 && w_.random.chance(30)))
    return step_to(w_.random.between(1, levels_.steady ? 10 : 24));
  if (w_.random.chance(4)) return choices_.any(range);
  if (w_.random.chance(5)) return step_to(state_.slice->SliceQPY());
  return w_.random.chance(50) ? 0 : w_.random.between(-3, 3);
}

// An entry with samples: the first one always has them.
int64_t MacroblockGenerator::choose_ref_idx(int X, const Range& range) {
  const SliceContext& slice = builder_.decoder.slice_context();
  const RefPicList& list =
      slice.lists[state_.position.mbaff && state_.cursor.field ? kTopField : structure_of(slice)][X];
  const int64_t refIdx = w_.random.chance(30) ? 0 : choices_.any(range);
  return list[refIdx].frame->exists() ? refIdx : 0;
}

// Noise of any strength. Where it is weak, the deblocking filter acts, or zeros need emulation prevention.
int64_t MacroblockGenerator::choose_pcm_sample(const Name& name, const Range& range) {
  if (name.i == 0) {
    pcm_mean_ = w_.random.between(range.max / 4, 3 * range.max / 4);
    pcm_noise_ = range.max >> w_.random.pick({1, 1, 3, 5, 7});
  }
  if (name.i < 8 && pcm_mean_ % 4 == 0) return range.min + w_.random.pick({0, 0, 0, 1, 2, 3});
  return std::clamp(pcm_mean_ + w_.random.between(-pcm_noise_, pcm_noise_), range.min, range.max);
}

bool MacroblockGenerator::accept(Macroblock& mb, int& vectors_before, bool last) {
  const SliceContext& slice = builder_.decoder.slice_context();
  const MbContext at(slice, mb.address, mb.mb_field_decoding_flag);
  try {
    if (mb.intra() && mb.prediction != Prediction::pcm) mend_intra_modes(w_, at, mb);
    if (!mb.intra() && !mb.mb_skip_flag) mend_vectors(w_, at, motion_, mb);
    builder_.decoder.macroblock(mb);
  } catch (const Error&) {
    if (attempt_ >= kLastAttempt) throw;
    return false;
  }
  // Half of MaxMvsPer2Mb at both ends of each slice keeps that limit in whichever order slices come.
  const int limit = slice.level->MaxMvsPer2Mb;
  const int vectors = at.state.MvCnt;
  if (vectors + std::exchange(vectors_before, vectors) > limit || (last && 2 * vectors > limit)) return false;
  if (motion_.inside && !vectors_stay_inside(at)) return false;
  return attempt_ >= kLastAttempt ||
         ((mb.mb_skip_flag || w_.pins.allows("mb_type", mb.mb_type)) && !saturated(at));
}

std::span<Macroblock> MacroblockGenerator::draw(Coder& c) {
  SliceState::Cursor start = state_.cursor;
  for (attempt_ = 0;; ++attempt_) {
    if (attempt_ > 2 * kLastAttempt) throw Unmet("no macroblock that the pins allow is legal here");
    drawn_bits_ = 0;
    const std::span<Macroblock> mbs = fill_macroblocks(c, state_, records_);
    int vectors = vectors_before_;
    int remaining = remaining_;
    if (std::ranges::all_of(mbs, [&](Macroblock& mb) { return accept(mb, vectors, --remaining == 0); })) {
      vectors_before_ = vectors;
      return mbs;
    }
    start.skip_run = -1;
    state_.cursor = start;
  }
}

// Writes a macroblock that the decoder has had.
void MacroblockGenerator::keep(const Macroblock& mb) {
  try {
    builder_.writer.macroblock(mb);
  } catch (const Error& error) {
    // The bits of a macroblock are only estimated while it is drawn.
    if (std::string_view(error.what()).find("RawMbBits") != std::string_view::npos) throw Unmet(error.what());
    throw;
  }
  const SliceContext& slice = builder_.decoder.slice_context();
  const bool direct = std::ranges::any_of(mb.parts(), &Partition::direct);
  w_.note(slice.header.direct_spatial_mv_pred_flag ? "spatial-direct" : "temporal-direct", direct);
  w_.note("pcm", mb.prediction == Prediction::pcm);
  w_.note("transform-8x8", mb.transform_size_8x8_flag);
  w_.note("lossless", mb.coded_block_pattern != 0 && TransformBypassModeFlag(*slice.sps, mb.QPY));
  if (mb.intra()) return;
  auto& [across, down] = extremes_.vector_bits;
  for (const auto& vectors : slice.mbs[mb.address].mv) {
    for (const Mv mv : vectors) {
      across = std::max(across, vector_bits(mv.x));
      down = std::max(down, vector_bits(mb.mb_field_decoding_flag ? 2 * mv.y : mv.y));
    }
  }
  w_.note("long-vectors", std::max(across, down) > 10);
}

void MacroblockGenerator::fill(const Slice& slice, int count, const SliceStyle& style,
                               std::vector<Macroblock>* copy) {
  style_ = style;
  stretch_ = 0;
  spare_bits_ = 6 * style.bits;
  vectors_before_ = level_of(*slice.sps).MaxMvsPer2Mb / 2;
  Coder c(*this);
  begin_slice_data(c, state_, slice);
  for (remaining_ = count; remaining_ > 0;) {
    if (stretch_-- == 0) begin_stretch();
    for (Macroblock& mb : draw(c)) {
      mb.end_of_slice_flag = --remaining_ == 0;
      keep(mb);
      if (copy != nullptr) copy->push_back(mb);
      spare_bits_ += style.bits;
    }
    spare_bits_ -= drawn_bits_;
  }
}

void MacroblockGenerator::take(const Slice& slice, std::vector<Macroblock>& mbs) {
  Writer c(w_.diagnostics);  // coding a record sets what its elements imply
  begin_slice_data(c, state_, slice);
  for (Macroblock& mb : mbs) {
    mb.mb_field_decoding_flag = slice.header.field_pic_flag;
    slice_data_macroblock(c, state_, mb);
    builder_.decoder.macroblock(mb);
    keep(mb);
  }
}

}  // namespace bitexact::h264
