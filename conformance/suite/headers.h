// What a stream's headers tell without decoding it.
#pragma once

#include "conformance/suite/facts.h"

namespace bitexact {

// The formats and profiles are those of every sequence parameter set that can be read, used or not. The
// number of pictures is an upper bound, and there is no MD5.
StreamFacts facts_of_headers(const StoredStream& stream);

// What may lead a decoder's caller to crop or convert a picture wrongly.
struct Appearance {
  bool operator==(const Appearance&) const = default;

  PictureFormat format;
  Rect crop;
  bool full_range = false;
  bool gbr = false;
};

// Each once. Only if the headers have several is the stream decoded, to learn which are used.
std::vector<Appearance> appearances_of(const StoredStream& stream);

// Whether its sequence parameter sets, used or not, differ in their matrix coefficients.
bool has_several_matrices(const StoredStream& stream);

// All that the stream's variant messages name. It neither decodes nor judges the stream.
Variants variants_of_file(const StoredStream& stream);

}  // namespace bitexact
