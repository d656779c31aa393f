#include "codec/coder/variant_signal.h"

#include "codec/picture/hash.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

ErrorKind kind_of_refusal(const SeiMessage& message) {
  try {
    VariantSignal(Codec::hevc).take({message});
  } catch (const Error& error) {
    return error.kind();
  }
  FAIL("the message was accepted");
  return {};
}

TEST_CASE("variants are named as the command line spells them") {
  CHECK(Variants::parse("same-sign,sig-position").flags() == 0b1010'0000);
  CHECK(Variants::parse("sign-predict").flags() == 0x100);
  CHECK(Variants::parse("standard").standard());
  CHECK(Variants(0b1010'0000).names() == "sig-position,same-sign");
  CHECK_THROWS_WITH(Variants::parse("same-sign,"), Contains("no variant ''"));
  CHECK_THROWS_WITH(Variants::parse("run-levle"), Contains("run-levle") && Contains("run-level"));
  CHECK_THROWS_WITH(Variants::parse("sig-template,sig-position"), Contains("cannot be mixed"));
  CHECK_THROWS_WITH(Variants::parse("run-level,same-sign"), Contains("same-sign is a variant of HEVC"));
  CHECK(Variants::all_for(Codec::h264).size() == 4);
  CHECK(Variants::all_for(Codec::hevc).size() == 4 * 2 * 2 - 1);
}

TEST_CASE("the variant message has its UUID, version and flags") {
  const SeiMessage message = variant_message({Variant::sign_predict});
  CHECK(message.payloadType == 5);
  CHECK(to_hex(message.payload) == "5e36c5a8b6a04b728572b1ff455af7ef010100");
}

TEST_CASE("another version, an unknown flag or an illegal mix is unsupported") {
  SeiMessage message = variant_message({Variant::same_sign});
  message.payload[16] = 2;
  CHECK(kind_of_refusal(message) == ErrorKind::unsupported);
  CHECK(kind_of_refusal(variant_message(Variants(0x200))) == ErrorKind::unsupported);
  CHECK(kind_of_refusal(variant_message({Variant::sig_template, Variant::sig_position})) ==
        ErrorKind::unsupported);
  CHECK(kind_of_refusal(variant_message({Variant::run_level})) == ErrorKind::unsupported);
  message.payload.resize(16);
  CHECK(kind_of_refusal(message) == ErrorKind::invalid);
}

TEST_CASE("a stream may not end between a variant message and its picture") {
  VariantSignal signal(Codec::hevc);
  signal.take({variant_message({Variant::same_sign})});
  CHECK_THROWS_WITH(signal.end_reading(), Contains("ends after a variant message"));
  signal.begin_reading(true);
  CHECK_NOTHROW(signal.end_reading());
}

TEST_CASE("a variant holds until the next random access point") {
  const Variants variants{Variant::same_sign};
  VariantSignal signal(Codec::hevc);
  CHECK_FALSE(signal.take({{5, Bytes(19)}}));
  CHECK(signal.take({variant_message(variants)}));
  CHECK(signal.begin_reading(false) == variants);
  CHECK(signal.begin_reading(false) == variants);
  CHECK(signal.begin_reading(true).standard());
  signal.take({variant_message(variants)});
  CHECK_THROWS_WITH(signal.begin_reading(false), Contains("no random access point"));
}

}  // namespace
}  // namespace bitexact
