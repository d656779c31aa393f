#include "conformance/run/description_file.h"

#include "conformance/run/catalogue.h"
#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact {
namespace {

const std::string kBoard = R"(version = 1  # für Zoë
command = "dec --in '{input}' -o {output}"
layout = "NV12"
max_size = [1920, 1088]
variants = ["same-sign"]
codecs = ["h264", "hevc"]
[hevc]
command = ["dec", "a b", "{input}"]
profiles = ["main", "main-10"]
bit_depths = 8

[[alternative]]
layout = "planar"
)";

std::vector<DecoderDescription> parse(const std::string& text) {
  return parse_descriptions(text, "dir/board.toml");
}

void check_board(const std::vector<DecoderDescription>& descriptions) {
  REQUIRE(descriptions.size() == 2);
  CHECK(descriptions[0].name == "board");
  CHECK(descriptions[0].variants == Variants{Variant::same_sign});
  const Support& h264 = descriptions[0].codecs.at(Codec::h264);
  CHECK(h264.command == Words{"dec", "--in", "{input}", "-o", "{output}"});
  CHECK(h264.output == OutputKind::file);
  CHECK(h264.layout == OutputLayout{.interleaved_chroma = true, .high_bits = true});
  CHECK(h264.profiles.empty());
  const Support& hevc = descriptions[1].codecs.at(Codec::hevc);
  CHECK(hevc.command == Words{"dec", "a b", "{input}"});
  CHECK(hevc.output == OutputKind::pipe);
  CHECK(hevc.layout == OutputLayout());
  CHECK(hevc.bit_depths == std::vector{8});
  CHECK(hevc.max_size.height == 1088);
}

TEST_CASE("a description of version 1 opens, however it was saved") {
  const testing::Sandbox box;
  write_file(box / "clean", kBoard);
  for (const char* saving : {"cat", R"(sed 's/$/ \r/')", R"(tr '\n' '\r')", R"(printf '\357\273\277'; cat)",
                             "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE"})
    check_board(parse(box.succeed(fmt::format("({}) < clean", saving))));
}

TEST_CASE("a faulty description is refused with the file, the line and the cause") {
  const auto refused = [](const char* from, const char* to, const std::string& words) {
    CHECK_THROWS_WITH(parse(replaced(kBoard, from, to)), Contains("dir/board.toml: " + words));
  };
  refused("version = 1", "version = 2", "line 1: version: this is version 2");
  refused("version = 1", "", "line 1: 'version = 1' must");
  refused("max_size", "maxsize", "line 4: 'maxsize' is not a key");
  refused("bit_depths", "isolated", "line 10: 'isolated' is not a key");
  refused("layout = \"planar", "lay = \"planar", "line 13: 'lay' is not a key");
  refused("\"NV12\"", "NV12", "line 3: ");
  refused("NV12", "uyvy", "line 3: layout: 'uyvy' is not one of");
  refused(", 1088", "", "line 4: max_size: [width, height]");
  refused("= 8", "= []", "line 10: bit_depths: the list is empty");
  refused("= 8", "= \"8\"", "line 10: bit_depths: a whole number");
  refused("main-10", "main10", "line 9: profiles: 'main10' is not one of");
  refused(R"("main", "main-10")", "\"high\"", "line 9: profiles: none is of hevc");
  refused("same-sign", "some-sign", "line 5: variants: ");
  refused("'{input}'", "{in}", "line 2: command: {in} stands for nothing");
  refused("-o {output}", "> {output}", "line 2: command: the command has a bare >");
  refused("bit_depths = 8", "output = \"file\"", "line 10: output: the command has no {output}");
  refused(R"(codecs = ["h264", "hevc"])", "", "line 7: hevc: say in 'codecs'");
  refused(R"("h264", "hevc")", "\"h264\"", "line 7: hevc: it is not among the codecs");
  CHECK_THROWS_WITH(parse("a" + replaced(std::string(100'000, '.'), ".", ".a") + " = 1"), Contains("line 1"));
}

TEST_CASE("every shipped description opens, and those of hardware say that they are untested") {
  for (const char* name :
       {"ffmpeg", "libde265", "gstreamer-libav", "gstreamer-libde265", "gstreamer-openh264", "hm", "jm"})
    CHECK(!descriptions_of(name).at(0).untested);
  for (const char* name :
       {"ffmpeg-vaapi", "ffmpeg-nvdec", "gstreamer-vaapi", "gstreamer-v4l2", "gstreamer-v4l2-stateless"})
    CHECK(descriptions_of(name).at(0).untested);
}

}  // namespace
}  // namespace bitexact
