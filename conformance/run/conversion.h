// Between a decoder's layout and the standard one, which the output MD5 covers.
#pragma once

#include <vector>

#include "codec/picture/output.h"
#include "conformance/diagnose/layout.h"

namespace bitexact {

// Whether such a picture has other bytes in `layout` than in the standard one.
bool departs(const OutputLayout& layout, const FrameShape& shape);

// Sends `picture` as a decoder with this layout would. Monochrome is padded with mid-grey, and rows with
// zeros.
void lay_out(const OutputPicture& picture, const OutputLayout& layout, const ByteSink& sink);

// Turns a decoder's output into the standard layout as it comes, and holds at most one picture.
class LayoutReader {
 public:
  // `shapes` has one for each picture in output order, and its last serves for all further ones. If it is
  // empty, the bytes pass through.
  LayoutReader(const OutputLayout& layout, std::vector<FrameShape> shapes, ByteSink sink);

  void add(std::span<const uint8_t> bytes);
  // False if the output ends inside a picture, or has a sample that is too large for its one byte.
  bool lost_nothing() const { return held_.empty() && samples_fit_; }

 private:
  void send(const FrameShape& shape, const FrameLayout& frame);

  OutputLayout layout_;
  std::vector<FrameShape> shapes_;
  ByteSink sink_;
  std::vector<uint8_t> held_;
  size_t pictures_ = 0;
  bool samples_fit_ = true;
};

}  // namespace bitexact
