#include "witness/objects/object_cardinality.h"

#include <numeric>

#include "witness/objects/new_members.h"

namespace jsw::witness {
namespace {

// Past these a count is only less close.
constexpr size_t kRegionsCounted = 128;
constexpr size_t kNamesCounted = 1024;

}  // namespace

// Takes any name that is left, and counts or rules out the region of those that are treated alike.
mpz_class count_names(Solver& solver, ObjectShape& shape, Cardinality& bound, Blame& blame) {
  algebra::Terms& terms = solver.terms();
  const auto counts = [&](const Witness& value) { return bound.is_upper() || value.is_certain(); };
  std::vector<algebra::Literal> declared;
  declared.reserve(shape.slots.size());
  for (const ObjectShape::Slot& slot : shape.slots) declared.push_back(slot.name);
  Demand rest{{terms.only(Type::String, !terms.in(declared))}};
  mpz_class total;
  for (size_t regions = 0; total < bound.cap(); ++regions) {
    const auto name = solver.meet(rest, blame);
    if (!name) break;
    if (!name->has_value() || regions == kRegionsCounted) {
      if (bound.is_upper()) return bound.cap();
      break;
    }
    Blame culprits;
    const auto value = shape.value_for(name->value, {}, culprits);
    blame.insert(blame.end(), culprits.begin(), culprits.end());
    std::vector<Term> region;
    for (const FactId rule : value ? shape.rules : culprits) {
      if (rule == kNoFact) continue;
      const bool applies = solver.evaluator().holds(shape.names(rule), name->value) == Truth::Yes;
      if (!value || !applies) region.push_back(shape.names(rule).negated_if(!applies));
    }
    rest.push_back({terms.all_of(region)});
    if (value && counts(*value)) total += bound.of(rest);
    rest.back().schema = !rest.back().schema;
  }
  for (size_t at = 0; at < shape.slots.size() && total < bound.cap(); ++at) {
    const auto value = shape.value_for(terms.value(shape.slots[at].name), {}, blame);
    total += value && counts(*value) ? 1 : 0;
  }
  return bound.capped(total);
}

mpz_class count_objects(Solver& solver, ObjectShape& shape, const SizeRange& size,
                        std::span<const Assembly::Entry> fixed, Cardinality& bound) {
  const auto values_of = [&](const Assembly::Entry& member) -> mpz_class {
    if (bound.is_upper()) return bound.of(shape.certain_demand(member.name.value));
    return member.value.is_certain() ? bound.of(solver.goal(member.value.goal)) : 0;
  };
  const uint64_t fewest = size.min - std::min<uint64_t>(size.min, fixed.size());
  const uint64_t room = size.max - fixed.size();
  Blame unused;
  // Each further name makes another object, beside the members that the minimum takes or as one.
  mpz_class names = room > 0 ? count_names(solver, shape, bound, unused) : 0;
  if (names == bound.cap()) return names;
  const mpz_class by_one_name = names - fixed.size() - fewest;

  // By the number of further members. If all fit, the last stands for `fewest` or more.
  const bool has_room = names <= room;
  std::vector<mpz_class> ways{1};
  tsl::robin_set<std::string_view> taken;
  for (const Assembly::Entry& member : fixed) {
    if (!member.name.has_value() || !member.value.is_certain())
      return bound.is_upper() ? bound.cap() : 0;
    if (ways[0] < bound.cap()) ways[0] = bound.capped(ways[0] * values_of(member));
    taken.insert(member.name.value.string());
  }
  const auto total = [&] {
    if (ways.size() <= fewest) return mpz_class();
    return std::accumulate(ways.begin() + static_cast<ptrdiff_t>(fewest), ways.end(), mpz_class());
  };
  NewMembers further(solver, shape, {}, unused);
  for (size_t index = 0; room > 0 && total() < bound.cap(); ++index) {
    const Assembly::Entry* member = further.nth(index);
    if (member == nullptr) break;
    if (!member->name.has_value() || index == shape.slots.size() + kNamesCounted) {
      if (bound.is_upper()) return bound.cap();
      break;
    }
    if (taken.contains(member->name.value.string())) continue;
    const mpz_class values = values_of(*member);
    const bool is_merged = has_room && ways.size() > fewest;
    if (is_merged) ways.back() *= values + 1;
    if (!is_merged && ways.size() <= room) ways.emplace_back();
    for (size_t at = ways.size() - 1; at > 0; --at) {
      ways[at] = bound.capped(ways[at] + ways[at - 1] * values);
    }
  }
  return bound.is_upper() ? total() : std::max(total(), by_one_name);
}

}  // namespace jsw::witness
