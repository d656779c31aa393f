#include "codec/coder/drawer.h"
#include "codec/h264/syntax/slice_header.h"
#include "property/round_trip.h"

namespace bitexact::h264 {
namespace {

// Draws headers with any values that their own ranges allow, far beyond what makes a decodable stream.
class HeaderDrawer {
 public:
  HeaderDrawer() : headers_(chooser_, diagnostics_) {
    one_of("profile_idc", {66, 77, 100, 244});
    chooser_.at_most("pic_width_in_mbs_minus1", 20);
    chooser_.at_most("pic_height_in_map_units_minus1", 20);
    chooser_.at_most("num_ref_frames_in_pic_order_cnt_cycle", 20);
    for (const char* name : {"slice_type", "first_mb_in_slice"}) chooser_.keep(name);
  }

  Sps sps() {
    Sps sps;
    draw_or_discard([&] { seq_parameter_set_rbsp(headers_, sps); });
    return sps;
  }

  Pps pps(const Sps& sps) {
    Pps pps;
    pps.more_rbsp_data = pick(0, 1) == 1;
    const int groups = pick(1, 8);
    one_of("num_slice_groups_minus1", {groups - 1});
    one_of("slice_group_map_type", groups == 2 ? Values{0, 1, 2, 3, 4, 5, 6} : Values{0, 1, 2, 6});
    one_of("bottom_right", {sps.PicSizeInMapUnits() - 1});
    draw_or_discard([&] { pic_parameter_set_rbsp(headers_, pps, sps); });
    return pps;
  }

  Slice slice() {
    Slice slice;
    slice.sps = std::make_shared<Sps>(sps());
    slice.pps = std::make_shared<Pps>(pps(*slice.sps));
    const bool idr = pick(0, 3) == 0;
    slice.nal = {pick(idr ? 1 : 0, 3), idr ? kIdrSlice : kNonIdrSlice};
    slice.header.slice_type = idr || slice.sps->max_num_ref_frames == 0 ? 2 : pick(0, 2);
    slice.header.slice_type += 5 * pick(0, 1);
    slice.header.first_mb_in_slice = pick(0, slice.sps->PicSizeInMapUnits() - 1);
    // A list modification may not be empty.
    chooser_.set("modification_of_pic_nums_idc", [ended = true](const Range& range, int64_t) mutable {
      const int64_t idc = *with_extremes({range.min, ended ? 2 : 3});
      ended = idc == 3;
      return idc;
    });
    draw_or_discard([&] { slice_header(headers_, slice); });
    return slice;
  }

 private:
  using Values = std::vector<int64_t>;

  void one_of(const char* name, const Values& values) {
    chooser_.set(name, [values](const Range&, int64_t) { return *rc::gen::elementOf(values); });
  }

  RapidChooser chooser_;
  Diagnostics diagnostics_ = strict_diagnostics();
  Headers<Drawer> headers_;
};

TEST_CASE("H.264 header round trips") {
  check_property("any SPS survives writing and reading", [] {
    const Sps sps = HeaderDrawer().sps();
    RC_ASSERT(written_and_read(sps, {}, seq_parameter_set_rbsp) == sps);
  });

  check_property("any PPS survives writing and reading", [] {
    HeaderDrawer draw;
    const Sps sps = draw.sps();
    const Pps pps = draw.pps(sps);
    RC_ASSERT(written_and_read(pps, {}, [&](HeaderCoder& c, Pps& p) { pic_parameter_set_rbsp(c, p, sps); }) ==
              pps);
  });

  check_property("any slice header survives writing and reading", [] {
    const Slice slice = HeaderDrawer().slice();
    const Slice read =
        written_and_read(slice, {{slice.sps, slice.pps}, {}, {}}, [](HeaderCoder& c, Slice& s) {
          nal_unit_header(c, s.nal);
          slice_header(c, s);
          rbsp_trailing_bits(c);
        });
    RC_ASSERT(read.nal == slice.nal);
    RC_ASSERT(read.header == slice.header);
  });
}

}  // namespace
}  // namespace bitexact::h264
