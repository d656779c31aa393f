#include "codec/hevc/encode/forward_transform.h"

#include "codec/encode/quantiser.h"
#include "codec/hevc/kernels/block_size.h"
#include "codec/hevc/kernels/transform_matrix.h"

namespace bitexact::hevc {
namespace {

// Transforms each row of `from` into a column of `to`.
template <int N>
void transform_rows(const int16_t* __restrict from, bool dst, int shift, int16_t* __restrict to) {
  for (int frequency = 0; frequency < N; ++frequency) {
    const int16_t* basis = basis_function<N>(frequency, dst);
    for (int y = 0; y < N; ++y) {
      int sum = 1 << (shift - 1);
#pragma GCC unroll 1  // an unrolled loop is no longer seen as a dot product
      for (int x = 0; x < N; ++x) sum += from[y * N + x] * basis[x];
      to[frequency * N + y] = static_cast<int16_t>(sum >> shift);
    }
  }
}

}  // namespace

void exact_levels(const CodedBlock& block, int bitDepth, const int16_t* residual, int32_t* exact) {
  const int count = 1 << (2 * block.log2_size);
  if (block.cu.cu_transquant_bypass_flag) {
    for (int i = 0; i < count; ++i) exact[i] = residual[i] * kStep;
    return;
  }
  // Coefficients fill 16 bits: they are those of an orthonormal transform, shifted left by `headroom`.
  const int headroom = 15 - bitDepth - block.log2_size;
  alignas(64) std::array<int16_t, 32 * 32> coefficients;
  if (block.flags.transform_skip_flag) {
    for (int i = 0; i < count; ++i) coefficients[i] = static_cast<int16_t>(residual[i] << headroom);
  } else {
    with_block_size(1 << block.log2_size, [&](auto size) {
      const bool dst = block.cu.intra() && block.cIdx == 0;
      alignas(64) std::array<int16_t, size * size> halfway;
      transform_rows<size>(residual, dst, bitDepth + block.log2_size - 9, halfway.data());
      transform_rows<size>(halfway.data(), dst, 6 + block.log2_size, coefficients.data());
    });
  }
  // The step is levelScale / 64, doubled for every 6 of qP.
  const auto reciprocal = static_cast<int16_t>((1 << 20) / kLevelScale[block.qP % 6]);
  const int shift = 20 - 6 - kStepShift + block.qP / 6 + headroom;
  for (int i = 0; i < count; ++i) exact[i] = coefficients[i] * reciprocal >> shift;
}

}  // namespace bitexact::hevc
