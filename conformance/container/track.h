// A container's video track as a byte stream.
#pragma once

#include <memory>

#include "conformance/system/files.h"

namespace bitexact {

struct Container {
  const char* name;
  const char* demuxer;  // as libavformat knows it
};

// `file` must outlive the result, whose reading throws an Error where the container is broken.
std::unique_ptr<std::streambuf> open_track(InputFile& file, const Container& container);

}  // namespace bitexact
