// What numbers and strings have in common: a group with an `enum` just tests the listed values.
#pragma once

#include "witness/containers/cardinality.h"
#include "witness/search/typed_group.h"

namespace jsw::witness {

class ScalarGroup : public TypedGroup {
 public:
  using TypedGroup::TypedGroup;

  std::optional<Witness> generate(Blame& blame) final;
  void enumerate(const Visitor& visit) final;
  std::optional<mpz_class> count(Cardinality& bound) final;

 protected:
  // The same three, for a group without a list of values.
  virtual std::optional<Witness> generate_unlisted(Blame& blame) = 0;
  virtual void enumerate_unlisted(const Visitor& visit) = 0;
  virtual mpz_class count_unlisted(const Cardinality& bound) = 0;  // excluded values too

  // The first of these facts that the value certainly breaks, or kNoFact.
  FactId first_broken(std::span<const FactId> facts, json::Value value);

  std::vector<FactId> exclusions_;  // the negated sets

 private:
  std::optional<Witness> pick_listed(Blame& blame);

  FactId list_ = kNoFact;  // the smallest set
};

}  // namespace jsw::witness
