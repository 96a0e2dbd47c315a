#include "witness/search/evaluator.h"

#include <tsl/robin_set.h>

#include "base/stack.h"
#include "base/utf8.h"

namespace jsw::witness {
namespace {

using algebra::holds_times;
using algebra::Node;
using algebra::Op;

bool has_length(std::string_view text, uint64_t least) {
  if (text.size() < least || text.size() / 4 >= least) return text.size() >= least;
  poll(std::ssize(text) / 64);
  return count_code_points(text) >= least;
}

bool all_differ(std::span<const Value> items) {
  if (items.size() < 2) return true;
  tsl::robin_set<Value, json::ValueHash> seen;
  return std::ranges::all_of(items, [&](Value item) { return seen.insert(item).second; });
}

}  // namespace

Evaluator::Key Evaluator::key_of(Formula formula, Value value) {
  const auto at = [&](const void* data, size_t size) {
    return Key{reinterpret_cast<uintptr_t>(data), static_cast<uint32_t>(size),
               formula.positive().bits()};
  };
  if (value.is(Type::String)) return at(value.string().data(), value.string().size());
  if (value.is(Type::Array)) return at(value.items().data(), value.items().size());
  if (value.is(Type::Object)) return at(value.members().data(), value.members().size());
  if (value.is(Type::Null)) return at(nullptr, UINT32_MAX);
  if (value.is(Type::Boolean)) return at(nullptr, value.boolean() ? 1 : 2);
  const json::Number number = value.number();
  if (number.is_long()) return at(&number.long_significand(), number.exponent());
  // The spare bit tells a significand from an address.
  return {static_cast<uint64_t>(number.short_significand()),
          static_cast<uint32_t>(number.exponent()), formula.bits() | 1};
}

Truth Evaluator::holds(Term schema, Value value) {
  return formula_holds(terms_.part(schema, value.type()), value);
}

Truth Evaluator::atom_holds(Formula atom, Value value) {
  return negated_if(node_holds(terms_[atom], value), atom.negated());
}

Truth Evaluator::formula_holds(Formula formula, Value value) {
  const Node& node = terms_[formula];
  const bool is_costly = node.op == Op::And || node.op == Op::OneOf || node.op == Op::Pattern ||
                         node.op == Op::Members || node.op == Op::Contains;
  if (!is_costly) return atom_holds(formula, value);
  const Key key = key_of(formula, value);
  if (const auto known = known_.find(key); known != known_.end()) {
    return negated_if(known->second, formula.negated());
  }
  const Truth truth = node_holds(node, value);
  constexpr size_t kMostKnown = size_t{1} << 19;
  if (known_.size() >= kMostKnown) known_.clear();
  known_.emplace(key, truth);
  return negated_if(truth, formula.negated());
}

bool Evaluator::is_in(const Node& set, Value value) const {
  const auto literals = terms_.set(set);
  if (literals.size() == 1) return terms_.value(literals[0]) == value;
  const auto literal = terms_.find_literal(value);
  return literal && std::ranges::binary_search(literals, *literal);
}

Truth Evaluator::node_holds(const Node& node, Value value) {
  if (stack_is_low()) return on_spare_stack([&] { return node_holds(node, value); });
  poll();
  const auto arm_holds = [&](Formula arm) { return formula_holds(arm, value); };
  const auto child_holds = [&](Value child) { return holds(node.args[0], child); };
  switch (node.op) {
    case Op::And:
      return all_hold(node.args, arm_holds);
    case Op::OneOf:
      return holds_times(node.args, 1, 1, arm_holds);
    case Op::Rule:
      return terms_.rule_of(node).check(value);
    case Op::IsTrue:
      return truth_of(value.boolean());
    case Op::In:
      return truth_of(is_in(node, value));
    case Op::AtLeast:
      return truth_of(value.number() >= terms_.number(node));
    case Op::Above:
      return truth_of(value.number() > terms_.number(node));
    case Op::MultipleOf:
      return truth_of(value.number().is_multiple_of(terms_.number(node)));
    case Op::MinLength:
      return truth_of(has_length(value.string(), node.count));
    case Op::Pattern:
      return terms_.pattern_of(node).match(value.string());
    case Op::MinItems:
      return truth_of(value.items().size() >= node.count);
    case Op::Item:
      if (node.position >= value.items().size()) return Truth::Yes;
      return child_holds(value.items()[node.position]);
    case Op::Contains:
      if (node.position >= value.items().size()) return Truth::No;
      return holds_times(value.items().subspan(node.position), node.count, UINT64_MAX, child_holds);
    case Op::Unique:
      return truth_of(all_differ(value.items()));
    case Op::MinProperties:
      return truth_of(value.members().size() >= node.count);
    case Op::Property: {
      const Value* member = value.find(terms_.value(node.key).string());
      return member == nullptr ? Truth::Yes : child_holds(*member);
    }
    case Op::Members:
      return all_hold(value.members(), [&](const json::Member& member) {
        const Truth applies = holds(node.args[1], Value::of_string(member.name));
        if (applies == Truth::No) return Truth::Yes;
        const Truth met = child_holds(member.value);
        return met == Truth::No && applies == Truth::Unknown ? applies : met;
      });
    case Op::True:
    case Op::Typed:  // a formula holds none of these three
    case Op::Variable:
    case Op::Deferred:
      break;
  }
  return Truth::Yes;
}

}  // namespace jsw::witness
