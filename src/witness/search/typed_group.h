// A typed group: a conjunction of atoms and negated atoms of one type, which grows and shrinks with
// the search. Each type has a generator that finds a value for it or says which facts clash.
#pragma once

#include <gmpxx.h>

#include <functional>
#include <memory>

#include "witness/solver.h"

namespace jsw::witness {

class Cardinality;

class TypedGroup {
 public:
  explicit TypedGroup(Solver& solver) : solver_(solver), terms_(solver.terms()) {}
  virtual ~TypedGroup() = default;
  TypedGroup(const TypedGroup&) = delete;
  TypedGroup& operator=(const TypedGroup&) = delete;

  virtual void add(Formula fact) { facts_.push_back(fact); }
  virtual void truncate(size_t size) { facts_.resize(size); }
  std::span<const Formula> facts() const { return facts_; }

  // A candidate, whose outermost level lives until the next call.
  virtual std::optional<Witness> generate(Blame& blame) = 0;

  // For numbers, strings and objects, after a successful `generate`: visits values of the group,
  // some perhaps twice, until `visit` returns false. It may stop early.
  using Visitor = std::function<bool(json::Value)>;
  virtual void enumerate(const Visitor& /*visit*/) {}
  // After a successful `generate`: the bound on the number of the group's values that is asked for.
  virtual std::optional<mpz_class> count(Cardinality& /*bound*/) { return {}; }

 protected:
  FactId fact_count() const { return static_cast<FactId>(facts_.size()); }
  const algebra::Node& node(FactId fact) const { return terms_[facts_[fact]]; }

  Solver& solver_;
  algebra::Terms& terms_;
  std::vector<Formula> facts_;
};

// The tightest bounds that a group puts on a length or a number of members.
class SizeRange {
 public:
  static constexpr uint64_t kUnbounded = UINT64_MAX;

  void add(const algebra::Terms& terms, Formula bound, FactId fact);
  void raise_min(uint64_t size, FactId fact);
  // If no size is left, adds the two facts that are to blame.
  bool is_empty(Blame& blame) const;

  // A huge minimum is lowered to kHugeCount and a huge maximum is dropped. That keeps "empty"
  // sound; a witness of huge size is in doubt if there is a max_fact.
  uint64_t min = 0;
  uint64_t max = kUnbounded;
  FactId min_fact = kNoFact;
  FactId max_fact = kNoFact;

 private:
  json::Number huge_min_;
  json::Number above_max_;
};

std::unique_ptr<TypedGroup> make_null_group(Solver& solver);
std::unique_ptr<TypedGroup> make_boolean_group(Solver& solver);
std::unique_ptr<TypedGroup> make_number_group(Solver& solver);
std::unique_ptr<TypedGroup> make_string_group(Solver& solver);
std::unique_ptr<TypedGroup> make_array_group(Solver& solver);
std::unique_ptr<TypedGroup> make_object_group(Solver& solver);

}  // namespace jsw::witness
