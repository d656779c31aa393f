#include "codec/picture/hash.h"
#include "codec/picture/pixel_format.h"
#include "codec/picture/y4m.h"
#include "conformance/cli/stream_command.h"
#include "conformance/system/parallel.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

void hash_picture(const OutputPicture& picture, Md5& md5) {
  write_picture(picture, [&](auto row) { md5.update(row); });
}

std::string frame_line(const OutputPicture& picture, int64_t index) {
  Md5 md5;
  hash_picture(picture, md5);
  return fmt::format("{}  frame {}, picture {}, POC {}, {}x{}\n", to_hex(md5.finish()), index,
                     picture.decoding_order, picture.poc, picture.crop.width, picture.crop.height);
}

// Raw YUV or Y4M.
class VideoFile {
 public:
  VideoFile(const Path& path, bool as_y4m)
      : file_(path), as_y4m_(as_y4m || lower_case(path.extension()) == ".y4m") {}

  void write(const OutputPicture& picture) { as_y4m_ ? y4m_.write(picture) : write_picture(picture, sink_); }
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  bool as_y4m_;
  ByteSink sink_ = [this](auto bytes) { file_.write(bytes); };
  Y4mWriter y4m_{sink_};
};

class Decode final : public StreamCommand {
  void declare_own(Arguments& arguments) override {
    arguments.text("-o,--output", "OUT", Occurs::optional, output_path_,
                   "Raw YUV, or Y4M if the name ends in .y4m; - is standard output");
    arguments.flag("--y4m", y4m_, "Write Y4M whatever the output's name");
    arguments.flag("--md5", md5_, "Print the MD5 of all output samples");
    arguments.flag("--frame-md5", frame_md5_, "Print the MD5 of each output picture");
    arguments.pixel_format("--output-format", format_,
                           "Pad monochrome or raise the depth to this format, by FFmpeg's name");
    arguments.number("--threads", "N", Occurs::optional, threads_, 1, 1024,
                     "Threads to decode with; one for each processor by default");
    arguments.flag("--resync", resync_,
                   "Start where decoding can begin, and after an error go on at the next such point");
    arguments.flag("--plain", plain_,
                   "Use only the plain kernels, which follow the standard's text, and no SIMD");
    arguments.flag("--no-picture-hashes", no_picture_hashes_,
                   "Do not check the picture hashes inside the stream");
  }

  void process(StreamFile& input, const StreamOptions& common) override {
    if (y4m_ && output_path_.empty()) usage_error("--y4m needs --output");
    if ((md5_ || frame_md5_) && is_standard_output(output_path_))
      usage_error("pictures and checksums cannot both go to standard output");
    OutputFile results("-");
    std::optional<VideoFile> video;
    if (!output_path_.empty()) video.emplace(output_path_, y4m_);
    StreamOptions options = common;
    options.threads = threads_;
    options.plain_kernels = plain_;
    options.check_picture_hashes = !no_picture_hashes_;
    Md5 md5;
    int64_t count = 0;
    const auto take = [&](const OutputPicture& decoded) {
      const OutputPicture picture = format_ ? converted(decoded, *format_) : decoded;
      if (video) video->write(picture);
      if (md5_) hash_picture(picture, md5);
      if (frame_md5_) results.write(frame_line(picture, count++));
    };
    resync_ ? resync(input, options, take) : decode(input.stream(), options, take);
    if (video) video->commit();
    if (md5_) results.write(fmt::format("{}  {}\n", to_hex(md5.finish()), one_line(input_path())));
    results.commit();
  }

  void resync(StreamFile& input, const StreamOptions& options, const PictureSink& sink) {
    input.tell = [&input](const std::string& words) {
      print_message(fmt::format("{}: {}", input.name(), words));
    };
    input.report = [this, &input](const Error& error) {
      input.tell(error.what());
      if (exit_code_ != static_cast<int>(ErrorKind::invalid)) exit_code_ = static_cast<int>(error.kind());
    };
    Capture capture(input.stream(), options.limits, input.tell);
    decode_capture(capture, options, sink, input.report);
  }

  bool resync_ = false;
  bool y4m_ = false;
  bool md5_ = false;
  bool frame_md5_ = false;
  std::optional<PixelFormat> format_;
  int threads_ = default_jobs();
  bool plain_ = false;
  bool no_picture_hashes_ = false;
};

}  // namespace

std::unique_ptr<Command> decode_command() { return std::make_unique<Decode>(); }

}  // namespace bitexact::cli
