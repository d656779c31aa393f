#include "codec/encode/encode.h"

#include "codec/picture/pixel_format.h"
#include "conformance/cli/encode_arguments.h"
#include "conformance/system/files.h"
#include "conformance/system/progress.h"
#include "conformance/system/text.h"

namespace bitexact::cli {
namespace {

// Two positive numbers with `separator` between them. The second may be left out if it has a default.
std::pair<int, int> number_pair(const std::string& word, char separator, int second, const char* example) {
  const std::vector<std::string> parts = split_at(word, separator);
  const int first = decimal<int>(parts[0]).value_or(0);
  if (parts.size() > 1) second = decimal<int>(parts[1]).value_or(0);
  if (parts.size() > 2 || first < 1 || second < 1) usage_error("'{}' is not of the form {}", word, example);
  return {first, second};
}

// "17 pictures, 20114 bytes, 236.64 kbit/s, PSNR Y 38.12 Cb 42.50 Cr 44.01 dB"
std::string summary(const EncodeResult& result, const VideoInfo& video) {
  std::string line = fmt::format("{}, {} bytes", counted(result.pictures, "picture"), result.bytes);
  if (const auto [pictures, seconds] = video.frame_rate; seconds != 0) {
    const double duration = static_cast<double>(result.pictures * seconds) / static_cast<double>(pictures);
    line += fmt::format(", {:.2f} kbit/s", 0.008 * static_cast<double>(result.bytes) / duration);
  }
  line += ", PSNR";
  for (int cIdx = 0; cIdx < video.format.planes(); ++cIdx)
    line += fmt::format(" {} {:.2f}", plane_name(cIdx), result.psnr[cIdx]);
  return line + " dB";
}

class Encode final : public Command {
  void declare(Arguments& arguments) override {
    arguments.text("IN", "", Occurs::once, input_path_, "Y4M, or raw YUV with --size; - is standard input");
    arguments.text("-o,--output", "OUT", Occurs::once, output_path_, "The stream; - is standard output");
    arguments.codec(Occurs::once, codec_, "The standard");
    arguments.number("--qp", "N", Occurs::optional, qp_, 0, 51, "The QP of I pictures, 0 to 51 (default 27)");
    declare_encode_options(arguments, options_);
    arguments.variants("--variant", Occurs::optional, options_.variants,
                       "The syntax to choose for and write (default: standard)");
    declare_video(arguments);
    arguments.limits(options_.limits);
  }

  void declare_video(Arguments& arguments) {
    const auto set_size = [this](const std::string& word) { size_ = number_pair(word, 'x', 0, "352x288"); };
    arguments.add("--size", "WxH", Occurs::optional, set_size, "Read raw YUV of this size");
    arguments.pixel_format("--input-format", format_,
                           "The format of raw YUV, by FFmpeg's name (default yuv420p)");
    const auto set_rate = [this](const std::string& word) {
      rate_ = number_pair(word, '/', 1, "25 or 30000/1001");
    };
    arguments.add("--fps", "N[/D]", Occurs::optional, set_rate, "The frame rate of raw YUV");
  }

  int run() override {
    if (qp_ >= 0 && options_.lossless) usage_error("--qp and --lossless rule each other out");
    if (!size_ && (format_ || rate_))
      usage_error("--input-format and --fps are for raw YUV, which needs --size");
    if (!size_ && lower_case(Path(input_path_).extension()) == ".yuv")
      usage_error("{}: raw YUV needs --size", input_path_);
    if (size_ && lower_case(Path(input_path_).extension()) == ".y4m")
      usage_error("{}: --size is for raw YUV; Y4M gives its own", input_path_);
    if (qp_ >= 0) options_.qp = qp_;
    options_.codec = *codec_;
    InputFile input(input_path_);
    if (input.is_at(output_path_)) usage_error("{}: the output would overwrite the input", input.name());
    try {
      VideoReader video(input.stream(), size_ ? std::optional(raw_video()) : std::nullopt, options_.limits);
      report(summary(write_stream(video), video.info()));
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::usage) throw;
      throw Error(error.kind(), fmt::format("{}: {}", input.name(), error.what()));
    }
    return 0;
  }

  VideoInfo raw_video() const {
    const auto [chroma_format_idc, depth] = format_.value_or(PixelFormat{});
    return {{size_->first, size_->second, chroma_format_idc, depth, depth},
            rate_ ? Ratio{rate_->first, rate_->second} : Ratio{}};
  }

  EncodeResult write_stream(VideoReader& video) {
    OutputFile output(output_path_);
    ProgressLine progress;
    EncodeOptions options = options_;
    options.progress = [&](const EncodeResult& so_far) {
      output.flush();
      progress.show(fmt::format("{}, {} bytes", counted(so_far.pictures, "picture"), so_far.bytes));
    };
    const EncodeResult result = encode(video, options, output.stream());
    output.commit();
    return result;
  }

  void report(const std::string& line) const {
    is_standard_output(output_path_) ? print_message(line) : write_file("-", line + '\n');
  }

  std::string input_path_;
  std::string output_path_;
  std::optional<Codec> codec_;
  int qp_ = -1;
  EncodeOptions options_;
  std::optional<std::pair<int, int>> size_;
  std::optional<PixelFormat> format_;
  std::optional<std::pair<int, int>> rate_;
};

}  // namespace

std::unique_ptr<Command> encode_command() { return std::make_unique<Encode>(); }

}  // namespace bitexact::cli
