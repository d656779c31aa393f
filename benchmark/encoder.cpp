// Our encoder beside x264 and x265: BD-rate and speed. docs/encoder.md describes the set-up.
#include <iterator>
#include <sstream>

#include "benchmark/benchmarks.h"
#include "benchmark/measure.h"
#include "codec/encode/gop.h"
#include "codec/encode/quality.h"
#include "codec/slice_bytes.h"
#include "conformance/system/process.h"
#include "conformance/system/text.h"

namespace bitexact::benchmark {
namespace {

constexpr double kLeastCifPicturesASecond = 2;

struct Case {
  Codec codec;
  Gop gop;
  Path clip;
};

// One encoder's results over the QPs.
struct Series {
  std::vector<RatePoint> points;
  double seconds = 0;
};

const char* anchor_of(Codec codec) { return codec == Codec::h264 ? "x264" : "x265"; }

// Gives each picture of the anchor the type and QP of ours.
std::string qp_file(Gop gop, int qp, int pictures) {
  GopPlanner planner(gop, qp);
  std::string text;
  for (int first = 0; first < pictures;) {
    std::vector<PicturePlan> group =
        planner.plan_group(std::min(planner.next_group_size(), pictures - first));
    std::ranges::sort(group, {}, &PicturePlan::order);
    for (const PicturePlan& plan : group)
      text += fmt::format("{} {} {}\n", first++, plan.is_reference ? "IPB"[static_cast<int>(plan.type)] : 'b',
                          plan.qp);
  }
  return text;
}

void run_anchor(const Case& test, int qp, int pictures, const Path& output) {
  const Path types = output.parent_path() / "qpfile";
  write_file(types, qp_file(test.gop, qp, pictures));
  const GopShape shape = shape_of(test.gop);
  // x264 holds the file's QPs within the span that the two ratios make.
  std::istringstream words(fmt::format(
      "--preset veryfast --tune psnr --qp {} --ipratio 2 --pbratio 2 --keyint {} --no-scenecut --bframes {} "
      "--b-adapt 0 {}",
      qp, shape.idr_period, shape.group_size - 1,
      test.codec == Codec::h264 ? "--b-pyramid normal --threads 1"
                                : "--b-pyramid --no-open-gop --no-wpp --pools none --frame-threads 1"));
  ProcessCall call{
      find_program(anchor_of(test.codec)), {"--qpfile", types, "-o", output, test.clip}, {}, 3600};
  call.arguments.insert(call.arguments.begin(), std::istream_iterator<std::string>(words), {});
  const ProcessResult result = run_process(call);
  if (result.ending != ProcessResult::Ending::exit || result.code != 0)
    usage_error("{} failed: {}", anchor_of(test.codec), result.last_line());
}

// Both sides are measured alike, from the stream.
RatePoint measure(const Case& test, const std::string& stream) {
  RatePoint point;
  std::istringstream framed(stream);
  ByteStreamReader units(framed);
  for (NalUnit nal; units.next(nal);) point.rate += static_cast<double>(slice_bytes(test.codec, nal));

  InputFile clip(test.clip);
  VideoReader video(clip.stream());
  Picture source(video.info().format);
  PsnrMeter meter;
  std::istringstream input(stream);
  decode(input, {}, [&](const OutputPicture& output) {
    if (!video.read(source)) invalid("", "a stream has more pictures than its clip");
    meter.add(source, *output.picture, output.crop);
  });
  if (video.read(source)) invalid("", "a stream has fewer pictures than its clip");
  point.psnr = meter.psnr()[0];
  return point;
}

// Prints one row, and returns whether it meets the targets.
bool run_case(const Case& test) {
  const TemporaryFolder folder;
  const Path anchor_stream = folder.path() / (std::string("anchor") + codec_extension(test.codec));
  const bool has_anchor = !find_program(anchor_of(test.codec)).empty();
  Series ours;
  Series theirs;
  double cif_pictures = 0;
  for (const int qp : {22, 27, 32, 37}) {
    InputFile clip(test.clip);
    VideoReader video(clip.stream());
    EncodeOptions options;
    options.codec = test.codec;
    options.gop = test.gop;
    options.qp = qp;
    std::ostringstream stream;
    int pictures = 0;
    ours.seconds +=
        processor_seconds([&] { pictures = static_cast<int>(encode(video, options, stream).pictures); });
    ours.points.push_back(measure(test, stream.str()));
    cif_pictures += pictures * (video.info().format.width / 352.0) * (video.info().format.height / 288.0);
    if (!has_anchor) continue;
    theirs.seconds += processor_seconds([&] { run_anchor(test, qp, pictures, anchor_stream); });
    theirs.points.push_back(measure(test, read_file(anchor_stream)));
  }
  const std::optional<double> delta = bd_rate(theirs.points, ours.points);
  const double speed = cif_pictures / ours.seconds;
  const bool met = speed >= kLeastCifPicturesASecond && (!has_anchor || (delta && *delta <= 0));
  const std::string comparison =
      !has_anchor ? fmt::format("skipped: {} is not installed", anchor_of(test.codec))
      : !delta    ? "the curves do not overlap"
                  : fmt::format("{:+7.1f}% {:10.1f}", *delta, ours.seconds / theirs.seconds);
  fmt::print("{:5} {:14} {:16} {:6.1f} {}{}\n", codec_name(test.codec), gop_name(test.gop),
             test.clip.stem().string(), speed, comparison, verdict(met));
  return met;
}

}  // namespace

bool encoder(const Arguments& codecs_gops_and_clips) {
  std::vector<Codec> codecs;
  std::vector<Gop> gops;
  std::vector<Path> clips;
  for (const std::string& word : codecs_gops_and_clips) {
    if (const auto codec = codec_named(word))
      codecs.push_back(*codec);
    else if (const auto gop = gop_named(word))
      gops.push_back(*gop);
    else
      clips.emplace_back(word);
  }
  if (clips.empty()) usage_error("usage: benchmarks encoder [h264|hevc]... [GOP]... CLIP.y4m...");
  if (codecs.empty()) codecs = {Codec::h264, Codec::hevc};
  if (gops.empty()) gops = {Gop::intra, Gop::low_delay, Gop::random_access};
  fmt::print("{:5} {:14} {:16} {:>6} {:>8} {:>10}\n", "codec", "gop", "clip", "CIF/s", "BD-rate",
             "time ratio");
  bool met = true;
  for (const Codec codec : codecs)
    for (const Gop gop : gops)
      for (const Path& clip : clips) met = run_case({codec, gop, clip}) && met;
  return met;
}

}  // namespace bitexact::benchmark
