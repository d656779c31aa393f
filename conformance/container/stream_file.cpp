#include "conformance/container/stream_file.h"

#include "codec/stream.h"
#include "conformance/container/track.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kPacketsSeen = 8;

// Each packet has a sync byte. Blu-ray puts four bytes before it, and DVB sixteen after the packet.
bool is_transport_stream(std::string_view start, size_t first, size_t packet_bytes) {
  if (start.size() < 3 * packet_bytes) return false;
  for (size_t at = first; at < start.size(); at += packet_bytes)
    if (start[at] != 0x47) return false;
  return true;
}

std::optional<Container> container_of(InputFile& file) {
  const std::string_view start = file.peek(kPacketsSeen * 204);
  const std::vector<std::string_view> boxes{"ftyp", "styp", "moov", "mdat", "free", "skip", "wide"};
  if (start.size() >= 8 && contains(boxes, start.substr(4, 4))) return Container{"MP4", "mov"};
  if (start.starts_with("\x1a\x45\xdf\xa3")) return Container{"Matroska", "matroska"};
  if (is_transport_stream(start, 0, 188) || is_transport_stream(start, 4, 192) ||
      is_transport_stream(start, 0, 204))
    return Container{"MPEG-TS", "mpegts"};
  return {};
}

}  // namespace

bool StreamFile::is_container() { return container_of(file_).has_value(); }

std::istream& StreamFile::stream() {
  if (!stream_) {
    if (const std::optional<Container> container = container_of(file_))
      track_ = open_track(file_, *container);
    stream_.emplace(track_ ? track_.get() : file_.stream().rdbuf());
    stream_->exceptions(std::ios::badbit);  // lets our own errors through
  }
  return *stream_;
}

bool has_stream_extension(const Path& path) {
  static const std::vector<std::string> kExtensions{".264", ".h264", ".avc",  ".jsv", ".jvt",  ".26l",
                                                    ".265", ".h265", ".hevc", ".bit", ".bin",  ".mp4",
                                                    ".m4v", ".mov",  ".mkv",  ".ts",  ".m2ts", ".mts"};
  return contains(kExtensions, lower_case(path.extension()));
}

void write_byte_stream(const Path& from, const Path& to) {
  StreamFile input(from);
  OutputFile output(to);
  std::vector<char> buffer(size_t{1} << 16);
  while (const size_t count = input.stream().read(buffer.data(), std::ssize(buffer)).gcount())
    output.write(std::string_view(buffer.data(), count));
  output.commit();
}

void write_recoded(const Path& from, const Path& to, Variants variants) {
  OutputFile output(to);
  recode(StreamFile(from).stream(), {}, output.stream(), variants);
  output.commit();
}

ByteStreamCopy::ByteStreamCopy(const Path& from, Codec codec)
    : path_(folder_.path() / (std::string("track") + codec_extension(codec))) {
  write_byte_stream(from, path_);
}

}  // namespace bitexact
