// A decoder as data: how to call it, what it cannot do, and how it lays its pictures out.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "conformance/diagnose/layout.h"
#include "conformance/suite/facts.h"

namespace bitexact {

// What a decoder does with one standard. By default, everything.
struct Support {
  // Why a stream cannot be given to the decoder, or nothing. `features` are those that its suite lists.
  std::string objection(const StreamFacts& facts, const std::vector<std::string>& features) const;

  std::vector<int> bit_depths{8, 9, 10, 11, 12, 13, 14, 15, 16};
  bool unequal_depths = true;
  bool depth_changes = true;
  std::vector<std::string> missing_features{};
  OutputLayout layout{};
};

struct DecoderDescription {
  std::string name;
  std::vector<std::string> programs;   // the first that is found serves
  std::vector<std::string> arguments;  // with {input}, {output} and {codec}
  std::map<Codec, Support> codecs;
  // The version is the word after the marker, in what the program prints when given these arguments.
  std::vector<std::string> version_arguments{};
  std::string version_marker{};
  // Runs it in an empty folder, on files with short plain names. Otherwise it runs where the user is.
  bool isolated = false;
  Variants variants{};  // that it reads, alone and in every mix
};

// Several may share a name. They then stand in the order in which to try them.
const std::vector<DecoderDescription>& shipped_descriptions();

}  // namespace bitexact
