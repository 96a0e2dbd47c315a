#include "witness/containers/remainder.h"

#include <tsl/robin_set.h>

#include "base/stack.h"
#include "witness/containers/assembly.h"

namespace jsw::witness {
namespace {

using algebra::Op;

constexpr size_t kContainersInCell = 3;
constexpr size_t kFewestArms = 8;

// Makes a schema that exactly one of two different values meets. Where it has a choice, about half
// of the `others` meet it too, which keeps the tree shallow.
class Separator {
 public:
  Separator(algebra::Terms& terms, std::vector<Value> others)
      : terms_(terms), others_(std::move(others)) {}

  Term separate(Value a, Value b) {
    if (stack_is_low()) return on_spare_stack([&] { return separate(a, b); });
    poll(std::ssize(others_));
    if (a.type() != b.type()) return terms_.only(a.type());
    std::erase_if(others_, [&](Value other) { return other.type() != a.type(); });
    if (a.is(Type::Array)) return terms_.only(Type::Array, separate_arrays(a, b));
    if (a.is(Type::Object)) return terms_.only(Type::Object, separate_objects(a, b));
    tsl::robin_set<Value, json::ValueHash> seen{a, b};
    std::vector<Value> half{a};
    std::erase_if(others_, [&](Value other) { return !seen.insert(other).second; });
    half.insert(half.end(), others_.begin(), others_.begin() + std::ssize(others_) / 2);
    return terms_.enumeration(half);
  }

 private:
  Formula separate_arrays(Value a, Value b) {
    if (a.items().size() != b.items().size()) {
      const auto longer = std::max(std::ssize(a.items()), std::ssize(b.items()));
      return terms_.min_size(Op::MinItems, json::Number::of(longer));
    }
    uint32_t at = 0;
    for (; a.items()[at] == b.items()[at]; ++at) poll();
    std::erase_if(others_, [&](Value other) { return other.items().size() <= at; });
    for (Value& other : others_) other = other.items()[at];
    return terms_.item(at, separate(a.items()[at], b.items()[at]));
  }

  Formula separate_objects(Value a, Value b) {
    if (a.members().size() < b.members().size()) std::swap(a, b);
    for (const json::Member& member : a.members()) {
      poll();
      if (b.find(member.name) == nullptr) return has_name(member.name, b);
    }
    size_t at = 0;
    for (; a.members()[at].value == b.members()[at].value; ++at) poll();
    const auto& [name, value] = a.members()[at];
    std::erase_if(others_, [&, name = name](Value other) { return other.find(name) == nullptr; });
    for (Value& other : others_) other = *other.find(name);
    return terms_.property(terms_.name(name), separate(value, b.members()[at].value));
  }

  // Has this name, or one of as many more as it takes to reach half of the others.
  Formula has_name(std::string_view name, Value without) {
    std::vector<algebra::Literal> names{terms_.name(name)};
    const auto lacking =
        std::ranges::count_if(others_, [&](Value other) { return !other.find(name); });
    auto missing = lacking - std::ssize(others_) / 2;
    for (const Value other : others_) {
      poll(1 + std::ssize(other.members()));
      const auto own = std::ranges::find_if(other.members(), [&](const json::Member& member) {
        return without.find(member.name) == nullptr;
      });
      if (own == other.members().end() || other.find(name) != nullptr || missing-- <= 0) continue;
      names.push_back(terms_.name(own->name));
    }
    if (names.size() == 1) return terms_.required(names[0]);
    return !terms_.members(terms_.only(Type::String, terms_.in(names)), algebra::kFalse);
  }

