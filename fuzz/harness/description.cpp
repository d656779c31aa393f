// Decoder descriptions in TOML, and the command lines in them.
#include "conformance/run/description_file.h"
#include "fuzz/harness/scratch.h"

using namespace bitexact;
using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  takes("a.toml", [&] {
    for (const DecoderDescription& decoder :
         parse_descriptions({reinterpret_cast<const char*>(data), size}, "a.toml")) {
      require(!decoder.codecs.empty(), "a decoder has a standard");
      for (const auto& [codec, support] : decoder.codecs)
        require(!support.command.empty(), "a decoder has a command");
    }
  });
  return 0;
}
