// The limit on a picture's bins for each of its bytes: 7.4.3.10 in H.265, 7.4.2.10 in H.264.
#pragma once

#include <utility>

#include "codec/bits/diagnostics.h"
#include "codec/cabac/encoder.h"

namespace bitexact {

// Counts bins as an observer of slice data, and passes all on to `next`, which may be null.
class BinCount final : public Observer {
 public:
  explicit BinCount(Observer* next) : next_(next) {}

  void add_slice(size_t nal_unit_bytes) { bytes_ += static_cast<int64_t>(nal_unit_bytes); }
  // `raw_bits` are those of the uncompressed picture. The limit does not bind a variant.
  void end_picture(int64_t raw_bits, bool binding, const char* clause, Diagnostics& diagnostics) {
    const int64_t bins = std::exchange(bins_, 0);
    const int64_t bytes = std::exchange(bytes_, 0);
    if (binding && cabac_zero_words_needed(bins, bytes, raw_bits) > 0)
      diagnostics.lapse(clause, "a picture has {} bins in {} bytes, and so lacks cabac_zero_words", bins,
                        bytes);
  }

  void heading(const char* structure, std::initializer_list<Field> fields) override {
    if (next_ != nullptr) next_->heading(structure, fields);
  }
  void bin(int ctxIdx, bool value) override {
    ++bins_;
    if (next_ != nullptr) next_->bin(ctxIdx, value);
  }
  void interval(unsigned ivlCurrRange) override {
    if (next_ != nullptr) next_->interval(ivlCurrRange);
  }
  void element(const Name& name, int64_t value, const Range& range, size_t end) override {
    if (next_ != nullptr) next_->element(name, value, range, end);
  }

 private:
  Observer* next_;
  int64_t bins_ = 0;
  int64_t bytes_ = 0;
};

}  // namespace bitexact