  algebra::Terms& terms_;
  std::vector<Value> others_;  // their parts at the place that the separator has reached
};

}  // namespace

Remainder::Remainder(Solver& solver, const Goal& goal) : solver_(solver), goal_(goal) {
  cells_.push_back({.terms = {goal.terms.begin(), goal.terms.end()}});
}

// The oldest cell comes first, so values stay small. Solving one may come back here and split
// others.
std::optional<Witness> Remainder::find(const std::vector<Witness>& known) {
  std::optional<Witness> unbuilt;
  for (size_t number = 0;; ++number) {
    for (; sorted_ < known.size(); ++sorted_) sort_in(cells_[0], known[sorted_].value);
    const auto next = open_.lower_bound(number);
    if (next == open_.end()) return unbuilt;
    number = *next;
    Cell& cell = cells_[number];
    if (cell.containers > kContainersInCell) {
      split(number);
      continue;
    }
    if (cell.rest == nullptr) {
      std::vector<Term> terms = cell.terms;
      terms.push_back(!solver_.terms().enumeration(cell.known));
      cell.rest = &solver_.goal_of(terms);
    }
    const Goal& rest = solver_.solve(*cell.rest);
    if (!rest.populated()) {
      blame(rest.core);
      if (rest.state == Goal::State::Empty) open_.erase(number);
    } else if (rest.witness.has_value()) {
      return rest.witness;
    } else if (!unbuilt) {
      unbuilt = rest.witness;
    }
  }
}

void Remainder::blame(std::span<const Term> terms) {
  poll(std::ssize(goal_.terms));
  std::vector<Term> both;
  std::ranges::set_union(core_, terms, std::back_inserter(both));
  core_.clear();
  std::ranges::set_intersection(both, goal_.terms, std::back_inserter(core_));
}

// After an exception a value is sorted in again, and may be there already.
void Remainder::sort_in(Cell& cell, Value value) {
  if (stack_is_low()) return on_spare_stack([&] { sort_in(cell, value); });
  poll();
  // Conjunct by conjunct, or the evaluator would remember every pair of a value and an arm.
  const Formula test = solver_.terms().part(cell.test, value.type());
  const auto holds = [&](Formula each) { return solver_.evaluator().atom_holds(each, value); };
  if (all_hold(solver_.terms().conjuncts_of(test), holds) == Truth::No) return;
  for (size_t at = 0; at < cell.children; ++at) sort_in(cells_[cell.first_child + at], value);
  if (cell.children > 0 || (!cell.known.empty() && cell.known.back() == value)) return;
  cell.known.push_back(value);
  cell.containers += is_container(value) ? 1 : 0;
  cell.rest = nullptr;
}

// The tree changes last, so that it is still whole after an exception.
void Remainder::split(size_t number) {
  Cell& cell = cells_[number];
  std::vector<Value> containers;
  std::ranges::copy_if(cell.known, std::back_inserter(containers), is_container);
  const Value a = containers[containers.size() / 2 - 1];
  const Value b = containers[containers.size() / 2];
  std::vector<Cell> children = number == 0 ? split_by_arms(cell, a.type()) : std::vector<Cell>();
  if (children.empty()) {
    const Term test = Separator(solver_.terms(), std::move(containers)).separate(a, b);
    for (const Term side : {test, !test}) {
      children.push_back({side, cell.terms});
      children.back().terms.push_back(side);
    }
  }
  for (Cell& child : children) {
    for (const Value value : cell.known) sort_in(child, value);
  }
  cell.known = std::vector<Value>();
  cell.first_child = cells_.size();
  cell.children = children.size();
  open_.erase(number);
  for (Cell& child : children) {
    open_.insert(cells_.size());
    cells_.push_back(std::move(child));
  }
}

// An arm takes the place of its disjunction, so that no search has to load the others. The first
// cell is for the other types. None if there is no wide disjunction.
std::vector<Remainder::Cell> Remainder::split_by_arms(const Cell& cell, Type type) {
  algebra::Terms& terms = solver_.terms();
  const auto width = [&](Formula formula) {
    return terms[formula].op == Op::And && formula.negated() ? terms[formula].args.size() : 0;
  };
  for (size_t at = 0; at < cell.terms.size(); ++at) {
    const Formula part = terms.part(cell.terms[at], type);
    const auto conjuncts = terms.conjuncts_of(part);
    poll(1 + std::ssize(conjuncts));
    const auto widest = std::ranges::max_element(conjuncts, {}, width);
    if (widest == conjuncts.end() || width(*widest) < kFewestArms) continue;
    blame({&cell.terms[at], 1});
    std::vector<Cell> children{{!terms.only(type), cell.terms}};
    children[0].terms.push_back(children[0].test);
    std::vector<Formula> narrowed(conjuncts.begin(), conjuncts.end());
    for (const Formula negated_arm : terms[*widest].args) {
      narrowed[widest - conjuncts.begin()] = !negated_arm;
      children.push_back({terms.only(type, !negated_arm), cell.terms});
      children.back().terms[at] = terms.only(type, terms.conjoin(narrowed));
    }
    return children;
  }
  return {};
}

}  // namespace jsw::witness
