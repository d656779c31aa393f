#include "conformance/run/attempt.h"

#include <atomic>

#include "codec/picture/pixel_format.h"
#include "conformance/run/command_template.h"
#include "conformance/run/ending.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kMiB = 1 << 20;
constexpr size_t kLongestQuote = 300;

// Past this, output counts as endless. It leaves room for any layout, and for repeated pictures.
uint64_t most_output_bytes(const Job& job) {
  if (job.damaged) return 1024 * kMiB;
  double samples = job.facts.formats.empty() ? static_cast<double>(Limits().luma_samples) : 0;
  const int padding = job.support().layout.row_alignment - 1;
  for (const PictureFormat& format : job.facts.formats)
    samples = std::max(samples, (1.0 * format.width + padding) * format.height);
  return static_cast<uint64_t>(std::min(12 * samples * static_cast<double>(job.facts.pictures), 1e18)) +
         64 * kMiB;
}

// FFmpeg's name for pictures of this format in this layout.
std::string pixel_format_name(PictureFormat format, const OutputLayout& layout) {
  if (layout.pads_monochrome && format.planes() == 1) format.chroma_format_idc = 1;
  const int depth = format.bit_depth_luma;
  const int chroma = format.chroma_format_idc;
  if (!layout.interleaved_chroma || chroma == 0) return PixelFormat{chroma, depth}.name();
  if (depth > 8) return fmt::format("p{}{}le", 2 * (chroma - 1), depth);
  return (layout.swapped_chroma ? std::array{"nv21", "nv61", "nv42"}
                                : std::array{"nv12", "nv16", "nv24"})[chroma - 1];
}

// A decoder that had no room for its output has not failed. The room may have been taken by another job,
// which may have given it back by now, so each job tells all others what it saw.
class RoomWatch {
 public:
  explicit RoomWatch(const Path& folder) : folder_(folder) {}

  void look() const {
    std::error_code unknown;
    if (fs::space(folder_, unknown).available < (1U << 16)) ++times_full();
  }

  void check(const ProcessResult& process) const {
    if (times_full() != times_at_start_ ||
        process.output.find("No space left on device") != std::string::npos ||
        process.output.find("Disk quota exceeded") != std::string::npos)
      usage_error("{} is full: set TMPDIR to a folder with room for the decoder's output",
                  folder_.parent_path().string());
  }

 private:
  static std::atomic<uint64_t>& times_full() {
    static std::atomic<uint64_t> count;
    return count;
  }

  const Path& folder_;
  uint64_t times_at_start_ = times_full();
};

uint64_t size_of(const Path& file) {
  std::error_code absent;
  const uint64_t size = fs::file_size(file, absent);
  return absent ? 0 : size;
}

}  // namespace

Attempt::Attempt(const Job& job, const std::vector<FrameShape>& shapes, uint64_t most_kept_bytes)
    : job_(job),
      uses_file_(has_place(support_.command, "output") &&
                 (support_.output != OutputKind::pipe || job.decoder.is_wrapped())),
      most_bytes_(most_output_bytes(job)),
      pictures_(support_.layout, shapes, uses_file_ || job.damaged ? 0 : most_kept_bytes),
      printed_(support_.md5_marker, fs::absolute(job.stream)) {
  const RoomWatch room(scratch_.path());
  ProcessCall call = make_call();
  call.on_line = [this](std::string_view line) { take_line(line); };
  if (support_.output == OutputKind::pipe && !uses_file_) {
    call.on_data = [this](auto bytes) { pictures_.add(bytes); };
    if (has_place(support_.command, "output")) call.data_pipe = output_;
  }
  call.has_overrun = [&] {
    if (uses_file_) room.look();
    return (uses_file_ ? size_of(output_) : pictures_.size()) > most_bytes_;
  };
  const ProcessResult process = run_process(call);
  if (uses_file_) room.check(process);
  outcome_ = judge_process(process);
  if (outcome_.verdict == Verdict::pass && !job.damaged)
    outcome_ = support_.output == OutputKind::md5 ? read_md5() : read_pictures();
}

