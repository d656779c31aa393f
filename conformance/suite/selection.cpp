#include "conformance/suite/selection.h"

#include <fnmatch.h>

#include <algorithm>
#include <map>

#include "conformance/suite/profiles.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

bool is_of(const Vector& vector, std::optional<Codec> codec, const std::string& profile) {
  if (!codec && profile.empty()) return true;
  try {
    const Codec own = vector.entry ? vector.entry->facts.codec : codec_of_file(vector.path);
    if (codec && codec != own) return false;
    if (profile.empty()) return true;
    const ProfileTools* wanted = find_profile(own, profile);
    if (wanted == nullptr || vector.is_damaged()) return wanted != nullptr;
    const bool listed = vector.entry && !vector.entry->facts.profile.empty();
    return wanted->has(
        tools_of(own, listed ? vector.entry->facts.profile : facts_of_headers(vector.stream()).profile));
  } catch (const Error&) {
    return true;  // the run will say what is wrong with it
  }
}

bool matches(const std::string& glob, const std::string& name) {
  return fnmatch(glob.c_str(), name.c_str(), 0) == 0 ||
         fnmatch(glob.c_str(), Path(name).filename().c_str(), 0) == 0;
}

}  // namespace

bool Selection::takes_name(const std::string& name) const {
  return globs.empty() ||
         std::ranges::any_of(globs, [&](const std::string& glob) { return matches(glob, name); });
}

std::vector<Vector> Selection::select(const std::vector<Vector>& found) const {
  if (!profile.empty()) check_profile_name(codec, profile);
  std::vector<Vector> vectors;
  std::map<std::string, int> tagged;
  for (const Vector& vector : found) {
    if (!takes_name(vector.name) || vector.edition > edition.value_or(vector.edition) ||
        !is_of(vector, codec, profile))
      continue;
    const auto tag =
        vector.entry ? std::ranges::find_first_of(left_out_tags, vector.entry->tags) : left_out_tags.end();
    if (tag == left_out_tags.end())
      vectors.push_back(vector);
    else
      ++tagged[*tag];
  }
  for (const auto& [tag, count] : tagged)
    print_message(
        fmt::format("left out {} tagged {}; --with {} takes such", counted(count, "vector"), tag, tag));
  if (vectors.empty())
    usage_error("nothing to check: of {}, none is selected", counted(std::ssize(found), "vector"));
  for (const std::string& glob : globs)
    if (std::ranges::none_of(found, [&](const Vector& vector) { return matches(glob, vector.name); }))
      usage_error("--only: no vector's name matches '{}'", glob);
  return vectors;
}

}  // namespace bitexact
