#include "codec/h264/decode/residual.h"

#include <bit>
#include <cstdlib>

#include "codec/h264/kernels/transform.h"
#include "codec/h264/syntax/scan.h"
#include "codec/h264/variants/sign_translator.h"

namespace bitexact::h264 {
namespace {

void hadamard(int32_t* c, int size, ptrdiff_t step) {
  const int32_t sum = c[0] + c[step];
  const int32_t difference = c[0] - c[step];
  if (size == 2) {
    c[0] = sum;
    c[step] = difference;
    return;
  }
  const int32_t other_sum = c[2 * step] + c[3 * step];
  const int32_t other_difference = c[2 * step] - c[3 * step];
  c[0] = sum + other_sum;
  c[step] = sum - other_sum;
  c[2 * step] = difference - other_difference;
  c[3 * step] = difference + other_difference;
}

constexpr const char* transform_clause(int size) { return size == 4 ? "8.5.12" : "8.5.13"; }

// The largest result of a transform that leaves room for rounding.
constexpr int32_t most_before_rounding(int bit_depth) { return (1 << (7 + bit_depth)) - 33; }

}  // namespace

void inverse_dc_transform(int32_t* c, int width, int height) {
  for (int y = 0; y < height; ++y) hadamard(c + y * width, width, 1);
  for (int x = 0; x < width; ++x) hadamard(c + x, height, width);
}

template <class Sample>
ComponentResidual<Sample>::ComponentResidual(const MbContext& at, const Macroblock& mb, int cIdx)
    : at_(at),
      kernels_(at.slice.kernels->of<Sample>()),
      mb_(mb),
      levels_(mb.levels[cIdx]),
      samples_(at.samples<Sample>(cIdx)),
      iYCbCr_(at.plane_of(cIdx)),
      bit_depth_(at.sps.BitDepth(cIdx)),
      qP_(component_qp(at.sps, *at.slice.pps, cIdx, mb.QPY) + at.sps.QpBdOffset(cIdx)),
      bypass_(TransformBypassModeFlag(at.sps, mb.QPY)) {}

template <class Sample>
[[gnu::always_inline]] inline int32_t ComponentResidual<Sample>::in_range(int64_t value, const char* name,
                                                                          const char* clause) const {
  if (!signed_range(8 + bit_depth_).contains(value)) [[unlikely]]
    invalid(clause, "{} of {} is {}, which needs more than {} bits", name, plane_name(iYCbCr_), value,
            8 + bit_depth_);
  return static_cast<int32_t>(value);
}

// Follows the values that a transform passes through.
template <class Sample>
void ComponentResidual<Sample>::check_transform(const int32_t* d, int size) const {
  int32_t lowest = 0;
  int32_t highest = 0;
  const int32_t highest_result = std::ranges::max(plain::inverse_transform(d, size, [&](const auto& values) {
    lowest = std::min(lowest, std::ranges::min(values));
    highest = std::max(highest, std::ranges::max(values));
  }));
  const int32_t most = most_before_rounding(bit_depth_);
  const bool deep = bit_depth_ > 8;
  using Extreme =
      probe::Points<probe::kH264, probe::Kind::clip, "a transform's value in the last bit of its range",
                    "4x4|8x8", "8 bits|deep", "below|above">;
  Extreme::reach_if(lowest < -most / 2, size == 8, deep, 0);
  Extreme::reach_if(highest > most / 2, size == 8, deep, 1);
  for (const int32_t value : {lowest, highest})
    in_range(value, "a value in the transform", transform_clause(size));
  if (highest_result > most)
    at_.slice.diagnostics.lapse(transform_clause(size),
                                "a transform ends with {}, which leaves no room for rounding",
                                highest_result);
}

// 8.5.12 and 8.5.13, for the block at sample (x, y). `dc` has been scaled already.
template <class Sample>
template <int N>
void ComponentResidual<Sample>::scale_and_add(int x, int y, const int32_t* levels, int32_t dc) const {
  const int32_t* level_scale = at_.slice.level_scale.table(N, !mb_.intra(), iYCbCr_, qP_ % 6);
  alignas(32) int32_t d[N * N] = {dc};
  int32_t magnitudes = std::abs(dc);
  for (uint64_t rest = kernels_.significant_levels(levels, N * N); rest != 0; rest &= rest - 1) {
    const int i = std::countr_zero(rest);
    const int place = scan_place(N * N, at_.state.field, i, levels[i]);
    if (probe::kOn) at_.slice.level_scale.reach(N, !mb_.intra(), iYCbCr_, qP_, place);
    d[place] = in_range(scaled(int64_t{levels[i]} * level_scale[place], qP_, N == 4 ? 4 : 6),
                        "a scaled coefficient", transform_clause(N));
    magnitudes += std::abs(d[place]);
  }
  // No value in a transform is as much as three times this sum, so most blocks need no closer look.
  if (3 * magnitudes > most_before_rounding(bit_depth_)) check_transform(d, N);
  kernels_.transform_and_add(samples_.window({x, y, N, N}), d, bit_depth_);
}

// 8.5.15, for the residual `r` of an area in raster order.
template <class Sample>
void ComponentResidual<Sample>::add_bypassed(const Rect& area, int32_t* r,
                                             std::optional<IntraMode> mode) const {
  const Plane<Sample> block = samples_.window(area);
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x, ++r) {
      in_range(*r, "a level", "8.5.12");
      if (mode == IntraMode::vertical && y > 0) *r += r[-area.width];
      if (mode == IntraMode::horizontal && x > 0) *r += r[-1];
      const int u = block.at(x, y) + *r;
      block.at(x, y) = static_cast<Sample>(clip1(u, bit_depth_));
      if (block.at(x, y) != u)
        at_.slice.diagnostics.lapse("8.5.1", "a lossless sample is {}, and so is clipped", u);
    }
  }
}

