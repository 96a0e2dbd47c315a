// The containers that differ from a seed in the values of its items or members, each once.
//
// Every part has a list of values that grows on demand. One list grows by a value at a time, and
// then all the combinations with that value follow. A list of numbers or strings grows as long as
// it can. Lists of containers take turns, which keeps recursive values shallow.
#pragma once

#include <functional>

#include "witness/containers/assembly.h"

namespace jsw::witness {

class Variations {
 public:
  // The candidate at an index for one of the parts, if there is one.
  using Candidates = std::function<std::optional<Witness>(size_t part, size_t index)>;

  Variations(const Witness& seed, uint64_t largest);

  // It lives until the next call.
  std::optional<Witness> next(const Candidates& candidates);

 private:
  struct Part {
    std::vector<Witness> values;  // the seed's own first
    size_t chosen = 0;
    size_t first = 0;  // the candidates before this one are read last
    size_t read = 0;
    bool has_wrapped = false;
    bool exhausted = false;
  };

  bool next_combination();
  bool grow(const Candidates& candidates);

  json::Value seed_;
  std::vector<Part> parts_;
  Part* grown_ = nullptr;
  Assembly assembly_;
};

// Those of a container that remembers them.
std::span<const Witness> parts_of(const Witness& witness);

}  // namespace jsw::witness
