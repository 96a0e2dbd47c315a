#include "diff/selector.h"

#include "base/stack.h"
#include "json/pointer.h"

namespace jsw::diff {
namespace {

using algebra::Formula;
using algebra::kFalse;
using algebra::kTrue;
using algebra::Op;
using json::Type;
using json::Value;
using To = Selector::To;

bool holds(witness::Solver& solver, Term schema, Value value) {
  poll();
  return solver.evaluator().holds(schema, value) == Truth::Yes;
}

class Projection {
 public:
  Projection(witness::Solver& solver, const Selector& selector)
      : solver_(solver), terms_(solver.terms()), selector_(selector) {}

  Term of(Formula formula) {
    const algebra::Node& node = terms_[formula];
    if (node.op == Op::True) return formula;
    if (node.op != Op::And && node.op != Op::OneOf) return of_atom(node, formula.negated());
    if (node.op == Op::OneOf && formula.negated()) return kTrue;
    if (stack_is_low()) return on_spare_stack([&] { return of(formula); });
    if (const auto known = known_.find(formula.bits()); known != known_.end()) return known->second;
    const Term result = of_parts(node, formula.negated());
    known_.emplace(formula.bits(), result);
    return result;
  }

 private:
  Term of_parts(const algebra::Node& node, bool negated) {
    const bool is_choice = negated || node.op == Op::OneOf;
    std::vector<Term> parts;
    poll(std::ssize(node.args));
    for (const Formula arg : node.args) {
      const Term part = of(arg.negated_if(negated));
      if (part == kTrue && is_choice) return kTrue;
      if (part != kTrue) parts.push_back(part);
    }
    if (parts.size() <= 1) return parts.empty() ? kTrue : parts[0];
    return is_choice ? terms_.any_of(parts) : terms_.all_of(parts);
  }

  Term of_atom(const algebra::Node& atom, bool negated) {
    const bool is_at_key =
        (atom.op == Op::Property && selector_.to == To::Member && atom.key == selector_.key) ||
        (atom.op == Op::Item && selector_.to == To::Item && atom.position == selector_.key);
    if (is_at_key) return atom.args[0].negated_if(negated);
    if (atom.op == Op::Contains && negated && atom.count == 1 && atom.position <= selector_.key) {
      return !atom.args[0];
    }
    if (atom.op != Op::Members || negated) return kTrue;
    if (selector_.to == To::SomeName) return atom.args[0] == kFalse ? !atom.args[1] : kTrue;
    const bool applies =
        selector_.to == To::Member
            ? holds(solver_, atom.args[1], terms_.value(selector_.key))
            : !solver_.solve(std::array{selector_.names, !atom.args[1]}).populated();
    return applies ? atom.args[0] : kTrue;
  }

  witness::Solver& solver_;
  algebra::Terms& terms_;
  const Selector& selector_;
  tsl::robin_map<uint32_t, Term> known_;
};

}  // namespace

Term Selector::reach(algebra::Terms& terms, Term local) const {
  switch (to) {
    case To::Member:
      return terms.only(Type::Object, !terms.property(key, !local));
    case To::SomeMember:
      return terms.only(Type::Object, !terms.members(names, !local));
    case To::SomeName:
      return terms.only(Type::Object, !terms.members(local, kFalse));
    case To::Item:
      return terms.only(Type::Array, !terms.item(key, !local));
    case To::SomeItem:
      return terms.only(Type::Array, !terms.items_from(key, !local));
    case To::Itself:
      break;
  }
  return local;
}

Term Selector::project(witness::Solver& solver, Term whole) const {
  algebra::Terms& terms = solver.terms();
  const Type container = to == To::Item || to == To::SomeItem ? Type::Array : Type::Object;
  const Term part = terms.unfold(Projection(solver, *this).of(terms.part(whole, container)));
  return to == To::SomeName ? terms.only(Type::String, terms.part(part, Type::String)) : part;
}

bool Selector::follow(witness::Solver& solver, Term local, std::optional<Value>& value,
                      std::string& pointer) const {
  const auto arrive = [&](auto token, auto part) {
    json::append_token(pointer, token);
    if (value) value = part();
    return true;
  };
  if (to == To::Itself) return true;
  if (to == To::Item) return arrive(size_t{key}, [&] { return value->items()[key]; });
  if (to == To::Member) {
    const std::string_view name = solver.terms().value(key).string();
    return arrive(name, [&] { return *value->find(name); });
  }
  if (!value) return false;
  if (to == To::SomeItem) {
    const auto items = value->items();
    for (size_t at = key; at < items.size(); ++at) {
      if (holds(solver, local, items[at])) return arrive(at, [&] { return items[at]; });
    }
    return false;
  }
  for (const json::Member& member : value->members()) {
    const Value name = Value::of_string(member.name);
    const Value part = to == To::SomeName ? name : member.value;
    if (holds(solver, names, name) && holds(solver, local, part)) {
      return arrive(member.name, [&] { return part; });
    }
  }
  return false;
}

}  // namespace jsw::diff
