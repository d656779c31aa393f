#include "fuzz/mutator/player.h"

#include <algorithm>

#include "conformance/generate/hevc/blocks.h"

namespace bitexact::fuzz {

void Player::load(std::span<const Elements> lists) {
  for (auto& [name, queue] : queues_) {
    queue.elements.clear();
    queue.next = 0;
    queue.pinned.reset();
  }
  for (const Elements& list : lists)
    for (const Element& element : list) queue_of(element.name).elements.push_back(&element);
}

// Mostly near 0, which ends lists and trees early.
int64_t Player::improvise(const Range& range) {
  const int64_t spread = random_.pick({0, 0, 0, 1, 1, 3, 40});
  const int64_t middle = std::clamp<int64_t>(0, range.min, range.max);
  return random_.between(std::max(range.min, middle - spread), std::min(range.max, middle + spread));
}

int64_t Player::choose(const Name& name, const Range& range, int64_t /*planned*/) {
  const int64_t value = next_value(name, range);
  return name.text == std::string_view("part_mode") ? hevc::codable_part_mode(value, range) : value;
}

int64_t Player::next_value(const Name& name, const Range& range) {
  if (--elements_left_ < 0) unsupported("the edited stream has too many elements");
  Queue& queue = queue_of(name.text);
  if (queue.pinned) return *queue.pinned;
  if (range.min > range.max) invalid("", "no value is legal for {}", name.text);
  if (queue.next == queue.elements.size()) return improvise(range);
  const Element& element = *queue.elements[queue.next++];
  const bool lapse_stands =
      range.breach != Breach::error && range.min == element.range.min && range.max == element.range.max;
  return lapse_stands ? element.value : std::clamp(element.value, range.min, range.max);
}

}  // namespace bitexact::fuzz
