// Shrinks a stream for as long as it stays valid and keeps a property, such as failing in some decoder.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "conformance/reduce/edit.h"
#include "conformance/suite/facts.h"

namespace bitexact {

inline constexpr int kDefaultTries = 2000;

// One that our decoder has accepted.
struct ValidStream {
  // Throws what the decoder throws.
  explicit ValidStream(std::string stream, const StreamOptions& options = {});

  std::string bytes;
  Limits limits;  // under which it was decoded
  StreamFacts facts;
  std::set<std::string> lapses;  // the kinds of warning that it gave; none if it is strictly valid
};

// The bytes that an edit makes of a stream, with fresh picture hashes. They have still to be checked.
std::string edited(const ValidStream& stream, Edit& edit);

struct Reduction {
  ValidStream stream;
  std::vector<std::string> tools{};  // that it still uses; sorted
  int tries = 0;
  bool finished = true;  // false if the tries ran out
};

using Property = std::function<bool(const ValidStream&)>;

// `holds` is true of `stream`. It is asked at most `most_tries` times, never twice about equal bytes, and
// only about streams with no lapse that `stream` lacks. Equal answers give an equal result.
Reduction reduce(ValidStream stream, const Property& holds, int most_tries = kDefaultTries);

// Leaves out the words that differ from run to run or from stream to stream: numbers, addresses and paths.
std::string constant_words(const std::string& message);

}  // namespace bitexact
