// The members that an object could gain to serve some requirements, one for each name.
//
// Names are split by pattern only on demand. Take any name that the requirements allow; if no value
// fits it, the rules that are to blame apply to a whole region of names, so leave that region out
// and take another. Of the 2ⁿ regions of n patterns, only those that fail are ever formed.
#pragma once

#include <tsl/robin_set.h>

#include "witness/containers/assembly.h"
#include "witness/objects/object_shape.h"

namespace jsw::witness {

class NewMembers {
 public:
  // The facts that rule names out are added to `blame`. Required names are never offered.
  NewMembers(Solver& solver, ObjectShape& shape, std::vector<FactId> served, Blame& blame);

  // The member at `index`, if there are that many. An unbuilt name stands for any number of them.
  const Assembly::Entry* nth(size_t index);

 private:
  enum class Stage : uint8_t { Declared, Generated, EmptyName, Done };

  void advance();
  void try_generated();
  void try_unbuilt(Witness name);
  bool exclude_region(const Blame& culprits);
  std::optional<Blame> try_name(const Witness& name);

  Solver& solver_;
  ObjectShape& shape_;
  std::vector<FactId> served_;
  Blame& blame_;
  Demand names_;
  Stage stage_;
  size_t next_ = 0;
  tsl::robin_set<std::string_view> tried_;
  std::vector<Assembly::Entry> found_;
};

}  // namespace jsw::witness
