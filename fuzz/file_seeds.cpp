#include "fuzz/file_seeds.h"

#include "conformance/report/formats.h"
#include "conformance/suite/fluster.h"

namespace bitexact::fuzz {
namespace {

// With a byte-order mark. `text` is ASCII.
std::string in_utf16(const std::string& text) {
  std::string wide = "\xff\xfe";
  for (const char c : text) wide += {c, '\0'};
  return wide;
}

RunReport failed_run(const Vector& vector, Verdict verdict) {
  RunReport report = RunReport::plan({vector}, {vector}, {}, find_decoders({kOwnDecoder}), {});
  report.findings.results.push_back(
      {kOwnDecoder, vector.name, {verdict, "<injected> & 'so on'"}, vector.is_damaged()});
  return report;
}

}  // namespace

std::vector<std::pair<std::string, std::string>> file_seeds(const Path& checkout) {
  std::vector<std::pair<std::string, std::string>> seeds;
  const std::vector<Vector> vectors = find_vectors({checkout / "vectors"});
  for (size_t i = 0; i < vectors.size(); i += 30) {
    const TemporaryFolder folder;
    const SuiteEntry& entry = vectors[i].entry.value();
    add_to_suite(folder.path() / kSuiteFile, {entry});
    seeds.emplace_back("suite", read_file(folder.path() / kSuiteFile));
    if (!entry.damage)
      seeds.emplace_back("suite", read_file(write_fluster_suite(folder.path(), "suite",
                                                                {{vectors[i], entry.facts, "yuv420p"}})));

    const RunReport report = failed_run(vectors[i], static_cast<Verdict>(i / 30 % kVerdictNames.size()));
    const Judgement judgement(report);
    seeds.emplace_back("report", json_report(judgement));
    Baseline baseline;
    baseline.take_in({}, report.findings.results);
    baseline.write(folder.path() / "baseline.json");
    seeds.emplace_back("suite", read_file(folder.path() / "baseline.json"));

    const std::string gnu = fmt::format("{} *{}\r\n", entry.stream_md5, entry.file);
    seeds.emplace_back("checksums", i % 4 == 0 ? gnu : in_utf16(gnu));
    seeds.emplace_back("checksums",
                       fmt::format("# of the stream\nMD5 ({}) = {}\n", entry.file, entry.stream_md5));
  }
  for (const auto& file : std::filesystem::directory_iterator(checkout / "decoders"))
    if (file.is_regular_file()) seeds.emplace_back("description", read_file(file.path()));
  return seeds;
}

}  // namespace bitexact::fuzz
