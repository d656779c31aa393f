#include "codec/encode/picture_encoder.h"

#include <numeric>

namespace bitexact {

PictureFormat SequencePlan::coded_format(int block_size) const {
  PictureFormat format = video.format;
  format.width = ceil_div(format.width, block_size) * block_size;
  format.height = ceil_div(format.height, block_size) * block_size;
  return format;
}

Rect SequencePlan::cropped_margin(int block_size) const {
  const PictureFormat coded = coded_format(block_size);
  return coded.in_plane(1, {0, 0, coded.width - video.format.width, coded.height - video.format.height});
}

bool SequencePlan::keeps_pace(int64_t units, int64_t most) const {
  const auto [frames, seconds] = video.frame_rate;
  return seconds == 0 || (units * frames + seconds - 1) / seconds <= most;
}

VideoSignal SequencePlan::signal() const {
  VideoSignal signal;
  if (const auto [width, height] = video.sample_aspect; width > 0 && height > 0) {
    const int64_t divisor = std::gcd(width, height);
    if (std::max(width, height) / divisor > 0xffff)
      unsupported("the sample aspect {}:{} does not fit in the 16 bits that a stream has for each term",
                  width, height);
    signal.aspect_ratio_info_present_flag = true;
    signal.aspect_ratio_idc = width == height ? 1 : kExtendedSar;
    signal.sar_width = static_cast<int>(width / divisor);
    signal.sar_height = static_cast<int>(height / divisor);
  }
  signal.video_signal_type_present_flag = signal.video_full_range_flag = video.full_range;
  signal.chroma_loc_info_present_flag = video.chroma_sample_loc_type != 0;
  signal.chroma_sample_loc_type_top_field = video.chroma_sample_loc_type;
  signal.chroma_sample_loc_type_bottom_field = video.chroma_sample_loc_type;
  return signal;
}

void SequencePlan::refuse_size() const {
  unsupported("no {} level allows pictures of {}x{}", codec_name(options.codec), video.format.width,
              video.format.height);
}

}  // namespace bitexact
