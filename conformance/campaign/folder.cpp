#include "conformance/campaign/folder.h"

#include <fcntl.h>

#include "conformance/system/text.h"

namespace bitexact {

std::string read_finding(const Path& file, const SeedRecord& record) {
  std::string stream = read_file(file);
  if (md5_of(stream) != record.stream_md5)
    usage_error("{}: this is no longer the stream that the campaign found", file.string());
  return stream;
}

CampaignFolder::CampaignFolder(Path path, const CampaignSettings& settings, SeedRange seeds)
    : path_(std::move(path)), campaign_{settings, seeds} {
  make_folders(path_);
  lock_ = lock_folder(path_, IfLocked::refuse);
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
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    if (is_unfinished_output(entry))
      remove(entry);
    else if (!resumes && !entry.path().filename().string().starts_with('.'))
      usage_error("{}: the folder is not empty, and holds no {}", path_.string(), kCampaignFile);
  }
}

void CampaignFolder::add(int64_t seed, const SeedRecord& record, std::string_view stream) {
  if (record.failed()) write_file(path_ / finding_name(campaign_.settings.codec, seed), stream);
  const std::string line = journal_line(seed, record);
  if (const int error = journal_.write(std::as_bytes(std::span(line)))) {
    journal_.close();  // a line that is cut short must stay the last
    system_failure((path_ / kJournalFile).string(), "write", error);
  }
  campaign_.records.emplace(seed, record);

  // Their cost grows with the campaign, so they get a twentieth of the time at most.
  summaries_lag_ = summaries_lag_ || record.failed();
  if (summaries_lag_ && std::chrono::steady_clock::now() >= next_summaries_) write_summaries();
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
      "bitexact campaign --codec {0}{1}{2} {3} --tries {4} --edition {6} --seeds {5}..{5} -o .",
      codec_name(settings.codec), settings.profile.empty() ? "" : " --profile " + settings.profile,
      settings.wishes.empty() ? "" : " " + settings.wishes, settings.decoder_options, settings.tries, seed,
      settings.edition);
  return entry;
}

void CampaignFolder::write_summaries() {
  const auto start = std::chrono::steady_clock::now();
  std::vector<SuiteEntry> entries;
  for (const auto& [seed, record] : campaign_.records) {
    if (!record.failed()) continue;
    if (!entries_.contains(seed)) entries_.emplace(seed, suite_entry(seed, record));
    entries.push_back(entries_.at(seed));
  }
  write_campaign_file(path_, campaign_);
  write_suite(path_ / kSuiteFile, entries);
  summaries_lag_ = false;
  if (!entries.empty()) next_summaries_ = start + 20 * (std::chrono::steady_clock::now() - start);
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

}  // namespace bitexact
