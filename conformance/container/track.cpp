#include "conformance/container/track.h"

#include <array>

#include "codec/bits/error.h"
#include "conformance/container/avformat.h"
#include "conformance/container/framing.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// The library sees only our file, and only through the one demuxer that we name. It is never asked for the
// parameters of a track, for which it would decode.
class Track final : public std::streambuf {
 public:
  Track(InputFile& file, Container container, Report report)
      : file_(file), container_(std::move(container)), report_(std::move(report)) {
    open_demuxer();
    choose_track();
    // Some containers tell of a track only with its first packet.
    if (track_ == nullptr && (demuxer_->ctx_flags & AVFMTCTX_NOHEADER) != 0) fill();
    if (track_ != nullptr) return;
    if (container_.is_guess)
      invalid("", "not an H.264 or HEVC stream: it seems to be {}, with no such track", container_.name);
    unsupported("the {} file has no H.264 or HEVC track", container_.name);
  }

 private:
  static int read(void* self, uint8_t* bytes, int count) {
    Track& track = *static_cast<Track*>(self);
    try {
      const std::span<const uint8_t> got = track.file_.read({bytes, static_cast<size_t>(count)});
      if (track.container_.packets) track.container_.packets->see(track.offset_, got);
      track.offset_ += std::ssize(got);
      return got.empty() ? AVERROR_EOF : static_cast<int>(got.size());
    } catch (...) {
      track.read_failure_ = std::current_exception();  // it must not pass through C
      return AVERROR(EIO);
    }
  }

  static int64_t seek(void* self, int64_t offset, int whence) {
    Track& track = *static_cast<Track*>(self);
    if ((whence & AVSEEK_SIZE) != 0) return track.file_.size().value_or(-1);
    return (whence & ~AVSEEK_FORCE) == SEEK_SET && track.file_.seek(offset) ? track.offset_ = offset : -1;
  }

  Error fault(const std::string& reason) const {
    if (read_failure_) std::rethrow_exception(read_failure_);
    if (!file_.size() && container_.demuxer == "mov")
      usage_error("this MP4 file cannot be read from a pipe: {}", reason);
    return {ErrorKind::invalid, fmt::format("the {} file is broken: {}", container_.name, reason)};
  }

  void meet(const Error& error) const {
    if (!report_) throw Error(error);
    report_(error);
  }

