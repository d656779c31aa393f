#include "conformance/report/run_report.h"

#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

ReportedVector reported(const Vector& vector) {
  if (!vector.entry) return {vector.name, {}, {}};
  const SuiteEntry& entry = *vector.entry;
  ReportedVector described{vector.name, codec_name(entry.facts.codec), {}};
  const auto add = [&](const std::string& feature) { add_once(described.features, one_line(feature)); };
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

void check_one_run(const std::vector<std::pair<std::string, RunReport>>& shards) {
  std::vector<std::pair<std::string, Shard>> numbers;
  for (const auto& [file, report] : shards) {
    const auto& [first_file, first] = shards.front();
    const bool same_vectors =
        report.vectors_md5 == first.vectors_md5 && report.vectors_in_run == first.vectors_in_run;
    const bool same_decoders = report.decoders_md5 == first.decoders_md5 && report.decoders == first.decoders;
    const char* difference = !same_vectors    ? "vectors"
                             : !same_decoders ? "decoders, or their versions or commands,"
                             : report.baseline_md5 != first.baseline_md5 ? "baselines"
                                                                         : nullptr;
    if (difference != nullptr)
      usage_error("{} and {} are not of one run: their {} differ", first_file, file, difference);
    numbers.emplace_back(file, report.shard);
  }
  check_whole(numbers);
}

template <class Item>
void move_to(std::vector<Item>& all, std::vector<Item>& more) {
  std::ranges::move(more, std::back_inserter(all));
}

}  // namespace

RunReport RunReport::plan(const std::vector<Vector>& found, const std::vector<Vector>& selected,
                          const Selection& selection, const std::vector<Decoder>& decoders, Shard shard) {
  RunReport report;
  report.shard = shard;
  report.vectors_in_run = std::ssize(selected);
  report.globs = selection.globs;
  std::string vectors;
  std::set<std::string> names;
  for (size_t i = 0; i < selected.size(); ++i) {
    vectors += identity(selected[i]);
    names.insert(selected[i].name);
    if (shard.takes(i)) report.vectors.push_back(reported(selected[i]));
  }
  report.vectors_md5 = md5_of(vectors);
  for (const Vector& vector : found)
    if (shard.number == 1 && !names.contains(vector.name) && selection.takes_name(vector.name))
      report.other_codec.push_back(vector.name);
  std::string commands;
  for (const Decoder& decoder : decoders) {
    commands += identity(decoder);
    report.decoders.push_back({decoder.name(), decoder.version});
  }
  report.decoders_md5 = md5_of(commands);
  return report;
}

// A vector that exists but got no verdict has not vanished, nor has one that --only leaves out. The first
// shard answers for those that have, so that each counts once.
void RunReport::judge_by(const Baseline& whole, std::set<std::string> existing) {
  existing.insert(other_codec.begin(), other_codec.end());
  std::set<std::pair<std::string, std::string>> judged;
  for (const Result& result : findings.results) judged.emplace(result.decoder, result.vector);
  Selection selection;
  selection.globs = globs;
  baseline_md5 = whole.md5();
  baseline = whole.within([&](const std::string& decoder, const std::string& vector) {
    if (existing.contains(vector)) return judged.contains({decoder, vector});
    return shard.number == 1 && std::ranges::count(decoders, decoder, &ReportedDecoder::name) > 0 &&
           selection.takes_name(vector);
  });
}

RunReport merge_shards(std::vector<std::pair<std::string, RunReport>> shards) {
  check_one_run(shards);
  std::ranges::sort(shards, {}, [](const auto& shard) { return shard.second.shard.number; });
  RunReport whole = shards.front().second;
  whole.shard = {};
  whole.vectors.clear();
  whole.findings = {};
  std::map<std::string, size_t> places;
  for (size_t i = 0; std::cmp_less(i, whole.vectors_in_run); ++i) {
    auto& [file, report] = shards[i % shards.size()];
    const ReportedVector& vector =
        whole.vectors.emplace_back(std::move(report.vectors.at(i / shards.size())));
    if (!places.emplace(vector.name, i).second)
      usage_error("{}: {} is in another shard too", file, vector.name);
  }
  for (auto& [file, report] : shards) {
    move_to(whole.findings.results, report.findings.results);
    move_to(whole.findings.obstacles, report.findings.obstacles);
    for (const auto& [decoder, count] : report.findings.left_out) whole.findings.left_out[decoder] += count;
    whole.baseline.add(report.baseline);
  }
  std::ranges::sort(whole.findings.results, {}, [&](const Result& result) {
    return std::pair(places.at(result.vector),
                     std::ranges::find(whole.decoders, result.decoder, &ReportedDecoder::name));
  });
  std::ranges::sort(whole.findings.obstacles, {},
                    [&](const Obstacle& obstacle) { return places.at(obstacle.vector); });
  return whole;
}

}  // namespace bitexact
