// Prints syntax elements as a parser meets them.
#pragma once

#include <memory>

#include "codec/bits/element.h"
#include "conformance/system/files.h"

namespace bitexact {

std::unique_ptr<Observer> text_tracer(OutputFile& output, bool with_bins);

// JSON Lines; the first line gives the format's version.
std::unique_ptr<Observer> json_tracer(OutputFile& output, bool with_bins);

}  // namespace bitexact
