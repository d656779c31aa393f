// Where a decoder's output departs from our own decoding.
#pragma once

#include <optional>
#include <string>

#include "conformance/run/description.h"

namespace bitexact {

struct PicturePlace {
  int64_t frame = 0;  // in output order
  int64_t decoding_order = 0;
  int poc = 0;
};

struct WrongSample {
  PicturePlace picture;
  int cIdx = 0;
  int x = 0;  // in the cropped plane
  int y = 0;
  int actual = 0;
  int expected = 0;
};

struct Comparison {
  bool equal() const { return !wrong && actual_bytes == expected_bytes; }
  // The difference in words.
  std::string describe() const;

  StreamFacts reference;
  // The first in decoding order, since later pictures inherit a fault. If the length is wrong, pictures may
  // be out of step, and it is the first in output order.
  std::optional<WrongSample> wrong;
  std::optional<PicturePlace> first_missing;  // the first picture that the output does not hold whole
  int64_t actual_bytes = 0;
  int64_t expected_bytes = 0;
  int64_t whole_bytes = 0;  // of the pictures before `first_missing`
  int64_t last_picture_bytes = 0;
};

// Decodes `stream`, and holds one row of `output` at a time.
Comparison compare_output(const Path& stream, const Path& output, const OutputLayout& layout);

}  // namespace bitexact
