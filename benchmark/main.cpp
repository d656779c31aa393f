// benchmarks NAME [ARGUMENT...], as ci/bench calls it. It measures the `bitexact` that is on the PATH.
#include <cstdio>
#include <map>

#include "benchmark/benchmarks.h"
#include "codec/bits/error.h"
#include "conformance/system/interrupt.h"
#include "conformance/system/text.h"

int main(int argc, char** argv) {
  using namespace bitexact::benchmark;
  try {
    const std::map<std::string, bool (*)(const Arguments&)> all{
        {"cabac", cabac},         {"decoder", decoder}, {"encoder", encoder}, {"failures", failures},
        {"generator", generator}, {"limits", limits},   {"suite", suite},     {"variants", variants}};
    if (argc < 2 || !all.contains(argv[1]))
      bitexact::usage_error("usage: benchmarks NAME [ARGUMENT...]; see ci/bench");
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    bitexact::watch_for_interrupts();
    return all.at(argv[1])({argv + 2, argv + argc}) ? 0 : 1;
  } catch (const std::exception& error) {
    bitexact::print_message(error.what());
    return 2;
  }
}
