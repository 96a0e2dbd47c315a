// Interning: equal things get one number. The tables hold numbers only, eight bytes a slot: with a
// general hash map, large schemas spent most of their time on its cache misses and page faults.
#pragma once

#include <algorithm>
#include <bit>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "base/hash.h"
#include "json/value.h"

namespace jsw::algebra {

// Finds the number of a thing from its hash. `is_it(number)` compares the thing with that one.
class NumberTable {
 public:
  template <class IsIt>
  std::optional<uint32_t> find(uint64_t hash, IsIt is_it) const {
    const auto tag = static_cast<uint32_t>(hash);
    const size_t mask = slots_.size() - 1;
    for (size_t at = tag & mask; slots_[at].number != kFree; at = (at + 1) & mask) {
      if (slots_[at].tag == tag && is_it(slots_[at].number)) return slots_[at].number;
    }
    return {};
  }

  void add(uint64_t hash, uint32_t number) {
    reserve(1);
    place({static_cast<uint32_t>(hash), number}, slots_);
    ++size_;
  }

  void reserve(size_t more) {
    if (2 * (size_ + more) <= slots_.size()) return;
    std::vector<Slot> larger(std::bit_ceil(2 * (size_ + more)));
    for (const Slot slot : slots_) {
      poll();
      if (slot.number != kFree) place(slot, larger);
    }
    slots_ = std::move(larger);
  }

 private:
  static constexpr uint32_t kFree = UINT32_MAX;
  static constexpr size_t kFirstSize = 64;
  struct Slot {
    uint32_t tag = 0;
    uint32_t number = kFree;
  };

  static void place(Slot slot, std::vector<Slot>& slots) {
    const size_t mask = slots.size() - 1;
    size_t at = slot.tag & mask;
    while (slots[at].number != kFree) at = (at + 1) & mask;
    slots[at] = slot;
  }

  std::vector<Slot> slots_{kFirstSize};
  size_t size_ = 0;
};

// Numbers things in order, from zero. `Traits` has a static hash and equal.
template <class Thing, class Traits>
class Interner {
 public:
  std::optional<uint32_t> find(const Thing& thing) const {
    return find(thing, Traits::hash(thing));
  }

  // A new thing is stored as `keep(thing)`.
  template <class Keep = std::identity>
  uint32_t intern(const Thing& thing, Keep keep = {}) {
    const uint64_t hash = Traits::hash(thing);
    if (const auto known = find(thing, hash)) return *known;
    const auto number = static_cast<uint32_t>(things_.size());
    if (things_.empty()) things_.reserve(kFirstSize);
    table_.reserve(1);
    things_.push_back(keep(thing));
    table_.add(hash, number);
    return number;
  }

  void reserve(size_t more) { table_.reserve(more); }
  const Thing& operator[](uint32_t number) const { return things_[number]; }
  size_t size() const { return things_.size(); }

 private:
  static constexpr size_t kFirstSize = 32;

  std::optional<uint32_t> find(const Thing& thing, uint64_t hash) const {
    return table_.find(hash,
                       [&](uint32_t number) { return Traits::equal(things_[number], thing); });
  }

  std::vector<Thing> things_;
  NumberTable table_;
};

// For sequences of 32-bit values.
struct SequenceTraits {
  template <class T>
  static uint64_t hash(std::span<const T> values) {
    uint64_t hash = values.size();
    for (const T value : values)
      hash = (hash + std::bit_cast<uint32_t>(value)) * 0x9e3779b97f4a7c15;
    return mix(0, hash);
  }
  template <class T>
  static bool equal(std::span<const T> a, std::span<const T> b) {
    return std::ranges::equal(a, b);
  }
};

template <class T>
using Sequences = Interner<std::span<const T>, SequenceTraits>;

struct ValueTraits {
  static uint64_t hash(json::Value value) { return json::hash(value); }
  static bool equal(json::Value a, json::Value b) { return a == b; }
};

using Values = Interner<json::Value, ValueTraits>;

}  // namespace jsw::algebra
