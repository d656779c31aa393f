#include <catch2/catch.hpp>
// RapidCheck's adapter needs Catch2 first.
#include <rapidcheck/catch.h>

#include "codec/coder/drawer.h"
#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "codec/h264/syntax/slice_header.h"
#include "conformance/generate/choices.h"
#include "conformance/generate/redraw.h"

namespace bitexact::h264 {
namespace {

// Draws headers with any values that their own ranges allow, far beyond what makes a decodable stream.
class HeaderTrial {
 public:
  explicit HeaderTrial(uint64_t seed) : random_(seed), choices_(random_) {
    diagnostics_.strict = true;
    choices_.set("profile_idc", [this](const Name&, const Range&, int64_t) {
      return random_.pick({66, 77, 100, 244});
    });
    choices_.set("slice_type", [this](const Name&, const Range&, int64_t) {
      return random_.pick({0, 1, 2, 5, 6, 7});
    });
    for (const char* name :
         {"pic_width_in_mbs_minus1", "pic_height_in_map_units_minus1", "first_mb_in_slice"})
      choices_.small(name, 4);
  }

  // Draws a record from `blank`, and requires that writing and reading give it back, using just its bits.
  template <class Record, class Syntax, class Equal = std::equal_to<>>
  Record round_trip(const Record& blank, Syntax syntax, Equal equal = {}) {
    const Record drawn = redraw([&] {
      Record record = blank;
      Headers<Drawer> drawer(choices_, diagnostics_);
      syntax(drawer, record);
      return record;
    });
    Record sent = drawn;
    Headers<Writer> writer(diagnostics_);
    syntax(writer, sent);
    RC_ASSERT(equal(sent, drawn));
    Record read = blank;
    Headers<Reader> reader(BitReader(writer.coder.bytes()), diagnostics_);
    syntax(reader, read);
    RC_ASSERT(equal(read, drawn));
    RC_ASSERT(reader.coder.position() == writer.coder.position());
    return drawn;
  }

 private:
  Random random_;
  Choices choices_;
  Diagnostics diagnostics_;
};

TEST_CASE("H.264 header round trip") {
  rc::prop("any SPS, PPS and slice header survive writing and reading",
           [](uint64_t seed, bool high_tools, bool idr, bool reference) {
             HeaderTrial headers(seed);
             const Sps sps = headers.round_trip(Sps{}, seq_parameter_set_rbsp);
             Pps blank;
             blank.more_rbsp_data = high_tools;
             const Pps pps = headers.round_trip(
                 blank, [&](HeaderCoder& c, Pps& p) { pic_parameter_set_rbsp(c, p, sps); });
             const Slice slice{{std::make_shared<Sps>(sps), std::make_shared<Pps>(pps)},
                               {idr || reference ? 1 : 0, idr ? kIdrSlice : kNonIdrSlice},
                               {}};
             headers.round_trip(
                 slice,
                 [](HeaderCoder& c, Slice& s) {
                   slice_header(c, s);
                   rbsp_trailing_bits(c);
                 },
                 [](const Slice& a, const Slice& b) { return a.header == b.header; });
           });
}

}  // namespace
}  // namespace bitexact::h264
