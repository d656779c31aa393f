#include "conformance/suite/generated.h"

#include <map>
#include <sstream>

#include "conformance/generate/options.h"
#include "conformance/generate/tags.h"
#include "conformance/system/lists.h"
#include "conformance/system/parallel.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

using Listed = std::map<std::string, SuiteEntry>;  // by file

// "seed_0017.265", "main-10_0017.265" or "sig-position+same-sign_main-10_0017.265"
std::string file_name(const GenerateRequest& request) {
  std::vector<std::string> parts;
  if (!request.variants.standard()) parts.push_back(joined(split_at_commas(request.variants.names()), "+"));
  if (request.edition > 1) parts.push_back(fmt::format("e{}", request.edition));
  if (!request.directed.empty()) parts.push_back(request.directed);
  if (!request.profile.empty()) parts.push_back(request.profile);
  // Other wishes give other bytes, which need another name.
  if (const std::string wishes = spelled_wishes(request); !wishes.empty())
    parts.push_back(md5_of(wishes).substr(0, 6));
  return fmt::format("{}_{:04}{}", parts.empty() ? "seed" : joined(parts, "_"), request.seed,
                     codec_extension(request.codec));
}

std::string command_for(const GenerateRequest& request) {
  std::string command =
      fmt::format("bitexact generate --codec {} --seed {}", codec_name(request.codec), request.seed);
  if (request.edition > 1) command += fmt::format(" --edition {}", request.edition);
  if (!request.profile.empty()) command += " --profile " + request.profile;
  if (!request.variants.standard()) command += " --variant " + request.variants.names();
  if (!request.directed.empty()) command += " --directed " + request.directed;
  return command + spelled_wishes(request) + " -o .";
}

Listed listed_in(const Path& folder) {
  Listed listed;
  if (exists(folder / kSuiteFile))
    for (const SuiteEntry& entry : read_suite(folder / kSuiteFile)) listed.emplace(entry.file, entry);
  return listed;
}

void store(const GeneratedVector& vector, const Path& folder, const Listed& listed) {
  const SuiteEntry& entry = vector.entry;
  const Path path = folder / entry.file;
  const auto earlier = listed.find(entry.file);
  if (earlier != listed.end() && (earlier->second.stream_md5 != entry.stream_md5 ||
                                  earlier->second.facts.output_md5 != entry.facts.output_md5))
    usage_error("{}: the suite lists other checksums for this name: remove its entry, or use another folder",
                path.string());
  if (!exists(path))
    write_file(path, vector.bytes);
  else if (md5_of_file(path) != entry.stream_md5)
    usage_error("{}: another file has this name: remove it, or use another folder", path.string());
}

}  // namespace

GeneratedVector generate_vector(const GenerateRequest& request) {
  SuiteEntry entry;
  entry.file = file_name(request);
  entry.command = command_for(request);
  entry.variants = request.variants;
  entry.edition = request.edition;
  try {
    GeneratedStream stream = generate(request);
    std::istringstream input(stream.bytes);
    StreamOptions options;
    options.strict = true;
    entry.facts = examine(input, request.codec, options);
    entry.stream_md5 = md5_of(stream.bytes);
    entry.features = stream.features;
    entry.purpose = stream.purpose;
    entry.tags = stream.tags;
    for (const PictureFormat& format : entry.facts.formats)
      if (std::min(format.width, format.height) < tag::kLeastSide)
        add_once<std::string>(entry.tags, tag::kSmall);
    return {std::move(stream.bytes), entry};
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", entry.file, error.what()));
  }
}

std::vector<SuiteEntry> generate_streams(const GenerateRequest& first, size_t count, const Path& folder,
                                         int jobs) {
  if (count > 0 && first.seed + (count - 1) < first.seed) usage_error("the last seed would be past 2^64 - 1");
  check_request(first);
  make_folders(folder);
  const Listed listed = listed_in(folder);

  std::vector<SuiteEntry> entries;
  const auto make = [&](size_t i) {
    GenerateRequest request = first;
    request.seed += i;
    return generate_vector(request);
  };
  map_in_order(count, jobs, make, [&](size_t, const GeneratedVector& vector) {
    store(vector, folder, listed);
    entries.push_back(vector.entry);
  });
  return entries;
}

}  // namespace bitexact
