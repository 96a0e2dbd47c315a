#include "diff/selector.h"

#include "base/stack.h"
#include "diff/wide_terms.h"
#include "json/pointer.h"

namespace jsw::diff {
namespace {

using algebra::Op;
using To = Selector::To;

class Projection {
 public:
  Projection(WideTerms& wide, const Selector& selector)
      : wide_(wide), solver_(wide.solver()), terms_(solver_.terms()), selector_(selector) {}

  Term of(Formula formula) {
    const algebra::Node& node = terms_[formula];
    if (node.op == Op::True) return formula;
    if (node.op != Op::And && node.op != Op::OneOf) return of_atom(node, formula.negated());
    if (node.op == Op::OneOf && formula.negated()) return kTrue;
    if (stack_is_low()) return on_spare_stack([&] { return of(formula); });
    if (const auto known = known_.find(formula.bits()); known != known_.end()) return known->second;
    const Term result = of_parts(formula);
    known_.emplace(formula.bits(), result);
    return result;
  }

 private:
  // Of a wide conjunction, only those that concern the part. Its choices seldom say anything
  // certain, so they are left out if they are many.
  std::vector<Formula> args_of(Formula formula) {
    const WideTerms::Conjuncts* all = wide_.conjuncts(formula);
    if (all == nullptr) return {terms_[formula].args.begin(), terms_[formula].args.end()};
    std::vector<Formula> args = all->others;
    if (all->choices.size() <= WideTerms::kWide)
      std::ranges::copy(all->choices, std::back_inserter(args));
    const auto [first, last] = all->by_name.equal_range(selector_.key);
    for (auto each = first; each != last; ++each) args.push_back(each->second);
    return args;
  }

  Term of_parts(Formula formula) {
    const bool negated = formula.negated();
    const bool is_choice = negated || terms_[formula].op == Op::OneOf;
    std::vector<Term> parts;
    for (const Formula arg : args_of(formula)) {
      poll();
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
            ? solver_.evaluator().holds(atom.args[1], terms_.value(selector_.key)) == Truth::Yes
            : selects_only(atom.args[1]);
    return applies ? atom.args[0] : kTrue;
  }

  // One selected name tells most other patterns apart, and spares a search for each.
  bool selects_only(Term names) {
    const witness::Goal& selected = solver_.solve({&selector_.names, 1});
    if (selected.populated() && selected.witness.existence == witness::Existence::Built &&
        solver_.evaluator().holds(names, selected.witness.value) == Truth::No) {
      return false;
    }
    return !solver_.solve(std::array{selector_.names, !names}).populated();
  }

  WideTerms& wide_;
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

Term Selector::project(WideTerms& wide, Term whole) const {
  algebra::Terms& terms = wide.solver().terms();
  const Type container = to == To::Item || to == To::SomeItem ? Type::Array : Type::Object;
  const Term part = terms.unfold(Projection(wide, *this).of(terms.part(whole, container)));
  return to == To::SomeName ? terms.only(Type::String, terms.part(part, Type::String)) : part;
}

std::vector<Selector::Part> Selector::parts(witness::Solver& solver, Value container) const {
  std::vector<Part> found;
  if (container.is(Type::Array)) {
    const auto items = container.items();
    const size_t end = to == To::Item ? std::min<size_t>(key + 1, items.size()) : items.size();
    for (size_t at = key; at < end; ++at) found.push_back({&items[at], at});
  } else if (to == To::Member) {
    const auto members = container.members();
    const std::string_view name = solver.terms().value(key).string();
    const auto at = std::ranges::lower_bound(members, name, json::name_before, &json::Member::name);
    if (at != members.end() && at->name == name) {
      found.push_back({&at->value, static_cast<size_t>(at - members.begin())});
    }
  } else {
    for (size_t at = 0; const json::Member& member : container.members()) {
      const Truth is_selected = solver.evaluator().holds(names, Value::of_string(member.name));
      if (is_selected != Truth::No) found.push_back({&member.value, at, is_selected});
      ++at;
    }
  }
  poll(1 + std::ssize(found));
  return found;
}

bool Selector::follow(WideTerms& wide, Term local, std::optional<Value>& value,
                      std::string& pointer) const {
  if (to == To::Itself) return true;
  const bool is_item = to == To::Item || to == To::SomeItem;
  if (!value) {
    if (is_item) json::append_token(pointer, size_t{key});
    if (to == To::Member) json::append_token(pointer, wide.solver().terms().value(key).string());
    return is_item || to == To::Member;
  }
  const std::vector<Part> all = parts(wide.solver(), *value);
  for (const Part& part : all) {
    const std::string_view name = is_item ? "" : value->members()[part.index].name;
    const Value selected = to == To::SomeName ? Value::of_string(name) : *part.value;
    if (all.size() > 1 && (part.is_selected != Truth::Yes || !wide.holds(local, selected)))
      continue;
    is_item ? json::append_token(pointer, part.index) : json::append_token(pointer, name);
    value = selected;
    return true;
  }
  return false;
}

std::optional<Quantifier> Quantifier::of(const algebra::Terms& terms, Formula atom) {
  const algebra::Node& node = terms[atom];
  const auto over = [&](Selector selector, bool is_some) {
    return Quantifier{selector, is_some != atom.negated(), node.args[0].negated_if(atom.negated())};
  };
  if (node.op == Op::Property) return over(Selector::member(node.key), false);
  if (node.op == Op::Members) return over(Selector::some_member(node.args[1]), false);
  if (node.op == Op::Item) return over(Selector::item(node.position), false);
  if (node.op != Op::Contains || node.count != 1) return {};
  return over(Selector::some_item(node.position), true);
}

}  // namespace jsw::diff
