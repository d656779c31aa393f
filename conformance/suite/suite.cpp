#include "conformance/suite/suite.h"

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "conformance/generate/tags.h"
#include "conformance/suite/json_file.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr JsonFormat kSuiteFormat{"bitexact-suite", 1};
constexpr int kMostInt = std::numeric_limits<int>::max();

PictureFormat read_format(const JsonValue& value) {
  PictureFormat format;
  format.width = static_cast<int>(value["width"].integer(1, kMostInt));
  format.height = static_cast<int>(value["height"].integer(1, kMostInt));
  format.bit_depth_luma = static_cast<int>(value["bit_depth_luma"].integer(8, 16));
  format.bit_depth_chroma = static_cast<int>(value["bit_depth_chroma"].integer(8, 16));
  const JsonValue chroma = value["chroma"];
  for (format.chroma_format_idc = 0; format.chroma_format_idc <= 3; ++format.chroma_format_idc)
    if (chroma.text() == format.chroma_name()) return format;
  chroma.reject("is not 4:0:0, 4:2:0, 4:2:2 or 4:4:4");
}

Damage read_damage(const JsonValue& value) {
  const auto kind = static_cast<ErrorKind>(value["exit_code"].integer(1, 3));
  if (kind == ErrorKind::usage) value["exit_code"].reject("is neither 1 nor 3");
  return {kind, value["error"].text()};
}

void read_output_facts(const JsonValue& value, StreamFacts& facts) {
  facts.output_md5 = value["output_md5"].md5();
  facts.pictures = value["pictures"].integer(0, kMostInt);
  for (const JsonValue& format : value["formats"].items()) facts.formats.push_back(read_format(format));
  facts.profile = value.optional_text("profile");
  facts.level = value.optional_text("level");
}

SuiteEntry read_entry(const JsonValue& value) {
  SuiteEntry entry;
  entry.file = value["file"].path_inside("the suite's folder");
  entry.stream_md5 = value["stream_md5"].md5();
  entry.facts.codec = value["codec"].codec();
  if (value.has("damaged"))
    entry.damage = read_damage(value["damaged"]);
  else
    read_output_facts(value, entry.facts);
  entry.features = value.optional_texts("features");
  entry.tags = value.optional_texts("tags");
  entry.edition = value.edition("edition");
  entry.withdrawn = value.optional_text("withdrawn");
  if (!entry.withdrawn.empty()) add_once<std::string>(entry.tags, tag::kWithdrawn);
  for (const JsonValue& name : value.optional_items("variants"))
    entry.variants = entry.variants | name.parsed<Variants>();
  entry.purpose = value.optional_text("purpose");
  entry.command = value.optional_text("command");
  for (const JsonValue& item : value.optional_items("confirmed_by"))
    entry.confirmed_by.push_back({item["decoder"].text(), item["version"].text()});
  return entry;
}

std::vector<SuiteEntry> read_entries(const Json& document, const Path& suite_file) {
  std::vector<SuiteEntry> entries;
  std::set<std::string> files;
  for (const JsonValue& value : JsonValue(document, suite_file)["vectors"].items()) {
    entries.push_back(read_entry(value));
    if (!files.insert(entries.back().file).second) value["file"].reject("stands twice");
  }
  return entries;
}

Json unconfirmed_json(const SuiteEntry& entry) {
  const StreamFacts& facts = entry.facts;
  Json formats = Json::array();
  for (const PictureFormat& format : facts.formats)
    formats.push_back({{"width", format.width},
                       {"height", format.height},
                       {"chroma", format.chroma_name()},
                       {"bit_depth_luma", format.bit_depth_luma},
                       {"bit_depth_chroma", format.bit_depth_chroma}});
  Json json;
  json["file"] = entry.file;
  json["purpose"] = entry.purpose;
  json["codec"] = codec_name(facts.codec);
  if (entry.edition > 1) json["edition"] = entry.edition;
  if (!entry.withdrawn.empty()) json["withdrawn"] = entry.withdrawn;
  if (!entry.variants.standard()) json["variants"] = split_at_commas(entry.variants.names());
  if (entry.damage) {
    json["damaged"] = {{"error", entry.damage->error}, {"exit_code", static_cast<int>(entry.damage->kind)}};
    json["stream_md5"] = entry.stream_md5;
    json["command"] = entry.command;
    return json;
  }
  json["profile"] = facts.profile;
  json["level"] = facts.level;
  json["formats"] = formats;
  json["pictures"] = facts.pictures;
  json["features"] = entry.features;
  if (!entry.tags.empty()) json["tags"] = entry.tags;
  json["stream_md5"] = entry.stream_md5;
  json["output_md5"] = facts.output_md5;
  json["command"] = entry.command;
  json["confirmed_by"] = Json::array();
  return json;
}

Json confirmation_json(const Confirmation& by, const SuiteEntry& entry) {
  Json json{{"decoder", by.decoder}, {"version", by.version}};
  if (!entry.variants.standard()) json["stream"] = "standard twin";
  return json;
}

}  // namespace

std::vector<SuiteEntry> read_suite(const Path& suite_file) {
  return suite_entries(read_json(suite_file), suite_file);
}

std::vector<SuiteEntry> suite_entries(const Json& document, const Path& suite_file) {
  check_format(document, suite_file, kSuiteFormat);
  return read_entries(document, suite_file);
}

void write_suite(const Path& suite_file, const std::vector<SuiteEntry>& entries) {
  Json document = new_document(kSuiteFormat);
  document["vectors"] = Json::array();
  for (const SuiteEntry& entry : entries) document["vectors"].push_back(unconfirmed_json(entry));
  write_document(suite_file, document);
}

void add_to_suite(const Path& suite_file, const std::vector<SuiteEntry>& entries) {
  const Descriptor lock = lock_folder(absolute(suite_file).parent_path(), IfLocked::wait);
  Json document = new_document(kSuiteFormat);
  document["vectors"] = Json::array();
  if (exists(suite_file)) document = read_document(suite_file, kSuiteFormat);
  const std::vector<SuiteEntry> earlier = read_entries(document, suite_file);
  std::map<std::string, size_t> index_of;
  for (const SuiteEntry& entry : earlier) index_of.emplace(entry.file, index_of.size());

  Json& vectors = document["vectors"];
  for (const SuiteEntry& entry : entries) {
    const size_t index = index_of.emplace(entry.file, vectors.size()).first->second;
    if (index == vectors.size()) vectors.push_back(unconfirmed_json(entry));
    const auto known = index < earlier.size() ? earlier[index].confirmed_by : std::vector<Confirmation>();
    for (const Confirmation& by : entry.confirmed_by)
      if (!contains(known, by)) vectors[index]["confirmed_by"].push_back(confirmation_json(by, entry));
  }
  write_document(suite_file, document);
}

}  // namespace bitexact
