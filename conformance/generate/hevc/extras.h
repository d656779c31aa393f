// What an access unit may hold beside its picture, and the zero bytes between NAL units.
#pragma once

#include "conformance/generate/hevc/builder.h"
#include "conformance/generate/hevc/recipe.h"

namespace bitexact::hevc {

// Adds the NAL units that the recipe wants, in the order of 7.4.2.4.4. `highest_layer` is vps_max_layer_id.
void add_extras(Recipe& recipe, Builder& builder, int highest_layer, AccessUnit& unit);

// Puts timing messages before all other SEI.
void add_timing(std::vector<SeiMessage> messages, AccessUnit& unit);

// B.2.2
void choose_start_codes(Recipe& recipe, bool ends_stream, AccessUnit& unit);

}  // namespace bitexact::hevc