ProcessCall Attempt::make_call() const {
  const bool isolated = job_.decoder.description.isolated;
  const bool names_input = has_place(support_.command, "input");
  Path input = fs::absolute(job_.stream);  // so it cannot start with a dash
  if (isolated && names_input) {
    const Path link = scratch_.path() / (std::string("input") + codec_extension(job_.facts.codec));
    fs::create_symlink(input, link);
    input = link;
  }
  // A wrapper's own arguments may be relative, and it need not keep the folder.
  const bool in_scratch = isolated && !job_.decoder.is_wrapped();
  const PictureFormat format =
      job_.facts.formats.empty() ? PictureFormat{16, 16} : job_.facts.formats.front();
  ProcessCall call = job_.decoder.call(
      filled_in(support_.command, {{"input", in_scratch ? input.filename() : input},
                                   {"output", in_scratch ? output_.filename() : output_},
                                   {"codec", codec_name(job_.facts.codec)},
                                   {"width", std::to_string(format.width)},
                                   {"height", std::to_string(format.height)},
                                   {"pixel_format", pixel_format_name(format, support_.layout)}}),
      job_.timeout_seconds);
  if (in_scratch) call.folder = scratch_.path();
  if (!names_input) call.input = input;
  return call;
}

void Attempt::take_line(std::string_view line) {
  const auto stands_in_line = [&](const std::string& text) {
    return line.find(text) != std::string_view::npos;
  };
  if (sanitizer_report_.empty() && is_sanitizer_report(line))
    sanitizer_report_ = line.substr(0, kLongestQuote);
  if (forbidden_line_.empty() && std::ranges::any_of(support_.must_not_print, stands_in_line))
    forbidden_line_ = line.substr(0, kLongestQuote);
  std::erase_if(unseen_, stands_in_line);
  if (support_.output == OutputKind::md5 && !uses_file_) printed_.add_line(line);
}

Outcome Attempt::judge_process(const ProcessResult& process) const {
  if (sanitizer_report_.empty() && process.ending == ProcessResult::Ending::overrun)
    return {Verdict::timeout, fmt::format("endless output, cut off after {} MiB", most_bytes_ / kMiB)};
  Outcome ending = judge_ending(process, sanitizer_report_, job_.timeout_seconds);
  if (ending.verdict != Verdict::pass && ending.verdict != Verdict::error) return ending;
  if (!forbidden_line_.empty())
    return {Verdict::error, "it printed what its description forbids: " + forbidden_line_};
  // A shell or a loader exits with 126 or 127 if the decoder never started.
  if (job_.damaged && process.code != 126 && process.code != 127) return {};
  if (ending.verdict == Verdict::pass && !unseen_.empty())
    return {Verdict::error,
            fmt::format("it did not print '{}', as its description demands", unseen_.front())};
  return ending;
}

Outcome Attempt::read_pictures() {
  if (uses_file_ && is_regular_file(output_))
    InputFile(output_).read_all([this](auto bytes) { pictures_.add(bytes); });
  md5_ = pictures_.finish_md5();
  return pictures_.size() > 0 ? Outcome() : Outcome{Verdict::mismatch, "nothing was written"};
}

// Of several, any one may be the MD5 that the decoder expected, not the one that it got.
Outcome Attempt::read_md5() {
  if (uses_file_ && is_regular_file(output_)) {
    if (size_of(output_) > 16 * kMiB) return {Verdict::mismatch, "the output is too large to be an MD5"};
    const std::string text = read_file(output_);
    for (const std::string_view line : lines_of(text)) printed_.add_line(line);
  }
  if (printed_.different().empty()) return {Verdict::mismatch, "no MD5 was printed"};
  if (printed_.different().size() > 1)
    return {Verdict::error, "several MD5s were printed: md5_marker in a description picks one"};
  md5_ = *printed_.different().begin();
  return {};
}

}  // namespace bitexact
