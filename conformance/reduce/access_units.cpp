#include "conformance/reduce/access_units.h"

#include <algorithm>
#include <utility>

namespace bitexact {

// The first NAL unit of an access unit needs the long start code (Annex B).
NalSink AccessUnits::sink() {
  return [this](NalUnit nal) {
    if ((nal.framing.zeros_before > 3 || nal.framing.zeros_after > 0) && edit_.drops("zero-bytes"))
      nal.framing = {};
    if (std::exchange(starts_access_unit_, false))
      nal.framing.zeros_before = std::max<size_t>(nal.framing.zeros_before, 3);
    write_byte_stream_nal_unit(output_, nal);
  };
}

void AccessUnits::add(Place place, Send send) {
  if (edit_.takes(Part::nal_units)) return;
  if (place == Place::anywhere) place = in_picture_ || before_.empty() ? Place::suffix : Place::prefix;
  if (place == Place::end) {
    if (!edit_.renumbers() && (picture_was_sent_ || in_sequence_)) send();
    in_sequence_ = false;
  } else if (place != Place::suffix) {
    before_.insert(place == Place::delimiter ? before_.begin() : before_.end(), {place, std::move(send)});
  } else if (in_picture_) {
    after_.push_back(std::move(send));
  } else if (picture_was_sent_) {
    send();
  }
}

void AccessUnits::send_picture(const Send& slices) {
  starts_access_unit_ = picture_was_sent_ = in_sequence_ = true;
  for (const Unit& unit : std::exchange(before_, {})) unit.send();
  slices();
  for (const Send& send : std::exchange(after_, {})) send();
  in_picture_ = inherits_ = false;
}

void AccessUnits::drop_picture() {
  std::erase_if(before_, [](const Unit& unit) { return unit.place != Place::parameter_set; });
  after_.clear();
  inherits_ = !before_.empty();
  in_picture_ = picture_was_sent_ = false;
}

}  // namespace bitexact
