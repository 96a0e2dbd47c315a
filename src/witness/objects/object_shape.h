// Object preparation: the facts of an object group, sorted by what they say, and kept so as the
// search adds and removes them. Literal names live in a table and never touch an automaton.
#pragma once

#include <tsl/robin_map.h>

#include "witness/search/typed_group.h"

namespace jsw::witness {

class ObjectShape {
 public:
  // A name that some fact mentions.
  struct Slot {
    algebra::Literal name;
    FactId newest = kNoFact;
    FactId required_by = kNoFact;
    // The member's value, if it was found since the facts on this name and the rules last changed.
    uint64_t solved_version = 0;
    Witness value;
  };

  ObjectShape(Solver& solver, const std::vector<Formula>& facts)
      : solver_(solver), terms_(solver.terms()), facts_(facts) {}

  void add(FactId fact);
  void remove_last();

  std::span<const Formula> facts() const { return facts_; }
  Slot* find(json::Value name);
  Slot& slot_of(FactId property) { return slots[links_[property].slot]; }
  bool is_property(FactId fact) const { return terms_[facts_[fact]].op == algebra::Op::Property; }
  Witness name_of(const Slot& slot) const { return Witness::of_scalar(terms_.value(slot.name)); }

  // Of a rule or a requirement: the names that it speaks of, and what it asks of their values.
  Term names(FactId fact) const { return terms_[facts_[fact]].args[1]; }
  Obligation obligation(FactId fact) const {
    return {terms_[facts_[fact]].args[0].negated_if(facts_[fact].negated()), fact};
  }

  Truth can_serve(json::Value name, std::span<const FactId> served) {
    return all_hold(served,
                    [&](FactId fact) { return solver_.evaluator().holds(names(fact), name); });
  }
  // Blames the maximum size and the required members that fill it.
  void blame_crowding(const SizeRange& size, Blame& blame) const;

  // What certainly is asked of a member of this name.
  Demand certain_demand(json::Value name) {
    gather_demand(name, {});
    return demand_;
  }
  // A value for a member of this name that also serves some requirements. Failing that, adds the
  // facts that are to blame.
  std::optional<Witness> value_for(json::Value name, std::span<const FactId> served, Blame& blame);
  // The same for a required slot by itself, kept in the slot.
  bool solve_required(Slot& slot, Blame& blame);

  std::vector<Slot> slots;
  std::vector<uint32_t> required;    // slots
  std::vector<FactId> rules;         // the paper's constraining part: r : S
  std::vector<FactId> requirements;  // its requiring part: pattReq(r : S)
  std::vector<FactId> sizes;

 private:
  struct Link {
    uint32_t slot = 0;
    FactId older = kNoFact;  // the fact before it on the same name
  };

  std::vector<FactId>& list_of(FactId fact);
  // Sets `demand_`, and returns the rules that may apply too.
  std::vector<FactId> gather_demand(json::Value name, std::span<const FactId> served);

  Solver& solver_;
  algebra::Terms& terms_;
  const std::vector<Formula>& facts_;
  std::vector<Link> links_;  // by fact
  tsl::robin_map<uint64_t, uint32_t, MixHash> slot_numbers_;
  uint64_t rules_version_ = 1;
  Demand demand_;
};

}  // namespace jsw::witness
