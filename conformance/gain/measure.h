// Puts streams and clips into two syntaxes, and measures both.
#pragma once

#include "conformance/gain/gains.h"
#include "conformance/suite/vector.h"

namespace bitexact {

// By its extension or its first bytes.
bool is_clip(const Path& path);

// A wrong request is a usage error. An input that cannot be measured becomes an obstacle.
// A job is a stream, or a clip at one QP; `progress` is called on this thread.
Gains measure_gains(const GainRequest& request, const std::vector<Vector>& inputs, int jobs,
                    const std::function<void(size_t finished, size_t all)>& progress);

}  // namespace bitexact
