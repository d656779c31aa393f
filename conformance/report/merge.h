#pragma once

#include "conformance/report/run_report.h"

namespace bitexact {

// The report of the unsharded run. Each shard comes with the name of its file, and they must be the whole of
// one run.
RunReport merge_shards(std::vector<std::pair<std::string, RunReport>> shards);

}  // namespace bitexact
