#include "codec/bits/limits.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "codec/bits/error.h"

namespace bitexact {

void Limits::check_picture_size(int64_t width, int64_t height) const {
  if (luma_samples < 1 || luma_samples > kMostLumaSamples)
    usage_error("max-luma-samples is {}, outside 1..{}", luma_samples, kMostLumaSamples);
  if (width > luma_samples || height > luma_samples || width * height > luma_samples)
    unsupported("a picture of {}x{} is past the limit of {} luma samples (max-luma-samples)", width, height,
                luma_samples);
  const auto side = static_cast<int64_t>(std::sqrt(static_cast<double>(8 * luma_samples)));
  if (std::max(width, height) > side)
    unsupported("a picture of {}x{} is past the limit of {} luma samples a side (max-luma-samples)", width,
                height, side);
}

void Limits::check_memory(int64_t bytes) const {
  if (bytes > memory_bytes)
    unsupported("the decoded pictures need {} bytes, past the limit of {} (max-memory)", bytes, memory_bytes);
}

void Limits::check_nal_unit(size_t bytes) const {
  if (std::cmp_greater(bytes, nal_unit_bytes))
    unsupported("a NAL unit is past the limit of {} bytes (max-nal-unit-bytes)", nal_unit_bytes);
}

void Limits::check_header(size_t bytes) const {
  if (std::cmp_greater(bytes, header_bytes))
    unsupported("a parameter set or SEI NAL unit is past the limit of {} bytes (max-header-bytes)",
                header_bytes);
}

}  // namespace bitexact
