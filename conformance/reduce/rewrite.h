// Parses a stream, edits its records one picture at a time, and decodes and writes them with fresh picture
// hashes. Whatever depended on what the edit took is mended. Where that fails, it throws an invalid Error.
#pragma once

#include <string>

#include "codec/bits/nal.h"
#include "conformance/reduce/respell.h"

namespace bitexact::h264 {
std::string rewrite(NalSource& source, Diagnostics& parsing, const Editing& editing);
}

namespace bitexact::hevc {
std::string rewrite(NalSource& source, Diagnostics& parsing, const Editing& editing);
}
