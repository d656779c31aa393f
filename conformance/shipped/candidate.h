// A generated stream that may go into the shipped suite, and what outside decoders make of it.
#pragma once

#include "conformance/coverage/typos.h"
#include "conformance/run/decoder.h"
#include "conformance/suite/generated.h"

namespace bitexact {

// From best to worst. A decoder with one fault fails every vector that has the fault's trigger, and those
// then say nothing of its other faults. So each point is best reached by a vector that common decoders pass.
enum class Standing { passed_by_all, passed_by_ffmpeg, confirmed, tagged, out_of_default_run, useless };

// The outside decoders of a standard.
class Jury {
 public:
  // It is a usage error if one is not installed.
  explicit Jury(Codec codec);

  // Enters the confirmations and, if there is none, the tag. A variant vector is judged by its standard twin.
  Standing judge(GeneratedVector& vector) const;

 private:
  std::vector<Decoder> decoders_;
};

class Candidate {
 public:
  Candidate(const GenerateRequest& request, const Jury& jury);

  // The jury takes longer than all else, and so is asked only when the answer may be `wanted` or better.
  bool stands_at(Standing wanted);
  bool may_stand_at(Standing wanted) const { return standing_ <= wanted; }
  Standing standing();

  GeneratedVector vector;
  const Witness witness;
  const bool directed;

 private:
  const Jury& jury_;
  Standing standing_;  // at best, until it is judged
  bool judged_ = false;
};

}  // namespace bitexact
