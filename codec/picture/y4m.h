// YUV4MPEG2: raw video under a header that gives one size and format for all of it.
#pragma once

#include <string>
#include <utility>

#include "codec/picture/output.h"

namespace bitexact {

class Y4mWriter {
 public:
  explicit Y4mWriter(ByteSink sink) : sink_(std::move(sink)) {}

  // A picture that Y4M cannot hold, or that differs from the first in size or format, is a usage error.
  void write(const OutputPicture& output);

 private:
  void write_text(const std::string& text);

  ByteSink sink_;
  std::string shape_;  // the size and format of the first picture
};

}  // namespace bitexact
