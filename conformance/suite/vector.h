// The streams that a run checks, and where they are found.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/suite/claims.h"
#include "conformance/suite/headers.h"
#include "conformance/suite/suite.h"
#include "conformance/system/lists.h"

namespace bitexact {

struct Vector {
  // As its suite lists them, or else as the stream says.
  Variants variants() const { return entry ? entry->variants : variants_of_file(stream()); }
  StoredStream stream() const { return {copy ? copy->path : path, limits}; }
  bool has_tag(const std::string& tag) const { return entry && contains(entry->tags, tag); }
  bool is_damaged() const { return entry && entry->damage; }

  std::string name;  // in results and baselines: "hevc/main_0007"
  Path path;
  // With neither, our decoder is the reference.
  std::optional<SuiteEntry> entry;
  Claims claims{};
  int edition = 1;
  Limits limits{};
  std::shared_ptr<const TemporaryStream> copy{};  // if set, it is read in place of the file
};

// A capture gets a copy that begins where decoding can, and a message says so. It is a usage error if the
// vector's checksum file is faulty.
Vector ready_to_read(Vector vector);

// The folder of the vectors that come with bitexact.
Path shipped_vectors();
// Those of one of its folders; none if they cannot be read.
std::vector<Vector> shipped_if_present(const Path& folder);

// The vector in the standard syntax, as a file in `folder`. It must be in a suite.
Vector standard_twin(const Vector& vector, const Path& folder);

bool has_clip_extension(const Path& path);

// Whether Y4M files count among a folder's streams.
enum class Clips { excluded, included };

struct FoundVectors {
  std::vector<Vector> vectors;
  std::vector<Path> files;  // theirs, and the suites and checksum files that describe them
  std::vector<Vector>
      absent{};  // what a checksum file in a folder promises in vain; each has a fault in its claims
  // Where names would be equal, version 1 baselines have the paths as they were typed. This gives today's
  // names.
  std::map<std::string, std::string> renamed{};
};

// Each path is a suite file, ours or Fluster's, a stream, or a folder, which is searched for suites and, if
// it has none, for streams. One without any vector is a usage error. The order is fixed, each file comes
// once, and no two names are equal.
FoundVectors search_for_vectors(const std::vector<Path>& paths, Clips clips, const Path& fluster_resources);
std::vector<Vector> find_vectors(const std::vector<Path>& paths);

}  // namespace bitexact
