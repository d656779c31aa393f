#include "conformance/run/reference.h"

#include "codec/picture/hash.h"
#include "conformance/container/stream_file.h"
#include "conformance/run/conversion.h"
#include "conformance/suite/headers.h"
#include "conformance/system/lists.h"

namespace bitexact {
namespace {

// Those of the reference decoders' layouts that can make a difference to this stream.
std::vector<OutputLayout> published_layouts(const StreamFacts& facts) {
  std::vector<OutputLayout> layouts{{.pads_monochrome = true},
                                    {.two_bytes = OutputLayout::TwoBytes::if_this_plane_is_deep},
                                    {.gbr_as_rgb = true}};
  std::erase_if(layouts, [&](const OutputLayout& layout) {
    return std::ranges::none_of(facts.formats, [&](const PictureFormat& format) {
      return departs(layout, {format, format.area(), format.chroma_format_idc == 3});
    });
  });
  return layouts;
}

StreamFacts decoded_facts(const StoredStream& stream, const PictureSink& watch = {}) {
  StreamFacts facts = examine_file(stream, watch);
  if (facts.pictures == 0) usage_error("the stream puts out no picture, so there is nothing to compare");
  return facts;
}

// Our decoder must give one of the MD5s for the whole output, or all of them, picture by picture.
StreamFacts confirmed_facts(const StoredStream& stream, const Published& published) {
  std::vector<std::string> of_pictures;
  StreamFacts facts = decoded_facts(stream, [&](const OutputPicture& picture) {
    Md5 md5;
    write_picture(picture, [&](auto row) { md5.update(row); });
    of_pictures.push_back(to_hex(md5.finish()));
  });
  if (of_pictures == published.md5s || contains(published.md5s, facts.output_md5)) return facts;
  for (const OutputLayout& layout : published_layouts(facts))
    if (contains(published.md5s, md5_in_layout(stream, layout))) return facts;
  usage_error("{}, and our own decoder's output has another MD5", published.doubt);
}

// Decoding would take longer than the decoder under test does, and ours may lack a tool that the stream
// needs.
StreamFacts quick_facts(const StoredStream& stream) {
  StreamFacts facts = facts_of_headers(stream);
  if (facts.formats.size() == 1 && facts.profile.find(',') == std::string::npos) return facts;
  try {
    return examine_file(stream);  // only decoding tells which parameter sets are used
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
    return facts;
  }
}

}  // namespace

void check_integrity(const Vector& vector) {
  if (!vector.entry) return;
  const std::string md5 = md5_of_file(vector.path);
  if (md5 != vector.entry->stream_md5)
    usage_error("{} is not the file that its suite lists: its MD5 is {}, expected {}", vector.path.string(),
                md5, vector.entry->stream_md5);
}

StreamFacts expected_facts(const Vector& vector) {
  if (vector.entry) return vector.entry->facts;
  const Published published = published_output(vector.claims, vector.path);
  if (published.md5s.empty()) return decoded_facts(vector.stream());
  if (!published.doubt.empty()) return confirmed_facts(vector.stream(), published);
  StreamFacts facts = quick_facts(vector.stream());
  facts.output_md5 = published.md5s.front();
  return facts;
}

std::string md5_in_layout(const StoredStream& stream, const OutputLayout& layout) {
  Md5 md5;
  decode(StreamFile(stream.path).stream(), {.limits = stream.limits}, [&](const OutputPicture& picture) {
    lay_out(picture, layout, [&](auto bytes) { md5.update(bytes); });
  });
  return to_hex(md5.finish());
}

bool is_ours(const std::string& md5, const StoredStream& stream, const StreamFacts& ours) {
  return md5 == ours.output_md5 ||
         std::ranges::any_of(published_layouts(ours), [&](const OutputLayout& layout) {
           return md5_in_layout(stream, layout) == md5;
         });
}

}  // namespace bitexact
