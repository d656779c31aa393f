#include "conformance/coverage/hevc/counters.h"

namespace bitexact::hevc {
namespace {

using probe::Event, probe::kHevc;

class Events final : public Listener {
 public:
  explicit Events(Decoder& decoder) : decoder_(decoder) {}

  void begin_slice_segment(const SliceSegment& segment) override {
    Event<kHevc, "a decoded picture", "nal_unit_type 0..21">::reach_if(decoder_.current_picture() != nullptr,
                                                                       segment.nal.header.nal_unit_type);
  }

 private:
  Decoder& decoder_;
};

}  // namespace

std::unique_ptr<Listener> event_counter(Decoder& decoder) { return std::make_unique<Events>(decoder); }

}  // namespace bitexact::hevc
