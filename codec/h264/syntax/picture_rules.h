// Rules on slices and pictures that no single element's range can state. Breaking one is a lapse.
#pragma once

#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

// A.3.3 k)
int most_macroblocks_in_slice(const Slice& slice);

// 7.4.3.3: the operations that may stand together.
void check_marking_operations(const Slice& slice, Diagnostics& diagnostics);

// Counts the bins of a picture for the limit of 7.4.2.10, and passes all on to the `next` observer, if any.
class BinCount final : public Observer {
 public:
  explicit BinCount(Observer* next) : next_(next) {}

  void add_slice(size_t NumBytesInNALunit) { bytes_ += static_cast<int64_t>(NumBytesInNALunit); }
  void end_picture(const Slice& slice, Diagnostics& diagnostics);

  void heading(const char* structure, std::initializer_list<Field> fields) override;
  void bin(int ctxIdx, bool value) override;
  void interval(unsigned ivlCurrRange) override;
  void element(const Name& name, int64_t value, const Range& range, size_t end) override;

 private:
  Observer* next_;
  int64_t bins_ = 0;
  int64_t bytes_ = 0;
};

}  // namespace bitexact::h264
