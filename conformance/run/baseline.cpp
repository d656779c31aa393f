#include "conformance/run/baseline.h"

#include <nlohmann/json.hpp>
#include <set>

#include "conformance/system/lists.h"
#include "conformance/system/md5.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr JsonFormat kBaselineFormat{"bitexact-baseline", 2};

Verdict read_failure(const JsonValue& value) {
  const std::optional<Verdict> verdict = verdict_named(value.text());
  if (!verdict || !is_failure(*verdict)) value.reject("is not mismatch, error, crash or timeout");
  return *verdict;
}

// Of an outcome or an entry: "mismatch (short output, from picture 3)"
template <class Found>
std::string in_words(const Found& found, bool with_symptom) {
  if (!with_symptom || found.symptom.empty()) return verdict_name(found.verdict);
  const std::optional<int64_t>& picture = found.first_wrong_picture;
  return fmt::format("{} ({}{})", verdict_name(found.verdict), found.symptom,
                     picture ? fmt::format(", from output picture {}", *picture) : "");
}

}  // namespace

bool Baseline::Known::allows(const Outcome& outcome) const {
  if (unsteady) return outcome.verdict != Verdict::unsupported;
  // Version 1 has these verdicts for what now has a truer one.
  if (is_plain() && verdict == Verdict::error && outcome.symptom.starts_with("exit code")) return true;
  if (is_plain() && verdict == Verdict::mismatch && outcome.symptom == kOutputIsOpen) return true;
  if (verdict != outcome.verdict) return false;
  return (symptom.empty() || outcome.symptom.empty() || symptom == one_line(outcome.symptom)) &&
         (!first_wrong_picture || !outcome.first_wrong_picture ||
          first_wrong_picture == outcome.first_wrong_picture);
}

Baseline Baseline::read(const Path& path) {
  const Json document = read_document(path, kBaselineFormat);
  const JsonValue root(document, path);
  return from_json(root, root.edition("edition"));
}

void Baseline::write(const Path& path) const {
  Json document = new_document(kBaselineFormat);
  document["edition"] = edition.value_or(1);
  document.update(to_json());
  write_document(path, document);
}

Baseline Baseline::from_json(const JsonValue& root, std::optional<int> edition) {
  Baseline baseline;
  baseline.edition = edition;
  for (const JsonValue& item : root["known_failures"].items()) {
    const Known known{read_failure(item["verdict"]), item.optional_text("symptom"),
                      item.optional_count("first_wrong_picture"), item.optional_boolean("unsteady"),
                      item.optional_text("note")};
    if (!baseline.known_.emplace(Key{item["decoder"].text(), item["vector"].text()}, known).second)
      item["vector"].reject("stands twice for its decoder");
  }
  // A failure that the user has added outranks its pass.
  for (const JsonValue& item : root.optional_items("known_passes")) {
    const std::string decoder = item["decoder"].text();
    if (decoder.size() > 255) item["decoder"].reject("is too long for the name of a file");
    for (const JsonValue& vector : item["vectors"].items())
      baseline.known_.try_emplace({decoder, vector.text()});
  }
  return baseline;
}

Json Baseline::to_json() const {
  Json failures = Json::array();
  Json passes = Json::array();
  for (const auto& [key, known] : known_) {
    const auto& [decoder, vector] = key;
    if (known.verdict == Verdict::pass) {
      if (passes.empty() || passes.back()["decoder"] != decoder)
        passes.push_back({{"decoder", decoder}, {"vectors", Json::array()}});
      passes.back()["vectors"].push_back(vector);
      continue;
    }
    Json item{{"decoder", decoder}, {"vector", vector}, {"verdict", verdict_name(known.verdict)}};
    if (!known.symptom.empty()) item["symptom"] = known.symptom;
    if (known.first_wrong_picture) item["first_wrong_picture"] = *known.first_wrong_picture;
    if (known.unsteady) item["unsteady"] = true;
    if (!known.note.empty()) item["note"] = known.note;
    failures.push_back(std::move(item));
  }
  return {{"known_failures", std::move(failures)}, {"known_passes", std::move(passes)}};
}

std::string Baseline::md5() const {
  std::string text = edition > 1 ? std::to_string(*edition) : "";
  for (const auto& [key, known] : known_)
    text += fmt::format("{}\n{}\n{}{}\n", key.first, key.second, in_words(known, true),
                        known.unsteady ? "?" : "");
  return md5_of(text);
}

