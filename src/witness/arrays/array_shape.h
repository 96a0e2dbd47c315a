// Array preparation: the facts of an array group, sorted by what they say. Positions are cut into
// segments within which every position is asked the same, so lengths and counts stay numbers.
#pragma once

#include <gmpxx.h>

#include "witness/search/typed_group.h"

namespace jsw::witness {

struct ArrayShape {
  struct Segment {
    uint64_t start;
    uint64_t end;  // SizeRange::kUnbounded for the last
    Demand demand;
  };
  // At least, or at most, `count` items from `start` on meet the schema. It stops at kHugeCount.
  struct Count {
    uint64_t start;
    uint64_t count;
    Term schema;
    FactId fact;
  };

  ArrayShape(const algebra::Terms& terms, std::span<const Formula> facts);

  // Whether an array can have an item in the segment. If not, `unreached` has the blame.
  bool reaches(size_t segment, Solver& solver);
  // How many of a segment's positions the maximum length leaves.
  uint64_t room(size_t segment) const {
    return std::min(segments[segment].end, length.max) - segments[segment].start;
  }

  std::span<const Formula> facts;
  SizeRange length;
  std::vector<Segment> segments;
  std::vector<Count> min_counts;
  std::vector<Count> max_counts;
  FactId unique = kNoFact;
  FactId repeated = kNoFact;
  Blame unreached;

 private:
  size_t reached_ = 0;
  bool blocked_ = false;
};

// Neighbouring positions of one segment that are asked the same.
struct Run {
  mpz_class exact_count() const { return excess + count; }
  void set_count(const mpz_class& exact) {
    count = exact < algebra::kHugeCount ? exact.get_ui() : algebra::kHugeCount;
    excess = exact - count;
  }

  size_t segment = 0;
  uint64_t count = 0;  // stops at kHugeCount
  Demand demand;
  std::optional<Witness> item;  // one that suits them, if it is known
  mpz_class excess;
};

}  // namespace jsw::witness
