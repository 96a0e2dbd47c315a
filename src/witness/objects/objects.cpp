// The generator for objects: the required members first, then those that requirements and
// `minProperties` add.
#include "witness/containers/distinct_values.h"
#include "witness/objects/member_assignment.h"

namespace jsw::witness {
namespace {

class ObjectGroup final : public TypedGroup {
 public:
  explicit ObjectGroup(Solver& solver)
      : TypedGroup(solver), shape_(solver, facts_), assembly_(solver.standard().largest) {}

  void add(Formula fact) override {
    facts_.push_back(fact);
    shape_.add(fact_count() - 1);
  }

  void truncate(size_t size) override {
    for (; facts_.size() > size; facts_.pop_back()) shape_.remove_last();
    checked_ = std::min(checked_, fact_count());
  }

  std::optional<Witness> generate(Blame& blame) override {
    const SizeRange size = size_range();
    if (size.is_empty(blame)) return {};
    if (shape_.required.size() > size.max) {
      shape_.blame_crowding(size, blame);
      return {};
    }
    if (!solve_newest(blame)) return {};
    members_.clear();
    for (const uint32_t number : shape_.required) {
      ObjectShape::Slot& slot = shape_.slots[number];
      if (!shape_.solve_required(slot, blame)) return {};
      members_.push_back({shape_.name_of(slot), slot.value});
    }
    MemberAssignment assignment(solver_, shape_, size, members_, blame);
    if (!shape_.requirements.empty() && !assignment.assign_requirements()) return {};
    if (!assignment.add_up_to_minimum()) return {};
    return assembly_.object(members_);
  }

  // One more member has that many names to choose from, or one member that many values.
  bool has_at_least(uint64_t count) override {
    Blame unused;
    if (members_.size() < size_range().max &&
        NewMembers(solver_, shape_, {}, unused).has_too_many_to_list(count + members_.size())) {
      return true;
    }
    return std::ranges::any_of(members_, [&](const Assembly::Entry& member) {
      return solver_.distinct().has_at_least(solver_.goal(member.value.goal), count);
    });
  }

 private:
  SizeRange size_range() const {
    SizeRange size;
    for (const FactId fact : shape_.sizes) size.add(terms_, facts_[fact], fact);
    return size;
  }

  // A clash most likely involves what the latest choice added. Finding it there keeps the
  // comparison of two wide objects linear.
  bool solve_newest(Blame& blame) {
    for (; checked_ < fact_count(); ++checked_) {
      if (!shape_.is_property(checked_)) continue;
      ObjectShape::Slot& slot = shape_.slot_of(checked_);
      if (slot.required_by != kNoFact && !shape_.solve_required(slot, blame)) return false;
    }
    return true;
  }

  ObjectShape shape_;
  Assembly assembly_;
  std::vector<Assembly::Entry> members_;
  FactId checked_ = 0;
};

}  // namespace

std::unique_ptr<TypedGroup> make_object_group(Solver& solver) {
  return std::make_unique<ObjectGroup>(solver);
}

}  // namespace jsw::witness