  void open_demuxer() {
    constexpr int kBufferBytes = 1 << 16;
    auto* buffer = static_cast<uint8_t*>(allocated(av().av_malloc(kBufferBytes)));
    io_.reset(allocated(av().avio_alloc_context(buffer, kBufferBytes, 0, this, read, nullptr,
                                                file_.size() ? seek : nullptr)));
    const auto* format = av().av_find_input_format(container_.demuxer.c_str());
    if (format == nullptr) unsupported("this libavformat does not read {}", container_.name);
    AVFormatContext* demuxer = allocated(av().avformat_alloc_context());
    demuxer->pb = io_.get();
    demuxer->flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
    // A playlist names other files and addresses.
    demuxer->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) {
      return AVERROR(EPERM);
    };
    AVDictionary* options = nullptr;
    av().av_dict_set(&options, "protocol_whitelist", "none", 0);
    av().av_dict_set(&options, "ignore_editlist", "1", 0);
    Avformat::take_complaint();
    const int code = av().avformat_open_input(&demuxer, "", format, &options);
    av().av_dict_free(&options);
    demuxer_.reset(demuxer);
    if (code < 0) throw fault(av().reason(code, Avformat::take_complaint()));
  }

  void choose_track() {
    const std::span streams(demuxer_->streams, demuxer_->nb_streams);
    const auto found = std::ranges::find_if(streams, [](const AVStream* stream) {
      const AVCodecID id = stream->codecpar->codec_id;
      return (id == AV_CODEC_ID_H264 || id == AV_CODEC_ID_HEVC) &&
             (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
    });
    if (found == streams.end()) return;
    track_ = *found;
    for (AVStream* stream : streams)
      if (stream != track_) stream->discard = AVDISCARD_ALL;
    const AVCodecParameters& parameters = *track_->codecpar;
    reframer_.emplace(parameters.codec_id == AV_CODEC_ID_H264 ? Codec::h264 : Codec::hevc);
    reframer_->configure({parameters.extradata, static_cast<size_t>(parameters.extradata_size)});
  }

  // A demuxer skips what is broken, and tells only its log. We would then miss pictures in silence.
  bool next_packet() {
    if (ended_) return false;
    av().av_packet_unref(packet_.get());
    Avformat::take_complaint();
    const int code = av().av_read_frame(demuxer_.get(), packet_.get());
    const std::string complaint = Avformat::take_complaint();
    ended_ = code < 0;
    if (read_failure_ || !complaint.empty() || (ended_ && code != AVERROR_EOF))
      meet(fault(av().reason(code, complaint)));
    else if (ended_ && track_ != nullptr)
      check_end();
    return !ended_;
  }

  void check_end() const {
    // Elsewhere the number may count empty frames, or be a guess.
    if (container_.demuxer == "mov" && samples_ < track_->nb_frames)
      meet(fault(fmt::format("it ends after {} of {} samples", samples_, track_->nb_frames)));
    if (container_.packets && !container_.packets->fault().empty()) meet(fault(container_.packets->fault()));
  }

  void take_sample() {
    ++samples_;
    if ((packet_->flags & AV_PKT_FLAG_CORRUPT) != 0)
      meet(fault(fmt::format("sample {} is not whole", samples_)));
    for (const AVPacketSideData& side : std::span(packet_->side_data, packet_->side_data_elems)) {
      if (side.type == AV_PKT_DATA_ENCRYPTION_INFO) unsupported("the track is encrypted");
      if (side.type == AV_PKT_DATA_NEW_EXTRADATA) reframer_->configure({side.data, side.size});
    }
    try {
      bytes_ = reframer_->reframed({packet_->data, static_cast<size_t>(packet_->size)});
    } catch (const Error& error) {
      meet(error);
    }
  }

  void fill() {
    for (bytes_.clear(); bytes_.empty() && next_packet();) {
      if (track_ == nullptr) choose_track();
      if (track_ != nullptr && packet_->stream_index == track_->index) take_sample();
    }
    setg(bytes_.data(), bytes_.data(), bytes_.data() + bytes_.size());
  }

  int_type underflow() override {
    fill();
    return bytes_.empty() ? traits_type::eof() : traits_type::to_int_type(bytes_.front());
  }

  InputFile& file_;
  Container container_;
  Report report_;
  int64_t offset_ = 0;
  bool ended_ = false;
  std::exception_ptr read_failure_;
  AvOwned<AVIOContext> io_;
  AvOwned<AVFormatContext> demuxer_;
  AvOwned<AVPacket> packet_{allocated(av().av_packet_alloc())};
  AVStream* track_ = nullptr;
  std::optional<Reframer> reframer_;
  int64_t samples_ = 0;
  std::string bytes_;
};

}  // namespace

std::optional<Container> guess_container(std::string_view start) {
  std::vector<uint8_t> bytes(start.begin(), start.end());
  bytes.resize(start.size() + AVPROBE_PADDING_SIZE);
  const AVProbeData data{"", bytes.data(), static_cast<int>(start.size()), nullptr};
  int score = 0;
  try {
    const AVInputFormat* format = av().av_probe_input_format3(&data, 1, &score);
    if (format == nullptr || score <= AVPROBE_SCORE_RETRY) return {};
    const std::string demuxer = split_at_commas(format->name).front();
    if (codec_named(demuxer)) return {};  // a byte stream that lacks its start
    return Container{format->long_name != nullptr ? format->long_name : demuxer, demuxer, {}, true};
  } catch (const Error&) {
    return {};
  }
}

std::unique_ptr<std::streambuf> open_track(InputFile& file, const Container& container,
                                           const Report& report) {
  return std::make_unique<Track>(file, container, report);
}

}  // namespace bitexact
