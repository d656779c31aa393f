// All that a run of `verify`, or one shard of it, has found.
#pragma once

#include <set>

#include "conformance/run/baseline.h"
#include "conformance/run/decoder.h"
#include "conformance/run/shard.h"
#include "conformance/suite/selection.h"

namespace bitexact {

struct ReportedDecoder {
  // With its version, if it tells one.
  std::string title() const { return version.empty() ? name : name + " " + version; }
  // A report of the first release has no checksum of the program.
  bool operator==(const ReportedDecoder& other) const {
    return name == other.name && version == other.version &&
           (program_md5 == other.program_md5 || program_md5.empty() || other.program_md5.empty());
  }

  std::string name;
  std::string version;
  std::string program_md5{};
};

struct ReportedVector {
  std::string name;
  std::string codec;                  // empty unless a suite gives it
  std::vector<std::string> features;  // its suite's, then its variants, profiles and formats
};

struct RunReport {
  // Of a run that has yet to check its share of `selected`.
  static RunReport plan(const std::vector<Vector>& found, const std::vector<Vector>& selected,
                        const Selection& selection, const std::vector<Decoder>& decoders, Shard shard);

  std::map<std::string, const ReportedVector*> vectors_by_name() const;
  // Takes the entries of `whole` that this run answers for. `existing` has every vector of every shard.
  void judge_by(const Baseline& whole, std::set<std::string> existing);

  Shard shard;
  // All shards of a run agree in these.
  int64_t vectors_in_run = 0;
  std::string vectors_md5;
  std::string decoders_md5;
  std::string baseline_md5;  // empty without a baseline
  std::vector<std::string> globs;
  int edition = 1;                             // the latest among the vectors
  bool narrowed = false;                       // by a glob, a standard or a profile
  std::map<std::string, std::string> renamed;  // as in FoundVectors
  std::vector<ReportedDecoder> decoders;

  std::vector<std::string>
      unselected;  // the names that the globs take and another option leaves out; in shard 1
  std::vector<ReportedVector> vectors;
  Findings findings;
  Baseline baseline;  // an entry without a result was left out, or has vanished
};

}  // namespace bitexact
