#include "conformance/container/track.h"

#include <array>

#include "codec/bits/error.h"
#include "conformance/container/avformat.h"
#include "conformance/container/framing.h"

namespace bitexact {
namespace {

const Avformat& av() { return Avformat::get(); }

struct Release {
  void operator()(AVIOContext* io) const {
    av().av_free(io->buffer);
    av().avio_context_free(&io);
  }
  void operator()(AVFormatContext* demuxer) const { av().avformat_close_input(&demuxer); }
  void operator()(AVPacket* packet) const { av().av_packet_free(&packet); }
};

template <class T>
using Owned = std::unique_ptr<T, Release>;

template <class T>
T* allocated(T* pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

// The library sees only our file, and only through the one demuxer that we name. It is never asked for the
// parameters of a track, for which it would decode.
class Track final : public std::streambuf {
 public:
  Track(InputFile& file, const Container& container) : file_(file), container_(container) {
    open_demuxer();
    choose_track();
  }

 private:
  static int read(void* self, uint8_t* bytes, int count) {
    Track& track = *static_cast<Track*>(self);
    try {
      const size_t got = track.file_.read({bytes, static_cast<size_t>(count)}).size();
      return got > 0 ? static_cast<int>(got) : AVERROR_EOF;
    } catch (...) {
      track.read_failure_ = std::current_exception();  // it must not pass through C
      return AVERROR(EIO);
    }
  }

  static int64_t seek(void* self, int64_t offset, int whence) {
    InputFile& file = static_cast<Track*>(self)->file_;
    if ((whence & AVSEEK_SIZE) != 0) return file.size().value_or(-1);
    return (whence & ~AVSEEK_FORCE) == SEEK_SET && file.seek(offset) ? offset : -1;
  }

  [[noreturn]] void fail(int code, std::string complaint) const {
    if (read_failure_) std::rethrow_exception(read_failure_);
    if (std::array<char, 128> words{}; complaint.empty()) {
      av().av_strerror(code, words.data(), words.size());
      complaint = words.data();
    }
    if (!file_.size() && container_.name == std::string_view("MP4"))
      usage_error("this MP4 file cannot be read from a pipe: {}", complaint);
    invalid("", "the {} file is broken: {}", container_.name, complaint);
  }

  void open_demuxer() {
    constexpr int kBufferBytes = 1 << 16;
    auto* buffer = static_cast<uint8_t*>(allocated(av().av_malloc(kBufferBytes)));
    io_.reset(allocated(av().avio_alloc_context(buffer, kBufferBytes, 0, this, read, nullptr,
                                                file_.size() ? seek : nullptr)));
    const auto* format = av().av_find_input_format(container_.demuxer);
    if (format == nullptr) unsupported("this libavformat does not read {}", container_.name);
    AVFormatContext* demuxer = allocated(av().avformat_alloc_context());
    demuxer->pb = io_.get();
    demuxer->flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
    AVDictionary* options = nullptr;
    av().av_dict_set(&options, "ignore_editlist", "1", 0);
    Avformat::take_complaint();
    const int code = av().avformat_open_input(&demuxer, "", format, &options);
    av().av_dict_free(&options);
    demuxer_.reset(demuxer);
    if (code < 0) fail(code, Avformat::take_complaint());
  }

  void choose_track() {
    for (AVStream* stream : std::span(demuxer_->streams, demuxer_->nb_streams)) {
      const AVCodecID id = stream->codecpar->codec_id;
      if (track_ == nullptr && (id == AV_CODEC_ID_H264 || id == AV_CODEC_ID_HEVC) &&
          (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0)
        track_ = stream;
      else
        stream->discard = AVDISCARD_ALL;
    }
    if (track_ == nullptr) unsupported("the {} file has no H.264 or HEVC track", container_.name);
    const AVCodecParameters& parameters = *track_->codecpar;
    reframer_.emplace(parameters.codec_id == AV_CODEC_ID_H264 ? Codec::h264 : Codec::hevc);
    reframer_->configure({parameters.extradata, static_cast<size_t>(parameters.extradata_size)});
  }

  // A demuxer skips what is broken, and tells only its log. We would then miss pictures in silence.
  bool next_packet() {
    av().av_packet_unref(packet_.get());
    Avformat::take_complaint();
    const int code = av().av_read_frame(demuxer_.get(), packet_.get());
    const std::string complaint = Avformat::take_complaint();
    if (read_failure_ || !complaint.empty() || (code < 0 && code != AVERROR_EOF)) fail(code, complaint);
    if (code == AVERROR_EOF && samples_ < track_->nb_frames)
      fail(code, fmt::format("it ends after {} of {} samples", samples_, track_->nb_frames));
    return code >= 0;
  }

  void take_sample() {
    ++samples_;
    if ((packet_->flags & AV_PKT_FLAG_CORRUPT) != 0) fail(0, fmt::format("sample {} is not whole", samples_));
    for (const AVPacketSideData& side : std::span(packet_->side_data, packet_->side_data_elems)) {
      if (side.type == AV_PKT_DATA_ENCRYPTION_INFO) unsupported("the track is encrypted");
      if (side.type == AV_PKT_DATA_NEW_EXTRADATA) reframer_->configure({side.data, side.size});
    }
    bytes_ = reframer_->reframed({packet_->data, static_cast<size_t>(packet_->size)});
  }

  int_type underflow() override {
    for (bytes_.clear(); bytes_.empty() && next_packet();)
      if (packet_->stream_index == track_->index) take_sample();
    setg(bytes_.data(), bytes_.data(), bytes_.data() + bytes_.size());
    return bytes_.empty() ? traits_type::eof() : traits_type::to_int_type(bytes_.front());
  }

  InputFile& file_;
  Container container_;
  std::exception_ptr read_failure_;
  Owned<AVIOContext> io_;
  Owned<AVFormatContext> demuxer_;
  Owned<AVPacket> packet_{allocated(av().av_packet_alloc())};
  AVStream* track_ = nullptr;
  std::optional<Reframer> reframer_;
  int64_t samples_ = 0;
  std::string bytes_;
};

}  // namespace

std::unique_ptr<std::streambuf> open_track(InputFile& file, const Container& container) {
  return std::make_unique<Track>(file, container);
}

}  // namespace bitexact
