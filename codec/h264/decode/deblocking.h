// The deblocking filter (8.7).
#pragma once

#include "codec/h264/decode/frame.h"
#include "codec/h264/kernels/kernels.h"

namespace bitexact::h264 {

// What the filter needs of a picture. It holds nothing that changes from slice to slice.
struct PictureToFilter {
  const Frame* frame;
  std::shared_ptr<const Sps> sps;
  Structure structure;
  const KernelSet* kernels;
};

// Filters the macroblocks from address `first` to before `end`, in each colour plane. Those before them must
// have been filtered, and none that is still to be decoded may predict from them.
void deblock_macroblocks(const PictureToFilter& picture, int first, int end);

}  // namespace bitexact::h264
