// Test suites in the format of Fluster, github.com/fluendo/fluster.
#pragma once

#include "conformance/suite/json_file.h"
#include "conformance/suite/vector.h"

namespace bitexact {

bool is_fluster_suite(const Json& document);

// `resources` is the folder that `fluster download` filled. If it is empty, the usual places are tried.
std::vector<Vector> fluster_vectors(const Json& document, const Path& suite_file, const Path& resources);

// Why Fluster's format cannot describe a vector with these facts, or nothing.
std::string fluster_objection(const StreamFacts& facts);

struct ExportedVector {
  Vector vector;
  StreamFacts facts;
};

// Writes `folder`/test_suites/`name`.json, and the streams below `folder`/resources/`name`. The vectors have
// one codec, and there is at least one. Returns the suite's file.
Path write_fluster_suite(const Path& folder, const std::string& name,
                         const std::vector<ExportedVector>& vectors);

}  // namespace bitexact
