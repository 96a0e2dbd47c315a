// Finds members for the requirements of an object group, and more if `minProperties` asks.
//
// Backtracking assigns each requirement to a required member, to one that was added for an earlier
// requirement, or to a new one. The added members get distinct names by matching.
#pragma once

#include <map>

#include "witness/objects/new_members.h"

namespace jsw::witness {

class MemberAssignment {
 public:
  // `members` begins as the required members, in the order of ObjectShape::required.
  MemberAssignment(Solver& solver, ObjectShape& shape, const SizeRange& size,
                   std::vector<Assembly::Entry>& members, Blame& blame)
      : solver_(solver), shape_(shape), size_(size), members_(members), blame_(blame) {}

  bool assign_requirements();
  bool add_up_to_minimum();

 private:
  bool suits_rules_on_its_names(FactId requirement);
  bool can_serve_alone(FactId requirement);
  bool assign_from(size_t next);
  bool serves_already(size_t at, FactId requirement);
  bool try_member(size_t at, size_t next);
  std::optional<Witness> value_of_required(size_t at, std::span<const FactId> served);
  bool name_new_members();
  NewMembers& candidates_for(const std::vector<FactId>& served);

  Solver& solver_;
  ObjectShape& shape_;
  const SizeRange& size_;
  std::vector<Assembly::Entry>& members_;
  Blame& blame_;
  std::vector<std::vector<FactId>> served_;  // the requirements assigned to each member
  std::map<std::vector<FactId>, NewMembers> candidates_;
  bool met_max_size_ = false;
};

}  // namespace jsw::witness
