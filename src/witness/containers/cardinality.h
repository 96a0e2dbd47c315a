// Counting the values of a goal without listing them, for sizes such as 2³¹ or 2⁶³ that schemas
// write for "no limit".
//
// The search splits the goal into disjoint typed groups, and each generator counts its own: the
// points of an interval, the strings of a language, a product over a container's parts. Where that
// is not exact, or takes too long, the result errs to the side that was asked for.
#pragma once

#include <gmpxx.h>

#include <map>

#include "witness/search/typed_group.h"

namespace jsw::witness {

// Up to here listing is as quick, and names the facts to blame more closely.
inline constexpr uint64_t kFewestCounted = 256;

class Cardinality {
 public:
  enum class Side : uint8_t { Lower, Upper };

  // A bound that is close enough to be compared with `wanted`.
  Cardinality(Solver& solver, Side side, const mpz_class& wanted);

  bool is_upper() const { return side_ == Side::Upper; }
  // No result is above this. As an upper bound it says nothing, so nothing may be taken from it.
  const mpz_class& cap() const { return cap_; }
  mpz_class capped(const mpz_class& count) const;

  mpz_class of(const Demand& demand) { return of(solver_.goal_of(demand)); }
  mpz_class of(Goal& goal);

 private:
  mpz_class of_type(const Goal& goal, json::Type type);
  mpz_class of_groups(const Goal& goal, json::Type type);
  mpz_class unknown() const { return is_upper() ? cap_ : 0; }

  Solver& solver_;
  Side side_;
  mpz_class cap_;
  std::map<GoalId, mpz_class> known_;
  size_t groups_ = 0;
};

// An upper bound on the values of the demand, if one is found below `count`. Then it blames them
// all.
std::optional<mpz_class> fewer_values(Solver& solver, const Demand& demand, const mpz_class& count,
                                      Blame& blame);

// The count of an atom, which Node::count cuts off at kHugeCount.
mpz_class exact_count(const algebra::Terms& terms, Formula atom);
// Likewise the bounds of a size, given the facts that it was read from.
mpz_class exact_min(const algebra::Terms& terms, std::span<const Formula> facts,
                    const SizeRange& size);
std::optional<mpz_class> exact_max(const algebra::Terms& terms, std::span<const Formula> facts,
                                   const SizeRange& size);

}  // namespace jsw::witness
