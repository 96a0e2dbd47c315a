#include "diff/wide_terms.h"

#include "base/shortcuts.h"
#include "base/stack.h"
#include "diff/versions.h"

namespace jsw::diff {
namespace {

using algebra::kFalse, algebra::kTrue, algebra::Op;
using json::Type, json::Value;

bool is_conjunction(const algebra::Terms& terms, algebra::Formula formula) {
  return terms[formula].op == Op::And && !formula.negated();
}

bool is_choice(const algebra::Terms& terms, algebra::Formula formula) {
  return terms[formula].op == Op::OneOf || is_conjunction(terms, !formula);
}

}  // namespace

class WideTerms::Refinement {
 public:
  explicit Refinement(WideTerms& wide) : wide_(wide), terms_(wide.terms_) {}

  // A term that the schema implies and the value may fail, or true if the value meets the schema.
  Term violated(Term schema, const Value& value) {
    if (stack_is_low()) return on_spare_stack([&] { return violated(schema, value); });
    if (const auto known = known_.find({schema, &value}); known != known_.end())
      return known->second;
    std::vector<Formula> found;
    std::vector<Formula> choices;
    gather(terms_.part(schema, value.type()), value, found, choices);
    // Most choices are settled once the value has the members that it must have.
    if (found.empty()) {
      std::ranges::copy_if(choices, std::back_inserter(found),
                           [&](Formula choice) { return !holds(choice, value); });
    }
    return known_[{schema, &value}] = terms_.when(value.type(), terms_.conjoin(found));
  }

 private:
  bool holds(Formula formula, Value value) { return wide_.evaluate(formula, value) == Truth::Yes; }

  void gather(Formula formula, Value value, std::vector<Formula>& found,
              std::vector<Formula>& choices) {
    if (stack_is_low()) return on_spare_stack([&] { gather(formula, value, found, choices); });
    poll();
    const auto gather_all = [&](std::span<const Formula> formulas) {
      for (const Formula each : formulas) gather(each, value, found, choices);
    };
    if (const Conjuncts* all = wide_.conjuncts(formula)) {
      for (const json::Member& member :
           value.is(Type::Object) ? value.members() : std::span<const json::Member>()) {
        const auto [first, last] = all->by_name.equal_range(terms_.name(member.name));
        for (auto each = first; each != last; ++each) gather(each->second, value, found, choices);
      }
      gather_all(all->present);
      gather_all(all->others);
      for (const Formula arm : all->excluded->suiting(value)) choices.push_back(!arm);
    } else if (is_conjunction(terms_, formula)) {
      gather_all(terms_[formula].args);
    } else if (is_choice(terms_, formula)) {
      choices.push_back(formula);
    } else if (const Formula missed = violated_atom(formula, value); missed != kTrue) {
      found.push_back(missed);
    }
  }

  // Only a container is followed into: a scalar in its place says nothing of what else will fail.
  Formula violated_atom(Formula atom, Value value) {
    const std::optional<Quantifier> over = Quantifier::of(terms_, atom);
    if (!over) return holds(atom, value) ? kTrue : atom;
    std::vector<Term> missed;
    for (const Selector::Part& part : over->selector.parts(wide_.solver_, value)) {
      if (part.is_selected == Truth::Unknown) return holds(atom, value) ? kTrue : atom;
      const bool is_container = part.value->is(Type::Array) || part.value->is(Type::Object);
      const Term own = violated(over->schema, *part.value);
      if (own == kTrue && over->is_some) return kTrue;
      if (own != kTrue) missed.push_back(is_container ? own : over->schema);
    }
    if (missed.empty()) return over->is_some ? atom : kTrue;
    // Two atoms could be met by two parts, so each keeps all that the one before it asked.
    Term& asked = asked_.try_emplace(over->schema, wide_.relaxed(over->schema)).first->second;
    missed.push_back(asked);
    asked = terms_.all_of(missed);
    return terms_.part(over->with(terms_, asked), value.type());
  }

