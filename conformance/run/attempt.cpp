#include "conformance/run/attempt.h"

#include <sys/resource.h>

#include <atomic>

#include "codec/picture/pixel_format.h"
#include "conformance/run/command_template.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kMiB = 1 << 20;
constexpr size_t kLongestQuote = 300;

// Past this, output counts as endless. It leaves room for any layout, and for repeated pictures.
uint64_t most_output_bytes(const Job& job) {
  if (job.damaged) return 1024 * kMiB;
  double samples = job.facts.formats.empty() ? static_cast<double>(job.stream.limits.luma_samples) : 0;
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

// GStreamer's name for planar pictures of this format.
std::string gstreamer_format_name(const PictureFormat& format) {
  const int chroma = format.chroma_format_idc;
  if (format.bit_depth_luma == 8) return std::array{"GRAY8", "I420", "Y42B", "Y444"}[chroma];
  if (chroma == 0) return "GRAY16_LE";
  return fmt::format("{}_{}LE", std::array{"I420", "I422", "Y444"}[chroma - 1], format.bit_depth_luma);
}

uint64_t least_output_bytes(const StreamFacts& facts, const Support& support) {
  if (support.output == OutputKind::md5 || facts.formats.empty()) return 0;
  double least = 1e18;
  for (const PictureFormat& format : facts.formats)
    least = std::min(least, (format.wide() ? 2.0 : 1.0) * format.width * format.height *
                                std::array{1.0, 1.5, 2.0, 3.0}[format.chroma_format_idc] *
                                static_cast<double>(facts.pictures));
  return static_cast<uint64_t>(least);
}

constexpr uint64_t kNoRoom = 1 << 16;

// The room may have been taken by another job, which may have given it back by now. So each counts here when
// it sees the disk full.
std::atomic<uint64_t> times_full;

bool lacks_room(const Path& folder, uint64_t bytes) {
  std::error_code unknown;
  return fs::space(folder, unknown).available < bytes;
}

uint64_t size_of(const Path& file) {
  std::error_code absent;
  const uint64_t size = fs::file_size(file, absent);
  return absent ? 0 : size;
}

}  // namespace

Attempt::Attempt(const Job& job, const std::vector<FrameShape>& shapes, Keep keep)
    : job_(job),
      uses_file_(has_place(support_.command, "output") &&
                 (support_.output != OutputKind::pipe || job.decoder.is_wrapped())),
      most_bytes_(most_output_bytes(job)),
      times_full_at_start_(times_full),
      pictures_(support_.layout, shapes),
      printed_(support_.md5_marker, input_) {
  if (!write_input()) return;
  ProcessCall call = make_call();
  call.on_line = [this](std::string_view line) { take_line(line); };
  if (support_.output == OutputKind::pipe && !uses_file_) {
    if (!job.damaged)
      keep == Keep::in_memory ? pictures_.keep_in_memory() : pictures_.keep_in(scratch_.path() / "kept.yuv");
    call.on_data = [this](auto bytes) { pictures_.add(bytes); };
    if (has_place(support_.command, "output")) call.data_pipe = output_;
  }
  call.has_overrun = [&] {
    if (uses_file_ && lacks_room(scratch_.path(), kNoRoom)) ++times_full;
    return (uses_file_ ? size_of(output_) : pictures_.size()) > most_bytes_;
  };
  const ProcessResult process = run_process(call);
  signs_.log = log_.lines(scratch_.path());
  outcome_ = judge_process(process);
  if (outcome_.verdict == Verdict::pass && !job.damaged)
    outcome_ = support_.output == OutputKind::md5 ? read_md5() : read_pictures();
}

// Some decoders go by the name, so it stays unless the contents change their form.
Path Attempt::input_path() const {
  const bool is_mp4 = support_.input == Packaging::mp4;
  const char* extension = is_mp4 ? ".mp4" : codec_extension(job_.facts.codec);
  if (job_.decoder.description.isolated) return scratch_.path() / (std::string("input") + extension);
  Path name = job_.stream.path.filename();
  if (is_mp4 || has_container_extension(name)) name.replace_extension(extension);
  return scratch_.path() / "in" / name;
}

// False if the decoder cannot be given the stream.
bool Attempt::write_input() {
  make_folders(input_.parent_path());
  // So a decoder that writes to a pipe needs no room on the disk.
  if (const uint64_t size = size_of(job_.stream.path);
      !job_.decoder.is_wrapped() && size < 64 * kMiB && lacks_room(scratch_.path(), 2 * size + kNoRoom))
    fs::create_symlink(input_in_memory_.emplace().path, input_);
  try {
    if (job_.damaged && support_.input == Packaging::annex_b)
      write_file(input_, read_file(job_.stream.path));
    else
      write_packaged(job_.stream, job_.facts.codec, job_.facts.first_format(), support_.input, input_);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage || support_.input == Packaging::annex_b) throw;
    outcome_ = {Verdict::unsupported, fmt::format("the decoder's form of input: {}", error.what())};
    return false;
  }
  input_time_ = fs::last_write_time(input_) - std::chrono::seconds(10);  // the clock of files is coarse
  fs::last_write_time(input_, input_time_);
  return true;
}

