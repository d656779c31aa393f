// Spells planned reference picture sets in one of the many ways that the syntax has.
#pragma once

#include "codec/hevc/syntax/slice_header.h"
#include "conformance/generate/choices.h"
#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {

// Makes a drawer keep what the two functions below put in a record.
void keep_reference_sets(Choices& choices);

// Gives the SPS some of the plan's sets and long-term pictures.
void offer_reference_sets(Random& random, const SequencePlan& plan, Sps& sps);

PictureHeader spell_references(Random& random, const SequencePlan& plan, int index, const Sps& sps);

}  // namespace bitexact::hevc
