// For short lists, whose order matters.
#pragma once

#include <algorithm>
#include <vector>

namespace bitexact {

template <class T>
bool contains(const std::vector<T>& values, const T& value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

// False if the list had it already.
template <class T>
bool add_once(std::vector<T>& values, const T& value) {
  if (contains(values, value)) return false;
  values.push_back(value);
  return true;
}

}  // namespace bitexact
