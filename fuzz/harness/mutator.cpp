// The mutator itself, which reads whatever a user's corpus holds.
#include <functional>
#include <vector>

#include "fuzz/harness/harness.h"
#include "fuzz/mutator/bitexact_mutator.h"

using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::vector<uint8_t> input(data, data + size);
  const auto seed = static_cast<unsigned>(std::hash<std::string>()({data, data + size}));
  const size_t room = size + seed % 2048;
  std::vector<uint8_t> mutant = input;
  mutant.resize(room);
  const size_t made = bitexact_mutate(mutant.data(), size, room, seed, BITEXACT_MUTATE_ALL);
  require(made <= room, "a mutant fits its room");
  require(made > 0 || std::equal(input.begin(), input.end(), mutant.begin()),
          "a refusal leaves the bytes alone");
  if (seed % 4 != 0) return 0;
  std::vector<uint8_t> mix(room);
  require(bitexact_cross_over(data, size, mutant.data(), made, mix.data(), room, seed) <= room,
          "a mix fits its room");
  return 0;
}

// Chains of its own changes are what it meets most.
size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size, unsigned seed) {
  const size_t made = seed % 2 == 0 ? bitexact_mutate(data, size, max_size, seed, BITEXACT_MUTATE_ALL) : 0;
  return made > 0 ? made : LLVMFuzzerMutate(data, size, max_size);
}
