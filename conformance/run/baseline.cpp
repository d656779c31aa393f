#include "conformance/run/baseline.h"

#include <nlohmann/json.hpp>
#include <set>

#include "conformance/suite/json_file.h"

namespace bitexact {
namespace {

constexpr JsonFormat kFormat{"bitexact-baseline", 1};

Verdict read_failure(const JsonValue& value) {
  for (size_t i = 0; i < kVerdictNames.size(); ++i)
    if (const auto verdict = static_cast<Verdict>(i);
        is_failure(verdict) && value.text() == verdict_name(verdict))
      return verdict;
  value.reject("is not mismatch, error, crash or timeout");
}

}  // namespace

Baseline Baseline::read(const Path& path) {
  const Json document = read_document(path, kFormat);
  Baseline baseline;
  for (const JsonValue& item : JsonValue(document, path)["known_failures"].items()) {
    const Key key{item["decoder"].text(), item["vector"].text()};
    const Known known{read_failure(item["verdict"]), item.optional_text("note")};
    if (!baseline.known_.emplace(key, known).second) item["vector"].reject("stands twice for its decoder");
  }
  return baseline;
}

void Baseline::write(const Path& path) const {
  Json document = new_document(kFormat);
  Json& list = document["known_failures"] = Json::array();
  for (const auto& [key, known] : known_) {
    list.push_back(
        {{"decoder", key.first}, {"vector", key.second}, {"verdict", verdict_name(known.verdict)}});
    if (!known.note.empty()) list.back()["note"] = known.note;
  }
  write_document(path, document);
}

std::optional<Verdict> Baseline::known_verdict(const Result& result) const {
  const auto found = known_.find({result.decoder, result.vector});
  return found == known_.end() ? std::nullopt : std::optional(found->second.verdict);
}

bool Baseline::expects(const Result& result) const { return known_verdict(result) == result.outcome.verdict; }

std::vector<Change> Baseline::changes(const std::vector<Result>& results, const Scope& scope) const {
  std::vector<Change> changes;
  std::set<Key> seen;
  for (const Result& result : results) {
    seen.emplace(result.decoder, result.vector);
    const std::optional<Verdict> known = known_verdict(result);
    const Verdict found = result.outcome.verdict;
    if (known ? *known != found : is_failure(found))
      changes.push_back({result.decoder, result.vector, known, found});
  }
  for (const auto& [key, known] : known_)
    if (!seen.contains(key) && scope(key.first, key.second))
      changes.push_back({key.first, key.second, known.verdict, {}});
  return changes;
}

void Baseline::apply(const std::vector<Change>& changes) {
  for (const Change& change : changes) {
    const Key key{change.decoder, change.vector};
    if (change.found && is_failure(*change.found))
      known_[key].verdict = *change.found;
    else
      known_.erase(key);
  }
}

}  // namespace bitexact
