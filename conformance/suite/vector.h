// The streams that a run checks, and where they are found.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/suite/claims.h"
#include "conformance/suite/headers.h"
#include "conformance/suite/suite.h"

namespace bitexact {

struct Vector {
  // As its suite lists them, or else as the stream says.
  Variants variants() const { return entry ? entry->variants : variants_of_file(path); }
  bool is_damaged() const { return entry && entry->damage; }

  std::string name;  // in results and baselines: "hevc/main_0007"
  Path path;
  // With neither, our decoder is the reference.
  std::optional<SuiteEntry> entry;
  Claims claims{};
};

// The folder of the vectors that come with bitexact.
Path shipped_vectors();

// The vector in the standard syntax, as a file in `folder`. It must be in a suite.
Vector standard_twin(const Vector& vector, const Path& folder);

bool has_clip_extension(const Path& path);

// Whether Y4M files count among a folder's streams.
enum class Clips { excluded, included };

struct FoundVectors {
  std::vector<Vector> vectors;
  std::vector<Path> files;  // theirs, and the suites and checksum files that describe them
};

// Each path is a suite file, ours or Fluster's, a stream, or a folder, which is searched for suites and, if
// it has none, for streams. One without any vector is a usage error. The order is fixed, each file comes
// once, and no two names are equal.
FoundVectors search_for_vectors(const std::vector<Path>& paths, Clips clips, const Path& fluster_resources);
std::vector<Vector> find_vectors(const std::vector<Path>& paths);

}  // namespace bitexact
