// Gives equal sequences of 32-bit values one number and one copy.
#pragma once

#include <tsl/robin_map.h>

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "base/arena.h"
#include "base/hash.h"

namespace jsw::algebra {

template <class T>
uint64_t hash_sequence(std::span<const T> values) {
  uint64_t hash = values.size();
  for (const T value : values) hash = (hash + std::bit_cast<uint32_t>(value)) * 0x9e3779b97f4a7c15;
  return mix(0, hash);
}

// Keeps each key's hash in the table, for keys that are dear to hash or compare.
template <class Key, class Mapped, class Hash, class Equal = std::equal_to<Key>>
using HashKeepingMap =
    tsl::robin_map<Key, Mapped, Hash, Equal, std::allocator<std::pair<Key, Mapped>>, true>;

template <class T>
class Interner {
 public:
  using Sequence = std::span<const T>;

  // Numbers are given in order, from zero.
  uint32_t intern(Sequence values, Arena& arena) {
    if (const auto known = numbers_.find(values); known != numbers_.end()) return known->second;
    const auto number = static_cast<uint32_t>(sequences_.size());
    sequences_.emplace_back(arena.copy(values));
    numbers_.emplace(sequences_.back(), number);
    return number;
  }

  Sequence operator[](uint32_t number) const { return sequences_[number]; }

 private:
  struct Hash {
    size_t operator()(Sequence values) const { return hash_sequence(values); }
  };
  struct Equal {
    bool operator()(Sequence a, Sequence b) const { return std::ranges::equal(a, b); }
  };

  std::vector<Sequence> sequences_;
  HashKeepingMap<Sequence, uint32_t, Hash, Equal> numbers_;
};

}  // namespace jsw::algebra
