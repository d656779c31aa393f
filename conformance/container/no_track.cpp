// For a build without libavformat.
#include "codec/bits/error.h"
#include "conformance/container/track.h"

namespace bitexact {

std::optional<Container> guess_container(std::string_view /*start*/) { return {}; }

std::unique_ptr<std::streambuf> open_track(InputFile& /*file*/, const Container& container,
                                           const Report& /*report*/) {
  unsupported("the file is {}, and this bitexact was built without libavformat", container.name);
}

void write_mp4(const Path& /*path*/, Codec /*codec*/, const PictureFormat& /*format*/,
               const std::function<void(const AccessUnitSink&)>& /*split*/) {
  usage_error("the decoder takes MP4, and this bitexact was built without libavformat");
}

}  // namespace bitexact
