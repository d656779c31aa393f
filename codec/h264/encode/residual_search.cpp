#include "codec/h264/encode/residual_search.h"

#include "codec/h264/decode/intra_prediction.h"
#include "codec/h264/decode/residual.h"

namespace bitexact::h264 {

ResidualSearch::ResidualSearch(const SliceContext& slice, const Judge& judge, Pricer& pricer)
    : sps_(*slice.sps), judge_(judge), pricer_(pricer), transforms_{{{slice, 0}, {slice, 1}, {slice, 2}}} {}

// Without a transform, horizontal and vertical modes send the steps from sample to sample (8.5.15).
Plane<const int16_t> ResidualSearch::residual_of(int cIdx, const Rect& block, std::optional<IntraMode> mode,
                                                 Residual& r) const {
  subtract(judge_.source(), judge_.current(), cIdx, block, r.data());
  const Plane<int16_t> residual{r.data(), block.width, block.width, block.height};
  const int dx = mode == IntraMode::horizontal;
  const int dy = mode == IntraMode::vertical;
  if (judge_.lossless() && dx + dy > 0)
    for (int y = block.height - 1; y >= dy; --y)
      for (int x = block.width - 1; x >= dx; --x)
        residual.at(x, y) = static_cast<int16_t>(residual.at(x, y) - residual.at(x - dx, y - dy));
  return residual;
}

Quantiser::Choice ResidualSearch::choose_levels(const MbContext& at, const Macroblock& mb,
                                                const BlockPlace& place, const int32_t* exact,
                                                int32_t* levels, Effort effort) {
  const size_t count = place.maxNumCoeff(sps_);
  const auto price = [&](std::span<const int32_t> tried) {
    return pricer_.residual_block(at, mb, place, tried);
  };
  return Quantiser(judge_, transforms_[place.cIdx].qP(), mb.intra(), effort)
      .choose({exact, count}, {levels, count}, std::cref(price));
}

Quantiser::Choice ResidualSearch::choose_block(const MbContext& at, Macroblock& mb, int cIdx,
                                               const Rect& area, std::optional<IntraMode> mode,
                                               Effort effort) {
  Residual residual;
  std::array<int32_t, 64> exact;
  transforms_[cIdx].exact_levels(residual_of(cIdx, in_picture(at, cIdx, area), mode, residual), exact.data());
  Levels& levels = mb.levels[cIdx];
  const int blkIdx = block_index(area.x, area.y);
  const bool large = area.width == 2;
  const Quantiser::Choice choice = choose_levels(at, mb, {large ? kLuma8x8 : kLuma4x4, cIdx, area.x, area.y},
                                                 exact.data(), levels.block(blkIdx), effort);
  const int bits = (large ? 15 : 1) << blkIdx;
  levels.coded = choice.end > 0 ? levels.coded | bits : levels.coded & ~bits;
  return choice;
}

void ResidualSearch::add_block(const MbContext& at, const Macroblock& mb, int cIdx, const Rect& area,
                               std::optional<IntraMode> mode) const {
  with_sample_type(judge_.source().format(), [&]<class Sample>(Sample) {
    ComponentResidual<Sample>(at, mb, cIdx).add_block(block_index(area.x, area.y), mode);
  });
}

void ResidualSearch::code_component(const MbContext& at, Macroblock& mb, int cIdx,
                                    std::optional<IntraMode> mode, Effort effort) {
  if (mb.intra() || cIdx >= sps_.luma_like_components())
    code_with_dc(at, mb, cIdx, mode, effort);
  else
    code_quadrants(at, mb, cIdx, effort);
}

void ResidualSearch::code_quadrants(const MbContext& at, Macroblock& mb, int cIdx, Effort effort) {
  Levels& levels = mb.levels[cIdx];
  const int blocks = mb.transform_size_8x8_flag ? 1 : 4;
  for (int i8x8 = 0; i8x8 < 4; ++i8x8) {
    const auto block = [&](int i) { return intra_block(blocks * i8x8 + i, mb.transform_size_8x8_flag); };
    Cost saving = 0;
    for (int i = 0; i < blocks; ++i) saving += choose_block(at, mb, cIdx, block(i), {}, effort).saving;
    if (worth_pattern_bit(saving)) {
      for (int i = 0; i < blocks; ++i) add_block(at, mb, cIdx, block(i), {});
    } else {
      levels.coded &= ~(15 << 4 * i8x8);
      std::fill_n(levels.block(4 * i8x8), 64, 0);
    }
  }
}

void ResidualSearch::code_with_dc(const MbContext& at, Macroblock& mb, int cIdx,
                                  std::optional<IntraMode> mode, Effort effort) {
  Residual storage;
  const Plane<const int16_t> residual =
      residual_of(cIdx, in_picture(at, cIdx, kWholeMacroblock), mode, storage);
  const bool like_luma = cIdx < sps_.luma_like_components();
  const int columns = residual.width / 4;
  Levels& levels = mb.levels[cIdx];
  std::array<int32_t, 16> firsts{};
  std::array<int32_t, 16> exact;
  Cost saving = 0;
  for (int i = 0; i < columns * residual.height / 4; ++i) {
    const int x = i % columns;
    const int y = i / columns;
    const int blkIdx = like_luma ? block_index(x, y) : i;
    transforms_[cIdx].exact_levels(residual.window({4 * x, 4 * y, 4, 4}), exact.data());
    firsts[i] = exact[0];
    const Quantiser::Choice ac = choose_levels(at, mb, {like_luma ? kLumaAc : kChromaAc, cIdx, x, y},
                                               &exact[1], levels.block(blkIdx) + 1, effort);
    levels.coded |= (ac.end > 0) << blkIdx;
    saving += ac.saving;
  }
  if (!worth_pattern_bit(saving)) levels.clear();
  transforms_[cIdx].exact_dc_levels(firsts, exact.data());
  levels.dc_coded =
      choose_levels(at, mb, {like_luma ? kLumaDc : kChromaDc, cIdx}, exact.data(), levels.dc.data(), effort)
          .end > 0;
  with_sample_type(judge_.source().format(),
                   [&]<class Sample>(Sample) { ComponentResidual<Sample>(at, mb, cIdx).add_all(mode); });
}

}  // namespace bitexact::h264
