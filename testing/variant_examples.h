// The worked blocks that fix the variants' bins.
#pragma once

#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "codec/bits/element.h"
#include "testing/folders.h"

namespace bitexact::testing {

inline std::vector<nlohmann::json> variant_examples(const std::string& variant) {
  std::ifstream file(testing::in_source("testing/variant_examples.jsonl"));
  std::vector<nlohmann::json> examples;
  for (std::string line; std::getline(file, line);)
    if (auto example = nlohmann::json::parse(line); example["variant"] == variant)
      examples.push_back(std::move(example));
  if (examples.empty()) throw std::runtime_error("there is no example of " + variant);
  return examples;
}

// Lists bins as the examples do: [element, context less `first_context`, value], with null for bypass.
class BinList final : public Observer {
 public:
  explicit BinList(int first_context) : first_context_(first_context) {}

  void bin(int ctxIdx, bool value) override {
    bins.push_back(
        {nullptr, ctxIdx < 0 ? nlohmann::json() : nlohmann::json(ctxIdx - first_context_), int{value}});
  }
  void element(const Name& name, int64_t /*value*/, const Range& /*range*/, size_t /*end*/) override {
    for (; named_ < bins.size(); ++named_) bins[named_][0] = name.text;
  }

  nlohmann::json bins = nlohmann::json::array();

 private:
  int first_context_;
  size_t named_ = 0;
};

}  // namespace bitexact::testing
