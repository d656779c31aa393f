// Ties the work that a stream asks for to its size: ten bytes can stand for a picture of any size.
#pragma once

#include "codec/bits/error.h"
#include "codec/bits/limits.h"

namespace bitexact {

class WorkBudget {
 public:
  explicit WorkBudget(const Limits& limits) : limits_(limits) {}

  void earn(size_t input_bytes) { bytes_ += static_cast<int64_t>(input_bytes); }

  // Comes before the work, and after the bytes that ask for it.
  void spend(int64_t luma_samples) {
    samples_ += luma_samples;
    const int64_t owed = samples_ - kFreePictures * limits_.luma_samples;
    if (owed > 0 && (owed - 1) / bytes_ >= limits_.samples_per_byte)
      unsupported("{} bytes ask for {} luma samples, past the limit of {} a byte (max-samples-per-byte)",
                  bytes_, samples_, limits_.samples_per_byte);
  }

 private:
  // Of the largest size, so that a few flat pictures at the start do not condemn a stream.
  static constexpr int kFreePictures = 4;

  const Limits& limits_;
  int64_t bytes_ = 0;
  int64_t samples_ = 0;
};

}  // namespace bitexact
