// The part of `unevaluatedItems` that depends on `contains`: each item meets the keyword's schema,
// or that of a `contains` whose condition holds.
//
// An item cannot see a condition, which is about the whole array, so cases must be told apart:
// either the sets of conditions that can hold, or the sets of schemas that one item can meet. n
// branches can make 2ⁿ of each. But most conditions follow from the very item, the arms of a
// `oneOf` hold one at a time, and tags or constants keep the schemas apart.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "algebra/terms.h"

namespace jsw::algebra {

class ContainedItems {
 public:
  struct Branch {
    Term schema;
    Formula condition;
    uint32_t choice = 0;  // if not zero, at most one of the branches with this number holds
  };
  // Says that the items in some range of positions meet a schema.
  using AllMeet = std::function<Formula(Term)>;

  // `may_unfold` tells whether the variables in the schemas can be looked into yet.
  ContainedItems(Terms& terms, std::vector<Branch> branches, Term rest,
                 const std::function<bool()>& may_unfold);

  // How many cases `formula` tells apart, or some number past the limit on them.
  size_t cases() const { return regions_ ? regions_->size() : condition_sets_; }
  Formula formula(const AllMeet& all_meet);

 private:
  // Unless one of the conditions that cover a region holds, no item may be in it.
  struct Region {
    Formula covered;
    Term outside;  // or meets `rest_`
  };

  Term either(std::span<const Term> schemas);
  bool add_regions(json::Type type, std::span<const Branch> branches);
  Formula by_conditions(size_t next, Term allowed, const AllMeet& all_meet);

  Terms& terms_;
  bool may_unfold_;
  Term rest_;
  std::vector<std::vector<Branch>> choices_;  // each has at most one branch that holds
  size_t condition_sets_ = 1;
  std::optional<std::vector<Region>> regions_;  // if there are fewer of them
};

}  // namespace jsw::algebra
