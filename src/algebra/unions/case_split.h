// Rewrites a formula with wide unions as a decision tree: F is (C ∧ F within C) ∨ (¬C ∧ F within
// ¬C), where C is half of an axis, and so on in each half. Unions that meet in F, a list of
// `if`/`then` among them, then meet a few arms at a time, and cost n log n instead of n².
//
// The result means exactly the same, since the cells of an axis hold every value.
#pragma once

#include <tsl/robin_map.h>

#include "algebra/unions/restriction.h"

namespace jsw::algebra {

class CaseSplit {
 public:
  explicit CaseSplit(Terms& terms) : terms_(terms), restriction_(terms) {}

  // The formula itself, if no axis takes it apart.
  Formula operator()(Formula formula);

 private:
  struct Case {
    Cell cell;
    Formula formula;  // as it is within the cell
    size_t size = 0;
    size_t halves = 0;  // the index of the first of its two cases, if it is split further
  };

  Formula split(Formula formula);
  std::optional<Formula> split_along(const Axis& axis, Formula formula);
  Formula split_args(Formula formula);
  std::vector<Case> bisect(const Axis& axis, Formula formula);
  Formula join(const Axis& axis, std::span<const Case> cases, size_t at);
  Case case_of(const Axis& axis, const Cell& cell, Formula formula);
  size_t size_of(Formula formula);
  size_t work() const { return restriction_.work() + counted_; }

  Terms& terms_;
  Restriction restriction_;
  tsl::robin_map<uint64_t, Formula, MixHash> known_;
  std::vector<uint64_t> counted_in_;  // by node: the last call of size_of that met it
  uint64_t counts_ = 0;
  size_t counted_ = 0;
  size_t most_work_ = 0;
};

}  // namespace jsw::algebra
