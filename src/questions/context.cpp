#include "questions/context.h"

#include "base/budget.h"

namespace jsw::questions {
namespace {

// The first position that the step's subschema is applied to.
uint32_t first_item(const Step& step) {
  if (step.keyword->kind == Kind::PrefixItems) return static_cast<uint32_t>(step.index());
  const Keyword* prefix = step.parent->find(Kind::PrefixItems);
  if (prefix == nullptr || step.keyword->kind == Kind::Contains) return 0;
  return static_cast<uint32_t>(prefix->edges.size());
}

}  // namespace

Term Context::reach(const Step& step, Term local) {
  algebra::Terms& all = terms();
  switch (step.keyword->kind) {
    case Kind::PrefixItems:
      return all.only(Type::Array, !all.item(first_item(step), !local));
    case Kind::Items:
    case Kind::Contains:
    case Kind::UnevaluatedItems:
      return all.only(Type::Array, !all.items_from(first_item(step), !local));
    case Kind::Properties:
      return all.only(Type::Object, !all.property(all.name(step.edge->name), !local));
    case Kind::PatternProperties:
      return all.only(
          Type::Object,
          !all.members(all.when(Type::String, all.pattern(*step.edge->pattern)), !local));
    case Kind::AdditionalProperties:
    case Kind::UnevaluatedProperties:
      return all.only(Type::Object,
                      !all.members(algebra::additional_names(all, *step.parent), !local));
    case Kind::PropertyNames:
      return all.only(Type::Object, !all.members(local, kFalse));
    default:
      return all.all_of(std::array{guard(step), local});
  }
}

Term Context::term(const schema::Node& node, const Keyword& keyword) {
  const uint64_t key = key_of(node, keyword);
  if (!keywords_.contains(key)) keywords_.emplace(key, translation_.term(0, node, keyword));
  return keywords_.at(key);
}

// When a subschema is applied in place.
Term Context::guard(const Step& step) {
  const Kind kind = step.keyword->kind;
  if (kind == Kind::DependentSchemas) {
    return terms().only(Type::Object, terms().required(terms().name(step.edge->name)));
  }
  if (kind != Kind::Then && kind != Kind::Else) return kTrue;
  return term(*step.parent->find(Kind::If)->schema).negated_if(kind == Kind::Else);
}

Term Context::beside(const schema::Node& node, const Keyword& keyword) {
  std::vector<Term> others;
  for (const Keyword& other : node.keywords) {
    if (&other != &keyword) others.push_back(term(node, other));
  }
  return terms().all_of(others);
}

Term Context::beside(const Step& step) {
  std::vector<Term> others{beside(*step.parent, *step.keyword)};
  if (step.keyword->kind == Kind::AnyOf || step.keyword->kind == Kind::OneOf) return others[0];
  for_each_step(*step.parent, *step.keyword, [&](const Step& other) {
    poll();
    if (other.edge != step.edge) others.push_back(!reach(other, !term(other.child())));
  });
  return terms().all_of(others);
}

}  // namespace jsw::questions
