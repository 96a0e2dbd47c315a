// Bump allocation for trees and graphs that die together. Nothing in an arena has a destructor, so
// freeing a structure of any depth takes no stack.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>

#include "base/budget.h"

namespace jsw {

class Arena {
 public:
  Arena() = default;
  // Uses the room, which must be aligned and outlive it, before it takes any from the heap.
  explicit Arena(std::span<char> room) : next_(room.data()), left_(room.size()) {}
  ~Arena();
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  // Room for `count` objects, which the caller must fill.
  template <class T>
  std::span<T> allocate(size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    return {static_cast<T*>(take(count * sizeof(T))), count};  // NOLINT(bugprone-sizeof-expression)
  }

  template <class T>
  T* make(const T& value) {
    return std::construct_at(allocate<T>(1).data(), value);
  }

  template <class Range>
  auto copy(const Range& range) {
    auto room = allocate<typename Range::value_type>(std::size(range));
    auto from = std::begin(range);
    auto to = room.begin();
    // In slices, because touching fresh memory for a huge value would delay a cancel.
    for (; room.end() - to > kSlice; to += kSlice, std::advance(from, kSlice)) {
      poll(kSlice);
      std::uninitialized_copy_n(from, kSlice, to);
    }
    std::uninitialized_copy(from, std::end(range), to);
    return room;
  }

  std::string_view copy_text(std::string_view text);

  size_t bytes() const { return bytes_; }

 private:
  static constexpr size_t kAlignment = 8;
  static constexpr ptrdiff_t kSlice = 1 << 16;
  struct Block {
    Block* previous;
  };

  void* take(size_t size) {
    size = (size + kAlignment - 1) & ~(kAlignment - 1);
    if (size > left_) return take_from_new_block(size);
    left_ -= size;
    next_ += size;
    return next_ - size;
  }
  void* take_from_new_block(size_t size);

  Block* last_ = nullptr;
  char* next_ = nullptr;
  size_t left_ = 0;
  size_t bytes_ = 0;
};

}  // namespace jsw
