// Small streams whose outcome follows from the standard's text.
#include "codec/hevc/decode/decoder.h"

#include "codec/hevc/syntax/stream_writer.h"
#include "testing/catch.h"
#include "testing/streams.h"

namespace bitexact::hevc {
namespace {

// Builds a stream of grey pictures with a slice for each CTU; there are two unless the SPS is changed.
class Stream {
 public:
  Stream() {
    sps.pic_width_in_luma_samples = 32;
    sps.pic_height_in_luma_samples = 16;
    sps.log2_min_luma_coding_block_size_minus3 = 1;
    sps.log2_diff_max_min_luma_transform_block_size = 2;
    sps.ordering.layers.fill({4, 2, 0});
    pps.output_flag_present_flag = true;
  }

  Stream& picture(int nal_unit_type, int poc, const std::vector<ShortTermEntry>& references = {},
                  int TemporalId = 0) {
    if (nals.empty()) {
      writer_.vps({{VPS_NUT}, {}}, vps_for(sps));
      writer_.sps({{SPS_NUT}, {}}, sps);
      writer_.pps({{PPS_NUT}, {}}, pps);
    }
    SliceSegment segment{{{nal_unit_type, 0, TemporalId + 1}, {}},
                         header,
                         {std::make_shared<Sps>(sps), std::make_shared<Pps>(pps)}};
    segment.header.slice.picture.slice_pic_order_cnt_lsb = poc & 15;
    segment.header.slice.picture.short_term.entries = references;
    for (int address = 0; address < sps.PicSizeInCtbsY(); ++address) slice(segment, address);
    header = {};
    return *this;
  }

  Stream& end_of_sequence() {
    nals.push_back({{EOS_NUT << 1, 1}, {}});
    return *this;
  }

  Stream& hash(const Bytes& payload) {
    writer_.sei({{SUFFIX_SEI_NUT}, {}}, {{kDecodedPictureHash, payload}});
    return *this;
  }

  std::string bytes() const {
    std::ostringstream output;
    for (const NalUnit& nal : nals) write_byte_stream_nal_unit(output, nal);
    return output.str();
  }

  std::vector<int> output(const StreamOptions& options = testing::strict_options()) const {
    std::istringstream input(bytes());
    std::vector<int> pocs;
    decode(input, options, [&](const OutputPicture& picture) { pocs.push_back(picture.poc); });
    return pocs;
  }

  Sps sps;
  Pps pps;
  SliceSegmentHeader header;  // for the next picture
  std::vector<NalUnit> nals;

 private:
  void slice(SliceSegment segment, int address) {
    segment.header.first_slice_segment_in_pic_flag = address == 0;
    segment.header.slice_segment_address = address;
    CodingTreeUnit ctu;
    CodingUnit& cu = ctu.tree.coding_units.emplace_back();
    cu.log2CbSize = 4;
    cu.CuPredMode = MODE_INTRA;
    ctu.tree.transform_nodes.emplace_back();
    ctu.end_of_slice_segment_flag = true;
    writer_.begin_slice_segment(segment);
    writer_.coding_tree_unit(ctu);
    writer_.end_slice_segment({});
  }

