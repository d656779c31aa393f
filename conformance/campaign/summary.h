#pragma once

#include "conformance/campaign/files.h"

namespace bitexact {

// Prints the groups and the counts, and returns the exit code.
int report_campaign(const Campaign& campaign, const Path& folder, size_t earlier_seeds = 0);

}  // namespace bitexact
