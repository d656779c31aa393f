// docs/performance.md gives the method and the targets of each. Each prints a table, and returns whether its
// targets are met.
#pragma once

#include <string>
#include <vector>

namespace bitexact::benchmark {

using Arguments = std::vector<std::string>;

bool cabac(const Arguments& streams);
bool decoder(const Arguments& streams);
bool encoder(const Arguments& codecs_gops_and_clips);
bool failures(const Arguments& none);
bool generator(const Arguments& none);
bool limits(const Arguments& vectors_folder);
bool suite(const Arguments& none);
bool variants(const Arguments& streams);

}  // namespace bitexact::benchmark
