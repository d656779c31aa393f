// Slice data under valid parameter sets, without decoding. It is written again in a syntax that its size
// picks.
#include <string_view>

#include "fuzz/harness/mutation.h"
#include "fuzz/harness/records.h"

using namespace bitexact;
using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const std::vector<Variants> syntaxes = every_syntax(kCodec);
  return check_records(kCodec, {data, data + size}, syntaxes[size % syntaxes.size()]) ? 0 : -1;
}

size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size, unsigned seed) {
  constexpr size_t kUsualHeader = 10;  // with its start code
  const size_t last_nal_unit = std::string_view(reinterpret_cast<char*>(data), size).rfind({"\0\0\1", 3});
  return mutate(data, size, max_size, seed, BITEXACT_MUTATE_SLICE_DATA,
                last_nal_unit == std::string_view::npos ? 0 : last_nal_unit + kUsualHeader);
}
