// Changes in the keywords that have no subschema.
#include "diff/walk.h"

namespace jsw::diff {
namespace {

using json::Type;
using json::Value;
using schema::Kind;

// The kind that bounds the same thing from the same end, with or without the bound itself.
Kind twin_of(Kind kind) {
  switch (kind) {
    case Kind::Minimum:
      return Kind::ExclusiveMinimum;
    case Kind::ExclusiveMinimum:
      return Kind::Minimum;
    case Kind::Maximum:
      return Kind::ExclusiveMaximum;
    case Kind::ExclusiveMaximum:
      return Kind::Maximum;
    default:
      return kind;
  }
}

}  // namespace

void Walk::examine_type(Clause clause) {
  if (possible({held_, !rejecting(clause)})) accuse_type(clause, !rejecting(clause));
}

// `outside` holds for the values that the keyword rejects for their type.
void Walk::accuse_type(Clause clause, Term outside) {
  const Term integer =
      terms_.only(Type::Number, terms_.compared(algebra::Op::MultipleOf, json::Number::of(1)));
  const auto types_of = [&](Term a, Term b) {
    uint8_t types = 0;
    for (const Type type : json::kTypes) {
      if (!possible({a, b, terms_.only(type)})) continue;
      const bool is_whole = type == Type::Number && !possible({a, b, terms_.only(type), !integer});
      types |= is_whole ? schema::kIntegerBit : schema::type_bit(type);
    }
    return types;
  };
  const Wording::Types types{.accepted = types_of(held_, {}),
                             .allowed = types_of(rejecting(clause), {}),
                             .lost = types_of(held_, outside)};
  const auto others = unmatched(site_->near, {Kind::Type});
  accuse({.culprit = clause,
          .message = words().type(types),
          .condition = outside,
          .counterpart = others.empty() ? Clause() : others[0]});
}

// A message compares with a keyword of the other version only if the example meets that keyword.
void Walk::examine_assertion(Clause clause, Term condition) {
  const schema::Keyword& keyword = *clause.keyword;
  const Term fails = all_of({condition, !rejecting(clause)});
  schema::NodeList nodes = firm_nodes();
  nodes.insert(nodes.end(), site_->branches.begin(), site_->branches.end());
  for (const Clause other : unmatched(nodes, {keyword.kind, twin_of(keyword.kind)})) {
    std::vector<Value> lost;
    if (keyword.kind == Kind::Enum) {
      const Term is_lost = all_of({held_, fails});
      for (const Value value : other.keyword->value.items()) {
        poll();
        if (solver_.evaluator().holds(is_lost, value) != Truth::No) lost.push_back(value);
      }
    }
    if (accuse({.culprit = clause,
                .message = words().changed(keyword, *other.keyword, lost),
                .condition = all_of({fails, accepting(other)}),
                .counterpart = other})) {
      break;
    }
  }
  accuse({clause, words().added(keyword), fails});
}

void Walk::examine_required(Clause clause) {
  const auto others = unmatched(site_->near, {Kind::Required});
  for (const Value name : clause.keyword->value.items()) {
    const algebra::Literal key = terms_.literal(name);
    const Term absent = terms_.only(Type::Object, !terms_.required(key));
    if (!accuse({.culprit = clause,
                 .message = words().required(name.string()),
                 .condition = absent,
                 .detail = std::string(name.string()),
                 .counterpart = others.empty() ? Clause() : others[0]})) {
      continue;
    }
    std::vector<Term> demands;
    for (const schema::Node* schema : schema::member_schemas(site_->rejecting, name.string())) {
      demands.push_back(rejecting(*schema));
    }
    site_->wishes.push_back(
        terms_.when(Type::Object, !terms_.property(key, !terms_.all_of(demands))));
  }
}

void Walk::examine_dependent_required(Clause clause) {
  for (const json::Member& rule : clause.keyword->value.members()) {
    for (const Value needed : rule.value.items()) {
      const algebra::Formula broken = terms_.conjoin(
          {terms_.required(terms_.name(rule.name)), !terms_.required(terms_.literal(needed))});
      const std::string message = words().dependency(rule.name, needed.string());
      accuse({.culprit = clause,
              .message = message,
              .condition = terms_.only(Type::Object, broken),
              .detail = message});
    }
  }
}

}  // namespace jsw::diff
