// Seeded choices that are the same with every compiler and library.
#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

#include "base/budget.h"
#include "base/hash.h"

namespace jsw::sampling {

class Random {
 public:
  explicit Random(uint64_t seed) : seed_(mix(0, seed)) {}

  uint64_t below(uint64_t limit) { return mix(++drawn_, seed_) % limit; }
  bool chance(uint64_t times, uint64_t out_of) { return below(out_of) < times; }

  template <class List>
  const auto& pick(const List& list) {
    return list[below(std::size(list))];
  }

  template <class List>
  void shuffle(List& list) {
    poll(std::ssize(list));
    for (size_t left = list.size(); left > 1; --left) std::swap(list[left - 1], list[below(left)]);
  }

 private:
  uint64_t seed_;
  uint64_t drawn_ = 0;
};

}  // namespace jsw::sampling
