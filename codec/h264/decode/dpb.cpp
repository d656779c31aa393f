#include "codec/h264/decode/dpb.h"

#include <algorithm>

namespace bitexact::h264 {

std::shared_ptr<Frame> Dpb::new_frame() {
  std::shared_ptr<Frame> frame;
  for (const std::shared_ptr<Frame>& candidate : frames_) {
    if (candidate.use_count() > 1) continue;
    candidate->output = {};
    if (!frame) frame = candidate;
  }
  if (!frame) frame = frames_.emplace_back(std::make_shared<Frame>());
  last_id_ = std::max<PictureId>(last_id_ + 4, 4);
  frame->id = last_id_;
  frame->decoded = {};
  return frame;
}

std::shared_ptr<Frame> Dpb::new_frame(const Sps& sps) {
  std::shared_ptr<Frame> frame = new_frame();
  const auto held = std::ranges::count_if(frames_, [](const auto& other) { return other->exists(); });
  check_room_for(held + 1, sps.format(), diagnostics_.limits);
  frame->attach(pictures_.take(sps.format()), sps);
  return frame;
}

int Dpb::fullness() const {
  return static_cast<int>(
      std::ssize(references.frames()) +
      std::ranges::count_if(waiting_, [&](const auto& frame) { return !references.holds(frame.get()); }));
}

// C.4.5.3
const Frame* Dpb::bump() {
  const auto first =
      std::ranges::min_element(waiting_, {}, [](const auto& frame) { return frame->PicOrderCnt(kFrame); });
  const std::shared_ptr<Frame> frame = *first;
  waiting_.erase(first);
  frame->output.poc = frame->PicOrderCnt(kFrame);
  if (last_output_poc_ && frame->output.poc <= *last_output_poc_)
    diagnostics_.lapse("C.4", "POC {} is put out after POC {}", frame->output.poc, *last_output_poc_);
  last_output_poc_ = frame->output.poc;
  sink_(frame->output);
  return frame.get();
}

// The new frame takes part in the bumping, which keeps the order of a stream that overfills the buffer.
void Dpb::store(const std::shared_ptr<Frame>& frame, bool needed_for_output, int size) {
  if (needed_for_output) waiting_.push_back(frame);
  while (fullness() > size && !waiting_.empty())
    if (bump() == frame.get() && references.holds(frame.get()) && !waiting_.empty())
      diagnostics_.lapse("C.4.5.1", "the decoded picture buffer is too small for the order of the pictures");
}

void Dpb::flush() {
  while (!waiting_.empty()) bump();
  discard();
}

std::vector<OutputPicture> Dpb::waiting() const {
  std::vector<OutputPicture> pictures;
  for (const std::shared_ptr<Frame>& frame : waiting_)
    pictures.emplace_back(frame->output).poc = frame->PicOrderCnt(kFrame);
  std::ranges::sort(pictures, {}, &OutputPicture::poc);
  return pictures;
}

void Dpb::discard() {
  waiting_.clear();
  last_output_poc_.reset();
}

}  // namespace bitexact::h264