// What the decoder says of it counts for nothing: a device may be out of buffers, and a decoder may be
// silent.
void Attempt::check_room() const {
  if (!uses_file_) return;
  const auto fits = [&](const StreamFacts& facts) {
    const uint64_t whole = least_output_bytes(facts, support_);
    const uint64_t missing = std::max(whole - std::min(whole, size_of(output_)), kNoRoom);
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    return whole <= limit.rlim_cur && !lacks_room(scratch_.path(), missing) &&
           has_room_for(scratch_.path(), std::min<uint64_t>({missing, 16 * kMiB, limit.rlim_cur}));
  };
  // The headers alone may count too many pictures.
  if (times_full != times_full_at_start_ ||
      !(fits(job_.facts) || (!job_.damaged && fits(examine_file(job_.stream)))))
    usage_error("{} is full: set TMPDIR to a folder with room for the decoder's output",
                scratch_.path().parent_path().string());
}

Outcome Attempt::with_evidence(Outcome outcome) const {
  outcome.log = signs_.log;
  if (std::error_code gone; fs::last_write_time(input_, gone) != input_time_ && !gone)
    outcome.diagnosis.notes.emplace_back(
        "it wrote to its copy of the input: are {input} and {output} swapped?");
  return outcome;
}

ProcessCall Attempt::make_call() const {
  // A wrapper's own arguments may be relative, and it need not keep the folder.
  const bool in_scratch = job_.decoder.description.isolated && !job_.decoder.is_wrapped();
  const PictureFormat format = job_.facts.first_format();
  ProcessCall call = job_.decoder.call(
      filled_in(support_.command, {{"input", in_scratch ? input_.filename() : input_},
                                   {"output", in_scratch ? output_.filename() : output_},
                                   {"codec", codec_name(job_.facts.codec)},
                                   {"width", std::to_string(format.width)},
                                   {"height", std::to_string(format.height)},
                                   {"crop_left", std::to_string(job_.crop.x)},
                                   {"crop_top", std::to_string(job_.crop.y)},
                                   {"pixel_format", pixel_format_name(format, support_.layout)},
                                   {"gstreamer_format", gstreamer_format_name(format)}}),
      job_.timeout_seconds);
  if (in_scratch) call.folder = scratch_.path();
  if (!has_place(support_.command, "input")) call.input = input_;
  return call;
}

void Attempt::take_line(std::string_view line) {
  const auto stands_in_line = [&](const std::string& text) {
    return line.find(text) != std::string_view::npos;
  };
  const auto keep_first = [&](std::string& kept, bool applies) {
    if (applies && kept.empty()) kept = line.substr(0, kLongestQuote);
  };
  keep_first(signs_.sanitizer_report, is_sanitizer_report(line));
  keep_first(signs_.abort, abort_in(line.substr(0, kLongestQuote)) != nullptr);
  keep_first(signs_.declared_abort, std::ranges::any_of(support_.abort_texts, stands_in_line));
  keep_first(forbidden_line_, std::ranges::any_of(support_.must_not_print, stands_in_line));
  log_.add(line);
  std::erase_if(unseen_, stands_in_line);
  if (support_.output == OutputKind::md5 && !uses_file_) printed_.add_line(line);
}

Outcome Attempt::judge_process(const ProcessResult& process) const {
  if (signs_.sanitizer_report.empty() && process.ending == ProcessResult::Ending::overrun)
    return {Verdict::timeout, fmt::format("endless output, cut off after {} MiB", most_bytes_ / kMiB),
            "endless output"};
  Outcome ending = judge_ending(process, signs_, support_, job_.timeout_seconds);
  if (ending.verdict != Verdict::pass && ending.verdict != Verdict::error) return ending;
  if (!forbidden_line_.empty())
    return {Verdict::error, "it printed what its description forbids: " + forbidden_line_, "forbidden text"};
  // A shell or a loader exits with 126 or 127 if the decoder never started.
  if (job_.damaged && process.code != 126 && process.code != 127) return {Verdict::pass, "", ending.symptom};
  if (ending.verdict == Verdict::pass && !unseen_.empty())
    return {Verdict::error, fmt::format("it did not print '{}', as its description demands", unseen_.front()),
            "missing text"};
  return ending;
}

Outcome Attempt::read_pictures() {
  if (uses_file_ && is_regular_file(output_))
    InputFile(output_).read_all([this](auto bytes) { pictures_.add(bytes); });
  md5_ = pictures_.finish_md5();
  return pictures_.size() > 0 ? Outcome() : Outcome{Verdict::mismatch, "nothing was written", "no output"};
}

// Of several, any one may be the MD5 that the decoder expected, not the one that it got.
Outcome Attempt::read_md5() {
  if (uses_file_ && is_regular_file(output_)) {
    if (size_of(output_) > 16 * kMiB)
      return {Verdict::mismatch, "the output is too large to be an MD5", "long output"};
    const std::string text = read_file(output_);
    for (const std::string_view line : lines_of(text)) printed_.add_line(line);
  }
  if (printed_.different().empty()) return {Verdict::mismatch, "no MD5 was printed", "no output"};
  if (printed_.different().size() > 1)
    return {Verdict::error, "several MD5s were printed: md5_marker in a description picks one",
            "several MD5s"};
  md5_ = *printed_.different().begin();
  return {};
}

}  // namespace bitexact
