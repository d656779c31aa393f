// Records as bytes, for their way from one thread to another.
#pragma once

#include <cstddef>
#include <cstring>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace bitexact {

// The two have the same members, so that one function over either says what a record consists of.
class Packer {
 public:
  std::span<const std::byte> bytes() const { return {bytes_.get(), size_}; }

  template <class T>
  void values(const T* first, size_t count = 1) {
    static_assert(std::is_trivially_copyable_v<T>);
    const size_t start = size_;
    size_ += count * sizeof(T);
    if (size_ > room_) [[unlikely]]
      grow(start);
    std::memcpy(bytes_.get() + start, first, count * sizeof(T));
  }

  template <class T>
  void list(const std::vector<T>& all) {
    const size_t count = all.size();
    values(&count);
    if (count > 0) values(all.data(), count);
  }

 private:
  void grow(size_t filled) {
    constexpr size_t kStep = 40'000;
    room_ = size_ + kStep;
    auto larger = std::make_unique_for_overwrite<std::byte[]>(room_);
    if (filled > 0) std::memcpy(larger.get(), bytes_.get(), filled);
    bytes_ = std::move(larger);
  }

  std::unique_ptr<std::byte[]> bytes_;  // a vector's insert is not inlined, and the pieces are small
  size_t size_ = 0;
  size_t room_ = 0;
};

class Unpacker {
 public:
  explicit Unpacker(std::span<const std::byte> bytes) : next_(bytes.data()), end_(next_ + bytes.size()) {}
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
