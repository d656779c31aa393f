// Puts a slice's variant in the place of residual_block_cabac.
#pragma once

#include "codec/h264/variants/ordered_coeffs.h"
#include "codec/h264/variants/run_level.h"
#include "codec/h264/variants/sign_estimate.h"
#include "codec/h264/variants/sign_predict.h"

namespace bitexact::h264 {

static_assert(kStandardContexts + kContextSets * kOrderedCoeffsSetSize == std::tuple_size_v<Contexts>);

inline void initialise_variant_contexts(Contexts& contexts, const Slice& slice) {
  if (slice.variants.has(Variant::sign_estimate))
    SignEstimateContexts::initialise(contexts, slice.SliceQPY());
  else if (slice.variants.has(Variant::sign_predict))
    SignPredictContexts::initialise(contexts);
  else
    std::fill(contexts.begin() + kStandardContexts, contexts.end(), Context(0, false));
}

// Returns how many levels are not 0.
template <class Coder>
[[gnu::noinline]] int variant_block(Coder& c, const Slice& slice, int QPY, const ResidualBlock& block,
                                    int coded_block_flag_inc) {
  const bool may_be_empty = coded_block_flag_inc != kCodedBlockFlagInferred;
  if (slice.variants.has(Variant::run_level)) return run_level(c, block, may_be_empty);
  if (slice.variants.has(Variant::ordered_coeffs)) return ordered_coeffs(c, block, may_be_empty);
  if ((block.ctxBlockCat != kLuma4x4 && block.ctxBlockCat != kLuma8x8) || !signs_can_be_predicted(slice, QPY))
    return residual_block_cabac(c, block, coded_block_flag_inc);
  if (slice.variants.has(Variant::sign_estimate))
    return block_with_sign_differences<SignEstimateContexts>(c, block, coded_block_flag_inc);
  return block_with_sign_differences<SignPredictContexts>(c, block, coded_block_flag_inc);
}

}  // namespace bitexact::h264
