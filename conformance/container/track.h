// A container's video track as a byte stream, and back.
#pragma once

#include <memory>

#include "codec/access_units.h"
#include "codec/picture/picture.h"
#include "conformance/container/transport.h"
#include "conformance/system/files.h"

namespace bitexact {

struct Container {
  std::string name;
  std::string demuxer;  // as libavformat knows it
  std::optional<TransportPackets> packets{};
  bool is_guess = false;  // of libavformat, so the file may not be video at all
};

// What libavformat takes a file for that begins so. Empty without the library.
std::optional<Container> guess_container(std::string_view start);

using Report = std::function<void(const Error&)>;

// `file` must outlive the result. Where the container is broken, reading throws an Error or, if there is a
// `report`, gives it to that and goes on.
std::unique_ptr<std::streambuf> open_track(InputFile& file, const Container& container, const Report& report);

// Each call of `split`'s sink makes a sample. The parameter sets stay in the samples.
void write_mp4(const Path& path, Codec codec, const PictureFormat& format,
               const std::function<void(const AccessUnitSink&)>& split);

}  // namespace bitexact
