// The SIMD kernels of both standards. Highway compiles this file once for each target.
#include <cstring>
#include <utility>

#include "codec/h264/kernels/deblocking.h"
#include "codec/h264/kernels/inter.h"
#include "codec/h264/kernels/intra.h"
#include "codec/h264/kernels/sides.h"
#include "codec/hevc/kernels/inter.h"
#include "codec/hevc/kernels/intra.h"
#include "codec/hevc/kernels/sao.h"
#include "codec/hevc/kernels/transform_matrix.h"
#include "codec/simd/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/kernels_simd.cpp"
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
#include "codec/h264/kernels/sides_simd.h"
#include "codec/h264/kernels/transform_simd.h"

#include "codec/h264/kernels/list.h"
}  // namespace bitexact::h264::HWY_NAMESPACE

namespace bitexact::hevc::HWY_NAMESPACE {
using namespace bitexact::HWY_NAMESPACE;
#include "codec/hevc/kernels/deblocking_simd.h"
#include "codec/hevc/kernels/inter_simd.h"
#include "codec/hevc/kernels/intra_simd.h"
#include "codec/hevc/kernels/sao_simd.h"
#include "codec/hevc/kernels/transform_simd.h"

#include "codec/hevc/kernels/list.h"
}  // namespace bitexact::hevc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace bitexact {

const h264::KernelSet& h264::simd_kernels(Target target) { return BITEXACT_FOR_TARGET(kKernels, target); }
const hevc::KernelSet& hevc::simd_kernels(Target target) { return BITEXACT_FOR_TARGET(kKernels, target); }

}  // namespace bitexact
#endif
