#include "conformance/container/stream_file.h"

#include <sstream>
#include "codec/stream.h"
#include "conformance/container/heif.h"
#include "conformance/container/track.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr size_t kMostHeifBytes = size_t{1} << 28;

std::optional<Container> container_of(InputFile& file) {
  using namespace std::string_view_literals;
  const std::string_view start = file.peek(TransportPackets::kBytesToFind);
  const std::vector<std::string_view> boxes{"ftyp", "styp", "moov", "mdat", "free", "skip", "wide"};
  if (start.size() >= 8 && contains(boxes, start.substr(4, 4))) return Container{"MP4", "mov"};
  if (start.starts_with("\x1a\x45\xdf\xa3")) return Container{"Matroska", "matroska"};
  if (const auto packets = TransportPackets::find(start)) return Container{"MPEG-TS", "mpegts", packets};
  if (start.starts_with("\0\0\1\xba"sv)) return Container{"MPEG-PS", "mpeg"};
  if (start.empty() || start.starts_with("\0\0"sv)) return {};
  return guess_container(file.peek(size_t{1} << 16));
}

bool gives_a_picture(const StoredStream& stream) {
  struct Enough {};
  try {
    decode(StreamFile(stream.path).stream(), {.limits = stream.limits},
           [](const OutputPicture&) { throw Enough(); });
  } catch (const Enough&) {
    return true;
  } catch (const Error&) {
    return false;
  }
  return false;
}

}  // namespace

std::unique_ptr<std::streambuf> StreamFile::open_contents() {
  if (is_heif_still(file_.peek(12))) {
    std::string bytes;
    file_.read_all([&](std::span<const uint8_t> part) {
      if (bytes.append(part.begin(), part.end()).size() > kMostHeifBytes)
        unsupported("the HEIF file is past the limit of {} bytes", kMostHeifBytes);
    });
    return std::make_unique<std::stringbuf>(heif_byte_stream(bytes), std::ios::in);
  }
  const std::optional<Container> container = container_of(file_);
  if (!container) return nullptr;
  if (tell && container->packets && container->packets->loose_bytes() > 0)
    tell(fmt::format("passed over {} before the first whole packet",
                     counted(container->packets->loose_bytes(), "byte")));
  return open_track(file_, *container, report);
}

std::istream& StreamFile::stream() {
  if (!stream_) {
    contents_ = open_contents();
    stream_.emplace(contents_ ? contents_.get() : file_.stream().rdbuf());
    stream_->exceptions(std::ios::badbit);  // lets our own errors through
  }
  return *stream_;
}

bool has_rare_extension(const Path& path) {
  static const std::vector<std::string> kExtensions{".3g2",  ".3gp",  ".asf",  ".avi", ".f4v",
                                                    ".flv",  ".heic", ".heif", ".hif", ".ivf",
                                                    ".mpeg", ".mpg",  ".mxf",  ".nut", ".vob"};
  return contains(kExtensions, lower_case(path.extension()));
}

bool has_container_extension(const Path& path) {
  static const std::vector<std::string> kExtensions{".mp4", ".m4v", ".mov", ".mkv", ".ts", ".m2ts", ".mts"};
  return contains(kExtensions, lower_case(path.extension())) || has_rare_extension(path);
}

bool has_stream_extension(const Path& path) {
  static const std::vector<std::string> kExtensions{".264", ".h264", ".avc",  ".jsv", ".jvt", ".26l",
                                                    ".265", ".h265", ".hevc", ".bit", ".bin"};
  return contains(kExtensions, lower_case(path.extension())) || has_container_extension(path);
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

std::shared_ptr<const TemporaryStream> trimmed_capture(const StoredStream& stream, const Tell& tell) {
  StreamFile input(stream.path);
  std::string passed_over;
  std::optional<Capture> capture;
  try {
    capture.emplace(input.stream(), stream.limits, [&](const std::string& words) { passed_over = words; });
    capture->find_start();
  } catch (const Error&) {
    return nullptr;  // whoever reads the stream will say what is wrong
  }
  if (passed_over.empty() || gives_a_picture(stream)) return nullptr;
  tell(passed_over);
  auto trimmed = std::make_shared<TemporaryStream>(capture->codec());
  OutputFile output(trimmed->path);
  for (NalUnit nal; capture->next(nal);) write_byte_stream_nal_unit(output.stream(), nal);
  output.commit();
  return trimmed;
}

}  // namespace bitexact
