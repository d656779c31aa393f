#include "codec/picture/y4m.h"

#include <limits>
#include <numeric>

#include "codec/bits/error.h"
#include "codec/picture/pixel_format.h"

namespace bitexact {
namespace {

// Readers know no other depths than these, and take an unknown one for 8 bits.
bool has_tag(const PixelFormat& format) {
  if (format.bit_depth == 14) return format.chroma_format_idc != 0;
  return format.bit_depth == 9 || format.bit_depth % 2 == 0;
}

std::string colour_tag(const PictureFormat& picture_format) {
  const std::optional<PixelFormat> format = pixel_format_of(picture_format);
  if (!format || !has_tag(*format))
    usage_error("Y4M cannot hold {}: write raw YUV, or convert to {}", describe_samples(picture_format),
                PixelFormat{picture_format.chroma_format_idc, 16}.name());
  const int chroma = format->chroma_format_idc;
  if (format->bit_depth == 8) return std::array{"mono", "420mpeg2", "422", "444"}.at(chroma);
  return fmt::format("{}{}", std::array{"mono", "420p", "422p", "444p"}.at(chroma), format->bit_depth);
}

// Readers keep each term in an int.
std::string ratio_text(const Ratio& ratio, const char* if_unknown) {
  if (ratio.numerator <= 0 || ratio.denominator <= 0) return if_unknown;
  const int64_t divisor = std::gcd(ratio.numerator, ratio.denominator);
  Ratio terms{ratio.numerator / divisor, ratio.denominator / divisor};
  while (std::max(terms.numerator, terms.denominator) > std::numeric_limits<int32_t>::max())
    terms = {(terms.numerator + 1) / 2, (terms.denominator + 1) / 2};
  return fmt::format("{}:{}", terms.numerator, terms.denominator);
}

std::string header(const OutputPicture& first) {
  const SequenceInfo& sequence = first.sequence;
  return fmt::format("YUV4MPEG2 W{} H{} F{} I? A{} C{} XCOLORRANGE={}\n", first.crop.width, first.crop.height,
                     ratio_text(sequence.frame_rate, "25:1"), ratio_text(sequence.sample_aspect, "0:0"),
                     colour_tag(first.picture->format()), sequence.full_range ? "FULL" : "LIMITED");
}

}  // namespace

void Y4mWriter::write(const OutputPicture& output) {
  const std::string shape = fmt::format("{}x{} in {}", output.crop.width, output.crop.height,
                                        describe_samples(output.picture->format()));
  if (shape_.empty()) {
    write_text(header(output));
    shape_ = shape;
  }
  if (shape != shape_) usage_error("Y4M cannot hold a change from {} to {}: write raw YUV", shape_, shape);
  write_text("FRAME\n");
  write_picture(output, sink_);
}

void Y4mWriter::write_text(const std::string& text) {
  sink_({reinterpret_cast<const uint8_t*>(text.data()), text.size()});
}

}  // namespace bitexact
