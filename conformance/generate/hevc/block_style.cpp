#include "conformance/generate/hevc/block_style.h"

#include "conformance/generate/hevc/blocks.h"

namespace bitexact::hevc {

using namespace std::string_view_literals;

BlockStyle::BlockStyle(Recipe& recipe, int busy_percent)
    : recipe_(recipe),
      random_(recipe.random),
      choices_(recipe.random, recipe.request.pins),
      odds_{{"sao_merge_left_flag", {5, 40}, {5, 40}},
            {"sao_merge_up_flag", {5, 40}, {5, 40}},
            {"split_cu_flag", {35, 65}, {55, 92}},
            {"cu_skip_flag", {15, 50}, {5, 40}},
            {"pred_mode_flag", {5, 30}, {5, 35}},
            {"pcm_flag", {0, 2}, {1, 6}},
            {"merge_flag", {25, 75}, {25, 75}},
            {"rqt_root_cbf", {25, 70}, {30, 85}},
            {"prev_intra_luma_pred_flag", {25, 80}, {25, 70}},
            {"abs_mvd_greater0_flag", {25, 80}, {25, 85}},
            {"split_transform_flag", {5, 35}, {15, 60}},
            {"cbf_luma", {40, 85}, {35, 80}},
            {"cbf_cb", {25, 60}, {25, 65}},
            {"cbf_cr", {25, 60}, {25, 65}}},
      busy_percent_(busy_percent),
      extreme_levels_(recipe.has("extreme-levels")),
      extreme_vectors_(recipe.has("extreme-vectors")),
      bare_(recipe.has("bare-blocks")),
      dense_(recipe.has("dense-blocks")),
      sparse_(recipe.has("sparse-blocks") && !dense_) {
  for (Odds& odds : odds_) {
    if (recipe.has("large-blocks") && std::string_view(odds.name).starts_with("split_"))
      odds.calm = odds.busy = {15, 35};
    if (bare_ && (odds.name == "rqt_root_cbf"sv || odds.name == "merge_flag"sv))
      odds.calm = odds.busy = {5, 10};
    choices_.set(odds.name, [this, &odds] { return random_.chance(odds.drawn[busy_]); });
  }
  set_partition_rules();
  set_residual_rules();
}

void BlockStyle::set_partition_rules() {
  choices_.set("part_mode", [this](const Range& range) {
    const int64_t mode = random_.chance(busy_ ? 15 : 45) ? 0 : random_.between(range.min, range.max);
    return codable_part_mode(mode, range);
  });
  choices_.set("cu_transquant_bypass_flag", [this] { return lossless_ = random_.chance(busy_ ? 25 : 10); });
  // Differences of whole chroma samples keep a component of most vectors free of fractions.
  choices_.set("abs_mvd_greater1_flag", [this](const Name& name, const Range&) {
    return whole_samples_[name.i] || random_.chance(65);
  });
  choices_.set("abs_mvd_minus2", [this](const Name& name, const Range& range) {
    if (extreme_vectors_ && random_.chance(6)) return choices_.any(range);
    const int most = 1 << random_.between(0, mvd_bits_);
    const int64_t magnitude = random_.between(0, most - 1);
    return whole_samples_[name.i] ? magnitude / 8 * 8 + 6 : magnitude;
  });
  for (const char* name : {"pcm_sample_luma", "pcm_sample_chroma"})
    choices_.set(name, [this](const Name& sample, const Range& range) { return pcm_sample(sample, range); });
  choices_.set("cu_qp_delta_abs", [this](const Range& range) { return qp_delta(range); });
  choices_.set("cu_qp_delta_sign_flag",
               [this](const Range& range) { return std::max<int64_t>(range.min, qp_delta_ < 0); });
}

void BlockStyle::set_residual_rules() {
  choices_.set("transform_skip_flag", [this] { return transform_skip_ = random_.chance(busy_ ? 35 : 8); });
  choices_.set("last_sig_coeff_x_prefix", [this](const Range& range) {
    far_ = busy_ && !timid_ && random_.chance(far_percent_);
    return x_prefix_ = static_cast<int>(last_position(range));
  });
  choices_.set("last_sig_coeff_y_prefix", [this](const Range& range) {
    const int y_prefix = static_cast<int>(last_position(range));
    const auto position = [](int prefix) {
      return prefix < 4 ? prefix : (2 + prefix % 2) << (prefix / 2 - 1);
    };
    size_levels(static_cast<int>(range.max + 1) / 2, position(x_prefix_) + position(y_prefix));
    return y_prefix;
  });
  choices_.set("coded_sub_block_flag", [this] { return random_.chance(dense_ || sparse_ ? 97 : 40); });
  choices_.set("sig_coeff_flag", [this] { return random_.chance(block_sig_percent_); });
  for (const char* name : {"coeff_abs_level_greater1_flag", "coeff_abs_level_greater2_flag"})
    choices_.set(
        name, [this] { return random_.chance(level_bits_ < 0 ? 5 : std::min(20 + 22 * level_bits_, 75)); });
  choices_.set("coeff_abs_level_remaining", [this](const Range& range) { return remaining_level(range); });
}

void BlockStyle::begin_slice(const SliceSegment& segment) {
  for (Odds& odds : odds_) {
    odds.drawn[0] = random_.between(odds.calm[0], odds.calm[1]);
    odds.drawn[1] = random_.between(odds.busy[0], odds.busy[1]);
  }
  SliceQpY_ = segment.header.slice.SliceQpY(segment.pps());
  QpBdOffsetY_ = segment.sps().QpBdOffset(0);
  lossless_ = false;
  wild_qp_percent_ = recipe_.shuns_high_qps(segment.sps()) ? 0 : 4;
  sig_percent_ = random_.between(10, 65);
  far_percent_ = dense_ || sparse_ ? 100 : random_.between(10, 40);
  mvd_bits_ = random_.between(2, 7);
  for (bool& whole : whole_samples_) whole = random_.chance(bare_ ? 50 : 20);
}

void BlockStyle::begin_ctu(int tries, std::optional<int> previous_QpY) {
  qp_ = previous_QpY.value_or(SliceQpY_);
  // Neighbours mostly share their mood, so that calm areas are larger than a small CTB.
  if (tries > 0 || random_.chance(60))
    busy_ = sparse_ || random_.chance(dense_ ? busy_percent_ / 2 : busy_percent_);
  timid_ = tries >= 4;
  amplitude_bits_ = timid_ ? 1 : busy_ ? random_.between(3, 4) : random_.between(2, 4);
}

// Mostly back to near the slice's QP; now and then to any other, and the long way round.
int64_t BlockStyle::qp_delta(const Range& range) {
  const int most = static_cast<int>(range.max);
  const int near = clip3(-QpBdOffsetY_, 51, SliceQpY_ + random_.between(-3, 3));
  qp_delta_ = random_.chance(wild_qp_percent_) ? static_cast<int>(choices_.any({-most, most - 1}))
              : qp_ == near || (std::abs(qp_ - near) < 4 && random_.chance(30))
                  ? 0
                  : clip3(-most, most - 1, near - qp_);
  qp_ = (qp_ + qp_delta_ + 52 + 2 * QpBdOffsetY_) % (52 + QpBdOffsetY_) - QpBdOffsetY_;
  return std::abs(qp_delta_);
}

int64_t BlockStyle::last_position(const Range& range) {
  if (far_) return dense_ || sparse_ ? range.max : choices_.any(range);
  const int most = busy_ ? random_.between(1, 3) : range.max > 5 ? random_.between(0, 2) : random_.chance(30);
  return random_.between(0, most);
}

// The block's last coefficient lies on the diagonal `reach`.
void BlockStyle::size_levels(int log2TrafoSize, int reach) {
  const int places = std::min((reach + 1) * (reach + 2) / 2, 1 << (2 * log2TrafoSize));
  const bool full = far_ && (dense_ || (places <= 64 && random_.chance(15)));
  block_sig_percent_ = full ? 92 : sparse_ ? 0 : std::min(sig_percent_, 2 + 1500 / places);
  const int count = 1 + places * block_sig_percent_ / 100;
  // A level of 1 is a step of 1 at QP 4, and twice as much every 6 above. A transform spreads it over the
  // block.
  const int step_sixths = lossless_ ? -QpBdOffsetY_ : qp_ - 4;
  const int spread_sixths = lossless_ || transform_skip_ ? 0 : 6 * log2TrafoSize - 3 * floor_log2(count);
  level_bits_ = std::min((6 * amplitude_bits_ + spread_sixths - step_sixths + 120) / 6 - 20, 14);
  if (level_bits_ < -1 && !full) block_sig_percent_ /= 3;
  transform_skip_ = false;
}

int64_t BlockStyle::remaining_level(const Range& range) {
  if (extreme_levels_ && busy_ && !timid_ && !(lossless_ && recipe_.cautious()) &&
      random_.between(0, 999) < 8)
    return random_.chance(40) ? range.max - random_.between(0, 1) : range.max >> random_.between(0, 8);
  const int bits = std::max(0, level_bits_ + random_.between(-1, 1));
  return random_.between<int64_t>(0, std::min(range.max - 1, int64_t{1} << bits) - 1);
}

// Noise, a gentle walk, or one value; zeros need emulation prevention.
int64_t BlockStyle::pcm_sample(const Name& name, const Range& range) {
  if (name.i == 0) {
    pcm_sample_ = choices_.any(range);
    pcm_step_ = random_.chance(15) ? 0 : 1 + (range.max >> (busy_ ? random_.between(1, 4) : 7));
  }
  const int64_t moved = pcm_sample_ + random_.between(-pcm_step_, pcm_step_);
  return pcm_sample_ = std::clamp(moved, range.min, range.max);
}

}  // namespace bitexact::hevc
