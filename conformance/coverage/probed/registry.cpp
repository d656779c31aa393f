#include "conformance/coverage/probed/registry.h"

#include <fmt/format.h>

#include <map>
#include <tuple>

namespace bitexact::probe {
namespace {

constexpr std::array kKindNames{"element", "context", "table", "clip", "mode", "pair", "event", "corner"};

struct Family {
  Standards standards;
  Kind kind;
  std::string_view name;
  std::span<const Axis> axes;
  int count = 1;
  std::function<bool(Place)> exists{};
  std::map<size_t, std::function<std::string(int)>> words{};
};

// By their first points. Point 0 takes what falls outside a family.
std::map<int, Family>& families() {
  static std::map<int, Family> all;
  return all;
}

std::string own_words(const Axis& axis, int value) {
  if (axis.numbered) return fmt::format("{} {}", axis.words, value);
  std::string_view rest = axis.words;
  for (; value > 0; --value) rest.remove_prefix(rest.find('|') + 1);
  return std::string(rest.substr(0, rest.find('|')));
}

void list_family(int first, const Family& family, std::vector<probed::Point>& points) {
  const std::string kind = kKindNames[static_cast<int>(family.kind)];
  const std::string title = family.name.empty() ? kind : fmt::format("{} {}", kind, family.name);
  std::vector<int> place(family.axes.size());
  for (int index = 0; index < family.count; ++index) {
    for (int rest = index, i = static_cast<int>(place.size()) - 1; i >= 0; rest /= family.axes[i--].count)
      place[i] = family.axes[i].first + rest % family.axes[i].count;
    if (family.exists && !family.exists(place)) continue;
    std::string name = title;
    for (size_t i = 0; i < place.size(); ++i) {
      const auto other = family.words.find(i);
      const std::string words =
          other != family.words.end() ? other->second(place[i]) : own_words(family.axes[i], place[i]);
      if (!words.empty()) name += (name.size() == title.size() ? ": " : ", ") + words;
    }
    points.push_back({first + index, kind, title, name});
  }
}

}  // namespace

thread_local constinit Run run;

int point_count() {
  return families().empty() ? 1 : families().rbegin()->first + families().rbegin()->second.count;
}

int enrol(Standards standards, Kind kind, std::string_view name, std::span<const Axis> axes) {
  Family family{standards, kind, name, axes};
  for (const Axis& axis : axes) family.count *= axis.count;
  return families().emplace(point_count(), std::move(family)).first->first;
}

void keep_only(int first_point, std::function<bool(Place)> exists) {
  families().at(first_point).exists = std::move(exists);
}

void name_axis(int first_point, size_t axis, std::function<std::string(int)> words) {
  families().at(first_point).words[axis] = std::move(words);
}

std::vector<probed::Point> enrolled_points(Standards standard) {
  // The order of enrolment is the linker's.
  std::multimap<std::tuple<Kind, std::string_view>, int> order;
  for (const auto& [first, family] : families())
    if ((family.standards & standard) != 0) order.insert({{family.kind, family.name}, first});
  std::vector<probed::Point> points;
  for (const auto& [key, first] : order) list_family(first, families().at(first), points);
  return points;
}

}  // namespace bitexact::probe
