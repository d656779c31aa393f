// What a NAL unit of either standard is, from its bytes, however broken they are.
#pragma once

#include <vector>

#include "codec/bits/codec.h"
#include "codec/bits/nal.h"
#include "codec/coder/sei.h"

namespace bitexact::fuzz {

// -1 for a NAL unit that is too short to have one.
int nal_unit_type(Codec codec, const NalUnit& nal);
bool is_parameter_set(Codec codec, const NalUnit& nal);
bool is_slice(Codec codec, const NalUnit& nal);
// None unless the NAL unit is well-formed SEI.
std::vector<SeiMessage> sei_messages(Codec codec, const NalUnit& nal);
bool has_picture_hash(Codec codec, const NalUnit& nal);

}  // namespace bitexact::fuzz
