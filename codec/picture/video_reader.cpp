#include "codec/picture/video_reader.h"

#include <cctype>
#include <charconv>
#include <istream>
#include <sstream>

#include "codec/bits/error.h"
#include "codec/bits/limits.h"
#include "codec/picture/pixel_format.h"

namespace bitexact {
namespace {

constexpr size_t kLongestHeader = 4096;

// Reads `keyword` and the rest of its line. Gives nothing if the input starts with something else.
std::optional<std::string> header_line(std::istream& input, std::string_view keyword, std::string_view what) {
  const auto next = [&] {
    const int byte = input.get();
    if (byte == std::istream::traits_type::eof()) invalid("", "the file ends inside {}", what);
    return static_cast<char>(byte);
  };
  for (const char expected : keyword)
    if (next() != expected) return {};
  std::string rest;
  for (char byte = next(); byte != '\n'; byte = next()) {
    if (rest.empty() && byte != ' ') return {};
    if (rest.size() == kLongestHeader) invalid("", "{} is longer than {} bytes", what, kLongestHeader);
    rest += byte;
  }
  return rest;
}

// -1 unless all of `text` is a decimal number that fits.
int whole_number(std::string_view text) {
  int value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  return error == std::errc() && end == last && value >= 0 ? value : -1;
}

int dimension(const char* name, std::string_view text) {
  const int value = whole_number(text);
  if (value <= 0) invalid("", "the Y4M {} '{}' is not a number from 1 to 2147483647", name, text);
  return value;
}

// A term of 0 stands for an unknown ratio.
Ratio ratio(const char* name, std::string_view text) {
  const size_t colon = text.find(':');
  const Ratio terms{whole_number(text.substr(0, colon)),
                    colon == std::string_view::npos ? -1 : whole_number(text.substr(colon + 1))};
  if (terms.numerator < 0 || terms.denominator < 0)
    invalid("", "the Y4M {} '{}' is not two numbers with a colon between them", name, text);
  return terms.numerator == 0 || terms.denominator == 0 ? Ratio{} : terms;
}

std::optional<PixelFormat> pixel_format_tagged(const std::string& tag) {
  if (tag == "420jpeg" || tag == "420mpeg2" || tag == "420paldv") return PixelFormat{};
  for (int chroma = 0; chroma <= 3; ++chroma) {
    const char* family = std::array{"mono", "420", "422", "444"}.at(chroma);
    if (tag == family) return PixelFormat{chroma, 8};
    for (int depth = 8; depth <= 16; ++depth)
      if (tag == fmt::format("{}{}{}", family, chroma == 0 ? "" : "p", depth))
        return PixelFormat{chroma, depth};
  }
  return {};
}

void set_colour_space(VideoInfo& info, std::string tag) {
  for (char& letter : tag) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const std::optional<PixelFormat> format = pixel_format_tagged(tag);
  if (!format)
    unsupported("the Y4M colour space '{}' is not supported: only mono, 420, 422 and 444 are", tag);
  info.format.chroma_format_idc = format->chroma_format_idc;
  info.format.bit_depth_luma = info.format.bit_depth_chroma = format->bit_depth;
  info.chroma_sample_loc_type = tag == "420jpeg" ? 1 : tag == "420paldv" ? 2 : 0;
}

VideoInfo read_y4m_header(std::istream& input) {
  if (input.peek() == std::istream::traits_type::eof()) invalid("", "the file is empty");
  const std::optional<std::string> line = header_line(input, "YUV4MPEG2", "the Y4M header");
  if (!line) invalid("", "not a Y4M file: it does not start with YUV4MPEG2");
  VideoInfo info;
  std::optional<std::string> colour_space;
  std::istringstream words(*line);
  for (std::string word; words >> word;) {
    const std::string value = word.substr(1);
    if (word[0] == 'W') info.format.width = dimension("width", value);
    if (word[0] == 'H') info.format.height = dimension("height", value);
    if (word[0] == 'F') info.frame_rate = ratio("frame rate", value);
    if (word[0] == 'A') info.sample_aspect = ratio("sample aspect", value);
    if (word[0] == 'C') colour_space = value;
    if (word[0] == 'I' && (value.size() != 1 || value.find_first_of("ptbm?") != 0))
      invalid("", "the Y4M interlacing '{}' is none of p, t, b, m and ?", value);
    if (word.starts_with("XYSCSS=") && !colour_space) colour_space = word.substr(word.find('=') + 1);
    if (word == "XCOLORRANGE=FULL") info.full_range = true;
  }
  if (info.format.width == 0) invalid("", "the Y4M header has no width");
  if (info.format.height == 0) invalid("", "the Y4M header has no height");
  set_colour_space(info, colour_space.value_or("420jpeg"));
  return info;
}

int64_t frame_bytes(const PictureFormat& format) {
  int64_t samples = 0;
  for (int cIdx = 0; cIdx < format.planes(); ++cIdx) {
    const Rect area = format.in_plane(cIdx, format.area());
    samples += int64_t{area.width} * area.height;
  }
  return format.wide() ? 2 * samples : samples;
}

}  // namespace

VideoReader::VideoReader(std::istream& input) : VideoReader(input, std::nullopt, {}) {}

VideoReader::VideoReader(std::istream& input, const VideoInfo& info) : VideoReader(input, info, {}) {}

VideoReader::VideoReader(std::istream& input, const std::optional<VideoInfo>& raw, const Limits& limits)
    : input_(input), info_(raw ? *raw : read_y4m_header(input)), y4m_(!raw) {
  const PictureFormat& format = info_.format;
  if (format.width < 1 || format.height < 1)
    usage_error("{}x{} is no picture size", format.width, format.height);
  limits.check_picture_size(format.width, format.height);
}

bool VideoReader::read(Picture& picture) {
  if (input_.peek() == std::istream::traits_type::eof()) return false;
  if (y4m_) read_frame_header();
  const PictureFormat& format = info_.format;
  int64_t bytes_read = 0;
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx)
      read_plane(cIdx, picture.plane<Sample>(cIdx).window(format.in_plane(cIdx, format.area())), bytes_read);
  });
  ++frame_;
  return true;
}

void VideoReader::read_frame_header() {
  if (!header_line(input_, "FRAME", fmt::format("the header of frame {}", frame_)))
    invalid("", "frame {} does not start with FRAME: do the size and colour space fit the data?", frame_);
}

template <class Sample>
void VideoReader::read_plane(int cIdx, const Plane<Sample>& to, int64_t& bytes_read) {
  const int depth = info_.format.bit_depth(cIdx);
  row_.resize(to.width * sizeof(Sample));
  for (int y = 0; y < to.height; ++y) {
    input_.read(reinterpret_cast<char*>(row_.data()), std::ssize(row_));
    bytes_read += input_.gcount();
    if (input_.gcount() < std::ssize(row_))
      invalid("", "frame {} is cut short: the file holds {} of its {} bytes", frame_, bytes_read,
              frame_bytes(info_.format));
    for (int x = 0; x < to.width; ++x) {
      const int sample = sizeof(Sample) == 1 ? row_[x] : row_[2 * x] | row_[2 * x + 1] << 8;
      if (sample >> depth != 0)
        invalid("", "frame {}: the {} sample at ({}, {}) is {}, too large for {} bits", frame_,
                plane_name(cIdx), x, y, sample, depth);
      to.at(x, y) = static_cast<Sample>(sample);
    }
  }
}

}  // namespace bitexact
