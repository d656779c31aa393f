#include "codec/encode/encode.h"

#include <deque>

#include "codec/encode/quality.h"
#include "codec/h264/encode/encoder.h"
#include "codec/hevc/encode/encoder.h"
#include "codec/picture/picture_pool.h"
#include "codec/picture/pixel_format.h"
#include "codec/slice_bytes.h"

namespace bitexact {
namespace {

void check_request(const VideoInfo& video, const EncodeOptions& options) {
  if (options.qp < 0 || options.qp > 51) usage_error("QP {} is outside 0..51", options.qp);
  options.variants.check_for(options.codec);
  if (options.frames < 1) usage_error("a stream needs at least one frame");
  if (options.only_4x4 && options.codec != Codec::h264)
    usage_error("only H.264 can be held to 4x4 transforms");
  const PictureFormat& format = video.format;
  options.limits.check_picture_size(format.width, format.height);
  if (!pixel_format_of(format) || format.bit_depth_luma < 8 || format.bit_depth_luma > 10)
    unsupported("the encoder takes 8 to 10 bits, not {}", describe_samples(format));
  const int chroma = format.chroma_format_idc;
  if (format.width % sub_width_c(chroma) != 0 || format.height % sub_height_c(chroma) != 0)
    unsupported("{}x{} cannot be coded in {}: cropping cannot signal an odd {}", format.width, format.height,
                format.chroma_name(), format.width % 2 != 0 ? "width" : "height");
}

// Repeats the last column and row of `area` up to the edges of the picture.
void pad(Picture& picture, const Rect& area) {
  const PictureFormat& format = picture.format();
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
      const Plane<Sample> plane = picture.plane<Sample>(cIdx);
      const Rect filled = format.in_plane(cIdx, area);
      for (int y = 0; y < filled.height; ++y)
        std::fill(plane.row(y) + filled.width, plane.row(y) + plane.width, plane.at(filled.width - 1, y));
      for (int y = filled.height; y < plane.height; ++y)
        std::copy_n(plane.row(y - 1), plane.width, plane.row(y));
    }
  });
}

class Encoding {
 public:
  Encoding(VideoReader& video, const EncodeOptions& options, std::ostream& output)
      : video_(video),
        options_(options),
        output_(output),
        sequence_{video.info(), options, shape_of(options.gop), [this](const NalUnit& nal) { write(nal); },
                  [this](const OutputPicture& picture) { measure(picture); }},
        encoder_(options.codec == Codec::h264 ? h264::make_encoder(sequence_)
                                              : hevc::make_encoder(sequence_)) {}

  EncodeResult run() {
    GopPlanner planner(options_.gop, options_.qp);
    for (Sources group; !(group = read(planner.next_group_size())).empty();) {
      for (const PicturePlan& plan : planner.plan_group(static_cast<int>(group.size()))) {
        encoder_->encode(plan, *group[plan.place_in_group]);
        ++result_.pictures;
        if (options_.progress) options_.progress(result_);
      }
    }
    if (result_.pictures == 0) invalid("", "the video has no frame");
    encoder_->finish();
    return result_;
  }

 private:
  using Sources = std::deque<std::shared_ptr<Picture>>;

  Sources read(int count) {
    Sources group;
    while (std::ssize(group) < std::min<int64_t>(count, options_.frames - result_.pictures)) {
      const std::shared_ptr<Picture> source = pool_.take(encoder_->format());
      if (!video_.read(*source)) break;
      pad(*source, video_.info().format.area());
      group.push_back(source);
      unmeasured_.push_back(source);
    }
    return group;
  }

  void write(const NalUnit& nal) {
    options_.limits.check_nal_unit(nal.bytes.size());
    write_byte_stream_nal_unit(output_, nal);
    result_.bytes += static_cast<int64_t>(nal.framing.zeros_before + 1 + nal.bytes.size());
    result_.slice_bytes += slice_bytes(options_.codec, nal);
  }

  void measure(const OutputPicture& output) {
    meter_.add(*unmeasured_.front(), *output.picture, output.crop);
    unmeasured_.pop_front();
    result_.psnr = meter_.psnr();
    if (options_.reconstruction) options_.reconstruction(output);
  }

  VideoReader& video_;
  const EncodeOptions& options_;
  std::ostream& output_;
  SequencePlan sequence_;
  std::unique_ptr<PictureEncoder> encoder_;
  PicturePool pool_;
  Sources unmeasured_;  // in output order
  PsnrMeter meter_;
  EncodeResult result_;
};

}  // namespace

const char* gop_name(Gop gop) {
  return std::array{"intra", "low-delay", "random-access"}.at(static_cast<size_t>(gop));
}

std::optional<Gop> gop_named(std::string_view name) {
  for (const Gop gop : {Gop::intra, Gop::low_delay, Gop::random_access})
    if (name == gop_name(gop)) return gop;
  return {};
}

EncodeResult encode(VideoReader& video, const EncodeOptions& options, std::ostream& output) {
  check_request(video.info(), options);
  return Encoding(video, options, output).run();
}

}  // namespace bitexact
