#include "conformance/coverage/h264/counters.h"

namespace bitexact::h264 {
namespace {

using probe::Event, probe::kH264;

class Events final : public Listener {
 public:
  explicit Events(const Decoder& decoder) : decoder_(decoder) {}

  void end_picture() override {
    const SliceContext& slice = decoder_.slice_context();
    Event<kH264, "a picture", "pic_order_cnt_type 0..2", "top field|bottom field|frame",
          "no reference|reference">::reach(slice.sps->pic_order_cnt_type, structure_of(slice),
                                           slice.nal.nal_ref_idc != 0);
  }

 private:
  const Decoder& decoder_;
};

}  // namespace

std::unique_ptr<Listener> event_counter(const Decoder& decoder) { return std::make_unique<Events>(decoder); }

}  // namespace bitexact::h264
