#include "codec/hevc/kernels/kernels.h"

#include "codec/hevc/kernels/deblocking.h"
#include "codec/hevc/kernels/inter.h"
#include "codec/hevc/kernels/intra.h"
#include "codec/hevc/kernels/sao.h"
#include "codec/hevc/kernels/transform.h"

namespace bitexact::hevc {
namespace plain {
#include "codec/hevc/kernels/list.h"
}

const KernelSet& kernels_for(Target target, const PictureFormat& format) {
  if constexpr (!probe::kOn)
    if (target != Target::plain && format.deepest() <= kDeepestSimd) return simd_kernels(target);
  return plain::kKernels;
}

}  // namespace bitexact::hevc
