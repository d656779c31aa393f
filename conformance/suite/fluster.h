// Test suites in the format of Fluster, github.com/fluendo/fluster.
#pragma once

#include "conformance/suite/json_file.h"
#include "conformance/suite/vector.h"

namespace bitexact {

bool is_fluster_suite(const Json& document);

// `resources` is the folder that `fluster download` filled. If it is empty, the usual places are tried.
std::vector<Vector> fluster_vectors(const Json& document, const Path& suite_file, const Path& resources);

struct FlusterFormat {
  std::string name{};
  bool is_recent = false;   // Fluster 0.1 does not know it, and refuses a whole suite for one such vector
  std::string objection{};  // if there is none in which Fluster would pass a right decoder
};

FlusterFormat fluster_format(const Vector& vector, const StreamFacts& facts);

struct ExportedVector {
  Vector vector;
  StreamFacts facts;
  std::string format;
};

// Writes `folder`/test_suites/`name`.json, and the streams below `folder`/resources/`name`. The vectors have
// one codec, and there is at least one. Returns the suite's file.
Path write_fluster_suite(const Path& folder, const std::string& name,
                         const std::vector<ExportedVector>& vectors);

}  // namespace bitexact
