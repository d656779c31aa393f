// Spells planned reference picture sets in one of the many ways that the syntax has.
#pragma once

#include "codec/hevc/decode/references.h"
#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {

// Makes a drawer keep what the two functions below put in a record.
void keep_reference_sets(Choices& choices);

// Gives the SPS some of the plan's sets and long-term pictures, among others that no picture has.
void offer_reference_sets(Recipe& recipe, const SequencePlan& plan, Sps& sps);

// `references` gets the lists of 8.3.2, in which a picture's id is its place among the planned references.
PictureHeader spell_references(Recipe& recipe, const SequencePlan& plan, int index, const Sps& sps,
                               CurrentReferences& references);

}  // namespace bitexact::hevc
