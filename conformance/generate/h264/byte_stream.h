// Puts access units into a byte stream, with all that may stand around their slices (7.4.1.2.3, Annex B).
#pragma once

#include <string>
#include <vector>

#include "conformance/generate/h264/access_unit.h"
#include "conformance/generate/h264/workshop.h"

namespace bitexact::h264 {

std::string byte_stream(Workshop& w, std::vector<Sequence> sequences);

}  // namespace bitexact::h264
