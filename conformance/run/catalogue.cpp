#include "conformance/run/catalogue.h"

#include <set>

#include "conformance/run/description_file.h"
#include "conformance/run/shipped_descriptions.h"
#include "conformance/system/environment.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr const char* kExtension = ".toml";

std::vector<Path> user_folders() {
  std::vector<Path> folders;
  for (const std::string& folder : split_at(environment("BITEXACT_DECODERS"), ':'))
    if (!folder.empty()) folders.emplace_back(folder);
  Path config = environment("XDG_CONFIG_HOME");
  if (config.empty() && !environment("HOME").empty()) config = Path(environment("HOME")) / ".config";
  if (!config.empty()) folders.push_back(config / "bitexact/decoders");
  return folders;
}

// By name. An earlier folder outranks a later one.
std::map<std::string, Path> user_files() {
  std::map<std::string, Path> files;
  for (const Path& folder : user_folders()) {
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(folder, absent))
      if (entry.path().extension() == kExtension && !entry.path().filename().string().starts_with('.') &&
          !entry.is_other(absent))
        files.emplace(entry.path().stem(), entry.path());
  }
  return files;
}

std::vector<DecoderDescription> read_descriptions(const Path& file) {
  std::vector<DecoderDescription> descriptions =
      parse_descriptions(read_file(file, kMostDescriptionBytes), file);
  for (DecoderDescription& description : descriptions) {
    description.name = one_line(description.name);
    description.folder = absolute(file).parent_path();
  }
  return descriptions;
}

}  // namespace

Words described_names() {
  std::set<std::string> names;
  for (const ShippedDescription& shipped : kShippedDescriptions)
    if (!shipped.is_part()) names.emplace(shipped.name);
  for (const auto& [name, file] : user_files()) names.insert(name);
  return {names.begin(), names.end()};
}

std::vector<DecoderDescription> descriptions_of(const std::string& name) {
  if (lower_case(name).ends_with(kExtension)) return read_descriptions(name);
  if (const auto files = user_files(); files.contains(name)) return read_descriptions(files.at(name));
  for (const ShippedDescription& shipped : kShippedDescriptions) {
    if (name != shipped.name || shipped.is_part()) continue;
    std::vector<DecoderDescription> descriptions = parse_descriptions(shipped.text, name + kExtension);
    for (DecoderDescription& description : descriptions) description.text.clear();
    return descriptions;
  }
  usage_error("no decoder is named '{}': give a .toml file, or one of {}", name, joined(described_names()));
}

void warn_of_unknown_features(const DecoderDescription& description, std::span<const Vector> vectors) {
  std::set<std::string> unknown;
  for (const auto& [codec, support] : description.codecs)
    unknown.insert(support.missing_features.begin(), support.missing_features.end());
  const auto cross_out = [&](std::span<const Vector> known) {
    for (const Vector& vector : known)
      for (const std::string& feature : vector.entry ? vector.entry->features : Words())
        unknown.erase(feature);
  };
  cross_out(vectors);
  if (description.text.empty() || unknown.empty()) return;
  cross_out(shipped_if_present("."));
  for (const std::string& feature : unknown)
    print_message(fmt::format("{}: warning: missing_features has '{}', which is no feature of any vector",
                              description.name, feature));
}

}  // namespace bitexact
