// The options of every command that encodes.
#pragma once

#include "codec/encode/encode.h"
#include "conformance/cli/command.h"

namespace bitexact::cli {

inline void declare_encode_options(Arguments& arguments, EncodeOptions& options) {
  arguments.flag("--lossless", options.lossless, "Keep every sample as it is");
  const auto set_gop = [&options](const std::string& name) {
    if (!gop_named(name)) usage_error("'{}' is none of intra, low-delay and random-access", name);
    options.gop = *gop_named(name);
  };
  arguments.add("--gop", "SHAPE", Occurs::optional, set_gop,
                "intra, low-delay or random-access (the default)");
  arguments.flag("--only-4x4", options.only_4x4, "Leave out H.264's 8x8 transform");
  arguments.number<int64_t>("--frames", "N", Occurs::optional, options.frames, 1, options.frames,
                            "Stop after so many frames");
}

}  // namespace bitexact::cli
