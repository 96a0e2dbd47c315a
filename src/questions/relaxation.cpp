#include "questions/relaxation.h"

#include "base/stack.h"

namespace jsw::questions {

using schema::Node;

std::string Assertion::pointer() const {
  return keyword->kind == Kind::Never ? schema::Schema::pointer(*node)
                                      : schema::Schema::pointer(*node, *keyword);
}

Term Relaxation::term(const Node& node) {
  if (const auto known = terms_.find(node.id); known != terms_.end()) return known->second;
  if (!selection_.enters(node)) return kTrue;
  if (stack_is_low()) return on_spare_stack([&] { return term(node); });
  entered_.push_back(&node);
  std::vector<Term> conjuncts;
  conjuncts.reserve(node.keywords.size());
  for (const Keyword& keyword : node.keywords) conjuncts.push_back(term(node, keyword));
  const Term all = context_.terms().all_of(conjuncts);
  terms_.emplace(node.id, all);
  return all;
}

Term Relaxation::reach(const Step& step, Term local) {
  const bool is_conditional = step.keyword->kind == Kind::Then || step.keyword->kind == Kind::Else;
  if (is_conditional && !keeps(*step.parent, *step.parent->find(Kind::If))) return local;
  return context_.reach(step, local);
}

Term Relaxation::guarded(const Node& node) {
  if (node.keywords.empty() || !selection_.enters(node)) return kTrue;
  if (const auto known = variables_.find(node.id); known != variables_.end()) return known->second;
  deferred_.push_back(&node);
  const Term variable = context_.terms().variable(*this, deferred_.size() - 1);
  variables_.emplace(node.id, variable);
  return variable;
}

Term Relaxation::term(const Node& node, const Keyword& keyword) {
  poll();
  algebra::Terms& terms = context_.terms();
  const auto containing = [&](json::Number count) {
    if (!keeps(node, keyword)) return kTrue;
    const Term contained = guarded(*node.find(Kind::Contains)->schema);
    return terms.when(json::Type::Array, terms.min_contains(0, contained, count));
  };
  switch (keyword.kind) {
    case Kind::Contains:
      return node.find(Kind::MinContains) != nullptr ? kTrue : containing(json::Number::of(1));
    case Kind::MinContains:
      return containing(keyword.value.number());
    case Kind::AnyOf:
    case Kind::OneOf:
      return choice(node, keyword);
    case Kind::If:
      return kTrue;
    case Kind::Then:
    case Kind::Else:
      return keeps(node, *node.find(Kind::If)) ? everywhere(node, keyword) : kTrue;
    case Kind::Ref:
      return !on_cycle_[node.id] || keeps(node, keyword) ? term(*keyword.schema) : kTrue;
    case Kind::PrefixItems:
    case Kind::Items:
    case Kind::Properties:
    case Kind::PatternProperties:
    case Kind::AdditionalProperties:
    case Kind::PropertyNames:
    case Kind::AllOf:
    case Kind::DependentSchemas:
      return everywhere(node, keyword);
    default:
      return keeps(node, keyword) ? context_.term(node, keyword) : kTrue;
  }
}

// No subschema of the keyword is applied to a value that fails it.
Term Relaxation::everywhere(const Node& node, const Keyword& keyword) {
  std::vector<Term> conjuncts;
  for_each_step(node, keyword, [&](const Step& step) {
    poll();
    const Term child = step.descends() ? guarded(step.child()) : term(step.child());
    if (child != kTrue) conjuncts.push_back(!context_.reach(step, !child));
  });
  return context_.terms().all_of(conjuncts);
}

Term Relaxation::choice(const Node& node, const Keyword& keyword) {
  if (keyword.edges.empty()) return kTrue.negated_if(keeps(node, keyword));
  algebra::Terms& terms = context_.terms();
  std::vector<Term> branches;
  branches.reserve(keyword.edges.size());
  for (const schema::Edge& edge : keyword.edges) branches.push_back(term(*edge.schema));
  const Term some = terms.any_of(branches);
  if (keyword.kind == Kind::AnyOf || !keeps(node, keyword)) return some;
  branches.clear();
  for (const schema::Edge& edge : keyword.edges) branches.push_back(context_.term(*edge.schema));
  return terms.all_of(std::array{some, !two_of(terms, branches)});
}

Term two_of(algebra::Terms& terms, std::span<const Term> branches) {
  algebra::Terms::Parts parts;
  std::vector<algebra::Formula> arms(branches.size());
  for (const json::Type type : json::kTypes) {
    std::ranges::transform(branches, arms.begin(), [&](Term b) { return terms.part(b, type); });
    parts[static_cast<size_t>(type)] = terms.conjoin({terms.disjoin(arms), !terms.one_of(arms)});
  }
  return terms.typed(parts);
}

}  // namespace jsw::questions
