#include "conformance/suite/facts.h"

#include "codec/coder/reader.h"
#include "codec/coder/variant_signal.h"
#include "codec/picture/hash.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

Variants variants_named_in(const NalUnit& nal, Codec codec) {
  // Table 7-1 in both standards: the header of a (prefix) SEI NAL unit in the base layer.
  const Bytes& bytes = nal.bytes;
  const bool hevc = codec == Codec::hevc;
  if (bytes.size() < 2 || !(hevc ? bytes[0] == 39 << 1 && bytes[1] < 8 : (bytes[0] & 31) == 6)) return {};
  try {
    Rbsp rbsp;
    rbsp.assign(bytes);
    Diagnostics diagnostics;
    Headers<ObservedReader> c(BitReader(std::span(rbsp.bytes).subspan(hevc ? 2 : 1)), diagnostics);
    std::vector<SeiMessage> messages;
    sei_rbsp(c, messages);
    VariantSignal signal(codec);
    signal.take(messages);
    return signal.begin_reading(true);
  } catch (const Error&) {
    return {};  // decoding will say what is wrong with it
  }
}

}  // namespace

StreamFacts examine(std::istream& input, Codec codec, const StreamOptions& options,
                    const PictureSink& watch) {
  StreamFacts facts;
  facts.codec = codec;
  Md5 md5;
  std::vector<std::string> profiles;
  std::vector<std::string> levels;
  decode(input, options, [&](const OutputPicture& output) {
    write_picture(output, [&](auto row) { md5.update(row); });
    ++facts.pictures;
    PictureFormat cropped = output.picture->format();
    cropped.width = output.crop.width;
    cropped.height = output.crop.height;
    add_once(facts.formats, cropped);
    add_once(profiles, output.sequence.profile);
    add_once(levels, output.sequence.level);
    if (watch) watch(output);
  });
  facts.output_md5 = to_hex(md5.finish());
  facts.profile = joined(profiles, ",");
  facts.level = joined(levels, ",");
  return facts;
}

Codec codec_of_file(const Path& path) { return detect_codec(InputFile(path).stream()); }

Variants variants_of_file(const Path& path) {
  const Codec codec = codec_of_file(path);
  InputFile input(path);
  ByteStreamReader units(input.stream());
  Variants variants;
  for (NalUnit nal; units.next(nal);) variants = variants | variants_named_in(nal, codec);
  return variants;
}

StreamFacts examine_file(const Path& path, const PictureSink& watch) {
  return examine(InputFile(path).stream(), codec_of_file(path), {}, watch);
}

std::string md5_of(std::string_view bytes) {
  Md5 md5;
  md5.update({reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()});
  return to_hex(md5.finish());
}

std::string md5_of_file(const Path& path) {
  InputFile file(path);
  Md5 md5;
  std::vector<uint8_t> buffer(size_t{1} << 16);
  for (auto bytes = file.read(buffer); !bytes.empty(); bytes = file.read(buffer)) md5.update(bytes);
  return to_hex(md5.finish());
}

}  // namespace bitexact
