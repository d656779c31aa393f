// Whole streams in the variants.

#include "testing/catch.h"
#include "testing/h264_tiny_stream.h"
#include "testing/shared_streams.h"

namespace bitexact::h264 {
namespace {

using testing::decoded_md5;
using testing::same_bytes;

// The values of one element, all through a stream.
class Collector final : public Observer {
 public:
  Collector(const std::string& stream, std::string_view name) : name_(name) {
    std::istringstream input(stream);
    trace(input, {}, *this);
  }

  void heading(const char* /*structure*/, std::initializer_list<Field> /*fields*/) override {}
  void bin(int /*ctxIdx*/, bool /*value*/) override {}
  void element(const Name& name, int64_t value, const Range& /*range*/, size_t /*end*/) override {
    if (name.text == name_) values.push_back(static_cast<int>(value));
  }

  Values values;

 private:
  std::string_view name_;
};

Values values_of(std::string_view name, const std::string& stream) { return Collector(stream, name).values; }

// Empty if the stream is recoded.
std::string refusal(const std::string& stream, Variants target, ErrorKind kind) {
  try {
    recoded(stream, target);
  } catch (const Error& error) {
    if (error.kind() != kind) throw;
    return error.what();
  }
  return {};
}

// Goes from each variant straight to the next, and returns the last back in the standard syntax.
std::string through_every_variant(std::string stream, const std::string& md5) {
  for (const Variants variants : Variants::all_for(Codec::h264)) {
    INFO(variants.names());
    stream = recoded(stream, variants);
    CHECK(decoded_md5(stream) == md5);
  }
  return recoded(stream);
}

void check_every_variant(const std::string& stream) {
  CHECK(same_bytes(through_every_variant(stream, decoded_md5(stream)), stream));
}

struct CabacStream : TinyStream {
  CabacStream() { pps.entropy_coding_mode_flag = true; }
};

// A macroblock of type 0 whose only level is a +1 at the start of its first block.
Macroblock with_one_level() {
  Macroblock mb;
  mb.prev_intra_pred_mode_flag.fill(true);
  mb.coded_block_pattern = 1;
  mb.levels[0].blocks[0] = 1;
  return mb;
}

// Giving back the very bytes means that every other decoder reads them as it read the original.
TEST_CASE("H.264 streams keep their pictures in each variant, and come back byte for byte", "[repeats]") {
  constexpr size_t kMostBytes = 150'000;  // larger ones add more time than tools
  for (const auto& stream : testing::shared_streams(GENERATE("official-h264", "jm", "field"), ".264")) {
    INFO(stream.path);
    if (file_size(stream.path) > kMostBytes) continue;
    const std::string original = read_file(stream.path);
    if (!refusal(original, {Variant::run_level}, ErrorKind::usage).empty())
      CHECK_THAT(values_of("entropy_coding_mode_flag", original), !VectorContains(1));
    else
      CHECK(same_bytes(through_every_variant(original, stream.md5), recoded(original)));
  }
}

TEST_CASE("an H.264 stream with no CABAC slice takes no variant, whatever else it lacks") {
  TinyStream s;
  s.parameter_sets();
  s.add(GENERATE(true, false) ? s.idr() : s.slice(SliceType::P, 1, 2), pcm(10));
  s.add(s.slice(SliceType::P, 3, 4), skipped());
  for (const Variants variants : Variants::all_for(Codec::h264))
    CHECK_THAT(refusal(s.bytes(), variants, ErrorKind::usage), Contains("no CABAC slice"));
}

TEST_CASE("the sign variants refuse a stream that lacks a reference picture") {
  CabacStream s;
  s.parameter_sets();
  s.writer.sei({0, kSei}, {{6, {0b1'1'0'00'100}}});  // a recovery point
  s.add(s.slice(SliceType::P, 1, 2), with_one_level());
  CHECK(s.decode(false).size() == 1);
  for (const Variant variant : {Variant::sign_estimate, Variant::sign_predict})
    CHECK_THAT(refusal(s.bytes(), {variant}, ErrorKind::invalid), Contains("no reference picture"));
  CHECK(same_bytes(recoded(recoded(s.bytes(), {Variant::ordered_coeffs})), s.bytes()));
}

TEST_CASE("the variant message stands before the prefix NAL unit of the first and of each IDR picture") {
  CabacStream s;
  s.parameter_sets();
  for (const Slice& slice : {s.slice(SliceType::I, 1, 2), s.slice(SliceType::I, 2, 4), s.idr()}) {
    s.raw({0x6e, 0x40, 0x00, 0x07});
    s.add(slice, with_one_level());
    s.raw({0x74, 0x40, 0x00, 0x45, 0x88, 0x84, 0xff});  // a slice of another view
  }
  s.raw({0x6e, 0x40, 0x00, 0x07});  // one that nothing follows is kept too
  s.writer.end_stream();
  CHECK(values_of("nal_unit_type", recoded(s.bytes(), {Variant::run_level})) ==
        Values{7, 8, 6, 14, 1, 20, 14, 1, 20, 6, 14, 5, 20, 14});
  check_every_variant(s.bytes());
}

TEST_CASE("the H.264 syntax may change at each IDR picture") {
  CabacStream s;
  s.parameter_sets();
  s.add(s.idr(), with_one_level());
  s.add(s.slice(SliceType::P, 1, 2), with_one_level());
  std::string mixed;
  std::string standard;
  for (const char* name : {"standard", "sign-predict", "run-level", "sign-estimate", "standard"}) {
    mixed += recoded(s.bytes(), Variants::parse(name));
    standard += s.bytes();
  }
  CHECK(decoded_md5(mixed) == decoded_md5(standard));
  CHECK(same_bytes(recoded(mixed), standard));
}

TEST_CASE("an H.264 picture may mix CAVLC, CABAC and redundant slices") {
  TinyStream s;
  s.sps.pic_width_in_mbs_minus1 = 1;
  s.pps.redundant_pic_cnt_present_flag = true;
  s.parameter_sets();
  const Slice cavlc = s.idr();
  s.pps.pic_parameter_set_id = 1;
  s.pps.entropy_coding_mode_flag = true;
  s.picture_parameter_set();
  Slice cabac = s.idr();
  cabac.header.pic_parameter_set_id = cabac.header.first_mb_in_slice = 1;
  s.add(cavlc, with_one_level());
  s.add(cabac, with_one_level());
  cabac.header.redundant_pic_cnt = 1;
  Macroblock negative = with_one_level();
  negative.levels[0].blocks[0] = -1;
  s.add(cabac, negative);
  // Amid grey both signs cost the same, and so the first word wins.
  CHECK(values_of("coeff_sign_diff", recoded(s.bytes(), {Variant::sign_estimate})) == Values{0, 1});
  check_every_variant(s.bytes());
}

TEST_CASE("H.264 variants have no cabac_zero_words and no limit on bits, and the words come back") {
  CabacStream s;
  s.sps.pic_width_in_mbs_minus1 = 3;
  s.pps.pic_init_qp_minus26 = -26;
  s.parameter_sets();
  Macroblock mb = with_one_level();
  mb.coded_block_pattern = 15;
  mb.levels[0].blocks.fill(14);  // many bins in few bits
  s.add_all(s.idr(), {mb, mb, mb, mb}, std::nullopt);
  const std::string zero_word("\0\0\3", 3);
  REQUIRE(s.bytes().ends_with(zero_word));
  for (const Variants variants : Variants::all_for(Codec::h264))
    CHECK_FALSE(recoded(s.bytes(), variants).ends_with(zero_word));
  check_every_variant(s.bytes());

  for (int i = 0; i < 256; ++i) mb.levels[0].blocks[i] = 100 + i * i % 23;
  Slice second = s.idr();
  second.header.idr_pic_id = 1;
  s.add_all(second, {mb, mb, mb, mb}, std::nullopt);
  CHECK_THROWS_WITH(s.decode(), Contains("128 + RawMbBits"));
  CHECK_NOTHROW(decoded_md5(recoded(s.bytes(), {Variant::run_level}), testing::strict_options()));
}

TEST_CASE("the sign variants leave MBAFF frames and lossless macroblocks alone") {
  const auto [mbaff, lossless] = GENERATE(table<bool, bool>({{false, false}, {true, false}, {false, true}}));
  CabacStream s;
  s.sps.profile_idc = 244;
  s.sps.frame_mbs_only_flag = false;
  s.sps.mb_adaptive_frame_field_flag = mbaff;
  s.sps.qpprime_y_zero_transform_bypass_flag = lossless;
  s.pps.pic_init_qp_minus26 = -26;
  s.parameter_sets();
  s.add_all(s.idr(), {with_one_level(), with_one_level()});
  for (const Variant variant : {Variant::sign_estimate, Variant::sign_predict})
    CHECK(values_of("coeff_sign_diff", recoded(s.bytes(), {variant})).size() == (mbaff || lossless ? 0 : 2));
}

// The block has a +1 at DC and a prediction of 160. It is guessed right where it sees the 200 on its left.
// Grey in that place would make sign-estimate guess -1.
TEST_CASE("sign-estimate sees grey in another slice, and past constrained intra prediction") {
  const auto [other_slice, intra] =
      GENERATE(table<bool, bool>({{false, false}, {true, false}, {false, true}}));
  CabacStream s;
  s.pps.constrained_intra_pred_flag = GENERATE(false, true);
  s.sps.pic_width_in_mbs_minus1 = s.sps.pic_height_in_map_units_minus1 = 1;
  s.parameter_sets();
  s.add_all(s.idr(), {pcm(160), pcm(160), pcm(200), pcm(160)});

  Macroblock above = pcm(160);
  above.mb_type += first_intra_mb_type(SliceType::P);
  Macroblock mb = with_one_level();
  if (intra) {
    mb.mb_type = first_intra_mb_type(SliceType::P);
    mb.prev_intra_pred_mode_flag[0] = false;  // vertical
  }
  Slice slice = s.slice(SliceType::P, 1, 2);
  s.add(slice, skipped());
  slice.header.first_mb_in_slice = 1;
  if (other_slice) {
    s.add_all(slice, {above, skipped()});
    slice.header.first_mb_in_slice = 3;
    s.add(slice, mb);
  } else {
    s.add_all(slice, {above, skipped(), mb});
  }
  const bool grey = intra ? s.pps.constrained_intra_pred_flag : other_slice;
  CAPTURE(other_slice, intra, s.pps.constrained_intra_pred_flag);
  CHECK(values_of("coeff_sign_diff", recoded(s.bytes(), {Variant::sign_estimate})) == Values{grey});
}

}  // namespace
}  // namespace bitexact::h264
