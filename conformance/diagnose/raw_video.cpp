#include "conformance/diagnose/raw_video.h"

#include <fcntl.h>
#include <unistd.h>

namespace bitexact {
namespace {

// In the cropped planes. The steps are irrational shares of the size, so that no block grid is favoured.
template <class Visit>
void for_each_probe(const FrameShape& shape, Visit visit) {
  constexpr uint32_t kProbes = 64;
  const auto share = [](uint32_t fraction, int size) {
    return static_cast<int>(uint64_t{fraction} * size >> 32);
  };
  for (int cIdx = 0; cIdx < shape.format.planes(); ++cIdx) {
    const Rect plane = shape.cropped(cIdx);
    for (uint32_t i = 1; i <= kProbes; ++i)
      visit(cIdx, share(i * 0xc13fa9a9U, plane.width), share(i * 0x91e10da5U, plane.height));
  }
}

}  // namespace

RawVideo::RawVideo(const Path& path) : path_(path), file_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (!file_.is_open()) system_failure(path.string(), "read");
  size_ = lseek(file_.get(), 0, SEEK_END);
  if (size_ <= 1 << 20) bytes(0, size_);  // which spares a small file all further reading
}

const uint8_t* RawVideo::bytes(int64_t offset, int64_t count) const {
  if (offset < start_ || offset + count > end_) {
    window_.resize(std::max<size_t>(window_.size(), count));
    for (start_ = end_ = offset; end_ < offset + count;) {
      const ssize_t got = pread(file_.get(), &window_[end_ - start_], offset + count - end_, end_);
      if (got <= 0) system_failure(path_.string(), "read", got < 0 ? errno : EIO);
      end_ += got;
    }
  }
  return window_.data() + (offset - start_);
}

Survey::Survey(const StoredStream& stream) {
  Md5 md5;
  facts = examine_file(stream, [&](const OutputPicture& output) {
    const Picture& picture = *output.picture;
    const FrameShape shape = shape_of(output);
    ExpectedFrame& frame = frames.emplace_back();
    frame.shape = std::ranges::find(shapes, shape) - shapes.begin();
    if (frame.shape == shapes.size()) shapes.push_back(shape);
    frame.decoding_order = output.decoding_order;
    frame.poc = output.poc;
    for (int cIdx = 0; cIdx < shape.format.planes(); ++cIdx)
      write_plane(picture, cIdx, shape.crop, true, [&](auto row) { md5.update(row); });
    frame.digest = md5.finish();
    for_each_probe(shape, [&](int cIdx, int x, int y) {
      const Rect window = shape.cropped(cIdx);
      frame.probes.push_back(picture.sample(cIdx, window.x + x, window.y + y));
    });
  });
}

OutputView::OutputView(const Survey& survey, const RawVideo& video, const OutputLayout& layout)
    : survey_(survey), video_(video) {
  for (const FrameShape& shape : survey.shapes) layouts_.emplace_back(shape, layout);
  for (const ExpectedFrame& frame : survey.frames) expected_size_ += layouts_[frame.shape].bytes;
}

std::vector<uint8_t> OutputView::copy_of_frame(int64_t offset, size_t frame) const {
  const uint8_t* start = video_.bytes(offset, layout_of(frame).bytes);
  return {start, start + layout_of(frame).bytes};
}

Digest OutputView::digest(int64_t offset, size_t shape) const {
  const FrameLayout& layout = layouts_[shape];
  if (offset + layout.bytes > size()) return {};
  const uint8_t* frame = video_.bytes(offset, layout.bytes);
  Md5 md5;
  for (int cIdx = 0; cIdx < survey_.shapes[shape].format.planes(); ++cIdx) {
    const Rect plane = survey_.shapes[shape].cropped(cIdx);
    std::vector<uint8_t> row(2 * plane.width);
    for (int y = 0; y < plane.height; ++y) {
      for (int x = 0; x < plane.width; ++x) {
        const int sample = layout.planes[cIdx].sample(frame, x, y);
        row[2 * x] = static_cast<uint8_t>(sample);
        row[2 * x + 1] = static_cast<uint8_t>(sample >> 8);
      }
      md5.update(row);
    }
  }
  return md5.finish();
}

double OutputView::likeness(int64_t offset, size_t frame) const {
  const FrameLayout& layout = layout_of(frame);
  if (offset + layout.bytes > size()) return 0;
  const ExpectedFrame& expected = survey_.frames[frame];
  int probes = 0;
  int agreeing = 0;
  for_each_probe(survey_.shapes[expected.shape], [&](int cIdx, int x, int y) {
    const PlaneLayout& plane = layout.planes[cIdx];
    const uint8_t* stored = video_.bytes(offset + plane.offset_of(x, y), plane.two_bytes ? 2 : 1);
    if (plane.agree(plane.sample_at(stored), expected.probes[probes++])) ++agreeing;
  });
  return static_cast<double>(agreeing) / probes;
}

}  // namespace bitexact