  Diagnostics diagnostics_;
  StreamWriter writer_{diagnostics_, [this](const NalUnit& nal) { nals.push_back(nal); }};
};

using Pocs = std::vector<int>;

TEST_CASE("HEVC pictures are output by order count, which wraps by 8.3.1") {
  Stream s;
  s.picture(IDR_W_RADL, 0)
      .picture(RADL_R, -2)
      .picture(TRAIL_R, 8)
      .picture(TRAIL_N, 4)
      .picture(TRAIL_R, 16)
      .picture(TRAIL_R, 9);
  CHECK(s.output() == Pocs{-2, 0, 4, 8, 9, 16});
}

TEST_CASE("RASL pictures are dropped only where their CRA or BLA picture starts a sequence") {
  Stream s;
  s.picture(CRA_NUT, 4, {{-3, false}})
      .picture(RASL_R, 2, {{-1, true}, {2, true}})
      .picture(RADL_R, 3)
      .picture(TRAIL_R, 5);
  s.picture(CRA_NUT, 8).picture(RASL_N, 7).picture(TRAIL_R, 9);
  s.picture(BLA_W_LP, 6).picture(RASL_N, 5);
  CHECK(s.output() == Pocs{3, 4, 5, 7, 8, 9, 6});
}

TEST_CASE("a picture with pic_output_flag 0 is left out") {
  Stream s;
  s.picture(IDR_N_LP, 0);
  s.header.slice.picture.pic_output_flag = false;
  s.picture(TRAIL_R, 1).picture(TRAIL_R, 2, {{-1, true}});
  CHECK(s.output() == Pocs{0, 2});
}

TEST_CASE("a new sequence discards the pictures that still wait, as C.5.2.2 says") {
  Stream s;
  Pocs expected{0, 1, 0};  // with two pictures of reordering, 2 and 3 wait
  const auto first_sequence = [&] {
    s.picture(IDR_N_LP, 0).picture(TRAIL_R, 3).picture(TRAIL_R, 1).picture(TRAIL_R, 2);
  };
  const auto discarding_idr = [&] {
    s.header.no_output_of_prior_pics_flag = true;
    s.picture(IDR_N_LP, 0);
  };
  SECTION("not without being told") {
    first_sequence();
    s.picture(IDR_N_LP, 0);
    expected = {0, 1, 2, 3, 0};
  }
  SECTION("by no_output_of_prior_pics_flag") {
    first_sequence();
    discarding_idr();
  }
  SECTION("always at a CRA picture") {
    first_sequence();
    s.end_of_sequence().picture(CRA_NUT, 0);
  }
  SECTION("but for those whose latency has run out") {
    s.sps.ordering.layers[0].max_latency_increase_plus1 = 1;  // two pictures have passed POC 3
    first_sequence();
    discarding_idr();
    expected = {0, 1, 2, 3, 0};
  }
  CHECK(s.output() == expected);
}

TEST_CASE("a broken HEVC stream is refused with its place and cause") {
  Stream s;
  s.picture(IDR_N_LP, 0);
  SECTION("a missing reference") {
    s.picture(TRAIL_R, 2, {{-1, true}});
    CHECK_THROWS_WITH(s.output({}), "NAL 5, picture 1: the reference picture with POC 1 is missing (8.3.2)");
  }
  SECTION("a missing last slice") {
    s.nals.pop_back();
    CHECK_THROWS_WITH(s.output({}), Contains("ends after 1 of its 2 CTUs"));
  }
  SECTION("a missing first slice") {
    s.picture(TRAIL_R, 1);
    s.nals.erase(s.nals.end() - 2);
    CHECK_THROWS_WITH(s.output({}), Contains("no picture to belong to"));
  }
  SECTION("a missing PPS") {
    s.nals.erase(s.nals.begin() + 2);
    CHECK_THROWS_WITH(s.output({}), Contains("PPS 0, which has not been sent"));
  }
  SECTION("no IRAP picture after an end of sequence") {
    s.end_of_sequence().picture(TRAIL_R, 1);
    CHECK_THROWS_WITH(s.output({}), Contains("does not begin with an IRAP picture"));
  }
  SECTION("no picture") {
    s.nals.resize(3);
    CHECK_THROWS_WITH(s.output({}), Contains("no picture"));
  }
}

TEST_CASE("a wrong HEVC picture hash of any type is an error, and a reserved type is ignored") {
  const auto type = GENERATE(HashType::md5, HashType::crc, HashType::checksum);
  Picture grey({32, 16});
  grey.fill_grey();
  Bytes payload = picture_hash_message(grey, type).payload;
  CHECK(Stream().picture(IDR_N_LP, 0).hash(payload).output() == Pocs{0});
  payload.back() ^= 1;
  CHECK_THROWS_WITH(Stream().picture(IDR_N_LP, 0).hash(payload).output({}), Contains("of plane Cr"));
  payload.front() = 3;
  CHECK(Stream().picture(IDR_N_LP, 0).hash(payload).output() == Pocs{0});
}

TEST_CASE("a chroma CRC of only the last row of CTBs, as x265 writes it, is a lapse") {
  const auto crcs = [](int height) {
    Picture grey({32, height});
    grey.fill_grey();
    return picture_hash_message(grey, HashType::crc).payload;
  };
  Bytes payload = crcs(16);
  std::copy_n(crcs(32).begin(), 3, payload.begin());  // the type, and the CRC of luma
  Stream s;
  s.sps.pic_height_in_luma_samples = 32;
  s.picture(IDR_N_LP, 0).hash(payload);
  CHECK(s.output({}) == Pocs{0});
  CHECK_THROWS_WITH(s.output(), Contains("only the last row"));
}

TEST_CASE("an HEVC stream cut inside any NAL unit is refused") {
  Stream s;
  s.picture(IDR_N_LP, 0).hash({3}).picture(TRAIL_R, 1).hash({3});
  for (; !s.nals.empty(); s.nals.pop_back()) {
    while (s.nals.back().bytes.size() > 1) {
      s.nals.back().bytes.pop_back();
      CAPTURE(s.nals.size(), s.nals.back().bytes.size());
      CHECK_THROWS_AS(s.output({}), Error);
    }
  }
}

TEST_CASE("a harmless lapse in HEVC is one warning, or an error when strict") {
  Stream s;
  s.sps.ptl.general.profile_idc = 1;
  s.sps.bit_depth_luma_minus8 = 2;
  s.picture(IDR_N_LP, 0).picture(IDR_N_LP, 0);
  std::vector<std::string> warnings;
  StreamOptions options;
  options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  CHECK(s.output(options) == Pocs{0, 0});
  CHECK(warnings ==
        std::vector<std::string>{"NAL 3, picture 0: profile main does not allow this bit depth (A.3)"});
  CHECK_THROWS_WITH(s.output(), warnings.at(0));
}

TEST_CASE("the rules on leading pictures and sub-layers are checked") {
  Stream s;
  std::string rule;
  s.sps.sps_max_sub_layers_minus1 = 1;
  s.sps.sps_temporal_id_nesting_flag = false;
  SECTION("a leading picture comes late") {
    s.picture(CRA_NUT, 4).picture(TRAIL_R, 5).picture(RADL_R, 3);
    rule = "a leading picture follows a trailing picture";
  }
  SECTION("an IDR picture has a RASL picture") {
    s.picture(IDR_W_RADL, 0).picture(RASL_R, -1);
    rule = "rules out this leading picture";
  }
  SECTION("a trailing picture is output before its IRAP picture") {
    s.picture(CRA_NUT, 4).picture(TRAIL_R, 3);
    rule = "must be a RADL or RASL picture";
  }
  SECTION("a RASL picture is output late") {
    s.picture(CRA_NUT, 4).picture(RADL_R, 2).picture(RASL_R, 3);
    rule = "a RASL picture is output after a RADL picture";
  }
  SECTION("a trailing picture keeps a leading one") {
    s.picture(CRA_NUT, 4).picture(RADL_R, 3).picture(TRAIL_R, 5, {{-2, false}});
    rule = "keeps a picture from before its IRAP picture";
  }
  SECTION("a TSA picture keeps one of its sub-layer") {
    s.picture(IDR_N_LP, 0).picture(TRAIL_R, 1, {}, 1).picture(TSA_R, 2, {{-1, false}}, 1);
    rule = "a TSA picture keeps";
  }
  SECTION("a picture refers across an STSA picture") {
    s.picture(IDR_N_LP, 0)
        .picture(TRAIL_R, 1, {}, 1)
        .picture(STSA_R, 2, {{-1, false}}, 1)
        .picture(TRAIL_R, 3, {{-2, true}}, 1);
    rule = "back across an STSA picture";
  }
  SECTION("nested sub-layers have a plain trailing picture") {
    s.sps.sps_temporal_id_nesting_flag = true;
    s.picture(IDR_N_LP, 0).picture(TRAIL_R, 1, {}, 1);
    rule = "must be a TSA picture";
  }
  SECTION("a PPS is of a higher sub-layer than its picture") {
    s.picture(IDR_N_LP, 0).nals[2].bytes[1] = 2;
    rule = "uses a PPS with TemporalId 1";
  }
  CHECK_THROWS_WITH(s.output(), Contains(rule));
  CHECK_NOTHROW(s.output({}));
}

TEST_CASE("HEVC extensions, higher layers and reserved NAL units are passed over and recoded") {
  Stream s;
  s.sps.ptl.general.profile_idc = 1;
  s.pps.extensions = {true, false, true, false, false, 9, {true, false, true}};
  s.picture(IDR_N_LP, 0);
  for (const Bytes& bytes : {Bytes{SPS_NUT << 1, 9, 0xff}, Bytes{TRAIL_R << 1, 9, 0xff},
                             Bytes{22 << 1, 1, 0xff}, Bytes{41 << 1, 1, 7}})
    s.nals.push_back({bytes, {}});
  s.picture(TRAIL_R, 1);
  CHECK(s.output() == Pocs{0, 1});
  CHECK(recoded(s.bytes()) == s.bytes());
}

TEST_CASE("the screen content tools of HEVC are refused by name") {
  Stream s;
  s.sps.ptl.general.profile_idc = 9;
  s.sps.extensions.extension_present_flag = s.sps.extensions.scc_extension_flag = true;
  s.picture(IDR_N_LP, 0);
  CHECK_THROWS_MATCHES(s.output(), Error, Predicate<Error>([](const Error& e) {
                         return e.kind() == ErrorKind::unsupported &&
                                Contains("screen content").match(e.what());
                       }));
}

}  // namespace
}  // namespace bitexact::hevc
