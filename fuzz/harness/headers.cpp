// Parameter sets, slice headers and SEI, without decoding.
#include "fuzz/harness/mutation.h"
#include "fuzz/harness/records.h"

using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  check_records(kCodec, {data, data + size});
  return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size, unsigned seed) {
  return mutate(data, size, max_size, seed, BITEXACT_MUTATE_HEADERS | BITEXACT_MUTATE_NAL_UNITS);
}
