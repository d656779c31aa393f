#include "conformance/campaign/folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "conformance/system/text.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

// Where the file system has no locks, we go on without.
Descriptor locked_folder(const Path& path) {
  std::error_code error;
  create_directories(path, error);
  if (error) system_failure(path.string(), "make the folder", error.value());
  Descriptor folder(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!folder.is_open()) system_failure(path.string(), "open");
  if (flock(folder.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    usage_error("{}: another program is at work in this folder", path.string());
  return folder;
}

// What an OutputFile leaves when its program is killed.
bool is_leftover(const Path& file) {
  return file.filename().string().starts_with(".bitexact-") && file.extension() == ".part";
}

std::string read_finding(const Path& file, const SeedRecord& record) {
  std::string stream = read_file(file);
  if (md5_of(stream) != record.stream_md5)
    usage_error("{}: this is no longer the stream that the campaign found", file.string());
  return stream;
}

void check_finished(const Path& folder, const Campaign& shard) {
  if (shard.seeds.is_open()) return;
  const Shard& part = shard.settings.shard;
  for (int64_t seed = SeedRange::next(part, shard.seeds.first); seed <= shard.seeds.last; seed += part.count)
    if (!shard.records.contains(seed))
      usage_error("{}: shard {} lacks seed {}: run its campaign again to finish it", folder.string(),
                  part.text(), seed);
}

}  // namespace

CampaignFolder::CampaignFolder(Path path, const CampaignSettings& settings, SeedRange seeds)
    : path_(std::move(path)), lock_(locked_folder(path_)), campaign_{settings, seeds} {
  take_over();
  tidy();
}

void CampaignFolder::take_over() {
  const bool resumes = exists(path_ / kCampaignFile);
  if (resumes) {
    Campaign earlier = read_campaign(path_);
    if (const std::string difference = settings_difference(earlier.settings, campaign_.settings);
        !difference.empty())
      usage_error("{}: this campaign was made with other settings, so use another folder: its {}",
                  path_.string(), difference);
    campaign_.records = std::move(earlier.records);
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
    if (is_leftover(entry))
      remove(entry);
    else if (!resumes && !entry.path().filename().string().starts_with('.'))
      usage_error("{}: the folder is not empty, and holds no {}", path_.string(), kCampaignFile);
  }
}

void CampaignFolder::add(int64_t seed, const SeedRecord& record, std::string_view stream) {
  if (record.failed()) write_file(path_ / finding_name(campaign_.settings.codec, seed), stream);
  const std::string line = journal_line(seed, record);
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t count = write(journal_.get(), rest.data(), rest.size());
    if (count < 0) {
      const int number = errno;
      journal_.close();  // a line that is cut short must stay the last
      system_failure((path_ / kJournalFile).string(), "write", number);
    }
    rest.remove_prefix(count);
  }
  campaign_.records.emplace(seed, record);
}

SuiteEntry CampaignFolder::suite_entry(int64_t seed, const SeedRecord& record) const {
  const CampaignSettings& settings = campaign_.settings;
  SuiteEntry entry;
  entry.file = finding_name(settings.codec, seed);
  read_finding(path_ / entry.file, record);
  entry.stream_md5 = record.stream_md5;
  entry.facts = examine_file(path_ / entry.file);
  entry.features = record.tools;
  entry.purpose = fmt::format("Seed {} gave the verdict {} for {}: {}.", seed, verdict_name(*record.verdict),
                              settings.decoder, record.symptom);
  entry.command = fmt::format(
      "bitexact campaign --codec {0}{1}{2} {3} --tries {4} --seeds {5}..{5} -o .", codec_name(settings.codec),
      settings.profile.empty() ? "" : " --profile " + settings.profile,
      settings.wishes.empty() ? "" : " " + settings.wishes, settings.decoder_options, settings.tries, seed);
  return entry;
}

void CampaignFolder::write_summaries() {
  std::vector<SuiteEntry> entries;
  for (const auto& [seed, record] : campaign_.records) {
    if (!record.failed()) continue;
    if (!entries_.contains(seed)) entries_.emplace(seed, suite_entry(seed, record));
    entries.push_back(entries_.at(seed));
  }
  write_campaign_file(path_, campaign_);
  write_suite(path_ / kSuiteFile, entries);
}

void CampaignFolder::tidy() {
  write_summaries();
  const Path path = path_ / kJournalFile;
  OutputFile sorted(path);
  for (const auto& [seed, record] : campaign_.records) sorted.write(journal_line(seed, record));
  sorted.commit();
  journal_ = Descriptor(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (!journal_.is_open()) system_failure(path.string(), "write");
}

Campaign merge_campaigns(const std::vector<Path>& shards, const Path& output) {
  std::vector<Campaign> parts;
  std::vector<std::pair<std::string, Shard>> numbers;
  numbers.reserve(shards.size());
  for (const Path& folder : shards)
    numbers.emplace_back(folder, parts.emplace_back(read_campaign(folder)).settings.shard);
  check_whole(numbers);
  for (size_t i = 0; i < parts.size(); ++i) {
    check_finished(shards[i], parts[i]);
    parts[i].settings.shard = {};
    std::string difference = settings_difference(parts[i].settings, parts[0].settings);
    if (parts[i].seeds != parts[0].seeds)
      difference = fmt::format("seeds are {}, not {}", parts[i].seeds.text(), parts[0].seeds.text());
    if (!difference.empty())
      usage_error("{} is not of one campaign with {}: its {}", shards[i].string(), shards[0].string(),
                  difference);
  }
  CampaignFolder whole(output, parts[0].settings, parts[0].seeds);
  for (size_t i = 0; i < parts.size(); ++i) {
    for (const auto& [seed, record] : parts[i].records) {
      if (whole.campaign().records.contains(seed)) continue;  // from an earlier merge
      const Path finding = shards[i] / finding_name(parts[i].settings.codec, seed);
      whole.add(seed, record, record.failed() ? read_finding(finding, record) : "");
    }
  }
  whole.tidy();
  return whole.campaign();
}

}  // namespace bitexact
