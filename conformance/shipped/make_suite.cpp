// Makes one of the shipped suites of valid vectors anew.
#include "conformance/generate/tags.h"
#include "conformance/shipped/candidate.h"
#include "conformance/shipped/chooser.h"
#include "conformance/system/lists.h"
#include "conformance/system/tool.h"

namespace bitexact {
namespace {

// Six for each variant and each legal mix. The sign variants treat deep, lossless and 4:4:4 blocks apart.
std::vector<GeneratedVector> variant_vectors() {
  std::vector<GeneratedVector> vectors;
  uint64_t seed = 0;
  for (const Codec codec : {Codec::h264, Codec::hevc}) {
    const Jury jury(codec);
    const Words profiles = codec == Codec::h264
                               ? Words{"main", "high", "high", "high-10", "high-444", "high-444"}
                               : Words{"main", "main", "main", "main-10", "main-422-10", "main-444-12"};
    for (const Variants variants : Variants::all_for(codec)) {
      for (const std::string& profile : profiles) {
        GeneratedVector vector;
        do {
          vector = generate_vector({.codec = codec,
                                    .seed = ++seed,
                                    .profile = profile,
                                    .variants = variants,
                                    .pictures = Range{3, 5}});
        } while (!vector.entry.tags.empty() || jury.judge(vector) > Standing::confirmed);
        vectors.push_back(vector);
      }
    }
  }
  return vectors;
}

// A stream of several profiles goes with the narrowest one that holds them all.
std::string group_of(const SuiteEntry& entry) {
  if (contains<std::string>(entry.tags, tag::kSmall)) return tag::kSmall;
  const Codec codec = entry.facts.codec;
  if (find_profile(codec, entry.facts.profile) != nullptr) return entry.facts.profile;
  for (const ProfileTools& profile : profile_tools(codec))
    if (profile.has(tools_of(codec, entry.facts.profile))) return profile.name;
  return "mixed";
}

void make_suite(const std::string& name, const Path& folder) {
  const std::optional<Codec> codec = codec_named(name);
  if (!codec && name != "variants") usage_error("there is no suite '{}'", name);
  if (exists(folder)) usage_error("{} exists already", folder.string());
  std::vector<SuiteEntry> entries;
  for (GeneratedVector& vector : codec ? choose_vectors(*codec) : variant_vectors()) {
    SuiteEntry& entry = vector.entry;
    if (codec) entry.file = group_of(entry) + '/' + entry.file;
    make_folders((folder / entry.file).parent_path());
    write_file(folder / entry.file, vector.bytes);
    entries.push_back(entry);
  }
  std::ranges::sort(entries, {}, &SuiteEntry::file);
  add_to_suite(folder / kSuiteFile, entries);
}

}  // namespace
}  // namespace bitexact

int main(int argc, char** argv) {
  return bitexact::tool_main(argc == 3, "make_suite h264|hevc|variants NEW_FOLDER",
                             [&] { bitexact::make_suite(argv[1], argv[2]); });
}
