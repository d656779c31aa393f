#include <array>
#include <tuple>
#include <vector>

#include "codec/cabac/binarisation.h"
#include "codec/coder/reader.h"
#include "codec/coder/writer.h"
#include "property/choosers.h"

namespace bitexact {
namespace {

enum Kind { kContext, kBypass, kBypassRun, kExpGolomb, kTerminate, kAlignedBypass, kKinds };
constexpr int kContexts = 4;

// The kind, a context or a length, and the value.
using Step = std::tuple<int, int, uint32_t>;
using States = std::array<int, kContexts>;

rc::Gen<int> below(int end) { return rc::gen::resize(100, rc::gen::inRange(0, end)); }

// `skew` makes most bins equal, which drives contexts to their last states and makes long carries.
rc::Gen<std::vector<Step>> steps(int skew) {
  const auto kind = rc::gen::oneOf(rc::gen::just<int>(kContext), below(kKinds));
  const auto value = rc::gen::weightedOneOf<uint32_t>(
      {{1, rc::gen::resize(100, rc::gen::arbitrary<uint32_t>())}, {skew + 1, rc::gen::just(~0U)}});
  return rc::gen::scale(10, rc::gen::container<std::vector<Step>>(rc::gen::tuple(kind, below(33), value)));
}

template <class Coder>
uint32_t code_step(Coder& c, const Step& step) {
  const auto [kind, parameter, value] = step;
  const bool bin = (value & 1) != 0;
  switch (kind) {
    case kContext: return c.bin(parameter % kContexts, bin);
    case kBypass: return c.bypass(bin);
    case kBypassRun: return c.bypass_bits(parameter, value);
    case kExpGolomb: return bypass_exp_golomb(c, static_cast<int>(value >> 8), parameter % 5);
    case kAlignedBypass: c.align_bypass(); return c.bypass(bin);
    default: break;
  }
  if (!c.terminate(bin)) return 0;
  fixed_bit(c, "one", 1);
  alignment_bits(c, "zero", 0);
  c.start_cabac();
  return 1;
}

uint32_t value_of(const Step& step) {
  const auto [kind, parameter, value] = step;
  if (kind == kBypassRun) return value & unsigned_range(parameter).max;
  return kind == kExpGolomb ? value >> 8 : value & 1;
}

template <class Coder>
std::vector<uint32_t> code_all(Coder& c, const States& states, const std::vector<Step>& all) {
  std::array<Context, kContexts> contexts;
  for (int i = 0; i < kContexts; ++i) contexts[i] = Context(states[i] / 2, states[i] % 2 == 1);
  c.use_contexts(contexts.data());
  c.start_cabac();
  std::vector<uint32_t> values;
  values.reserve(all.size());
  for (const Step& step : all) values.push_back(code_step(c, step));
  RC_ASSERT(c.terminate(true));
  rbsp_trailing_bits(c);
  return values;
}

TEST_CASE("CABAC round trip") {
  check_property("any sequence of context, bypass and terminate bins survives writing and reading", [] {
    const auto states = *rc::gen::container<States>(below(126));
    const auto all = *steps(*below(30));
    Diagnostics diagnostics;
    Writer writer(diagnostics);
    code_all(writer, states, all);

    std::vector<Step> without_values = all;
    for (Step& step : without_values) std::get<2>(step) = 0;
    Reader reader(BitReader(writer.bytes()), diagnostics);
    const std::vector<uint32_t> values = code_all(reader, states, without_values);
    for (size_t i = 0; i < all.size(); ++i) RC_ASSERT(values[i] == value_of(all[i]));
    RC_ASSERT(reader.position() == writer.position());
  });
}

}  // namespace
}  // namespace bitexact
