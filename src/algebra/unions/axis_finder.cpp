#include "algebra/unions/axis_finder.h"

#include <tsl/robin_set.h>

#include <tuple>

#include "base/utf8.h"
#include "schema/node.h"

namespace jsw::algebra {
namespace {

// Reading deeper paths may take this many times as long as reading the formulas themselves.
constexpr size_t kDeeperWork = 32;
// The pattern that bounds a cell is nested as deep as its prefix is long.
constexpr size_t kLongestPrefix = 256;

template <class T>
void make_set(std::vector<T>& values) {
  poll(std::ssize(values));
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// Calls visit(run) for each run of atoms with an equal key, in the order of keys.
template <class Key, class Visit>
void for_each_group(std::vector<Formula>& atoms, Key key, Visit visit) {
  poll(std::ssize(atoms));
  std::ranges::sort(atoms, {}, [&](Formula atom) { return std::pair(key(atom), atom); });
  for (auto start = atoms.begin(), end = start; start != atoms.end(); start = end) {
    while (end != atoms.end() && key(*end) == key(*start)) ++end;
    visit(std::span(start, end));
  }
}

// The scale of the axis that an atom is a test on, and the type of the values that it tests.
std::optional<std::pair<Op, json::Type>> scale_of(const Terms& terms, const Node& atom) {
  using json::Type;
  switch (atom.op) {
    case Op::In:
      return {{Op::In, terms.value(terms.set(atom)[0]).type()}};
    case Op::IsTrue:
      return {{Op::IsTrue, Type::Boolean}};
    case Op::AtLeast:
    case Op::Above:
      return {{Op::AtLeast, Type::Number}};
    case Op::MinLength:
    case Op::Pattern:
      return {{atom.op, Type::String}};
    case Op::MinItems:
      return {{Op::MinItems, Type::Array}};
    case Op::MinProperties:
      return {{Op::MinProperties, Type::Object}};
    default:
      return {};
  }
}

// Short sets go first, so that the constants of one arm are neighbours.
void list_constants(const Terms& terms, std::span<Formula> sets, Axis& axis) {
  constexpr size_t kShort = 16;
  std::ranges::stable_sort(sets, {},
                           [&](Formula in) { return terms.set(terms[in]).size() > kShort; });
  for (const Formula in : sets) {
    for (const Literal each : terms.set(terms[in])) {
      poll();
      if (axis.positions.try_emplace(each, axis.constants.size()).second)
        axis.constants.push_back(each);
    }
  }
}

// Cuts each prefix of a sorted set down to what tells it from the one before, and drops the first.
void shorten(std::vector<std::string_view>& prefixes) {
  for (size_t at = prefixes.size(); at-- > 1;) {
    std::string_view& own = prefixes[at];
    size_t length = std::ranges::mismatch(own, prefixes[at - 1]).in1 - own.begin() + 1;
    while (length < own.size() && is_continuation_byte(own[length])) ++length;
    own = own.substr(0, length);
  }
  if (!prefixes.empty()) prefixes.erase(prefixes.begin());
  std::erase_if(prefixes, [](std::string_view own) { return own.size() > kLongestPrefix; });
}

}  // namespace

// An axis goes before a path that could at best be as good.
bool AxisFinder::Proposal::operator<(const Proposal& other) const {
  return std::tuple(tests, schemas.empty(), other.serial) <
         std::tuple(other.tests, other.schemas.empty(), serial);
}

AxisFinder::AxisFinder(Terms& terms, std::span<const Formula> formulas, size_t longest_path,
                       bool any_patterns)
    : terms_(terms), longest_path_(longest_path), any_patterns_(any_patterns) {
  read({}, formulas);
  most_work_ = kDeeperWork * work_;
}

std::optional<Axis> AxisFinder::next() {
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end());
    Proposal best = std::move(heap_.back());
    heap_.pop_back();
    if (best.schemas.empty()) return std::move(best.axis);
    if (work_ > most_work_) continue;
    std::vector<Formula> parts;
    for (const Term schema : best.schemas) {
      for (const json::Type type : json::kTypes) {
        if (const Formula part = terms_.part(schema, type); part.positive() != kTrue)
          parts.push_back(part);
      }
    }
    read(best.axis.path, parts);
  }
  return {};
}

void AxisFinder::read(const std::vector<Axis::Step>& path, std::span<const Formula> formulas) {
  std::vector<Formula> pending(formulas.begin(), formulas.end());
  std::vector<Formula> tests;
  std::vector<Formula> steps;
  tsl::robin_set<uint64_t, MixHash> seen;
  for (; !pending.empty(); ++work_) {
    poll();
    const Formula formula = pending.back().positive();
    pending.pop_back();
    const Node& node = terms_[formula];
    if (node.op == Op::And || node.op == Op::OneOf) {
      if (seen.insert(formula.index()).second)
        pending.insert(pending.end(), node.args.begin(), node.args.end());
    } else if (node.op == Op::Property || node.op == Op::Item) {
      if (path.size() < longest_path_ && node.args[0] != kFalse) steps.push_back(formula);
    } else if (scale_of(terms_, node)) {
      tests.push_back(formula);
    }
  }
  make_set(tests);
  make_set(steps);
  propose_axes(path, tests);
  propose_paths(path, steps);
}

void AxisFinder::propose_axes(const std::vector<Axis::Step>& path, std::vector<Formula>& atoms) {
  const auto scale = [&](Formula atom) { return scale_of(terms_, terms_[atom]).value(); };
  for_each_group(
      atoms, [&](Formula atom) { return scale(atom).first; },
      [&](std::span<Formula> group) {
        Axis axis{.path = path, .scale = scale(group[0]).first};
        for (const Formula atom : group) axis.types |= schema::type_bit(scale(atom).second);
        size_t tests = group.size();
        if (axis.scale == Op::In) {
          list_constants(terms_, group, axis);
          work_ += axis.constants.size() / 8;
        } else if (axis.scale == Op::Pattern) {
          for (const Formula atom : group)
            axis.prefixes.push_back(terms_.pattern_of(terms_[atom]).literal_prefix());
          make_set(axis.prefixes);
          shorten(axis.prefixes);
        } else {
          axis.bounds.assign(group.begin(), group.end());
          std::ranges::sort(axis.bounds, {},
                            [&](Formula atom) { return threshold(terms_, terms_[atom]); });
          ++tests;
        }
        if (axis.scale != Op::Pattern || !any_patterns_)
          tests = std::min<size_t>(tests, axis.whole().high);
        if (tests > 1) propose({.tests = tests, .axis = std::move(axis)});
      });
}

void AxisFinder::propose_paths(const std::vector<Axis::Step>& path, std::vector<Formula>& atoms) {
  const auto step = [&](Formula atom) { return Axis::Step::of(terms_[atom]); };
  for_each_group(atoms, step, [&](std::span<const Formula> group) {
    // One schema can hold a union of its own, but the member's own search will see to that.
    if (group.size() < 2) return;
    Proposal proposal{.tests = group.size(), .axis = {path}};
    proposal.axis.path.push_back(step(group[0]));
    for (const Formula atom : group) proposal.schemas.push_back(terms_[atom].args[0]);
    propose(std::move(proposal));
  });
}

void AxisFinder::propose(Proposal proposal) {
  proposal.serial = proposed_++;
  heap_.push_back(std::move(proposal));
  std::push_heap(heap_.begin(), heap_.end());
}

}  // namespace jsw::algebra
