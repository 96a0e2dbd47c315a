// The distinct values of a goal, one after another: for `uniqueItems`, for the names of members,
// and for test data.
//
// The next value is a witness of "the goal, and none of the values so far", and when that is empty
// there are no more. This alone is complete, and takes part in the fixpoint like any other goal. It
// is also quadratic, so each value found is followed by cheap ones: the other numbers or strings of
// its typed group, the same container with other leaves, or a larger one. Containers that were
// found for other goals are tried too: in a recursive schema, each search for a new value asks for
// more values of new goals, and would otherwise never come back.
#pragma once

#include <tsl/robin_set.h>

#include <map>

#include "witness/solver.h"

namespace jsw::witness {

class DistinctValues {
 public:
  explicit DistinctValues(Solver& solver) : solver_(solver) {}

  // The value at `index`, from zero. If there are not that many, adds the facts that are to blame.
  // A witness without a value says that the list cannot go on, and that more values may exist.
  std::optional<Witness> nth(const Demand& demand, size_t index, Blame& blame);

  // True only if there certainly are `count` values, and they are too many or too large to list.
  bool has_too_many_to_list(const Demand& demand, uint64_t count);
  // True only if the goal certainly has that many values.
  bool has_at_least(const Goal& goal, uint64_t count);
  // Whether to list `count` values like this one even if they are known to be plenty.
  bool are_worth_building(uint64_t count, const Witness& one) const;
  // How far to list when `count` values are needed. If that is out of reach, a short list is still
  // worth making, since it may run out.
  uint64_t worth_listing(uint64_t count) const;

 private:
  struct List {
    std::vector<Witness> values;
    tsl::robin_set<json::Value, json::ValueHash> seen;
    std::optional<Witness> seed;      // the last value that the search found, while it yields more
    size_t shared_tried = 0;          // how many of `shared_` were tried
    std::array<size_t, 2> largest{};  // the most items, and the most members, of a value
    Goal* rest = nullptr;             // the goal without `values`, while they stay as they are
  };
  // A number, string, boolean or null inside a seed, which runs through the values of its goal.
  struct Leaf {
    Goal* scalars;
    size_t index = 0;
    Witness first;
    Witness value;
  };

  std::optional<Witness> nth(Goal& goal, size_t index, std::span<const Term>& core);
  uint64_t most_listed() const;
  Goal& with_term(const Goal& goal, Term extra);
  void add(const Goal& goal, List& list, Witness witness);
  void add_if_valid(const Goal& goal, List& list, const Witness& witness);
  bool add_larger(const Goal& goal, List& list);
  // These two return whether the seed can yield more.
  bool enumerate_group(const Goal& goal, List& list, size_t wanted);
  bool vary_leaves(const Goal& goal, List& list, size_t wanted);
  void find_leaves(const Witness& witness, int depth, std::vector<Leaf>& leaves);
  Witness with_leaves(const Witness& witness, int depth, std::span<const Leaf>& leaves);
  bool advance(std::vector<Leaf>& leaves);

  Solver& solver_;
  std::map<GoalId, List> lists_;
  std::vector<Witness> shared_;  // containers that the search found, for any goal
  int counting_depth_ = 0;
};

}  // namespace jsw::witness
