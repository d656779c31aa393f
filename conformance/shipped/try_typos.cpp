// Decodes a set of streams with each typo in turn, and lists those that leave every picture as it is.
#include <algorithm>
#include <deque>
#include <optional>
#include <sstream>

#include "conformance/container/stream_file.h"
#include "conformance/coverage/pattern.h"
#include "conformance/coverage/typos.h"
#include "conformance/suite/selection.h"
#include "conformance/system/parallel.h"
#include "conformance/system/tool.h"

namespace bitexact {
namespace {

using probed::Effect;

constexpr int kTargetPerMille = 995;

struct Row {
  void add(Effect effect) {
    ++count.reachable;
    count.reached += effect != Effect::none;
    refusals += effect == Effect::refusal;
  }

  PointCount count;
  int refusals = 0;
};

class Experiment {
 public:
  Experiment(Codec codec, const std::vector<Vector>& vectors) : codec_(codec) {
    for (const Vector& vector : vectors) {
      if (vector.is_damaged() || !vector.variants().standard() || codec_of_file(vector.path) != codec)
        continue;
      std::ostringstream bytes;
      bytes << StreamFile(vector.path).stream().rdbuf();
      witnesses_.push_back(&store_.emplace_back(codec, bytes.str()));
    }
    std::ranges::sort(witnesses_, {}, &Witness::bytes);
  }

  // Whether the target is met; nothing if there is no stream or no typo to try.
  std::optional<bool> run(std::string_view pattern) {
    if (witnesses_.empty()) return {};
    std::vector<TableTypo> typos = typos_of(codec_);
    std::erase_if(typos, [&](const TableTypo& typo) { return !matches(pattern, typo.name); });
    if (typos.empty()) return {};
    map_in_order(
        typos.size(), default_jobs(), [&](size_t i) { return first_catch(typos[i], witnesses_).effect; },
        [&](size_t i, Effect effect) { note(typos[i], effect); });
    for (const auto& [reason, names] : unreachable_)
      for (const std::string& name : names) fmt::print("unreachable  {}: {}\n", name, reason);
    fmt::print("\n{:<34} {:>7} {:>9} {:>8} {:>13}\n", codec_name(codec_), "caught", "reachable", "",
               "by a refusal");
    for (const auto& [family, row] : rows_) print(family, row);
    print("all", total_);
    return !contradicted_ && 1000 * total_.count.reached >= kTargetPerMille * total_.count.reachable;
  }

 private:
  static void print(const std::string& name, const Row& row) {
    fmt::print("{:<34} {:>7} {:>9} {:>8} {:>13}\n", name, row.count.reached, row.count.reachable,
               row.count.percent(), row.refusals);
  }

  void note(const TableTypo& typo, Effect effect) {
    if (effect == Effect::impossible) return;
    if (typo.reach.possible_in(nullptr)) {
      rows_[typo.family].add(effect);
      total_.add(effect);
      if (effect == Effect::none) fmt::print("missed       {}\n", typo.name);
    } else if (effect == Effect::none) {
      unreachable_[typo.reach.why_not].push_back(typo.name);
    } else {
      fmt::print("caught, though listed as unreachable: {}\n", typo.name);
      contradicted_ = true;
    }
  }

  Codec codec_;
  std::deque<Witness> store_;
  std::vector<const Witness*> witnesses_;
  std::map<std::string, Row> rows_;
  Row total_;
  std::map<std::string, std::vector<std::string>> unreachable_;  // by reason
  bool contradicted_ = false;
};

}  // namespace
}  // namespace bitexact

int main(int argc, char** argv) {
  using namespace bitexact;
  bool met = true;
  const int code = tool_main(argc == 2 || argc == 3, "try_typos PATH ['typo PATTERN']", [&] {
    const std::vector<Vector> vectors = Selection().select(find_vectors({argv[1]}));
    bool tried = false;
    for (const Codec codec : {Codec::h264, Codec::hevc}) {
      const std::optional<bool> result = Experiment(codec, vectors).run(argc == 3 ? argv[2] : "*");
      tried = tried || result.has_value();
      met = met && result.value_or(true);
    }
    if (!tried) usage_error("no typo was tried: that takes a valid standard stream, and a pattern that fits");
  });
  return code != 0 ? code : !met;
}
