// "Some member fails S" can be refuted only by a fact about every name at once. If each of n names
// has a choice of facts, that is 2ⁿ conflicts. Said as "member a fails S, or member b does, or
// another", it is refuted name by name. The same goes for items and their positions.
#pragma once

#include <set>
#include <span>

#include "algebra/terms.h"

namespace jsw::algebra {

class Instantiation {
 public:
  explicit Instantiation(Terms& terms) : terms_(terms) {}

  // Whether the fact asks for some member or some item, and is not itself the result of a split.
  bool applies_to(Formula fact) const;
  // An equal formula, in which each such fact of the conflict is split by the names or positions
  // that the others speak of.
  Formula operator()(Formula formula, std::span<const Formula> conflict);
  void forget() { parts_.clear(); }

 private:
  Formula by_names(const Node& members, std::span<const Term> regions);
  Formula by_positions(const Node& contains, uint32_t end);

  Terms& terms_;
  std::set<Formula> parts_;  // without their signs
};

}  // namespace jsw::algebra
