// Random numbers that are the same under every compiler and library. The standard fixes its engines but not
// its distributions or std::shuffle, so those are ours. Never draw twice in one expression: the order of
// evaluation is the compiler's choice.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>
#include <utility>

namespace bitexact {

class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  // Both ends included.
  template <class T>
  T between(T low, T high) {
    return static_cast<T>(low +
                          static_cast<int64_t>(engine_() % static_cast<uint64_t>(int64_t{high} - low + 1)));
  }

  bool chance(int percent) { return between(0, 99) < percent; }
  // For another Random.
  uint64_t seed() { return between(int64_t{0}, int64_t{1} << 62); }

  template <class Container>
  auto pick(const Container& values) {
    return *std::next(std::begin(values), between(0, static_cast<int>(std::size(values)) - 1));
  }
  template <class T>
  T pick(std::initializer_list<T> values) {
    return pick<std::initializer_list<T>>(values);
  }

  template <class Container>
  void shuffle(Container& values) {
    for (int i = static_cast<int>(values.size()) - 1; i > 0; --i) std::swap(values[i], values[between(0, i)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace bitexact
