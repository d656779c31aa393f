// Makes the damaged vectors and their suite.json in a folder that has no suite yet:
//
//     make_damaged FOLDER
//
// Each is the start of a generated stream, with one rule broken where that gives the smallest file.
#include <algorithm>
#include <sstream>
#include <tuple>

#include "conformance/generate/generate.h"
#include "conformance/suite/suite.h"
#include "conformance/system/tool.h"
#include "fuzz/damaged/rules.h"
#include "fuzz/mutator/rewriter.h"

namespace bitexact::fuzz {
namespace {

// Of the profiles that most decoders have, so that they get as far as the damage.
std::vector<Tape> valid_tapes(Codec codec, Variants variants) {
  std::vector<Tape> tapes;
  for (uint64_t seed = 1; seed <= (variants.standard() ? 48 : 1); ++seed) {
    const char* profile = codec == Codec::hevc ? "main" : seed % 4 == 0 ? "baseline" : "high";
    tapes.push_back(read_tape(generate({codec, seed, profile, variants}).bytes));
  }
  return tapes;
}

// The section's picture and one more: a decoder that goes on after an error has something to go on with.
size_t sections_to_keep(const Tape& tape, size_t at) {
  std::optional<int64_t> first;
  size_t end = at + 1;
  for (size_t i = at; i < tape.sections.size(); ++i) {
    const int64_t picture = tape.sections[i].picture;
    if (picture < 0) continue;
    if (!first) first = picture;
    if (picture > *first + 1) break;
    end = i + 1;
  }
  return end;
}

struct Site {
  size_t bytes;
  size_t tape;
  size_t section;
};

std::vector<Site> sites_by_size(const std::vector<Tape>& tapes) {
  std::vector<Site> sites;
  for (size_t tape = 0; tape < tapes.size(); ++tape) {
    std::vector<size_t> bytes_before{0};
    for (const Section& section : tapes[tape].sections)
      bytes_before.push_back(bytes_before.back() + section.nal.bytes.size());
    for (size_t at = 0; at < tapes[tape].sections.size(); ++at)
      sites.push_back({bytes_before[sections_to_keep(tapes[tape], at)], tape, at});
  }
  std::ranges::sort(sites, {},
                    [](const Site& site) { return std::tuple(site.bytes, site.tape, site.section); });
  return sites;
}

std::optional<Damage> error_in(const std::string& stream) {
  std::istringstream input(stream);
  try {
    decode(input, {}, [](const OutputPicture&) {});
    return {};
  } catch (const Error& error) {
    return Damage{error.kind(), error.what()};
  }
}

SuiteEntry make_vector(const Rule& rule, const std::vector<Tape>& tapes, const Path& folder) {
  for (const Site& site : sites_by_size(tapes)) {
    const Tape& valid = tapes[site.tape];
    const auto kept = std::span(valid.sections).first(sections_to_keep(valid, site.section));
    if (!rule.change.suits(valid, site.section)) continue;
    Tape tape{valid.codec, {kept.begin(), kept.end()}};
    rule.change.apply(tape, site.section);
    Random random(1);
    const Rewritten result = rewrite(tape, random, 1 << 24);
    const std::optional<Damage> damage = result.whole ? error_in(result.stream) : std::nullopt;
    if (!damage || damage->error.find(rule.words) == std::string::npos) continue;

    SuiteEntry entry;
    entry.file = fmt::format("{}_{}{}", codec_name(tape.codec), rule.name, codec_extension(tape.codec));
    entry.stream_md5 = md5_of(result.stream);
    entry.facts.codec = tape.codec;
    entry.variants = rule.variants;
    entry.purpose = rule.purpose;
    entry.command = "make_damaged .";
    entry.damage = damage;
    write_file(folder / entry.file, result.stream);
    return entry;
  }
  invalid("", "no {} stream can be made to break the rule {}", codec_name(tapes[0].codec), rule.name);
}

void make_damaged(const Path& folder) {
  if (exists(folder / kSuiteFile)) usage_error("{} has a suite already", folder.string());
  create_directories(folder);
  std::vector<SuiteEntry> entries;
  for (const Codec codec : {Codec::h264, Codec::hevc}) {
    const std::vector<Tape> standard = valid_tapes(codec, {});
    for (const Rule& rule : rules_for(codec))
      entries.push_back(rule.variants.standard()
                            ? make_vector(rule, standard, folder)
                            : make_vector(rule, valid_tapes(codec, rule.variants), folder));
  }
  std::ranges::sort(entries, {}, &SuiteEntry::file);
  add_to_suite(folder / kSuiteFile, entries);
}

}  // namespace
}  // namespace bitexact::fuzz

int main(int argc, char** argv) {
  return bitexact::tool_main(argc == 2, "make_damaged FOLDER",
                             [&] { bitexact::fuzz::make_damaged(argv[1]); });
}
