#include "analysis/context.h"

#include "base/budget.h"
#include "json/pointer.h"

namespace jsw::analysis {
namespace {

using algebra::kFalse;
using algebra::kTrue;
using algebra::Term;
using json::Type;
using json::Value;
using schema::Keyword;
using schema::Kind;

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
    case Kind::AdditionalProperties:
    case Kind::UnevaluatedProperties:
      return all.only(Type::Object, !all.members(names(step), !local));
    case Kind::PropertyNames:
      return all.only(Type::Object, !all.members(local, kFalse));
    default:
      return all.all_of(std::array{guard(step), local});
  }
}

Term Context::reach(Path path, Term local) {
  for (auto step = path.rbegin(); step != path.rend(); ++step) local = reach(*step, local);
  return local;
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

// The names of the members that the step's subschema is applied to.
Term Context::names(const Step& step) {
  algebra::Terms& all = terms();
  if (step.edge != nullptr) return all.when(Type::String, all.pattern(*step.edge->pattern));
  std::vector<algebra::Literal> listed;
  std::vector<algebra::Formula> declared;
  for (const Keyword& keyword : step.parent->keywords) {
    for (const schema::Edge& edge : keyword.edges) {
      poll();
      if (keyword.kind == Kind::Properties) listed.push_back(all.name(edge.name));
      if (keyword.kind == Kind::PatternProperties) declared.push_back(all.pattern(*edge.pattern));
    }
  }
  declared.push_back(all.in(listed));
  return all.when(Type::String, !all.disjoin(declared));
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

std::string Context::instance_path(Path path, Term local, Value document,
                                   witness::Evaluator& evaluator) {
  std::vector<Term> below(path.size());
  for (size_t at = path.size(); at-- > 0;) {
    below[at] = local;
    local = reach(path[at], local);
  }
  std::string pointer;
  std::optional<Value> value = document;
  for (size_t at = 0; at < path.size() && value; ++at) {
    if (path[at].descends()) value = descend(path[at], below[at], *value, evaluator, pointer);
  }
  return pointer;
}

// The first child that the step applies to and that meets `local`. Adds its token to the pointer.
std::optional<Value> Context::descend(const Step& step, Term local, Value value,
                                      witness::Evaluator& evaluator, std::string& pointer) {
  const auto meets = [&](Term term, Value candidate) {
    poll();
    return evaluator.holds(term, candidate) == witness::Truth::Yes;
  };
  if (value.is(Type::Array)) {
    for (size_t at = first_item(step); at < value.items().size(); ++at) {
      if (!meets(local, value.items()[at])) continue;
      json::append_token(pointer, at);
      return value.items()[at];
    }
  }
  if (!value.is(Type::Object)) return {};
  const Kind kind = step.keyword->kind;
  const bool is_name = kind == Kind::PropertyNames;
  const Term wanted = is_name || kind == Kind::Properties ? kTrue : names(step);
  for (const json::Member& member : value.members()) {
    const Value name = Value::of_string(member.name);
    if (!meets(wanted, name) || (kind == Kind::Properties && member.name != step.edge->name)) {
      continue;
    }
    if (!meets(local, is_name ? name : member.value)) continue;
    json::append_token(pointer, member.name);
    return is_name ? name : member.value;
  }
  return {};
}

}  // namespace jsw::analysis
