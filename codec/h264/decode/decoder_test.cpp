// Streams of one macroblock's width, whose pictures follow from the standard at sight.
#include <sstream>

#include "codec/h264/syntax/picture_hash.h"
#include "testing/catch.h"
#include "testing/h264_tiny_stream.h"

namespace bitexact::h264 {
namespace {

TEST_CASE("H.264 frames come out by order count, and an IDR picture may drop those that wait") {
  const bool drop = GENERATE(false, true);
  TinyStream s;
  s.sps.vui_parameters_present_flag = s.sps.vui.bitstream_restriction_flag = true;
  s.sps.vui.max_num_reorder_frames = 1;
  s.sps.vui.max_dec_frame_buffering = 2;
  s.parameter_sets();
  s.add(s.idr(), pcm(10));
  s.add(s.slice(SliceType::I, 1, 4), pcm(30));
  s.add(s.slice(SliceType::B, 2, 2, 0), skipped());  // the mean of its neighbours
  Slice second = s.idr();
  second.header.marking.no_output_of_prior_pics_flag = drop;
  s.add(second, pcm(40));
  CHECK(s.decode() == (drop ? Values{10, 20, 40} : Values{10, 20, 30, 40}));
}

TEST_CASE("H.264 features that we lack are refused by name") {
  const auto [nal, name] = GENERATE(table<Bytes, std::string>({{{0x21, 0b1'00100'1'1}, "SP slices"},
                                                               {{0x21, 0b1'00101'1'1}, "SI slices"},
                                                               {{0x22, 0xff}, "data partitions"},
                                                               {{0x23, 0xff}, "data partitions"},
                                                               {{0x24, 0xff}, "data partitions"}}));
  TinyStream s;
  s.parameter_sets();
  s.add(s.idr(), pcm(10));
  s.raw(nal);
  CHECK(s.refusal(name) == ErrorKind::unsupported);
  CHECK(s.output == Values{10});
}

TEST_CASE("H.264 MVC and SVC streams give their base layer") {
  TinyStream s;
  s.sequence_parameter_set();
  s.raw({0x6f, 118, 0, 30, 0x4b, 0xff});  // a subset SPS with id 1
  s.picture_parameter_set();
  s.raw({0x68, 0b010'010'11, 0xff});  // PPS 1, which names it
  for (int i = 0; i < 2; ++i) {
    s.raw({0x6e, 0x40, 0x00, 0x07});  // a prefix NAL unit
    s.add(i == 0 ? s.idr() : s.slice(SliceType::I, 1, 2), pcm(10 + i));
    s.raw({0x18, 0x80});
    s.raw({0x74, 0x40, 0x00, 0x45, 0x88, 0x84, 0xff});  // a slice of another view
    s.raw({0x74, 0xc0, 0x90, 0x07, 0xb4, 0xff});        // and of another layer
  }
  CHECK(s.decode() == Values{10, 11});
}

TEST_CASE("an H.264 PPS may come before its SPS, and outlast it") {
  TinyStream s;
  s.picture_parameter_set();
  s.sequence_parameter_set();
  s.add(s.idr(), pcm(10));
  s.sps.log2_max_frame_num_minus4 = 5;
  s.sequence_parameter_set();
  s.add(s.idr(), pcm(20));
  CHECK(s.decode() == Values{10, 20});
}

TEST_CASE("a broken H.264 NAL unit that no slice needs is a lapse") {
  const auto [nal, words] =
      GENERATE(table<Bytes, std::string>({{{0x06, 5, 200, 1, 0x80}, "SEI NAL unit is broken"},
                                          {{0x68, 0b010'1'0000, 0x40}, "PPS is broken"},
                                          {{0x67, 77, 0, 30, 0b010'00001}, "SPS is broken"}}));
  TinyStream s;
  s.parameter_sets();
  s.raw(nal);
  s.add(s.idr(), pcm(10));
  CHECK(s.decode(false) == Values{10});
  CHECK_THAT(s.warnings, Contains(words));
  CHECK_THROWS_AS(s.decode(true), Error);
  s.raw(nal);  // at the end, it is the sign of a file that was cut short
  CHECK_THROWS_WITH(s.decode(false), Contains(words));
}

TEST_CASE("an H.264 stream without a picture is refused") {
  TinyStream s;
  s.parameter_sets();
  CHECK_THROWS_WITH(s.decode(false), Contains("no picture"));
}

TEST_CASE("the missing field of an H.264 frame is grey") {
  TinyStream s;
  s.sps.frame_mbs_only_flag = false;
  s.parameter_sets();
  const auto add_field = [&](Slice slice, bool bottom, int value) {
    slice.header.field_pic_flag = true;
    slice.header.bottom_field_flag = bottom;
    s.add(slice, pcm(value));
  };
  add_field(s.idr(), false, 10);
  add_field(s.slice(SliceType::I, 0, 1), true, 11);
  add_field(s.slice(SliceType::I, 1, 2), true, 21);
  add_field(s.slice(SliceType::I, 2, 4), false, 30);
  CHECK(s.decode(true, 0) == Values{10, 128, 30});
  CHECK(s.decode(true, 1) == Values{11, 21, 128});
}

TEST_CASE("an H.264 stream may start at a recovery point, without the pictures that lead it") {
  TinyStream s;
  s.parameter_sets();
  s.writer.sei({0, kSei}, {{6, {0b1'1'0'00'100}}});
  s.add(s.slice(SliceType::I, 7, 4), pcm(10));
  Slice leading = s.slice(SliceType::B, 8, 2, 0);
  leading.header.lists[0] = {0, true, {{0, 1, 0}}, {}};  // names frame 6
  s.add(leading, skipped());
  s.add(s.slice(SliceType::P, 8, 6), skipped());
  CHECK(s.decode(false) == Values{10, 10});
  CHECK_THAT(s.warnings, Contains("without an IDR picture"));
}

TEST_CASE("a gradual refresh of an H.264 stream is put out from its recovery point on") {
  TinyStream s;
  s.parameter_sets();
  s.writer.sei({0, kSei}, {{6, {0b011'1'0'00'1}}});  // recovery_frame_cnt is 2
  s.add(s.slice(SliceType::P, 15, 0), skipped());
  s.add(s.slice(SliceType::I, 0, 2), pcm(10));
  s.add(s.slice(SliceType::I, 1, 4), pcm(20));
  s.add(s.slice(SliceType::P, 2, 6), skipped());
  CHECK(s.decode(false) == Values{20, 20});
}

TEST_CASE("what an H.264 stream lacks is named") {
  TinyStream s;
  SECTION("a reference picture at the start") {
    s.parameter_sets();
    s.add(s.slice(SliceType::P, 3, 6), skipped());
    CHECK(s.refusal("macroblock 0: RefPicList0[0] is no reference picture") == ErrorKind::invalid);
  }
  SECTION("a lost frame, whether or not gaps are allowed") {
    const bool allowed = s.sps.gaps_in_frame_num_value_allowed_flag = GENERATE(false, true);
    s.parameter_sets();
    s.add(s.idr(), pcm(10));
    s.add(s.slice(SliceType::P, 2, 4), skipped());
    CHECK(s.refusal(allowed ? "gap in frame_num" : "frame_num goes from 0 to 2") == ErrorKind::invalid);
  }
  SECTION("a slice") {
    s.sps.pic_height_in_map_units_minus1 = 1;
    s.parameter_sets();
    s.add(s.idr(), pcm(10));
    CHECK(s.refusal("lacks 1 macroblocks, from number 1 on") == ErrorKind::invalid);
  }
  SECTION("a PPS") {
    s.sequence_parameter_set();
    s.add(s.idr(), pcm(10));
    CHECK(s.refusal("PPS 0, which is missing") == ErrorKind::invalid);
  }
  SECTION("the samples above a macroblock") {
    s.parameter_sets();
    Macroblock vertical;
    vertical.mb_type = 1;
    s.add(s.idr(), vertical);
    CHECK(s.refusal("vertical prediction of the Y block at (0, 0)") == ErrorKind::invalid);
  }
}

// At QP 24 a level in the first or third column of the first row is scaled by 160 (8.5.12.1).
TEST_CASE("H.264 marking operations that may not stand together are lapses") {
  const MarkingOperation two_indices{4, 0, 0, 0, 2};
  const auto [operations, words] = GENERATE_COPY(table<std::vector<MarkingOperation>, std::string>(
      {{{two_indices, {6}}, ""},
       {{{5}, two_indices, {6}}, ""},
       {{two_indices, two_indices}, "operation 4 comes twice"},
       {{{1}, {5}}, "5 stands with one of 1 to 3"},
       {{two_indices, {6}, {5}}, "5 follows 6"},
       {{two_indices, {6}, {2}}, "marks itself as unused"}}));
  TinyStream stream;
  stream.parameter_sets();
  stream.add(stream.idr(), pcm(10));
  Slice marking = stream.slice(SliceType::I, 1, 2);
  marking.header.marking = {false, false, true, operations};
  stream.add(marking, pcm(20));
  CHECK(stream.decode(false) == Values{10, 20});
  CHECK_THAT(stream.warnings, Contains(words));
  CHECK(stream.warnings.empty() == words.empty());
}

TEST_CASE("two H.264 non-reference pictures in a row must be in output order") {
  TinyStream stream;
  stream.parameter_sets();
  stream.add(stream.idr(), pcm(10));
  stream.add(stream.slice(SliceType::I, 1, 4, 0), pcm(30));
  stream.add(stream.slice(SliceType::I, 1, 2, 0), pcm(20));
  CHECK(stream.decode(false) == Values{10, 20, 30});
  CHECK_THAT(stream.warnings, Contains("7.4.1.2.2"));
}

// 256 levels of 14 take 17 bins each, and hardly more than the bit of their sign.
TEST_CASE("an H.264 picture with too many bins for its bytes needs cabac_zero_words") {
  Macroblock mb;
  mb.prev_intra_pred_mode_flag.fill(true);
  mb.coded_block_pattern = 15;
  std::fill_n(mb.levels[0].blocks.begin(), 256, 14);
  for (const bool padded : {false, true}) {
    TinyStream stream;
    stream.pps.entropy_coding_mode_flag = true;
    stream.pps.pic_init_qp_minus26 = -26;
    stream.parameter_sets();
    stream.add_all(stream.idr(), {mb}, padded ? std::nullopt : std::optional(0));
    if (padded)
      CHECK(stream.decode().size() == 1);
    else
      CHECK_THROWS_WITH(stream.decode(), Contains("7.4.2.10"));
  }
}

TEST_CASE("the values of an H.264 transform must fit in 16 bits") {
  const auto [first, third, words] =
      GENERATE(table<int, int, std::string>({{204, 0, ""},
                                             {102, 102, ""},
                                             {205, 0, "scaled coefficient of Y is 32800"},
                                             {103, -102, "transform of Y is 32800"}}));
  TinyStream s;
  s.pps.pic_init_qp_minus26 = -2;
  s.parameter_sets();
  Macroblock mb;
  mb.prev_intra_pred_mode_flag.fill(true);
  mb.coded_block_pattern = 1;
  mb.levels[0].blocks[0] = first;
  mb.levels[0].blocks[5] = third;
  s.add(s.idr(), mb);
  if (words.empty())
    CHECK(s.decode() == Values{255});
  else
    CHECK(s.refusal(words) == ErrorKind::invalid);
}

TEST_CASE("the H.264 picture hash is checked") {
  const auto md5_of = [](size_t samples) {
    Md5 md5;
    md5.update(Bytes(samples, 10));
    return md5.finish();
  };
  SeiMessage message = picture_hash_message({md5_of(256), md5_of(64), md5_of(64)});
  CHECK(to_hex(std::span(message.payload).first(17)) == "e51c24e3855c489eb480c53c9eb854da01");
  TinyStream s;
  const auto with_picture = [&](int value) {
    s.parameter_sets();
    s.writer.sei({0, kSei}, {message});
    s.add(s.idr(), pcm(value));
  };
  SECTION("right") {
    with_picture(10);
    CHECK(s.decode() == Values{10});
  }
  SECTION("wrong") {
    with_picture(11);
    CHECK(s.refusal("picture 0: the MD5 of plane Y") == ErrorKind::invalid);
  }
  SECTION("of a later version") {
    message.payload[16] = 2;
    with_picture(10);
    CHECK(s.refusal("version 2") == ErrorKind::unsupported);
  }
}

}  // namespace
}  // namespace bitexact::h264
