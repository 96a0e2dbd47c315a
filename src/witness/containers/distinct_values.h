// The distinct values of a goal, one after another: for `uniqueItems`, for the names of members,
// and for test data.
//
// The next value is a witness of "the goal, and none of the values so far" (remainder.h), and when
// that is empty there are no more. This alone is complete, and takes part in the fixpoint like any
// other goal. But a search for every value is slow, so each one found is a seed for cheap ones: the
// same container with other parts (variations.h), the other values of its typed group, or a larger
// container. Containers that were found for other goals are tried too: in a recursive schema, each
// search for a new value asks for more values of new goals, and would otherwise never come back.
#pragma once

#include <gmpxx.h>
#include <tsl/robin_set.h>

#include <map>

#include "witness/containers/remainder.h"
#include "witness/containers/variations.h"

namespace jsw::witness {

// Raises a counter for as long as it lives.
struct Nesting {
  explicit Nesting(size_t& counter) : depth(++counter) {}
  ~Nesting() { --depth; }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;

  size_t& depth;
};

class DistinctValues {
 public:
  explicit DistinctValues(Solver& solver) : solver_(solver) {}

  // The value at `index`, from zero. If there are not that many, adds the facts that are to blame.
  // A witness without a value says that the list cannot go on, and that more values may exist.
  std::optional<Witness> nth(const Demand& demand, size_t index, Blame& blame);

  // True only if there certainly are `count` values, and they are too many or too large to list.
  bool has_too_many_to_list(const Demand& demand, const mpz_class& count);
  // Whether to list `count` values like this one even if they are known to be plenty.
  bool are_worth_building(const mpz_class& count, const Witness& one) const;
  // How far to list when `count` values are needed. If that is out of reach, a short list is still
  // worth making, since it may run out.
  uint64_t worth_listing(const mpz_class& count) const;

  size_t nested_counts = 0;  // see cardinality.cpp

 private:
  struct Seed {
    Witness witness;
    std::optional<Variations> variations;  // until they are used up
    std::vector<Goal*> sources;            // whose values each part may take
    size_t patience = 0;                   // how many more variations may fail
    bool tried_larger = false;
  };
  struct List {
    explicit List(Goal& goal) : goal(goal) {}

    Goal& goal;
    std::vector<Witness> values;
    tsl::robin_set<json::Value, json::ValueHash> seen;
    std::optional<Remainder> remainder;
    std::unique_ptr<Seed> seed;       // the last value that the search found, while it yields more
    size_t shared_tried = 0;          // how many of `shared_` were tried
    std::array<size_t, 2> largest{};  // the most items, and the most members, of a value
  };

  std::optional<Witness> nth(List& list, size_t index);
  List& list_of(Goal& goal) { return lists_.try_emplace(goal.id, goal).first->second; }
  uint64_t most_listed() const;
  Goal& with_term(const Goal& goal, Term extra);
  bool meets(const Goal& goal, json::Value value);
  void add(List& list, Witness witness);
  bool add_if_valid(List& list, Witness candidate, bool is_kept = false);
  void add_seed(List& list, const Witness& witness);
  bool add_larger(List& list);

  // These two return whether the seed can yield more.
  bool enumerate_group(List& list, const Witness& seed, size_t wanted);
  bool vary(List& list, Seed& seed, size_t wanted);
  Goal& source_for(const Witness& part);
  std::span<List* const> varying() const { return std::span(varying_).first(varying_depth_); }

  Solver& solver_;
  std::map<GoalId, List> lists_;
  std::vector<Witness> shared_;  // containers that the search found, for any goal
  std::vector<List*> varying_;   // the lists that are waiting for a part, outermost first
  size_t varying_depth_ = 0;
};

}  // namespace jsw::witness
