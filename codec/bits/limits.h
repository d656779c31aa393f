// What we refuse to spend on one stream. Past a limit comes an unsupported Error that names it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitexact {

// The defaults admit the largest pictures and buffers of level 6.2, in both standards.
struct Limits {
  // Offsets within a picture are ints, so no larger one can be allowed.
  static constexpr int64_t kMostLumaSamples = int64_t{1} << 28;

  int64_t luma_samples = 35'651'584;          // in a picture
  int64_t memory_bytes = int64_t{3} << 30;    // for the decoded pictures that are held at one time
  int64_t samples_per_byte = 1 << 20;         // luma samples that each byte of input may ask for
  int64_t nal_unit_bytes = int64_t{1} << 28;  // in any NAL unit
  int64_t header_bytes = 1 << 22;             // in a parameter set or an SEI NAL unit

  // As in the levels, a side may be the square root of 8 times `luma_samples`.
  void check_picture_size(int64_t width, int64_t height) const;
  void check_memory(int64_t bytes) const;
  void check_nal_unit(size_t bytes) const;
  void check_header(size_t bytes) const;
};

}  // namespace bitexact
