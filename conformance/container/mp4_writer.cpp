#include <algorithm>
#include <sstream>

#include "codec/unit_kind.h"
#include "conformance/container/avformat.h"
#include "conformance/container/track.h"

namespace bitexact {
namespace {

class Mp4Writer {
 public:
  Mp4Writer(const Path& path, Codec codec, const PictureFormat& format) : path_(path), codec_(codec) {
    AVFormatContext* muxer = nullptr;
    check(av().avformat_alloc_output_context2(&muxer, nullptr, "mp4", nullptr));
    muxer_.reset(muxer);
    check(av().avio_open(&muxer->pb, ("file:" + path.string()).c_str(), AVIO_FLAG_WRITE));
    track_ = allocated(av().avformat_new_stream(muxer, nullptr));
    track_->time_base = {1, kRate};
    AVCodecParameters& parameters = *track_->codecpar;
    parameters.codec_type = AVMEDIA_TYPE_VIDEO;
    parameters.codec_id = codec == Codec::h264 ? AV_CODEC_ID_H264 : AV_CODEC_ID_HEVC;
    // These say that parameter sets may stand in the samples.
    parameters.codec_tag = codec == Codec::h264 ? MKTAG('a', 'v', 'c', '3') : MKTAG('h', 'e', 'v', '1');
    parameters.width = format.width;
    parameters.height = format.height;
  }

  // The muxer turns start codes into lengths.
  void add(const std::vector<NalUnit>& units) {
    std::ostringstream all;
    std::ostringstream sets;
    bool random_access = false;
    for (const NalUnit& nal : units) {
      const UnitKind kind(nal, codec_);
      random_access = random_access || kind.random_access;
      write_byte_stream_nal_unit(all, {nal.bytes, {}});
      if (samples_ == 0 && kind.is_parameter_set()) write_byte_stream_nal_unit(sets, {nal.bytes, {}});
    }
    if (samples_ == 0) begin(sets.str());
    std::string bytes = all.str();
    packet_->size = static_cast<int>(bytes.size());
    packet_->data = reinterpret_cast<uint8_t*>(bytes.append(AV_INPUT_BUFFER_PADDING_SIZE, '\0').data());
    packet_->duration = track_->time_base.den / kRate;
    packet_->pts = packet_->dts = samples_++ * packet_->duration;
    packet_->flags = random_access || samples_ == 1 ? AV_PKT_FLAG_KEY : 0;
    check(av().av_write_frame(muxer_.get(), packet_.get()));
  }

  void finish() {
    if (samples_ == 0) check(AVERROR_INVALIDDATA);
    check(av().av_write_trailer(muxer_.get()));
  }

 private:
  static constexpr int kRate = 25;

  void check(int code) const {
    const std::string complaint = Avformat::take_complaint();
    if (code == AVERROR(ENOSPC) || code == AVERROR(EDQUOT))
      system_failure(path_.string(), "write", AVUNERROR(code));
    if (code < 0)
      unsupported("MP4, since libavformat cannot put this stream in one: {}", av().reason(code, complaint));
  }

  void begin(const std::string& sets) {
    AVCodecParameters& parameters = *track_->codecpar;
    parameters.extradata =
        static_cast<uint8_t*>(allocated(av().av_mallocz(sets.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
    parameters.extradata_size = static_cast<int>(sets.size());
    std::ranges::copy(sets, parameters.extradata);
    check(av().avformat_write_header(muxer_.get(), nullptr));
  }

  Path path_;
  Codec codec_;
  AvOwned<AVFormatContext> muxer_;
  AvOwned<AVPacket> packet_{allocated(av().av_packet_alloc())};
  AVStream* track_ = nullptr;
  int64_t samples_ = 0;
};

}  // namespace

void write_mp4(const Path& path, Codec codec, const PictureFormat& format,
               const std::function<void(const AccessUnitSink&)>& split) {
  Mp4Writer writer(path, codec, format);
  split([&](const std::vector<NalUnit>& units) { writer.add(units); });
  writer.finish();
}

}  // namespace bitexact
