#include "codec/hevc/syntax/picture_hash.h"
#include "codec/hevc/syntax/vps.h"
#include "property/hevc_records.h"
#include "property/round_trip.h"

namespace bitexact::hevc {
namespace {

constexpr int kMostSide = 4096;

TEST_CASE("HEVC header round trips") {
  check_property("any VPS survives writing and reading", [] {
    RecordDrawer draw;
    Vps vps;
    vps.vps_extension_data_flag.resize(pick(0, 9));
    draw_or_discard([&] { video_parameter_set_rbsp(draw.headers, vps); });
    if (!vps.vps_extension_flag) vps.vps_extension_data_flag.clear();
    RC_ASSERT(written_and_read(vps, {}, video_parameter_set_rbsp) == vps);
  });

  check_property("any SPS survives writing and reading", [] {
    const Sps sps = RecordDrawer().sps(kMostSide);
    RC_ASSERT(written_and_read(sps, {}, seq_parameter_set_rbsp) == sps);
  });

  check_property("any PPS survives writing and reading, before its SPS is known", [] {
    RecordDrawer draw;
    const Pps pps = draw.pps(draw.sps(kMostSide));
    RC_ASSERT(written_and_read(pps, {}, [](HeaderCoder& c, Pps& p) {
                pic_parameter_set_rbsp(c, p, widest_sps());
              }) == pps);
  });

  check_property("any slice segment header survives writing and reading", [] {
    const SliceSegment segment = RecordDrawer().segment(kMostSide);
    const SliceSegment read =
        written_and_read(segment, {{}, {}, segment.active}, [](HeaderCoder& c, SliceSegment& s) {
          nal_unit_header(c, s.nal.header);
          slice_segment_header_start(c, s);
          slice_segment_header_rest(c, s);
        });
    RC_ASSERT(read.nal.header == segment.nal.header);
    RC_ASSERT(read.header == segment.header);
  });

  check_property("any picture hash survives writing and reading", [] {
    const auto syntax = [chroma_format_idc = pick(0, 3)](HeaderCoder& c, PictureHash& h) {
      decoded_picture_hash(c, h, chroma_format_idc);
    };
    RecordDrawer draw;
    PictureHash hash;
    syntax(draw.headers, hash);
    RC_ASSERT(written_and_read(hash, {}, syntax) == hash);
  });

  check_property("any list of SEI messages survives writing and reading", [] {
    std::vector<SeiMessage> messages(pick(1, 3));
    for (SeiMessage& message : messages)
      message = {pick(0, 510), *rc::gen::container<Bytes>(pick(0, 510), rc::gen::arbitrary<uint8_t>())};
    RC_ASSERT(written_and_read(messages, {}, sei_rbsp) == messages);
  });
}

}  // namespace
}  // namespace bitexact::hevc
