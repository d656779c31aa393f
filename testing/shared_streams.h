// Streams that others made, from the folder `shared` beside the checkout.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/system/files.h"

namespace bitexact::testing {

struct SharedStream {
  Path path;
  std::string md5;
};

// The streams in the index of shared/streams/`folder` whose names end in `extension`.
// Where the folder is absent there are none, and a skip is reported.
std::vector<SharedStream> shared_streams(std::string_view folder, std::string_view extension);

}  // namespace bitexact::testing
