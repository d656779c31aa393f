#include "conformance/coverage/typos.h"

#include <sstream>

namespace bitexact {
namespace {

StreamCoverage coverage_of(Codec codec, const std::string& stream) {
  std::istringstream input(stream);
  return measure_coverage(codec, input);
}

}  // namespace

std::vector<TableTypo> typos_of(Codec codec) {
  std::vector<TableTypo> typos;
  for (const CoveragePoint& point : points_of(codec)) {
    if (point.kind != "table") continue;
    const size_t start = point.kind.size() + 1;
    for (const int step : {1, -1}) {
      const std::string name = fmt::format("typo {}, {:+}", point.name.substr(start), step);
      typos.push_back({{point.number, step}, point.family.substr(start), name, point.reach});
      typos.back().reach.restrict_by(codec, name);
    }
  }
  return typos;
}

Witness::Witness(Codec codec, const std::string& stream)
    : coverage(coverage_of(codec, stream)),
      bytes(stream.size()),
      reference_(probed_standard(codec), stream) {}

Catcher first_catch(const probed::Typo& typo, const std::vector<const Witness*>& witnesses) {
  for (size_t i = 0; i < witnesses.size(); ++i)
    if (const probed::Effect effect = witnesses[i]->effect_of(typo); effect != probed::Effect::none)
      return {effect, i};
  return {};
}

}  // namespace bitexact
