#include <fstream>

#include "codec/h264/h264.h"
#include "codec/hevc/hevc.h"
#include "codec/picture/hash.h"
#include "codec/simd/target.h"
#include "testing/catch.h"
#include "testing/shipped_vectors.h"

namespace bitexact {
namespace {

// The other tests run the best one.
TEST_CASE("each lesser target of the machine gives the checksums of the shipped vectors", "[long]") {
  REQUIRE(machine_targets().back() == Target::plain);
  for (const auto& [folder, standard] : {std::pair{"h264", h264::kStandard}, {"hevc", hevc::kStandard}}) {
    for (const Vector& vector : testing::typical_first(folder)) {
      for (const Target target : machine_targets().subspan(1)) {
        CAPTURE(vector.path, target_name(target));
        std::ifstream input(vector.path, std::ios::binary);
        ByteStreamReader source(input);
        Diagnostics diagnostics;
        diagnostics.check_picture_hashes = false;
        Md5 md5;
        const auto hash = [&](const OutputPicture& picture) {
          write_picture(picture, [&](auto row) { md5.update(row); });
        };
        standard.decode(source, diagnostics, hash, target, 1);
        CHECK(to_hex(md5.finish()) == vector.entry->facts.output_md5);
      }
    }
  }
}

}  // namespace
}  // namespace bitexact
