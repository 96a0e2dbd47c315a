// Changes in the keywords that have no subschema.
#include "diff/keywords/keywords.h"
#include "json/text.h"

namespace jsw::diff {
namespace {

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

void report_type(Comparison& at, KeywordAt own, Term outside) {
  const Term integer =
      at.terms.only(Type::Number, at.terms.compared(algebra::Op::MultipleOf, json::Number::of(1)));
  const auto types_of = [&](Term a, Term b) {
    uint8_t types = 0;
    for (const Type type : json::kTypes) {
      if (!at.possible({a, b, at.terms.only(type)})) continue;
      const bool is_whole =
          type == Type::Number && !at.possible({a, b, at.terms.only(type), !integer});
      types |= is_whole ? schema::kIntegerBit : schema::type_bit(type);
    }
    return types;
  };
  const Wording::Types types{.accepted = types_of(at.accepted, {}),
                             .allowed = types_of(at.rejecting(own), {}),
                             .lost = types_of(at.accepted, outside)};
  const auto others = at.unmatched(at.site.accepting, {Kind::Type});
  at.report({.cause = own,
             .message = at.words.type(types, own, at.site.accepting),
             .condition = outside,
             .counterpart = others.empty() ? KeywordAt() : others[0]});
}

// A message compares with a keyword of the other version only if the example meets that keyword.
void compare_assertion(Comparison& at, KeywordAt own, Term condition) {
  const Keyword& keyword = *own.keyword;
  const Term fails = at.all_of({condition, !at.rejecting(own)});
  const NodeList nodes = joined(at.site.certain, at.site.branches);
  for (const KeywordAt other : at.unmatched(nodes, {keyword.kind, twin_of(keyword.kind)})) {
    std::vector<Value> lost;
    if (keyword.kind == Kind::Enum) {
      const Term is_lost = at.all_of({at.accepted, fails});
      for (const Value value : other.keyword->value.items()) {
        poll();
        if (at.solver.evaluator().holds(is_lost, value) != Truth::No) lost.push_back(value);
      }
    }
    if (at.report({.cause = own,
                   .message = at.words.changed(own, other, lost),
                   .condition = at.all_of({fails, at.accepting(other)}),
                   .counterpart = other})) {
      break;
    }
  }
  at.report({own, at.words.added(own, at.site.accepting), fails});
}

// A rule is opaque, so there is no telling which rule of the other version it once was.
void compare_rule(Comparison& at, KeywordAt own) {
  at.report({.cause = own,
             .message = at.words.rule(*own.keyword),
             .condition = !at.rejecting(own),
             .detail = json::to_text(own.keyword->value)});
}

void compare_required(Comparison& at, KeywordAt own) {
  const auto others = at.unmatched(at.site.accepting, {Kind::Required});
  for (const Value name : own.keyword->value.items()) {
    const algebra::Literal key = at.terms.literal(name);
    const Term absent = at.terms.only(Type::Object, !at.terms.required(key));
    if (!at.report({.cause = own,
                    .message = at.words.required(name.string()),
                    .condition = absent,
                    .detail = std::string(name.string()),
                    .counterpart = others.empty() ? KeywordAt() : others[0]})) {
      continue;
    }
    std::vector<Term> demands;
    for (const Node* schema : schema::member_schemas(at.site.rejecting, name.string())) {
      demands.push_back(at.rejecting(*schema));
    }
    at.site.preferences.push_back(
        at.terms.when(Type::Object, !at.terms.property(key, !at.terms.all_of(demands))));
  }
}

void compare_dependent_required(Comparison& at, KeywordAt own) {
  for (const json::Member& rule : own.keyword->value.members()) {
    for (const Value needed : rule.value.items()) {
      const algebra::Formula broken =
          at.terms.conjoin({at.terms.required(at.terms.name(rule.name)),
                            !at.terms.required(at.terms.literal(needed))});
      const std::string message = at.words.dependency(rule.name, needed.string());
      at.report({.cause = own,
                 .message = message,
                 .condition = at.terms.only(Type::Object, broken),
                 .detail = message});
    }
  }
}

}  // namespace jsw::diff
