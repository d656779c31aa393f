#include "codec/h264/encode/pricer.h"

#include "codec/h264/syntax/slice_data.h"
#include "codec/h264/variants/sign_translator.h"

namespace bitexact::h264 {

int BlockPlace::maxNumCoeff(const Sps& sps) const {
  if (kind == kChromaDc) return sps.mb_height(1) / 2;
  return kind == kLuma8x8 ? 64 : kind == kLumaAc || kind == kChromaAc ? 15 : 16;
}

Pricer::Pricer(const SliceContext& slice) : slice_(slice) {
  state_.begin(slice);
  state_.enter_macroblock();
}

template <class Syntax>
Rate Pricer::price(Syntax syntax) {
  Contexts contexts = state_.contexts;
  Counter c(diagnostics_);
  c.use_contexts(contexts.data());
  syntax(c);
  return c.rate();
}

void Pricer::code_macroblock(Counter& c, Macroblock mb) {
  if (predicts_signs(slice_.variants) && mb.levels[0].coded != 0)
    decode_and_respell(slice_, mb, {}, slice_.variants);
  slice_data_macroblock(c, state_, mb);
}

Rate Pricer::macroblock(const Macroblock& mb) {
  const SliceState::Cursor cursor = state_.cursor;
  const Rate rate = price([&](Counter& c) { code_macroblock(c, mb); });
  state_.cursor = cursor;
  return rate;
}

Rate Pricer::residual_block(const MbContext& at, const Macroblock& mb, const BlockPlace& place,
                            std::span<const int32_t> levels) {
  // Outside 4:4:4, only coded_block_pattern tells of an empty 8x8 block.
  if (levels.empty() && place.kind == kLuma8x8 && state_.sps->ChromaArrayType() != 3) return 0;
  std::array<int32_t, 64> coeffLevel{};
  std::ranges::copy(levels, coeffLevel.begin());
  if (!levels.empty() && place.cIdx == 0 && (place.kind == kLuma4x4 || place.kind == kLuma8x8))
    spell_signs(at, mb, block_index(place.x, place.y), slice_.variants, coeffLevel.data());
  static constexpr std::array kSyntax = {
      h264::residual_block<kLumaDc, Counter>,   h264::residual_block<kLumaAc, Counter>,
      h264::residual_block<kLuma4x4, Counter>,  h264::residual_block<kChromaDc, Counter>,
      h264::residual_block<kChromaAc, Counter>, h264::residual_block<kLuma8x8, Counter>};
  return price([&](Counter& c) {
    kSyntax[place.kind](c, state_, mb, place.cIdx, place.x, place.y,
                        std::span(coeffLevel).first(place.maxNumCoeff(*state_.sps)));
  });
}

void Pricer::advance(const Macroblock& mb) {
  Counter c(diagnostics_);
  c.use_contexts(state_.contexts.data());
  code_macroblock(c, mb);
  if (!mb.end_of_slice_flag) state_.enter_macroblock();
}

}  // namespace bitexact::h264
