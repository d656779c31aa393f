// For a build without libavformat.
#include "codec/bits/error.h"
#include "conformance/container/track.h"

namespace bitexact {

std::unique_ptr<std::streambuf> open_track(InputFile& /*file*/, const Container& container) {
  unsupported("the file is {}, and this bitexact was built without libavformat", container.name);
}

}  // namespace bitexact
