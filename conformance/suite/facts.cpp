#include "conformance/suite/facts.h"

#include "codec/picture/hash.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {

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
    add_once(facts.formats, cropped_to(output.picture->format(), output.crop));
    add_once(profiles, output.sequence.profile);
    add_once(levels, output.sequence.level);
    if (watch) watch(output);
  });
  facts.output_md5 = to_hex(md5.finish());
  facts.profile = joined(profiles, ",");
  facts.level = joined(levels, ",");
  return facts;
}

Codec codec_of_file(const Path& path) { return detect_codec(StreamFile(path).stream()); }

StreamFacts examine_file(const StoredStream& stream, const PictureSink& watch) {
  return examine(StreamFile(stream.path).stream(), codec_of_file(stream.path), {.limits = stream.limits},
                 watch);
}

OpenOutput open_output_of(const StoredStream& stream, Codec codec) {
  Diagnostics diagnostics;
  diagnostics.limits = stream.limits;
  diagnostics.check_picture_hashes = false;
  try {
    StreamFile file(stream.path);
    ByteStreamReader source(file.stream(), stream.limits);
    standard_of(codec).decode(
        source, diagnostics, [](const OutputPicture&) {}, best_target(), 1);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
  }
  return diagnostics.open_output;
}

}  // namespace bitexact
