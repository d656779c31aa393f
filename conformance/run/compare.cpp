#include "conformance/run/compare.h"

#include <algorithm>

#include "conformance/system/text.h"

namespace bitexact {
namespace {

struct PicturePlace {
  int64_t frame = 0;  // in output order
  int64_t decoding_order = 0;
  int poc = 0;
};

struct Wrong {
  PicturePlace picture;
  int cIdx = 0;
  int x = 0;  // in the cropped plane
  int y = 0;
  int actual = 0;
  int expected = 0;
};

struct Difference {
  bool equal() const { return !wrong && actual_bytes == expected_bytes; }
  // The difference in words.
  std::string describe() const;

  StreamFacts reference;
  // The first in decoding order, since later pictures inherit a fault. If the length is wrong, pictures may
  // be out of step, and it is the first in output order.
  std::optional<Wrong> wrong;
  std::optional<PicturePlace> first_missing;  // the first picture that the output does not hold whole
  int64_t actual_bytes = 0;
  int64_t expected_bytes = 0;
  int64_t whole_bytes = 0;  // of the pictures before `first_missing`
  int64_t last_picture_bytes = 0;
};

bool takes_two_bytes(const OutputLayout& layout, const PictureFormat& format, int cIdx) {
  switch (layout.two_bytes) {
    case OutputLayout::TwoBytes::if_this_plane_is_deep: return format.bit_depth(cIdx) > 8;
    case OutputLayout::TwoBytes::if_any_coded_depth_is_deep:
      return format.wide() || format.bit_depth_chroma > 8;
    default: return format.wide();
  }
}

int sample_at(std::span<const uint8_t> row, int x, bool two_bytes) {
  return two_bytes ? row[2 * x] | row[2 * x + 1] << 8 : row[x];
}

class Comparer {
 public:
  Comparer(const Path& output, const OutputLayout& layout) : output_(output), layout_(layout) {
    result_.actual_bytes = static_cast<int64_t>(file_size(output));
  }

  void add(const OutputPicture& picture) {
    place_ = {frames_++, picture.decoding_order, picture.poc};
    const int64_t start = result_.expected_bytes;
    const PictureFormat& format = picture.picture->format();
    const int first = layout_.gbr_as_rgb && picture.sequence.gbr && format.planes() == 3 ? 2 : 0;
    for (int i = 0; i < format.planes(); ++i) compare_plane(picture, (first + i) % 3);
    if (format.planes() == 1 && layout_.pads_monochrome) skip_padding(picture);
    result_.last_picture_bytes = result_.expected_bytes - start;
    if (result_.expected_bytes <= result_.actual_bytes)
      result_.whole_bytes = result_.expected_bytes;
    else if (!result_.first_missing)
      result_.first_missing = place_;
  }

  Difference finish(const StreamFacts& reference) {
    result_.reference = reference;
    result_.wrong = result_.actual_bytes == result_.expected_bytes ? first_decoded_ : first_output_;
    return result_;
  }

 private:
  std::span<const uint8_t> next_bytes(size_t count) {
    result_.expected_bytes += static_cast<int64_t>(count);
    buffer_.resize(count);
    return output_.read(buffer_);
  }

  void compare_plane(const OutputPicture& picture, int cIdx) {
    const bool two_bytes = takes_two_bytes(layout_, picture.picture->format(), cIdx);
    const size_t sample_bytes = two_bytes ? 2 : 1;
    int y = 0;
    write_plane(*picture.picture, cIdx, picture.crop, two_bytes, [&](std::span<const uint8_t> expected) {
      std::span<const uint8_t> actual = next_bytes(expected.size());
      actual = actual.first(actual.size() - actual.size() % sample_bytes);
      const auto differing = std::mismatch(actual.begin(), actual.end(), expected.begin()).first;
      if (differing != actual.end()) {
        const int x = static_cast<int>((differing - actual.begin()) / sample_bytes);
        note({place_, cIdx, x, y, sample_at(actual, x, two_bytes), sample_at(expected, x, two_bytes)});
      }
      ++y;
    });
  }

  void skip_padding(const OutputPicture& picture) {
    PictureFormat padded = picture.picture->format();
    const size_t sample_bytes = takes_two_bytes(layout_, padded, 0) ? 2 : 1;
    padded.chroma_format_idc = 1;
    const Rect chroma = padded.in_plane(1, picture.crop);
    for (int row = 0; row < 2 * chroma.height; ++row) next_bytes(chroma.width * sample_bytes);
  }

  void note(const Wrong& sample) {
    if (!first_output_) first_output_ = sample;
    if (!first_decoded_ || sample.picture.decoding_order < first_decoded_->picture.decoding_order)
      first_decoded_ = sample;
  }

  InputFile output_;
  OutputLayout layout_;
  std::vector<uint8_t> buffer_;
  int64_t frames_ = 0;
  PicturePlace place_;
  std::optional<Wrong> first_output_;
  std::optional<Wrong> first_decoded_;
  Difference result_;
};

std::string picture_name(const PicturePlace& place) {
  return fmt::format("picture {} (POC {})", place.decoding_order, place.poc);
}

std::string describe_length(const Difference& comparison) {
  const int64_t pictures = comparison.reference.pictures;
  const int64_t extra = comparison.actual_bytes - comparison.expected_bytes;
  const int64_t picture_bytes = comparison.last_picture_bytes;
  const bool whole_pictures = picture_bytes > 0 && extra % picture_bytes == 0;
  if (extra > 0)
    return fmt::format(
        "{} beyond the {} expected",
        whole_pictures ? counted(extra / picture_bytes, "extra picture") : counted(extra, "extra byte"),
        counted(pictures, "picture"));
  const PicturePlace& missing = comparison.first_missing.value();
  if (comparison.actual_bytes != comparison.whole_bytes)
    return fmt::format("{} missing: the output ends inside frame {} of {}", counted(-extra, "byte"),
                       missing.frame, pictures);
  const std::string count =
      fmt::format("{} of {} missing", pictures - missing.frame, counted(pictures, "picture"));
  return comparison.wrong ? count
                          : fmt::format("{}: the output ends before {}", count, picture_name(missing));
}

std::string Difference::describe() const {
  std::vector<std::string> parts;
  if (wrong)
    parts.push_back(fmt::format("{}, {}, first at ({}, {}): {}, expected {}; output frame {}",
                                picture_name(wrong->picture), plane_name(wrong->cIdx), wrong->x, wrong->y,
                                wrong->actual, wrong->expected, wrong->picture.frame));
  if (actual_bytes != expected_bytes) parts.push_back(describe_length(*this));
  return joined(parts, "; ");
}

}  // namespace

Comparison compare_output(const Path& stream, const Path& output, const OutputLayout& layout) {
  Comparer comparer(output, layout);
  const Difference found =
      comparer.finish(examine_file(stream, [&](const OutputPicture& picture) { comparer.add(picture); }));
  return {found.reference, found.equal() ? Outcome() : Outcome{Verdict::mismatch, found.describe()}};
}

}  // namespace bitexact
