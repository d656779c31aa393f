#include <algorithm>

#include "fuzz/mutator/bitexact_mutator.h"
#include "fuzz/mutator/edits.h"
#include "fuzz/mutator/rewriter.h"

namespace bitexact::fuzz {
namespace {

constexpr int kTries = 4;

bool edit(Tape& tape, unsigned parts, Random& random) {
  std::vector<unsigned> allowed;
  for (const unsigned part : {BITEXACT_MUTATE_HEADERS, BITEXACT_MUTATE_HEADERS, BITEXACT_MUTATE_SLICE_DATA,
                              BITEXACT_MUTATE_SLICE_DATA, BITEXACT_MUTATE_NAL_UNITS})
    if ((parts & part) != 0) allowed.push_back(part);
  if (allowed.empty()) return false;
  switch (random.pick(allowed)) {
    case BITEXACT_MUTATE_HEADERS:
      return random.chance(85) ? edit_element(tape, Layer::headers, random)
                               : change_parameter_sets(tape, random);
    case BITEXACT_MUTATE_NAL_UNITS: return edit_nal_units(tape, random);
    default:
      return random.chance(80) ? edit_element(tape, Layer::slice_data, random) : edit_units(tape, random);
  }
}

Rewritten finish(Tape& tape, size_t max_size, Random& random) {
  // The hashes are now wrong, and a decoder that checks them would stop at the first.
  if (random.chance(90))
    std::erase_if(tape.sections, [&](const Section& s) { return has_picture_hash(tape.codec, s.nal); });
  constexpr size_t kElementsPerByte = 32;
  return rewrite(tape, random, static_cast<int64_t>(kElementsPerByte * std::min<size_t>(max_size, 1 << 24)));
}

// A change that cannot be written whole is kept only for want of a better one.
std::string mutated(const std::string& stream, size_t max_size, unsigned parts, Random& random) {
  std::string fallback;
  for (int tries = 0; tries < kTries; ++tries) {
    Tape tape = read_tape(stream);
    Rewritten result;
    // Writing mends lost and doubled slices, so those come only this way.
    if ((parts & BITEXACT_MUTATE_NAL_UNITS) != 0 && random.chance(10) && edit_nal_units(tape, random)) {
      result.stream = unwritten(tape);
    } else {
      bool edited = false;
      for (int edits = random.pick({1, 1, 1, 2, 2, 4}); edits > 0; --edits)
        edited |= edit(tape, parts, random);
      if (!edited) continue;
      result = finish(tape, max_size, random);
    }
    if (result.stream.size() > max_size || result.stream == stream) continue;
    if (result.whole) return result.stream;
    fallback = result.stream;
  }
  return fallback;
}

std::string crossed(const std::string& first, const std::string& second, size_t max_size, Random& random) {
  Tape tape = read_tape(first);
  const Tape other = read_tape(second);
  if (other.codec != tape.codec) return {};
  cross_over(tape, other, random);
  return finish(tape, max_size, random).stream;
}

// No exception may reach a caller in C.
template <class Make>
size_t deliver(uint8_t* out, size_t max_size, unsigned seed, Make make) {
  try {
    Random random(seed);
    const std::string stream = make(random);
    if (stream.size() > max_size) return 0;
    std::ranges::copy(stream, out);
    return stream.size();
  } catch (const std::exception&) {
    return 0;
  }
}

}  // namespace
}  // namespace bitexact::fuzz

using namespace bitexact;

size_t bitexact_mutate(uint8_t* data, size_t size, size_t max_size, unsigned seed, unsigned parts) {
  return fuzz::deliver(data, max_size, seed, [&](Random& random) {
    return fuzz::mutated({data, data + size}, max_size, parts, random);
  });
}

size_t bitexact_cross_over(const uint8_t* first, size_t first_size, const uint8_t* second, size_t second_size,
                           uint8_t* out, size_t max_size, unsigned seed) {
  return fuzz::deliver(out, max_size, seed, [&](Random& random) {
    return fuzz::crossed({first, first + first_size}, {second, second + second_size}, max_size, random);
  });
}
