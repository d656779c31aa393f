#include "conformance/run/catalogue.h"

#include <set>

#include "conformance/run/description_file.h"
#include "conformance/system/environment.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr const char* kExtension = ".toml";

struct Shipped {
  const char* name;
  const char* text;
};

constexpr Shipped kShipped[] = {
#include "shipped_decoders.inc"  // the files of decoders/
};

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
      if (entry.path().extension() == kExtension && !entry.path().filename().string().starts_with('.'))
        files.emplace(entry.path().stem(), entry.path());
  }
  return files;
}

std::vector<DecoderDescription> read_descriptions(const Path& file) {
  std::vector<DecoderDescription> descriptions = parse_descriptions(read_file(file), file);
  for (DecoderDescription& description : descriptions) {
    description.name = one_line(description.name);
    description.folder = absolute(file).parent_path();
  }
  return descriptions;
}

}  // namespace

Words described_names() {
  std::set<std::string> names;
  for (const Shipped& shipped : kShipped) names.insert(shipped.name);
  for (const auto& [name, file] : user_files()) names.insert(name);
  return {names.begin(), names.end()};
}

std::vector<DecoderDescription> descriptions_of(const std::string& name) {
  if (lower_case(name).ends_with(kExtension)) return read_descriptions(name);
  if (const auto files = user_files(); files.contains(name)) return read_descriptions(files.at(name));
  for (const Shipped& shipped : kShipped)
    if (name == shipped.name) return parse_descriptions(shipped.text, name + kExtension);
  usage_error("no decoder is named '{}': give a .toml file, or one of {}", name, joined(described_names()));
}

}  // namespace bitexact
