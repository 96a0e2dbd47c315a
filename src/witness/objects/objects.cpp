// The generator for objects: the required members first, then those that requirements and
// `minProperties` add.
#include "base/stack.h"
#include "witness/objects/member_assignment.h"
#include "witness/objects/object_cardinality.h"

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
    if (!solve_required(blame)) return {};
    MemberAssignment assignment(solver_, shape_, size, members_, blame);
    if (!shape_.requirements.empty() && !assignment.assign_requirements()) return {};
    if (!assignment.add_up_to_minimum()) return {};
    return assembly_.object(members_);
  }

  // Adds each set of further members that the size allows, those of the first few names first.
  void enumerate(const Visitor& visit) override {
    const SizeRange size = size_range();
    if (!choose_fixed(size, true)) return;
    // If the members that serve requirements leave no room, others take their place.
    std::vector<FactId> served;
    if (members_.size() == size.max) {
      members_.resize(shape_.required.size());
      served = shape_.requirements;
    }
    tsl::robin_set<std::string_view> taken;
    for (const Assembly::Entry& member : members_) taken.insert(member.name.value.string());
    Blame unused;
    NewMembers further(solver_, shape_, served, unused);
    std::vector<Assembly::Entry> others;
    for (size_t index = 0; members_.size() < size.max; ++index) {
      const Assembly::Entry* member = further.nth(index);
      if (member == nullptr || !member->name.has_value()) return;
      if (!member->value.has_value() || taken.contains(member->name.value.string())) continue;
      if (!visit_with(*member, others, size, visit)) return;
      others.push_back(*member);
    }
  }

  std::optional<mpz_class> count(Cardinality& bound) override {
    const SizeRange size = size_range();
    if (!choose_fixed(size, !bound.is_upper())) return {};
    return count_objects(solver_, shape_, size, members_, bound);
  }

 private:
  SizeRange size_range() const {
    SizeRange size;
    for (const FactId fact : shape_.sizes) size.add(terms_, facts_[fact], fact);
    return size;
  }

  bool solve_required(Blame& blame) {
    members_.clear();
    poll(std::ssize(shape_.required) / 4);
    for (const uint32_t number : shape_.required) {
      ObjectShape::Slot& slot = shape_.slots[number];
      if (!shape_.solve_required(slot, blame)) return false;
      members_.push_back({shape_.name_of(slot), slot.value});
    }
    return true;
  }

  // The members before the minimum size adds any.
  bool choose_fixed(const SizeRange& size, bool with_requirements) {
    Blame unused;
    return solve_required(unused) &&
           (!with_requirements ||
            MemberAssignment(solver_, shape_, size, members_, unused).assign_requirements());
  }

  // Visits the objects with this further member and some of the `others`. False if it was stopped.
  bool visit_with(const Assembly::Entry& member, std::span<const Assembly::Entry> others,
                  const SizeRange& size, const Visitor& visit) {
    if (stack_is_low())
      return on_spare_stack([&] { return visit_with(member, others, size, visit); });
    poll();
    members_.push_back(member);
    if (members_.size() >= size.min) {
      std::vector<Assembly::Entry> entries = members_;
      const Witness object = assembly_.object(entries);
      if (!object.has_value() || !visit(object.value)) return false;
    }
    // The members before the next one must be enough for the minimum.
    size_t next = size.min - std::min<uint64_t>(size.min, members_.size() + 1);
    for (; next < others.size() && members_.size() < size.max; ++next) {
      if (!visit_with(others[next], others.first(next), size, visit)) return false;
    }
    members_.pop_back();
    return true;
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
