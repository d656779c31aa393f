// Writes the inputs that each harness starts from, in FOLDER/TARGET:
//
//     make_seeds CHECKOUT FOLDER
//
// They are the starts of the shipped vectors, and tiny streams from the generator that made those.
#include <sstream>

#include "codec/in_memory.h"
#include "codec/picture/hash.h"
#include "codec/picture/pixel_format.h"
#include "codec/picture/y4m.h"
#include "conformance/suite/suite.h"
#include "conformance/system/tool.h"
#include "fuzz/file_seeds.h"
#include "fuzz/harness/harness.h"
#include "fuzz/mutator/rewriter.h"
#include "fuzz/tiny_stream.h"

namespace bitexact::fuzz {
namespace {

namespace fs = std::filesystem;

constexpr int kTinyStreams = 150;  // of each standard
constexpr size_t kMostBytes = 3000;

// The sections that `wanted` takes, up to the first that does not fit.
template <class Wanted>
std::string excerpt(const Tape& tape, Wanted wanted) {
  Tape part{tape.codec, {}};
  size_t bytes = 0;
  for (const Section& section : tape.sections) {
    if (!wanted(section)) continue;
    if ((bytes += section.nal.framing.zeros_before + 1 + section.nal.bytes.size()) > kMostBytes) break;
    part.sections.push_back({section.nal});
  }
  return unwritten(part);
}

class Seeds {
 public:
  explicit Seeds(Path folder) : folder_(std::move(folder)) {}

  // Named by its contents, so that a second run adds nothing.
  void add(const std::string& target, const std::string& input) const {
    create_directories(folder_ / target);
    const Path path = folder_ / target / md5_of(input);
    if (!exists(path)) write_file(path, input);
  }

  void add_stream(const std::string& stream, bool tiny) {
    const Tape tape = read_tape(stream);
    const std::string codec = codec_name(tape.codec);
    const std::string start = excerpt(tape, [](const Section&) { return true; });
    add(codec + "_stream", start);
    add(codec + "_headers", start);
    if (!tiny) return;
    add("mutator", start);
    if (++count_ % 8 == 0) add_pictures(stream);
    for (const Section& slice : tape.sections)
      if (!slice.units.empty() && slice.picture == count_ % 4) return add_slice(tape, slice);
  }

 private:
  // With the rest of its picture, and the parameter sets and SEI before it.
  void add_slice(const Tape& tape, const Section& slice) const {
    const std::string codec = codec_name(tape.codec);
    add(codec + "_slice", excerpt(tape, [&](const Section& section) {
          return section.picture == slice.picture ||
                 (section.picture < 0 && &section < &slice && !has_picture_hash(tape.codec, section.nal));
        }));
    // Any bytes serve as settings, and as bins.
    const Bytes& bytes = slice.nal.bytes;
    const std::string tail(bytes.end() - std::min<std::ptrdiff_t>(std::ssize(bytes), 48), bytes.end());
    add(codec + "_residual", tail);
    add("cabac", tail);
  }

  void add_pictures(const std::string& stream) const {
    std::string file;
    Y4mWriter writer([&](std::span<const uint8_t> bytes) { file.append(bytes.begin(), bytes.end()); });
    std::istringstream input(stream);
    const bool held = !error_of([&] {
      decode(input, {}, [&](OutputPicture picture) {
        picture.crop = {0, 0, 4, 2};
        writer.write(picture);
        add("names", pixel_format_of(picture.picture->format())->name());
      });
    });
    if (held) add("y4m", file);
  }

  Path folder_;
  int count_ = 0;
};

// The profiles allow no tiles in a tiny picture, but a decoder must take them.
std::string with_tiles(const std::string& stream, bool uniform) {
  Tape tape = read_tape(stream);
  std::erase_if(tape.sections,
                [&](const Section& section) { return has_picture_hash(tape.codec, section.nal); });
  for (Section& section : tape.sections)
    if (section.count_of("tiles_enabled_flag") > 0)
      section.header.insert(section.header.begin(), {{"tiles_enabled_flag", 1, kFlag},
                                                     {"num_tile_columns_minus1", 1, kAnyUe},
                                                     {"num_tile_rows_minus1", 1, kAnyUe},
                                                     {"uniform_spacing_flag", uniform, kFlag}});
  Random random(1);
  return rewrite(tape, random, 1 << 20).stream;
}

void add_tiny_streams(Seeds& seeds, Codec codec) {
  const std::vector<Variants> variants = Variants::all_for(codec);
  for (int seed = 0; seed < kTinyStreams; ++seed) {
    std::string stream = tiny_stream(codec, seed);
    const Variants target = variants[seed / 2 % variants.size()];
    if (seed % 2 == 1) error_of([&] { stream = recoded(stream, target); });
    if (codec == Codec::hevc && seed % 3 == 0) stream = with_tiles(stream, seed % 9 == 0);
    seeds.add_stream(stream, true);
    seeds.add("names", target.names());
  }
}

void make_seeds(const Path& checkout, const Path& folder) {
  Seeds seeds(folder);
  for (const auto& [target, input] : file_seeds(checkout)) seeds.add(target, input);
  for (const Codec codec : {Codec::h264, Codec::hevc}) add_tiny_streams(seeds, codec);
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(checkout / "vectors")) {
    const Path& path = entry.path();
    // Some damaged vectors are no stream at all.
    if (path.extension() == ".264" || path.extension() == ".265")
      error_of([&] { seeds.add_stream(read_file(path), false); });
  }
}

}  // namespace
}  // namespace bitexact::fuzz

int main(int argc, char** argv) {
  using namespace bitexact::fuzz;
  return bitexact::tool_main(argc == 3, "make_seeds CHECKOUT FOLDER", [&] { make_seeds(argv[1], argv[2]); });
}
