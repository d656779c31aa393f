// The names that options and files hold: variants, pixel formats and standards.
#include "codec/picture/pixel_format.h"
#include "fuzz/harness/harness.h"

using namespace bitexact;
using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string name(data, data + size);
  if (const std::optional<PixelFormat> format = pixel_format_named(name))
    require(pixel_format_named(format->name()) == format, "a pixel format answers to its own name");
  if (const std::optional<Codec> codec = codec_named(name))
    require(codec_name(*codec) == name, "a standard answers to its own name");

  Variants variants;
  if (error_of([&] { variants = Variants::parse(name); })) return 0;
  require_success("variants answer to their own names", [&] {
    require(Variants::parse(variants.names()) == variants, "variants keep their names");
  });
  require(Variants::every().includes(variants), "each variant is a known one");
  require(!error_of([&] { variants.check_for(Codec::h264); }) ||
              !error_of([&] { variants.check_for(Codec::hevc); }),
          "variants that parse suit one of the standards");
  return 0;
}
