#include "conformance/run/baseline.h"

#include <nlohmann/json.hpp>
#include <set>

#include "conformance/system/md5.h"

namespace bitexact {
namespace {

constexpr JsonFormat kBaselineFormat{"bitexact-baseline", 1};

Verdict read_failure(const JsonValue& value) {
  const std::optional<Verdict> verdict = verdict_named(value.text());
  if (!verdict || !is_failure(*verdict)) value.reject("is not mismatch, error, crash or timeout");
  return *verdict;
}

}  // namespace

const char* Change::kind() const {
  return !known ? "new" : !found ? "vanished" : found == Verdict::pass ? "fixed" : "changed";
}

std::string Change::words() const {
  return fmt::format("{} in the baseline, {} now", known ? verdict_name(*known) : "not",
                     found ? verdict_name(*found) : "no such vector");
}

Baseline Baseline::read(const Path& path) {
  const Json document = read_document(path, kBaselineFormat);
  return from_json(JsonValue(document, path)["known_failures"]);
}

void Baseline::write(const Path& path) const {
  Json document = new_document(kBaselineFormat);
  document["known_failures"] = to_json();
  write_document(path, document);
}

Baseline Baseline::from_json(const JsonValue& list) {
  Baseline baseline;
  for (const JsonValue& item : list.items()) {
    const Key key{item["decoder"].text(), item["vector"].text()};
    const Known known{read_failure(item["verdict"]), item.optional_text("note")};
    if (!baseline.known_.emplace(key, known).second) item["vector"].reject("stands twice for its decoder");
  }
  return baseline;
}

Json Baseline::to_json() const {
  Json list = Json::array();
  for (const auto& [key, known] : known_) {
    list.push_back(
        {{"decoder", key.first}, {"vector", key.second}, {"verdict", verdict_name(known.verdict)}});
    if (!known.note.empty()) list.back()["note"] = known.note;
  }
  return list;
}

std::string Baseline::md5() const {
  std::string text;
  for (const auto& [key, known] : known_)
    text += fmt::format("{}\n{}\n{}\n", key.first, key.second, verdict_name(known.verdict));
  return md5_of(text);
}

Baseline Baseline::within(const Scope& scope) const {
  Baseline narrowed = *this;
  std::erase_if(narrowed.known_,
                [&](const auto& entry) { return !scope(entry.first.first, entry.first.second); });
  return narrowed;
}

void Baseline::add(const Baseline& other) { known_.insert(other.known_.begin(), other.known_.end()); }

std::optional<Verdict> Baseline::known_verdict(const Result& result) const {
  const auto found = known_.find({result.decoder, result.vector});
  return found == known_.end() ? std::nullopt : std::optional(found->second.verdict);
}

bool Baseline::expects(const Result& result) const { return known_verdict(result) == result.outcome.verdict; }

std::optional<Change> Baseline::change(const Result& result) const {
  const std::optional<Verdict> known = known_verdict(result);
  const Verdict found = result.outcome.verdict;
  if (known ? *known == found : !is_failure(found)) return {};
  return Change{result.decoder, result.vector, known, found};
}

std::string Baseline::note(const Result& result) const {
  const auto found = known_.find({result.decoder, result.vector});
  return found == known_.end() ? "" : found->second.note;
}

std::vector<Change> Baseline::changes(const std::vector<Result>& results) const {
  std::vector<Change> changes;
  std::set<Key> seen;
  for (const Result& result : results) {
    seen.emplace(result.decoder, result.vector);
    if (const std::optional<Change> found = change(result)) changes.push_back(*found);
  }
  for (const auto& [key, known] : known_)
    if (!seen.contains(key)) changes.push_back({key.first, key.second, known.verdict, {}});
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
