#include <algorithm>
#include <memory_resource>
#include <unordered_set>

#include "fuzz/mutator/edits.h"

namespace bitexact::fuzz {
namespace {

struct Place {
  Section* section;
  Element* element;
};

template <class Visit>
void for_each_place(Tape& tape, Layer layer, Visit visit) {
  for (Section& section : tape.sections)
    for (Elements& list : layer == Layer::headers ? std::span(&section.header, 1) : std::span(section.units))
      for (Element& element : list) visit(Place{&section, &element});
}

// All the places of one name, in the order of the stream.
template <class Wanted>
std::vector<Place> places_of_any_name(Tape& tape, Layer layer, Random& random, Wanted wanted) {
  std::pmr::monotonic_buffer_resource memory(1 << 14);
  // Names are literals, and their addresses are quicker to compare.
  std::pmr::unordered_set<const char*> seen(256, &memory);
  std::pmr::vector<std::string_view> names(&memory);
  for_each_place(tape, layer, [&](const Place& place) {
    if (wanted(*place.element) && seen.insert(place.element->name.data()).second)
      names.push_back(place.element->name);
  });
  if (names.empty()) return {};
  const std::string_view name = random.pick(names);
  std::vector<Place> places;
  for_each_place(tape, layer, [&](const Place& place) {
    if (place.element->name == name) places.push_back(place);
  });
  return places;
}

// Small as often as large.
int64_t any_magnitude(Random& random, int most_bits) {
  const int64_t power = int64_t{1} << random.between(0, most_bits);
  return random.chance(50) ? power - random.between(0, 1) : random.between(power / 2, power);
}

int64_t inside(const Element& e, Random& random) {
  const Range& range = e.range;
  if (range.min >= range.max) return range.min;
  const int64_t sign = random.pick({-1, 1});
  int64_t value = 0;
  switch (random.between(0, 5)) {
    case 0: value = sign < 0 ? range.min : range.max; break;
    case 1: value = e.value + sign; break;
    case 2: value = e.value + sign * any_magnitude(random, 6); break;
    case 3: value = sign * any_magnitude(random, 31); break;
    case 4: value = random.between(0, 8); break;
    default: value = random.between(range.min, range.max); break;
  }
  value = std::clamp(value, range.min, range.max);
  return value != e.value ? value : value == range.max ? value - 1 : value + 1;
}

// Mostly just outside. It stays within what the binarisations can be given.
int64_t outside(const Element& e, Layer layer, Random& random) {
  const int most_bits = layer == Layer::headers ? 32 : 24;
  const int64_t step = random.chance(50) ? 1 : std::max<int64_t>(1, any_magnitude(random, most_bits));
  const bool below = e.range.min != 0 && random.chance(50);
  const int64_t value = below ? e.range.min - step : e.range.max + step;
  if (e.range.min >= 0 && e.value >= 0) return std::clamp<int64_t>(value, 0, kAnyUe.max >> (32 - most_bits));
  const int64_t most = signed_range(most_bits).max;
  return std::clamp(value, -most, most);
}

Section* any_slice(Tape& tape, Random& random) {
  std::vector<Section*> slices;
  for (Section& section : tape.sections)
    if (!section.units.empty()) slices.push_back(&section);
  return slices.empty() ? nullptr : random.pick(slices);
}

void split_slice(Tape& tape, Section& slice, std::ptrdiff_t at) {
  Section second = slice;
  second.units.erase(second.units.begin(), second.units.begin() + at);
  slice.units.resize(at);
  tape.sections.insert(tape.sections.begin() + (&slice - tape.sections.data()) + 1, std::move(second));
}

}  // namespace

bool edit_element(Tape& tape, Layer layer, Random& random) {
  // Most names are of flags, or of fields whose bits cannot leave the range. A missing check hides among the
  // others.
  const bool oversteps = layer == Layer::headers && random.chance(30);
  const std::vector<Place> places = places_of_any_name(tape, layer, random, [&](const Element& e) {
    return !oversteps || (e.range.breach == Breach::error && !e.name.ends_with("flag") &&
                          !e.name.ends_with("bit") && e.range.max < unsigned_range(16).max);
  });
  if (places.empty()) return false;
  const int index = random.between(0, static_cast<int>(places.size()) - 1);
  const Place place = places[index];
  const Element old = *place.element;

  const bool flag = old.range.min == 0 && old.range.max == 1;
  if (oversteps || old.range.min >= old.range.max || random.chance(flag ? 5 : 20)) {
    // A value inside the range may still break a rule, and then only a forgery gets it written.
    const bool in_range = !oversteps && (flag || (old.range.min < old.range.max && random.chance(40)));
    const auto earlier = std::count_if(places.begin(), places.begin() + index,
                                       [&](const Place& other) { return other.section == place.section; });
    place.section->forgery = {old.name, static_cast<int>(earlier),
                              in_range ? inside(old, random) : outside(old, layer, random)};
    return true;
  }

  // Slices must agree in some elements, and some faults need many extreme values at once.
  const bool may_lapse = old.range.breach != Breach::error && old.range.max < signed_range(32).max;
  const int64_t value = may_lapse && random.chance(30) ? old.range.max + 1 : inside(old, random);
  const int reach = random.pick({0, 0, 0, 1, 1, 2});
  for (const Place& other : places) {
    const bool near = other.section == place.section ||
                      (place.section->picture >= 0 && other.section->picture == place.section->picture);
    if (other.element == place.element || (reach == 1 && near) || reach == 2) other.element->value = value;
  }
  return true;
}

bool change_parameter_sets(Tape& tape, Random& random) {
  const Section* slice = any_slice(tape, random);
  if (slice == nullptr) return false;
  const auto before = tape.sections.begin() + (slice - tape.sections.data());
  Tape sets{tape.codec, {}};
  std::copy_if(tape.sections.begin(), before, std::back_inserter(sets.sections),
               [&](const Section& section) { return is_parameter_set(tape.codec, section.nal); });
  if (!edit_element(sets, Layer::headers, random)) return false;
  tape.sections.insert(before, sets.sections.begin(), sets.sections.end());
  return true;
}

bool edit_units(Tape& tape, Random& random) {
  Section* slice = any_slice(tape, random);
  if (slice == nullptr) return false;
  std::vector<Elements>& units = slice->units;
  const auto at = random.between<std::ptrdiff_t>(0, std::ssize(units) - 1);
  const Elements other = random.pick(any_slice(tape, random)->units);
  switch (random.between(0, 5)) {
    case 0: units[at] = other; break;
    case 1: std::fill(units.begin() + at, units.end(), other); break;
    case 2: units.insert(units.begin() + at, other); break;
    case 3: units.erase(units.begin() + at); break;
    case 4: units[at].clear(); break;  // the player makes up what it lacks
    default: split_slice(tape, *slice, at); break;
  }
  return true;
}

}  // namespace bitexact::fuzz