Baseline Baseline::within(const Scope& scope) const {
  Baseline narrowed;
  narrowed.edition = edition;
  for (const auto& [key, known] : known_)
    if (scope(key.first, key.second, known.verdict == Verdict::pass)) narrowed.known_.emplace(key, known);
  return narrowed;
}

void Baseline::add(const Baseline& other) { known_.insert(other.known_.begin(), other.known_.end()); }

void Baseline::rename_vectors(const std::map<std::string, std::string>& names) {
  std::map<Key, Known> renamed;
  std::erase_if(known_, [&](const auto& entry) {
    const auto name = names.find(entry.first.second);
    if (name == names.end() || !entry.second.is_plain()) return false;
    renamed.emplace(Key{entry.first.first, name->second}, entry.second);
    return true;
  });
  known_.merge(renamed);
}

bool Baseline::has_only(const std::vector<std::string>& decoders) const {
  return std::ranges::all_of(known_,
                             [&](const auto& entry) { return contains(decoders, entry.first.first); });
}

const Baseline::Known* Baseline::find(const Result& result) const {
  const auto found = known_.find({result.decoder, result.vector});
  return found == known_.end() ? nullptr : &found->second;
}

bool Baseline::expects(const Result& result) const {
  const Known* known = find(result);
  return is_failure(result.outcome.verdict) && known != nullptr && known->allows(result.outcome);
}

bool Baseline::is_later(const Result& result) const {
  return is_failure(result.outcome.verdict) && edition && result.edition > *edition &&
         find(result) == nullptr && !result.withdrawn;
}

std::optional<Change> Baseline::change(const Result& result) const {
  const Known* known = find(result);
  const Outcome& found = result.outcome;
  const bool failed = is_failure(found.verdict);
  if ((edition && result.withdrawn) || is_later(result) ||
      (known != nullptr ? known->allows(found) : !failed))
    return {};
  const Change::Kind kind = known == nullptr || (known->verdict == Verdict::pass && failed)
                                ? Change::new_failure
                            : found.verdict == Verdict::pass ? Change::fixed
                                                             : Change::changed;
  const bool same_verdict = known != nullptr && known->verdict == found.verdict;
  return Change{
      result.decoder, result.vector, kind,
      fmt::format("{} in the baseline, {} now", known != nullptr ? in_words(*known, same_verdict) : "not",
                  in_words(found, same_verdict))};
}

std::string Baseline::note(const Result& result) const {
  const Known* known = find(result);
  return known == nullptr ? "" : known->note;
}

std::vector<Change> Baseline::changes(const std::vector<Result>& results, const Exists& exists) const {
  std::vector<Change> changes;
  std::set<Key> seen;
  for (const Result& result : results) {
    seen.emplace(result.decoder, result.vector);
    if (const std::optional<Change> found = change(result)) changes.push_back(*found);
  }
  for (const auto& [key, known] : known_) {
    if (seen.contains(key)) continue;
    const bool left_out = exists(key.second);
    // So a run may take only some of the PATHs, as long as it has all known failures.
    if (!left_out && known.verdict == Verdict::pass) continue;
    changes.push_back({key.first, key.second, left_out ? Change::left_out : Change::vanished,
                       fmt::format("{} in the baseline, {} now", verdict_name(known.verdict),
                                   left_out ? "left out" : "no such vector")});
  }
  return changes;
}

void Baseline::take_in(const Baseline& judged, const std::vector<Result>& results) {
  const Baseline before = *this;
  for (const auto& [key, known] : judged.known_) known_.erase(key);
  for (const Result& result : results) {
    const Key key{result.decoder, result.vector};
    const Outcome& found = result.outcome;
    const Known* earlier = before.find(result);
    if (earlier != nullptr && (result.withdrawn || (earlier->unsteady && earlier->allows(found))))
      known_[key] = *earlier;
    else if (result.withdrawn || found.verdict == Verdict::unsupported)
      known_.erase(key);
    else
      known_[key] = {found.verdict, one_line(found.symptom), found.first_wrong_picture, found.unsteady,
                     earlier != nullptr && is_failure(found.verdict) ? earlier->note : ""};
  }
}

}  // namespace bitexact
