#include "conformance/suite/fluster.h"

#include <nlohmann/json.hpp>

#include "codec/picture/pixel_format.h"
#include "conformance/container/stream_file.h"
#include "conformance/generate/tags.h"
#include "conformance/system/environment.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

const char* fluster_name(Codec codec) { return codec == Codec::h264 ? "H.264" : "H.265"; }

// Fluster takes "resources" in the current folder. Its checkout has that beside test_suites/h264/.
Path find_streams(const Path& suite_file, const std::string& name, const Path& resources) {
  const Path home = absolute(suite_file).parent_path();
  std::vector<Path> roots{home / "resources", home / "../resources", home / "../../resources", "resources",
                          home};
  if (const Path user = environment("HOME"); !user.empty())
    roots.push_back(user / ".local/share/fluster/resources");
  if (!resources.empty()) roots = {resources};
  std::error_code absent;
  for (const Path& root : roots)
    if (is_directory(root / name, absent)) return root / name;
  usage_error("{}: there is no folder {}: run 'fluster download', or give its folder with --resources",
              suite_file.string(), ((resources.empty() ? "resources" : resources) / name).string());
}

Claims read_claims(const JsonValue& value, const Path& suite_file, const Path& stream) {
  const std::string place = suite_file.string();
  Claims claims{{{Claim::Of::output, value["result"].md5(), place}}, {}};
  // Otherwise the source is an archive, and the checksum is that archive's.
  const bool source_is_stream = Path(value.optional_text("source")).filename() == stream.filename();
  const std::string checksum = lower_case(value.optional_text("source_checksum"));
  if (source_is_stream && !md5s_in(checksum).empty())
    claims.list.push_back({Claim::Of::stream, checksum, place});
  return claims;
}

// Fluster makes a folder and a Python attribute of it.
std::string flat_name(const Vector& vector) { return replaced(vector.name, "/", "_"); }

}  // namespace

bool is_fluster_suite(const Json& document) {
  return document.contains("test_vectors") && !document.contains("format");
}

std::vector<Vector> fluster_vectors(const Json& document, const Path& suite_file, const Path& resources) {
  const JsonValue suite(document, suite_file);
  const std::string codec = suite["codec"].text();
  if (!contains<std::string>({"h.264", "h.265"}, lower_case(codec)))
    suite["codec"].reject("is neither H.264 nor H.265");
  const std::string name = suite["name"].path_inside("the resources");
  const Path streams = find_streams(suite_file, name, resources);
  std::vector<Vector> vectors;
  std::set<Path> names;
  for (const JsonValue& value : suite["test_vectors"].items()) {
    const Path own = value["name"].path_inside("the resources");
    if (!names.insert(own).second) value["name"].reject("stands twice");
    const Path stream = streams / own / value["input_file"].path_inside("the resources");
    vectors.push_back({name / own, stream, {}, read_claims(value, suite_file, stream)});
  }
  return vectors;
}

// Fluster has FFmpeg convert its pictures to the format that a vector names.
FlusterFormat fluster_format(const Vector& vector, const StreamFacts& facts) {
  const auto refused = [](std::string objection) { return FlusterFormat{.objection = std::move(objection)}; };
  const std::vector<Appearance> all = appearances_of(vector.stream());
  if (facts.formats.size() != 1 || all.empty()) return refused("a change of size or format");
  const std::optional<PixelFormat> format = pixel_format_of(facts.formats.front());
  if (!format) return refused(describe_samples(facts.formats.front()));
  const auto [chroma, depth] = *format;
  const bool gbr = all[0].gbr && chroma == 3;
  for (const Appearance& one : all) {
    if (one.crop.x > 0) return refused("a crop on the left");
    if (one.full_range != all[0].full_range) return refused("a change of range");
    if (one.full_range && depth == 8 && chroma > 0 && !gbr) return refused("full range at 8 bits");
    if (one.gbr && !gbr) return refused("G, B and R in another format than 4:4:4");
  }
  if (has_several_matrices(vector.stream())) return refused("a change of colour matrix");
  if (vector.has_tag(tag::kIgnoredData))
    return refused("data to ignore, for which FFmpeg may not guess the format");
  // JM and FFmpeg pad it to 4:2:0.
  if (chroma == 0 && facts.codec == Codec::h264) return refused("monochrome H.264");
  const std::string name = gbr ? replaced(format->name(), "yuv444", "gbr") : format->name();
  if (chroma > 0 && !gbr && contains({8, 10, 12}, depth)) return {name};
  if (contains<std::string>({"gbrp", "gbrp10le", "gbrp12le", "gbrp14le", "gray", "gray10le", "gray12le",
                             "gray16le", "yuv444p14le", "yuv444p16le"},
                            name))
    return {name, true};
  return refused(describe_samples(facts.formats.front()));
}

Path write_fluster_suite(const Path& folder, const std::string& name,
                         const std::vector<ExportedVector>& vectors) {
  Json list = Json::array();
  std::set<std::string> names;
  for (const ExportedVector& exported : vectors)
    if (!names.insert(flat_name(exported.vector)).second)
      usage_error("two vectors would be named {}", flat_name(exported.vector));
  for (const auto& [vector, facts, format] : vectors) {
    const std::string file = one_line(vector.path.stem().string()) + codec_extension(facts.codec);
    const Path stream = folder / "resources" / name / flat_name(vector) / file;
    make_folders(stream.parent_path());
    write_byte_stream(vector.stream().path, stream);
    list.push_back({{"name", flat_name(vector)},
                    {"source", file},
                    {"source_checksum", md5_of_file(stream)},
                    {"input_file", file},
                    {"output_format", format},
                    {"result", facts.output_md5}});
  }
  Path suite_file = folder / "test_suites" / (name + ".json");
  make_folders(suite_file.parent_path());
  write_document(suite_file, {{"name", name},
                              {"codec", fluster_name(vectors.at(0).facts.codec)},
                              {"description", "Exported by bitexact"},
                              {"test_vectors", list}});
  return suite_file;
}

}  // namespace bitexact