template <class Sample>
void ComponentResidual<Sample>::add_block(int blkIdx, std::optional<IntraMode> mode) const {
  if (!levels_.is_coded(blkIdx)) return;
  const int x = 4 * block_x(blkIdx);
  const int y = 4 * block_y(blkIdx);
  const bool translated = at_.signs != nullptr && &levels_ == mb_.levels.data();
  const int32_t* levels = translated ? at_.signs->true_levels(at_, mb_, blkIdx) : levels_.block(blkIdx);
  const int size = mb_.transform_size_8x8_flag ? 8 : 4;
  if (!bypass_) return size == 4 ? scale_and_add<4>(x, y, levels, 0) : scale_and_add<8>(x, y, levels, 0);
  int32_t r[64] = {};
  for (int i = 0; i < size * size; ++i)
    r[scan_place(size * size, at_.state.field, i, levels[i])] += levels[i];
  add_bypassed({x, y, size, size}, r, mode);
}

// 8.5.10 and 8.5.11: dcY or dcC, in raster order.
template <class Sample>
std::array<int32_t, 16> ComponentResidual<Sample>::dc_values() const {
  std::array<int32_t, 16> dc{};
  if (!levels_.dc_coded) return dc;
  const int count = samples_.width * samples_.height / 16;
  for (int i = 0; i < count; ++i) dc[scan_place(count, at_.state.field, i, levels_.dc[i])] += levels_.dc[i];
  if (bypass_) return dc;
  inverse_dc_transform(dc.data(), samples_.width / 4, samples_.height / 4);
  const char* clause = count == 16 ? "8.5.10" : "8.5.11";
  const int qP = count == 8 ? qP_ + 3 : qP_;
  const int64_t level_scale = at_.slice.level_scale.table(4, !mb_.intra(), iYCbCr_, qP % 6)[0];
  for (int i = 0; i < count; ++i) {
    const int64_t product = in_range(dc[i], "a value in the DC transform", clause) * level_scale;
    dc[i] = in_range(count == 4 ? (product * (1 << qP / 6)) >> 5 : scaled(product, qP, 6),
                     "a scaled DC coefficient", clause);
  }
  return dc;
}

template <class Sample>
void ComponentResidual<Sample>::add_with_dc(std::optional<IntraMode> mode) const {
  std::array<int32_t, 16> dc = dc_values();
  const int width = samples_.width;
  int32_t r[256];
  int32_t alone = 0;  // whether any DC is left
  for (int y = 0, i = 0; y < samples_.height; y += 4) {
    for (int x = 0; x < width; x += 4, ++i) {
      const int blkIdx = width == 16 ? block_index(x / 4, y / 4) : i;
      if (bypass_) {
        for (int k = 0; k < 16; ++k) {
          const int place = kScan4x4[at_.state.field][k];
          r[(y + place / 4) * width + x + place % 4] = k == 0 ? dc[i] : levels_.block(blkIdx)[k];
        }
      } else if (levels_.is_coded(blkIdx) || dc[i] > most_before_rounding(bit_depth_)) {
        scale_and_add<4>(x, y, levels_.block(blkIdx), std::exchange(dc[i], 0));
      }
      alone |= dc[i];
    }
  }
  if (bypass_)
    add_bypassed({0, 0, width, samples_.height}, r, mode);
  else if (alone != 0)
    kernels_.add_dcs(samples_, dc.data(), bit_depth_);
}

template <class Sample>
void ComponentResidual<Sample>::add_all(std::optional<IntraMode> mode) const {
  if (samples_.width == 8 || mb_.prediction == Prediction::intra_16x16) return add_with_dc(mode);
  for (unsigned rest = levels_.coded & (mb_.transform_size_8x8_flag ? 0x1111 : 0xffff); rest != 0;
       rest &= rest - 1)
    add_block(std::countr_zero(rest), mode);
}

template class ComponentResidual<uint8_t>;
template class ComponentResidual<uint16_t>;

}  // namespace bitexact::h264
