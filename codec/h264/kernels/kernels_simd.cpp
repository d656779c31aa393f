// Highway compiles this file once for each target.
#include <cstring>
#include <utility>

#include "codec/h264/kernels/deblocking.h"
#include "codec/h264/kernels/inter.h"
#include "codec/h264/kernels/intra.h"
#include "codec/simd/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/kernels/kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET & BITEXACT_SIMD_TARGETS
HWY_BEFORE_NAMESPACE();
#include "codec/simd/lanes.h"

#include "codec/simd/edges.h"
#include "codec/simd/filters.h"

namespace bitexact::h264::HWY_NAMESPACE {
using namespace bitexact::HWY_NAMESPACE;
#include "codec/h264/kernels/deblocking_simd.h"
#include "codec/h264/kernels/inter_simd.h"
#include "codec/h264/kernels/intra_simd.h"
#include "codec/h264/kernels/transform_simd.h"

#include "codec/h264/kernels/list.h"
}  // namespace bitexact::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace bitexact::h264 {

const KernelSet& simd_kernels(Target target) {
  constexpr std::array<const KernelSet*, 4> kByTarget = BITEXACT_BY_TARGET(kKernels);
  return *kByTarget[static_cast<size_t>(target)];
}

}  // namespace bitexact::h264
#endif
