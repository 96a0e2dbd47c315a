// A formula that needs no luck with opaque rules: each is taken to go against it, whether it is
// asked to hold or to fail. Whatever meets the result meets the formula, but not the other way
// round, so it serves to find witnesses and proves no emptiness.
#pragma once

#include <tsl/robin_map.h>

#include "algebra/terms.h"

namespace jsw::algebra {

class RuleElimination {
 public:
  explicit RuleElimination(Terms& terms) : terms_(terms) {}

  // Rules under a typed operator stay, and so do those that Rule::check can evaluate.
  Formula operator()(Formula formula);

 private:
  Terms& terms_;
  tsl::robin_map<uint64_t, Formula, MixHash> known_;
};

}  // namespace jsw::algebra