  WideTerms& wide_;
  algebra::Terms& terms_;
  std::map<std::pair<Term, const Value*>, Term> known_;  // looked up, never listed
  std::map<Term, Term> asked_;
};

const WideTerms::Conjuncts* WideTerms::conjuncts(Formula formula) {
  if (!is_conjunction(terms_, formula) || terms_[formula].args.size() <= kWide) return nullptr;
  const auto [entry, is_new] = conjuncts_.try_emplace(formula);
  Conjuncts& all = entry->second;
  if (!is_new) return &all;
  for (const Formula each : terms_[formula].args) {
    poll();
    if (terms_[each].op != Op::Property) {
      (is_choice(terms_, each) ? all.choices : all.others).push_back(each);
      continue;
    }
    all.by_name.emplace(terms_[each].key, each);
    if (each.negated()) all.present.push_back(each);
  }
  std::vector<Formula> excluded = all.choices;
  for (Formula& each : excluded) each = !each;
  all.excluded.emplace(terms_, std::move(excluded));
  return &all;
}

// Whether the formula is wide, or is a conjunction or a choice of something that is.
bool WideTerms::has_wide_top(Formula formula) const {
  const auto has_many = [&](Formula each) { return terms_[each].args.size() > kWide; };
  const algebra::Node& node = terms_[formula];
  return has_many(formula) || (node.op == Op::And && std::ranges::any_of(node.args, has_many));
}

bool WideTerms::is_wide(Term schema) {
  return std::ranges::any_of(json::kTypes, [&](Type type) {
    const Formula part = terms_.part(schema, type);
    return has_wide_top(part) || std::ranges::any_of(terms_.conjuncts_of(part), [&](Formula each) {
             return has_wide_top(each);
           });
  });
}

// It goes down two levels at most, and leaves the rest to the evaluator, which has a memo.
Truth WideTerms::evaluate(Formula formula, Value value) {
  const auto plainly = [&](Formula each) {
    poll();
    return solver_.evaluator().holds(terms_.when(value.type(), each), value);
  };
  const auto by_index = [&](Formula each) {
    const algebra::Node& node = terms_[each];
    if (node.args.size() <= kWide) return plainly(each);
    if (node.op == Op::OneOf) {
      auto index = one_ofs_.find(each.positive());
      if (index == one_ofs_.end()) {
        index = one_ofs_
                    .try_emplace(each.positive(), terms_,
                                 std::vector(node.args.begin(), node.args.end()))
                    .first;
      }
      return plainly(terms_.one_of(index->second.suiting(value)).negated_if(each.negated()));
    }
    const Conjuncts& all = *conjuncts(each.positive());
    if (all.choices.size() <= kWide) return plainly(each);
    std::vector<Formula> kept = all.others;
    for (const auto& [name, atom] : all.by_name) kept.push_back(atom);
    for (const Formula arm : all.excluded->suiting(value)) kept.push_back(!arm);
    return negated_if(witness::all_hold(kept, plainly), each.negated());
  };
  if (terms_[formula].args.size() > kWide || !has_wide_top(formula)) return by_index(formula);
  return negated_if(witness::all_hold(terms_[formula].args, by_index), formula.negated());
}

Term WideTerms::relaxed(Term schema) {
  if (stack_is_low()) return on_spare_stack([&] { return relaxed(schema); });
  if (terms_[schema].op != Op::Typed) return schema == kFalse ? kFalse : kTrue;
  algebra::Terms::Parts parts;
  for (const Type type : json::kTypes) {
    parts[static_cast<size_t>(type)] = relaxed(terms_.part(schema, type), type);
  }
  return terms_.typed(parts);
}

// Leaves out choices, and what is asked of all the members or items of some kind.
WideTerms::Formula WideTerms::relaxed(Formula formula, Type type) {
  if (stack_is_low()) return on_spare_stack([&] { return relaxed(formula, type); });
  poll();
  if (is_choice(terms_, formula)) return kTrue;
  if (const std::optional<Quantifier> over = Quantifier::of(terms_, formula)) {
    if (!over->is_some) return over->schema == kFalse ? formula : kTrue;
    return terms_.part(over->with(terms_, relaxed(over->schema)), type);
  }
  if (!is_conjunction(terms_, formula)) return formula;
  if (const auto known = relaxed_.find(formula); known != relaxed_.end()) return known->second;
  std::vector<Formula> kept;
  for (const Formula each : terms_[formula].args) kept.push_back(relaxed(each, type));
  return relaxed_[formula] = terms_.conjoin(kept);
}

Term WideTerms::stand_in(Term goal) {
  constexpr int kMostRounds = 8;
  if (!may_use("relaxed wide terms")) return goal;
  Term found = goal;
  refusal_of([&] {
    Refinement refinement(*this);
    std::array<Value, kMostRounds> witnesses;  // known by their addresses
    Term weaker = relaxed(goal);
    for (Value& value : witnesses) {
      const witness::Goal& solved = solver_.solve({&weaker, 1});
      if (solved.populated() && solved.witness.existence != witness::Existence::Built) return;
      value = solved.witness.value;
      const Term missed = solved.populated() ? refinement.violated(goal, value) : kTrue;
      if (missed == kTrue) {
        found = weaker;
        return;
      }
      weaker = terms_.all_of(std::array{weaker, missed});
    }
  });
  return found;
}

bool WideTerms::holds(Term schema, Value value) {
  return Refinement(*this).violated(schema, value) == kTrue;
}

}  // namespace jsw::diff
