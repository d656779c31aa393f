// Records as bytes, for their way from one thread to another.
#pragma once

#include <cstddef>
#include <cstring>
#include <type_traits>
#include <vector>

namespace bitexact {

// The two have the same members, so that one function over either says what a record consists of.
class Packer {
 public:
  explicit Packer(std::vector<std::byte>& bytes) : bytes_(bytes) {}

  template <class T>
  void values(const T* first, size_t count = 1) {
    static_assert(std::is_trivially_copyable_v<T>);
    const auto* from = reinterpret_cast<const std::byte*>(first);
    bytes_.insert(bytes_.end(), from, from + count * sizeof(T));
  }

  template <class T>
  void list(const std::vector<T>& all) {
    const size_t count = all.size();
    values(&count);
    if (count > 0) values(all.data(), count);
  }

 private:
  std::vector<std::byte>& bytes_;
};

class Unpacker {
 public:
  explicit Unpacker(const std::vector<std::byte>& bytes) : next_(bytes.data()), end_(next_ + bytes.size()) {}
  bool empty() const { return next_ == end_; }

  template <class T>
  void values(T* first, size_t count = 1) {
    std::memcpy(first, next_, count * sizeof(T));
    next_ += count * sizeof(T);
  }

  template <class T>
  void list(std::vector<T>& all) {
    size_t count = 0;
    values(&count);
    all.resize(count);
    if (count > 0) values(all.data(), count);
  }

 private:
  const std::byte* next_;
  const std::byte* end_;
};

}  // namespace bitexact
