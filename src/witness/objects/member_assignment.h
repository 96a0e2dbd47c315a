// Finds members for the requirements of an object group, and more if `minProperties` asks.
//
// Each requirement takes a seat: a required member, a member that an earlier requirement opened, or
// a new one. Members without a fixed name then get distinct names by matching. Two requirements
// that want different things share a member only when `maxProperties` or a shortage of names forces
// it.
#pragma once

#include <map>

#include "witness/objects/new_members.h"

namespace jsw::witness {

class Seating {
 public:
  // `members` holds the required members, in the order of ObjectShape::required, and gains the
  // rest.
  Seating(Solver& solver, ObjectShape& shape, const SizeRange& size,
          std::vector<Assembly::Entry>& members, Blame& blame)
      : solver_(solver), shape_(shape), size_(size), members_(members), blame_(blame) {}

  bool seat_requirements();
  bool make_up_minimum();

 private:
  bool has_seat_alone(FactId requirement);
  bool seat_from(size_t next);
  bool serves_already(size_t seat, FactId requirement);
  bool try_seat(size_t seat, size_t next);
  std::optional<Witness> value_of_required(size_t seat, std::span<const FactId> served);
  bool name_new_members();
  NewMembers& offers_for(const std::vector<FactId>& served);

  Solver& solver_;
  ObjectShape& shape_;
  const SizeRange& size_;
  std::vector<Assembly::Entry>& members_;
  Blame& blame_;
  std::vector<std::vector<FactId>> served_;  // by each member
  std::map<std::vector<FactId>, NewMembers> offers_;
  bool was_full_ = false;
};

}  // namespace jsw::witness
