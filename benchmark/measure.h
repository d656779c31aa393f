// What work costs, in this process or in another.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace bitexact::benchmark {

// Of this process, and of its children that have ended.
double processor_seconds(const std::function<void()>& work);

struct Call {
  std::vector<std::string> words;
  std::string_view input{};  // it is piped in `repeats` times
  int repeats = 0;
  size_t address_space = 0;  // 0 for no limit
};

struct Cost {
  int exit_code = 0;
  double wall_seconds = 0;
  double processor_seconds = 0;
  double mebibytes = 0;  // the peak of resident memory
};

// The program's output is dropped.
Cost cost_of(const Call& call);

// Runs each of `count` contenders in each round, and gives the lowest figure of each. Other work on the
// machine can only add time, and taking turns spreads it evenly.
std::vector<double> least_of(int rounds, size_t count,
                             const std::function<double(size_t contender)>& measure);

// The words for the end of a row.
inline const char* verdict(bool met) { return met ? "" : "  misses a target"; }

}  // namespace bitexact::benchmark
