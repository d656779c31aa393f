// Random changes to a tape. Each returns false if the tape has nothing of its kind.
#pragma once

#include "conformance/generate/random.h"
#include "fuzz/mutator/tape.h"

namespace bitexact::fuzz {

enum class Layer { headers, slice_data };

// Gives an element another value, inside its range or outside. A rare name is as likely as a common one.
bool edit_element(Tape& tape, Layer layer, Random& random);
// Sends the parameter sets again before a later slice, with an element changed.
bool change_parameter_sets(Tape& tape, Random& random);
// Copies, drops or blanks macroblocks or CTUs, or splits a slice.
bool edit_units(Tape& tape, Random& random);
// Drops, repeats, moves or adds a NAL unit, or changes its bytes.
bool edit_nal_units(Tape& tape, Random& random);
// Puts some of the other's NAL units in.
void cross_over(Tape& tape, const Tape& other, Random& random);

}  // namespace bitexact::fuzz
