#include "conformance/campaign/files.h"

#include <limits>
#include <nlohmann/json.hpp>

#include "conformance/campaign/groups.h"
#include "conformance/reduce/failure.h"
#include "conformance/suite/json_file.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr JsonFormat kCampaignFormat{"bitexact-campaign", 1};

Json settings_json(const CampaignSettings& s) {
  return {{"codec", codec_name(s.codec)},
          {"profile", s.profile},
          {"generator_options", s.wishes},
          {"generator", s.generator},
          {"decoder_options", s.decoder_options},
          {"decoder", s.decoder},
          {"decoder_description", s.description},
          {"tries", s.tries},
          {"shard", s.shard.text()},
          {"edition", s.edition},
          {"program_md5", s.program}};
}

CampaignSettings read_settings(const JsonValue& s) {
  return {s["codec"].codec(),
          s["profile"].text(),
          s.optional_text("generator_options"),
          s["generator"].text(),
          s["decoder"].text(),
          s["decoder_options"].text(),
          s.optional_text("decoder_description"),
          static_cast<int>(s["tries"].integer(0, std::numeric_limits<int>::max())),
          s["shard"].parsed<Shard>(),
          s.edition("edition"),
          s.optional_text("program_md5")};
}

SeedRecord read_record(const JsonValue& line) {
  SeedRecord record;
  if (const std::string name = line["verdict"].text(); name != seed_verdict_name({})) {
    record.verdict = verdict_named(name);
    if (!record.verdict) line["verdict"].reject("is not a verdict");
  }
  record.detail = line.optional_text("detail");
  if (!record.failed()) return record;
  record.symptom = line["symptom"].text();
  record.tools = line["tools"].texts();
  record.reduced = line["stream"].text() == "reduced";
  record.stream_md5 = line["stream_md5"].text();
  record.output_md5 = line["output_md5"].text();
  record.log = line.optional_texts("log");
  return record;
}

SeedRecords read_journal(const Path& path) {
  SeedRecords records;
  if (!exists(path)) return records;
  constexpr size_t kLongestLine = 1 << 20;
  refuse_special_file(path);
  InputFile file(path);
  std::vector<char> text(kLongestLine);
  for (int64_t number = 1; !file.stream().getline(text.data(), kLongestLine).eof(); ++number) {
    const std::string place = fmt::format("{}, line {}", path.string(), number);
    if (file.stream().fail()) usage_error("{}: it is past the limit of {} bytes", place, kLongestLine);
    const std::string_view words(text.data(), file.stream().gcount() - 1);
    if (!Json::accept(words) || !trimmed(words).starts_with('{'))
      usage_error("{}: this is not a JSON object", place);
    const Json json = parse_json(words, place);
    const JsonValue line(json, place);
    if (!records.emplace(line["seed"].integer(0, SeedRange::kMost), read_record(line)).second)
      line["seed"].reject("stands on an earlier line too");
  }
  return records;
}

Json faults_json(const Campaign& campaign, const std::vector<Group>& groups) {
  Json list = Json::array();
  for (const Group& group : groups) {
    Json findings = Json::array();
    for (const int64_t seed : group.seeds) {
      const std::string file = finding_name(campaign.settings.codec, seed);
      const SeedRecord& record = campaign.records.at(seed);
      findings.push_back({{"seed", seed},
                          {"file", file},
                          {"detail", record.detail},
                          {"output_md5", record.output_md5},
                          {"command", repeat_command(file, campaign.settings.decoder_options)}});
    }
    list.push_back({{"verdict", verdict_name(*group.verdict)},
                    {"symptom", group.symptom},
                    {"tools", group.tools},
                    {"findings", findings}});
  }
  return list;
}

Json reasons_json(const std::vector<Group>& groups) {
  Json list = Json::array();
  for (const Group& group : groups)
    list.push_back({{"reason", group.symptom}, {"seeds", group.seeds.size()}});
  return list;
}

}  // namespace

std::optional<int> edition_of_campaign(const Path& folder) {
  if (std::error_code absent; !exists(folder / kCampaignFile, absent)) return {};
  refuse_special_file(folder / kCampaignFile);
  const Json document = read_document(folder / kCampaignFile, kCampaignFormat);
  return JsonValue(document, folder / kCampaignFile)["settings"].edition("edition");
}

Campaign read_campaign(const Path& folder) {
  const Json document = read_document(folder / kCampaignFile, kCampaignFormat);
  const JsonValue root(document, folder / kCampaignFile);
  return {read_settings(root["settings"]), root["seeds"].parsed<SeedRange>(),
          read_journal(folder / kJournalFile)};
}

void write_campaign_file(const Path& folder, const Campaign& campaign) {
  const Groups groups = groups_of(campaign.records);
  Json document = new_document(kCampaignFormat);
  document["settings"] = settings_json(campaign.settings);
  document["seeds"] = campaign.seeds.text();
  document["passed"] = std::ranges::count_if(
      campaign.records, [](const auto& entry) { return entry.second.verdict == Verdict::pass; });
  document["faults"] = faults_json(campaign, groups.faults);
  document["unsupported"] = reasons_json(groups.unsupported);
  document["not_checked"] = reasons_json(groups.not_checked);
  write_document(folder / kCampaignFile, document);
}

std::string journal_line(int64_t seed, const SeedRecord& record) {
  Json line{{"seed", seed}, {"verdict", seed_verdict_name(record.verdict)}};
  if (!record.detail.empty()) line["detail"] = record.detail;
  if (record.failed()) {
    line["symptom"] = record.symptom;
    line["tools"] = record.tools;
    line["stream"] = record.reduced ? "reduced" : "generated";
    line["stream_md5"] = record.stream_md5;
    line["output_md5"] = record.output_md5;
    if (!record.log.empty()) line["log"] = record.log;
  }
  return line.dump() + '\n';
}

std::string settings_difference(const CampaignSettings& a, const CampaignSettings& b) {
  const Json ours = settings_json(a);
  Json theirs = settings_json(b);
  // The first release kept no checksum of the program, and did keep that of a shipped description.
  if (a.program.empty() || b.program.empty()) {
    theirs["program_md5"] = a.program;
    if (a.description.empty() || b.description.empty()) theirs["decoder_description"] = a.description;
  }
  for (const auto& item : ours.items())
    if (item.value() != theirs[item.key()])
      return fmt::format("{} is {}, not {}", item.key(), item.value().dump(), theirs[item.key()].dump());
  return {};
}

}  // namespace bitexact
