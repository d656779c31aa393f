#include "conformance/run/description.h"

#include "codec/picture/pixel_format.h"
#include "conformance/run/command_template.h"
#include "conformance/system/lists.h"

namespace bitexact {
namespace {

using TwoBytes = OutputLayout::TwoBytes;

// Each option takes away something that FFmpeg would do to the pictures: docs/verify.md has the list.
DecoderDescription ffmpeg(std::string_view pass_every_frame) {
  return {
      .name = "ffmpeg",
      .programs = {"ffmpeg"},
      .arguments = split_words(fmt::format(
          "-nostdin -v error -threads 1 -strict strict -flags +unaligned -export_side_data film_grain "
          "-noautorotate -reinit_filter 0 -f {{codec}} -i {{input}} {} -c:v rawvideo -f rawvideo {{output}}",
          pass_every_frame)),
      .codecs =
          {{Codec::h264,
            {.bit_depths = {8, 9, 10, 12, 14}, .unequal_depths = false, .layout = {.pads_monochrome = true}}},
           {Codec::hevc, {.bit_depths = {8, 9, 10, 12}, .unequal_depths = false}}},
      // A release that does not know the option prints no version.
      .version_arguments = split_words(fmt::format("-hide_banner {} -version", pass_every_frame)),
      .version_marker = "ffmpeg version ",
      .isolated = true};
}

DecoderDescription libde265() {
  return {.name = "libde265",
          .programs = {"libde265-dec265", "dec265"},
          .arguments = split_words("-q -o {output} {input}"),
          .codecs = {{Codec::hevc, {.layout = {.two_bytes = TwoBytes::if_this_plane_is_deep}}}},
          .version_arguments = {"-h"},
          .version_marker = "dec265  v",
          .isolated = true};
}

DecoderDescription hm(std::vector<std::string> programs, Support support) {
  support.depth_changes = false;  // it scales all pictures to the depth of the first
  support.layout.two_bytes = TwoBytes::if_any_coded_depth_is_deep;
  return {.name = "hm",
          .programs = std::move(programs),
          .arguments = split_words("-b {input} -o {output} -d 0 --SEIDecodedPictureHash=0"),
          .codecs = {{Codec::hevc, std::move(support)}},
          .version_arguments = {"--help"},
          .version_marker = "Decoder Version [",
          .isolated = true};
}

DecoderDescription jm() {
  return {.name = "jm",
          .programs = {"ldecod", "ldecod.exe"},
          .arguments = split_words("-p InputFile={input} -p OutputFile={output} -p WriteUV=0 -p Silent=1"),
          .codecs = {{Codec::h264, {.layout = {.gbr_as_rgb = true}}}},
          .version_arguments = {"-v"},
          .version_marker = "JM ",
          .isolated = true};
}

}  // namespace

std::string Support::objection(const StreamFacts& facts, const std::vector<std::string>& features) const {
  for (const PictureFormat& format : facts.formats) {
    const bool depths_known = contains(bit_depths, format.bit_depth_luma) &&
                              (format.planes() == 1 || contains(bit_depths, format.bit_depth_chroma));
    if (!depths_known || (!unequal_depths && !pixel_format_of(format))) return describe_samples(format);
    const PictureFormat& first = facts.formats.front();
    if (!depth_changes &&
        (format.bit_depth_luma != first.bit_depth_luma || format.bit_depth_chroma != first.bit_depth_chroma))
      return "a change of bit depth";
  }
  for (const std::string& feature : missing_features)
    if (contains(features, feature)) return feature;
  return {};
}

const std::vector<DecoderDescription>& shipped_descriptions() {
  static const std::vector<DecoderDescription> kDescriptions{
      ffmpeg("-fps_mode passthrough"),
      ffmpeg("-vsync passthrough"),  // before 5.1
      libde265(),
      hm({"TAppDecoderHighBitDepthStatic"}, {}),
      hm({"TAppDecoderStatic", "TAppDecoder"},
         {.bit_depths = {8, 9, 10, 11, 12}, .missing_features = {"extended-precision"}}),
      jm()};
  return kDescriptions;
}

}  // namespace bitexact
