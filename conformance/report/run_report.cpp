#include "conformance/report/run_report.h"

#include "conformance/system/text.h"

namespace bitexact {
namespace {

ReportedVector reported(const Vector& vector) {
  if (!vector.entry) return {vector.name, {}, {}};
  const SuiteEntry& entry = *vector.entry;
  ReportedVector described{vector.name, codec_name(entry.facts.codec), {}};
  std::set<std::string> seen;
  const auto add = [&](const std::string& feature) {
    if (seen.insert(one_line(feature)).second) described.features.push_back(one_line(feature));
  };
  if (vector.is_damaged()) {
    add("damaged");
    return described;
  }
  for (const std::string& feature : entry.features) add(feature);
  if (!entry.variants.standard())
    for (const std::string& variant : split_at_commas(entry.variants.names())) add("variant " + variant);
  for (const std::string& profile : split_at_commas(entry.facts.profile))
    if (!profile.empty()) add("profile " + profile);
  for (const PictureFormat& format : entry.facts.formats) {
    add(format.chroma_name());
    for (int cIdx = 0; cIdx < format.planes(); ++cIdx) add(fmt::format("{}-bit", format.bit_depth(cIdx)));
  }
  return described;
}

// Reading every loose stream would cost each shard the time of the whole run, so its size stands for it.
std::string identity(const Vector& vector) {
  std::error_code ignored;
  return fmt::format("{}\n{}\n", vector.name,
                     vector.entry ? vector.entry->stream_md5 + vector.entry->facts.output_md5
                                  : std::to_string(file_size(vector.path, ignored)));
}

// Without the program's folder, which may differ from one machine to the next.
std::string identity(const Decoder& decoder) {
  Words words{decoder.name(), decoder.version, decoder.description.variants.names()};
  for (const auto& [codec, support] : decoder.description.codecs) {
    words.push_back(Path(support.command.front()).filename());
    words.insert(words.end(), support.command.begin() + 1, support.command.end());
  }
  return joined(words, "\n") + '\n';
}

}  // namespace

RunReport RunReport::plan(const std::vector<Vector>& found, const std::vector<Vector>& selected,
                          const Selection& selection, const std::vector<Decoder>& decoders, Shard shard) {
  RunReport report;
  report.shard = shard;
  report.vectors_in_run = std::ssize(selected);
  report.globs = selection.globs;
  report.narrowed = selection.narrows();
  std::string vectors;
  std::set<std::string> names;
  for (size_t i = 0; i < selected.size(); ++i) {
    vectors += identity(selected[i]);
    names.insert(selected[i].name);
    report.edition = std::max(report.edition, selected[i].edition);
    if (shard.takes(i)) report.vectors.push_back(reported(selected[i]));
  }
  report.vectors_md5 = md5_of(vectors);
  for (const Vector& vector : found)
    if (shard.number == 1 && !names.contains(vector.name) && selection.takes_name(vector.name))
      report.unselected.push_back(vector.name);
  std::string commands;
  for (const Decoder& decoder : decoders) {
    commands += identity(decoder);
    report.decoders.push_back({decoder.name(), decoder.version, decoder.program_md5()});
  }
  report.decoders_md5 = md5_of(commands);
  return report;
}

std::map<std::string, const ReportedVector*> RunReport::vectors_by_name() const {
  std::map<std::string, const ReportedVector*> named;
  for (const ReportedVector& vector : vectors) named[vector.name] = &vector;
  return named;
}

// A vector that exists but got no verdict has not vanished, nor has one that --only leaves out. The first
// shard answers for those that have, so that each counts once. A pass that the decoder no longer gets is a
// change.
void RunReport::judge_by(const Baseline& whole, std::set<std::string> existing) {
  existing.insert(unselected.begin(), unselected.end());
  std::set<std::pair<std::string, std::string>> judged;
  for (const Result& result : findings.results) judged.emplace(result.decoder, result.vector);
  Selection selection;
  selection.globs = globs;
  baseline_md5 = whole.md5();
  std::set<std::string> unhindered;
  for (const ReportedVector& vector : vectors) unhindered.insert(vector.name);
  for (const Obstacle& obstacle : findings.obstacles) unhindered.erase(obstacle.vector);
  baseline = whole.within([&](const std::string& decoder, const std::string& vector, bool passed) {
    if (std::ranges::count(decoders, decoder, &ReportedDecoder::name) == 0) return false;
    if (existing.contains(vector))
      return judged.contains({decoder, vector}) || (passed && unhindered.contains(vector));
    return shard.number == 1 && selection.takes_name(vector);
  });
}

}  // namespace bitexact
