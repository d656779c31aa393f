// Y4M files. What is read must survive writing and reading, also in a deeper pixel format.
#include "codec/picture/y4m.h"

#include <sstream>

#include "codec/picture/pixel_format.h"
#include "codec/picture/video_reader.h"
#include "fuzz/harness/harness.h"

namespace bitexact::fuzz {
namespace {

using Frames = std::vector<OutputPicture>;

void read(const std::string& file, Frames& frames) {
  std::istringstream input(file);
  VideoReader reader(input);
  const VideoInfo& info = reader.info();
  tight_limits().check_picture_size(info.format.width, info.format.height);
  for (;;) {
    const auto picture = std::make_shared<Picture>(info.format);
    if (!reader.read(*picture)) return;
    frames.push_back(
        {picture, info.format.area(), 0, 0, {"", "", info.frame_rate, info.sample_aspect, info.full_range}});
  }
}

ByteSink appender(std::string& text) {
  return [&text](std::span<const uint8_t> bytes) { text.append(bytes.begin(), bytes.end()); };
}

std::string samples_of(const Frames& frames) {
  std::string samples;
  for (const OutputPicture& frame : frames) write_picture(frame, appender(samples));
  return samples;
}

void check_round_trip(const Frames& frames) {
  std::string file;
  Y4mWriter writer(appender(file));
  if (const auto error = error_of([&] {
        for (const OutputPicture& frame : frames) writer.write(frame);
      }))
    return require(error->kind() == ErrorKind::usage, "only a format without a Y4M tag is refused",
                   error->what());
  Frames again;
  require_success("a written Y4M file can be read", [&] { read(file, again); });
  require(samples_of(again) == samples_of(frames), "a Y4M file keeps its samples");
  require(again[0].crop == frames[0].crop && again[0].sequence.full_range == frames[0].sequence.full_range,
          "a Y4M file keeps its size and range");
}

void check(const std::string& file) {
  Frames frames;
  error_of([&] { read(file, frames); });
  if (frames.empty()) return;
  check_round_trip(frames);

  const PixelFormat target{static_cast<int>(file.size() % 4), static_cast<int>(8 + file.size() / 4 % 9)};
  const OutputPicture& first = frames[0];
  error_of([&] {
    const OutputPicture deeper = converted(first, target);
    const int shift = target.bit_depth - first.picture->format().bit_depth_luma;
    require(deeper.picture->sample(0, 0, 0) == first.picture->sample(0, 0, 0) << shift,
            "a conversion loses nothing");
    check_round_trip({deeper});
  });
}

}  // namespace
}  // namespace bitexact::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  bitexact::fuzz::check({data, data + size});
  return 0;
}
