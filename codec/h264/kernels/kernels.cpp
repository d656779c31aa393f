#include "codec/h264/kernels/kernels.h"

#include "codec/h264/kernels/deblocking.h"
#include "codec/h264/kernels/inter.h"
#include "codec/h264/kernels/intra.h"
#include "codec/h264/kernels/sides.h"
#include "codec/h264/kernels/transform.h"

namespace bitexact::h264 {
namespace plain {
#include "codec/h264/kernels/list.h"
}

const KernelSet& kernels_for(Target target, const PictureFormat& format) {
  if constexpr (!probe::kOn)
    if (target != Target::plain && format.deepest() <= kDeepestSimd) return simd_kernels(target);
  return plain::kKernels;
}

}  // namespace bitexact::h264
