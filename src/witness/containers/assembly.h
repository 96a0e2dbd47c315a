// Puts arrays and objects together from the witnesses of their parts. A candidate lives here until
// the next one, because most are discarded; `keep` moves the last one to an arena.
#pragma once

#include <span>
#include <vector>

#include "base/arena.h"
#include "witness/witness.h"

namespace jsw::witness {

class Assembly {
 public:
  struct Repeat {
    Witness item;
    uint64_t count = 1;
  };
  struct Entry {
    Witness name;
    Witness value;
  };

  explicit Assembly(uint64_t largest) : largest_(largest) {}

  Witness array(std::span<const Repeat> repeats);
  Witness object(std::span<Entry> entries);  // sorts them; their names must differ

 private:
  void add_part(Witness& whole, const Witness& part, uint64_t count) const;

  uint64_t largest_;
  std::vector<json::Value> items_;
  std::vector<json::Member> members_;
  std::vector<Witness> parts_;
};

inline bool is_container(json::Value value) {
  return value.is(json::Type::Array) || value.is(json::Type::Object);
}

// A value as a witness without parts.
Witness measured(json::Value value);

// The candidate with its outermost level copied. The levels below are in the arena already.
Witness keep(Witness candidate, Arena& arena);

}  // namespace jsw::witness
