#include "conformance/suite/facts.h"

#include "codec/picture/hash.h"
#include "conformance/container/stream_file.h"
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

Codec codec_of_file(const Path& path) { return detect_codec(StreamFile(path).stream()); }

StreamFacts examine_file(const Path& path, const PictureSink& watch) {
  return examine(StreamFile(path).stream(), codec_of_file(path), {}, watch);
}

}  // namespace bitexact
