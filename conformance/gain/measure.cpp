#include "conformance/gain/measure.h"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <fstream>
#include <variant>

#include "codec/picture/hash.h"
#include "conformance/container/stream_file.h"
#include "conformance/system/parallel.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// Other jobs and other programs do not count in it.
template <class Work>
double cpu_seconds(Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  const double start = now();
  work();
  return now() - start;
}

// Keeps the best time in `side`, and returns the output MD5, whose own time does not count.
std::string time_decoding(const Path& stream, Side& side) {
  Md5 md5;
  double hashing = 0;
  const auto hash = [&](const OutputPicture& picture) {
    hashing += cpu_seconds([&] { write_picture(picture, [&](auto row) { md5.update(row); }); });
  };
  const double all = cpu_seconds([&] { decode(StreamFile(stream).stream(), {}, hash); });
  if (side.decode_seconds == 0 || all - hashing < side.decode_seconds) side.decode_seconds = all - hashing;
  return to_hex(md5.finish());
}

// Makes the two streams of one job, and measures them.
class PointMeter {
 public:
  PointMeter(const GainRequest& request, std::optional<int> qp) : request_(request) { point_.qp = qp; }

  GainPoint of_stream(const Path& stream) {
    write_recoded(stream, anchor_, request_.anchor);
    write_recoded(stream, variant_, request_.variant);
    return measure(true);
  }

  GainPoint of_clip(const Path& clip) {
    if (request_.recode_clips) {
      const Path standard = scratch_.path() / "standard";
      point_.anchor.psnr = point_.variant.psnr = encode_into(standard, clip, {}).psnr;
      return of_stream(standard);
    }
    point_.anchor = encode_into(anchor_, clip, request_.anchor);
    point_.variant = encode_into(variant_, clip, request_.variant);
    return measure(request_.encoding.lossless);
  }

 private:
  Side encode_into(const Path& to, const Path& clip, Variants variants) const {
    EncodeOptions options = request_.encoding;
    options.codec = request_.codec();
    options.qp = point_.qp.value_or(options.qp);
    options.variants = variants;
    InputFile input(clip);
    VideoReader video(input.stream());
    OutputFile output(to);
    EncodeResult result;
    Side side;
    side.encode_seconds = cpu_seconds([&] { result = encode(video, options, output.stream()); });
    output.commit();
    if (std::isfinite(result.psnr[0])) side.psnr = result.psnr[0];
    return side;
  }

  // Short streams are decoded in turn several times, to steady their times.
  GainPoint measure(bool same_pictures) {
    for (int round = 0; round < 5 && round * point_.anchor.decode_seconds < 0.2; ++round) {
      const std::string md5 = time_decoding(anchor_, point_.anchor);
      if (time_decoding(variant_, point_.variant) != md5 && same_pictures)
        invalid("", "the two syntaxes decode to different pictures");
    }
    point_.anchor.census = take_census(anchor_);
    point_.variant.census = take_census(variant_);
    if (point_.anchor.census.slice_bytes == 0) invalid("", "the stream has no slice");
    return point_;
  }

  const GainRequest& request_;
  TemporaryFolder scratch_;
  Path anchor_ = scratch_.path() / "anchor";
  Path variant_ = scratch_.path() / "variant";
  GainPoint point_;
};

struct Task {
  const Vector* input = nullptr;
  bool clip = false;
  std::optional<int> qp;
};

using Finding = std::variant<GainPoint, Skipped, Obstacle>;

Finding work_on(const Task& task, const GainRequest& request) {
  const Vector& input = *task.input;
  try {
    if (task.clip) return PointMeter(request, task.qp).of_clip(input.path);
    if (const Codec codec = codec_of_file(input.path); codec != request.codec())
      return Skipped{input.name, request.tested().objection(codec)};
    if (!has_cabac(input.path)) return Skipped{input.name, "variants need CABAC, and no slice uses it"};
    return PointMeter(request, {}).of_stream(input.path);
  } catch (const Error& error) {
    return Obstacle{input.name, error.kind(), error.what()};
  }
}

void check_gain_request(const GainRequest& request) {
  if (request.variant == request.anchor)
    usage_error("there is nothing to compare: both syntaxes are {}", request.variant.names());
  request.variant.check_for(request.codec());
  request.anchor.check_for(request.codec());
}

std::vector<Task> tasks_for(const GainRequest& request, const std::vector<Vector>& inputs) {
  std::vector<Task> tasks;
  for (const Vector& input : inputs) {
    const bool clip = is_clip(input.path);
    if (!clip || request.encoding.lossless)
      tasks.push_back({&input, clip, {}});
    else
      for (const int qp : request.qps) tasks.push_back({&input, clip, qp});
  }
  return tasks;
}

// An input counts only if all its jobs gave a point.
void add_input(Gains& gains, const std::string& name, const std::vector<Finding>& findings) {
  InputGain input{name, {}};
  for (const Finding& finding : findings) {
    if (const auto* skipped = std::get_if<Skipped>(&finding)) return gains.skipped.push_back(*skipped);
    if (const auto* obstacle = std::get_if<Obstacle>(&finding)) return gains.obstacles.push_back(*obstacle);
    input.points.push_back(std::get<GainPoint>(finding));
  }
  gains.inputs.push_back(input);
}

}  // namespace

bool is_clip(const Path& path) {
  constexpr std::string_view kMagic = "YUV4MPEG2";
  std::string start(kMagic.size(), ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == kMagic || has_clip_extension(path);
}

Gains measure_gains(const GainRequest& request, const std::vector<Vector>& inputs, int jobs,
                    const std::function<void(size_t finished, size_t all)>& progress) {
  check_gain_request(request);
  const std::vector<Task> tasks = tasks_for(request, inputs);
  Gains gains{request, {}, {}, {}};
  std::vector<Finding> of_input;
  const auto work = [&](size_t i) { return work_on(tasks[i], request); };
  const auto deliver = [&](size_t i, const Finding& finding) {
    of_input.push_back(finding);
    if (i + 1 == tasks.size() || tasks[i + 1].input != tasks[i].input)
      add_input(gains, tasks[i].input->name, std::exchange(of_input, {}));
  };
  progress(0, tasks.size());
  map_in_order(tasks.size(), jobs, work, deliver, [&](size_t finished) { progress(finished, tasks.size()); });
  return gains;
}

}  // namespace bitexact
