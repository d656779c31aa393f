// A stream as lists of named values, which can be edited with no knowledge of either standard.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "codec/bits/element.h"
#include "fuzz/mutator/nal_kinds.h"

namespace bitexact::fuzz {

struct Element {
  std::string_view name;
  int64_t value = 0;
  Range range;
};

using Elements = std::vector<Element>;

// A value that is sent in the place of an element's own, whatever its range says. See Writer.
struct Forgery {
  std::string_view name;
  int occurrence = 0;  // among the NAL unit's elements of that name
  int64_t value = 0;
};

// One NAL unit. Only parameter sets and slices have elements, and only up to the stream's first error.
struct Section {
  // The first header element of that name, or 0.
  int64_t value_of(std::string_view name) const;
  int count_of(std::string_view name) const;

  NalUnit nal;
  Elements header{};
  std::vector<Elements> units{};  // macroblocks or CTUs
  int64_t picture = -1;           // of a slice
  std::optional<Forgery> forgery{};
};

struct Tape {
  Codec codec = Codec::hevc;
  std::vector<Section> sections;
};

// Throws only if the bytes are no stream of either standard.
Tape read_tape(const std::string& stream);

// The NAL units as they stand, whatever their elements say.
std::string unwritten(const Tape& tape);

}  // namespace bitexact::fuzz
