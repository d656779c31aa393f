#pragma once

#include "conformance/campaign/files.h"

namespace bitexact {

// Puts the shards of one campaign together in `output`, as if one call had run all their seeds. It is a usage
// error if one is missing, doubled or unfinished, or if they differ in their settings.
Campaign merge_campaigns(const std::vector<Path>& shards, const Path& output);

}  // namespace bitexact
