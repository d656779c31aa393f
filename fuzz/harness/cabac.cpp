// The arithmetic decoder against the flow charts of 9.3.4.3 in H.265, followed bit by bit. Then the encoder
// must send the same bins so that those flow charts read them back.
#include <array>
#include <vector>

#include "codec/cabac/decoder.h"
#include "codec/cabac/encoder.h"
#include "fuzz/harness/harness.h"

namespace bitexact::fuzz {
namespace {

struct ModelContext {
  int pStateIdx = 0;
  int valMps = 0;
};

class Model {
 public:
  // 9.3.2.5
  explicit Model(std::span<const uint8_t> bytes) : bytes_(bytes) {
    for (int i = 0; i < 9; ++i) ivlOffset = 2 * ivlOffset + read_bit();
  }

  bool is_legal() const { return ivlOffset < ivlCurrRange; }

  // 9.3.4.3.2
  bool decision(ModelContext& context) {
    const unsigned ivlLpsRange = kRangeTabLps[context.pStateIdx][ivlCurrRange >> 6 & 3];
    ivlCurrRange -= ivlLpsRange;
    int binVal = context.valMps;
    if (ivlOffset >= ivlCurrRange) {
      binVal = 1 - context.valMps;
      ivlOffset -= ivlCurrRange;
      ivlCurrRange = ivlLpsRange;
      if (context.pStateIdx == 0) context.valMps = 1 - context.valMps;
      context.pStateIdx = kTransIdxLps[context.pStateIdx];
    } else if (context.pStateIdx < 62) {
      ++context.pStateIdx;
    }
    renormalise();
    return binVal == 1;
  }

  // 9.3.4.3.4
  bool bypass() {
    ivlOffset = 2 * ivlOffset + read_bit();
    if (ivlOffset < ivlCurrRange) return false;
    ivlOffset -= ivlCurrRange;
    return true;
  }

  // 9.3.4.3.5
  bool terminate() {
    ivlCurrRange -= 2;
    if (ivlOffset >= ivlCurrRange) return true;
    renormalise();
    return false;
  }

  unsigned ivlCurrRange = 510;
  unsigned ivlOffset = 0;
  size_t position = 0;

 private:
  unsigned read_bit() {
    const size_t at = position++;
    return at / 8 < bytes_.size() ? bytes_[at / 8] >> (7 - at % 8) & 1 : 0;
  }

  // 9.3.4.3.3
  void renormalise() {
    for (; ivlCurrRange < 256; ivlCurrRange *= 2) ivlOffset = 2 * ivlOffset + read_bit();
  }

  std::span<const uint8_t> bytes_;
};

constexpr int kContexts = 4;
constexpr int kSteps = 16;  // they repeat until the data has run out
using ModelContexts = std::array<ModelContext, kContexts>;

enum Kind { kDecision, kBypass, kBypassRun, kTerminate, kAlign };
struct Step {
  Kind kind;
  int parameter;  // a context, or a number of bins
  uint32_t bins = 0;
};

Step step_of(int byte) {
  if (byte < 176) return {kDecision, byte % kContexts};
  if (byte < 208) return {kBypass, 1};
  if (byte <= 240) return {kBypassRun, byte - 208};
  return {byte < 253 ? kTerminate : kAlign, 0};
}

uint32_t take(Model& model, ModelContexts& contexts, const Step& step) {
  if (step.kind == kDecision) return model.decision(contexts[step.parameter]);
  if (step.kind == kTerminate) return model.terminate();
  if (step.kind == kAlign) model.ivlCurrRange = 256;  // 9.3.4.3.6
  uint32_t bins = 0;
  for (int i = 0; i < step.parameter; ++i) bins = 2 * bins + model.bypass();
  return bins;
}

uint32_t take(CabacDecoder& decoder, Context* contexts, const Step& step) {
  switch (step.kind) {
    case kDecision: return decoder.decision(contexts[step.parameter]);
    case kBypass: return decoder.bypass();
    case kBypassRun: return decoder.bypass_bits(step.parameter);
    case kTerminate: return decoder.terminate();
    default: decoder.align(); return 0;
  }
}

std::array<Context, kContexts> engine_contexts(const ModelContexts& model) {
  std::array<Context, kContexts> contexts;
  for (int i = 0; i < kContexts; ++i) contexts[i] = Context(model[i].pStateIdx, model[i].valMps == 1);
  return contexts;
}

// Returns the steps that both took, without a terminating bin of 1.
std::vector<Step> decode_both_ways(std::span<const uint8_t> bytes, const std::array<Step, kSteps>& script,
                                   ModelContexts model_contexts) {
  std::array<Context, kContexts> contexts = engine_contexts(model_contexts);
  Model model(bytes);
  CabacDecoder decoder;
  std::vector<Step> taken;
  taken.reserve(4 * bytes.size() + kSteps);
  const bool refused =
      error_of([&] {
        decoder.start(bytes, 0);
        while (model.is_legal() && taken.size() < 4 * bytes.size() + kSteps) {
          Step step = script[taken.size() % kSteps];
          step.bins = take(model, model_contexts, step);
          require(take(decoder, contexts.data(), step) == step.bins, "the bins are the model's");
          require(decoder.position() == model.position && decoder.range() == model.ivlCurrRange,
                  "the position and the range are the model's");
          if (step.kind == kTerminate && step.bins == 1) return void(model.ivlOffset = 0);
          taken.push_back(step);
        }
      }).has_value();
  require(refused != model.is_legal(), "just the offsets that reach the range are refused");
  require(contexts == engine_contexts(model_contexts), "the contexts are the model's");
  return taken;
}

std::vector<uint8_t> encoded(const std::vector<Step>& steps, std::array<Context, kContexts> contexts) {
  BitWriter out;
  CabacEncoder encoder;
  encoder.start();
  for (const Step& step : steps) {
    if (step.kind == kDecision) encoder.decision(out, contexts[step.parameter], step.bins == 1);
    if (step.kind == kTerminate) encoder.terminate(out, false);
    if (step.kind == kAlign) encoder.align();
    if (step.kind == kBypass || step.kind == kBypassRun)
      for (int bit = step.parameter - 1; bit >= 0; --bit) encoder.bypass(out, (step.bins >> bit & 1) != 0);
  }
  encoder.terminate(out, true);
  out.write(8, 0x80);
  return out.bytes();
}

void check(Settings settings) {
  ModelContexts contexts;
  for (ModelContext& context : contexts) {
    const int state = settings.below(126);
    context = {state / 2, state % 2};
  }
  std::array<Step, kSteps> script{};
  for (Step& step : script) step = step_of(settings.below(256));
  const std::vector<Step> steps = decode_both_ways(settings.rest(), script, contexts);

  const std::vector<uint8_t> bytes = encoded(steps, engine_contexts(contexts));
  Model model(bytes);
  for (const Step& step : steps)
    require(take(model, contexts, step) == step.bins, "the model reads the bins that the encoder sent");
  require(model.terminate(), "the model reads the encoder's last bin");
}

}  // namespace
}  // namespace bitexact::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  bitexact::fuzz::check({data, size});
  return 0;
}
