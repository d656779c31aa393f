// Which expected picture each frame of a decoder's output stands for.
#pragma once

#include <optional>

#include "conformance/diagnose/raw_video.h"

namespace bitexact {

struct OutputFrame {
  int64_t offset = 0;
  std::optional<size_t> expected;  // no two frames have the same
  std::optional<size_t> copy_of;   // an expected frame that has exactly its samples

  bool is_exact() const { return expected && expected == copy_of; }
  bool is_repeat() const { return !expected && copy_of; }
  bool is_strange() const { return !expected && !copy_of; }
};

struct Alignment {
  // Whether every byte belongs to a frame that is a copy of an expected one.
  bool is_all_known() const;
  // Whether the output is the expected frames, each in its place.
  bool is_exact(const Survey& survey) const;

  std::vector<OutputFrame> frames;
  int64_t leftover = 0;  // the bytes after the last whole frame
};

// A frame stands for none where that would be a guess.
Alignment align(const OutputView& output);

}  // namespace bitexact
