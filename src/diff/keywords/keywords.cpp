#include "diff/keywords/keywords.h"

namespace jsw::diff {
namespace {

void compare_keyword(Comparison& at, KeywordAt own) {
  const auto for_each_edge = [&](auto compare) {
    for (const Edge& edge : own.keyword->edges) compare(at, edge);
  };
  // clang-format off
  switch (own.keyword->kind) {
    case Kind::Type: case Kind::Ref: case Kind::AllOf: case Kind::If:
      return;
    case Kind::Never: case Kind::Enum: case Kind::Minimum: case Kind::ExclusiveMinimum:
    case Kind::Maximum: case Kind::ExclusiveMaximum: case Kind::MultipleOf: case Kind::MinLength:
    case Kind::MaxLength: case Kind::Pattern: case Kind::MinItems: case Kind::MaxItems:
    case Kind::UniqueItems: case Kind::MinProperties: case Kind::MaxProperties:
      return compare_assertion(at, own);
    case Kind::PrefixItems: case Kind::Items: case Kind::UnevaluatedItems:
      return compare_items(at, own);
    case Kind::Contains: case Kind::MinContains: case Kind::MaxContains:
      return compare_contains(at, own);
    case Kind::AdditionalProperties: case Kind::UnevaluatedProperties:
      return compare_other_members(at, own);
    case Kind::Rule: return compare_rule(at, own);
    case Kind::Required: return compare_required(at, own);
    case Kind::DependentRequired: return compare_dependent_required(at, own);
    case Kind::Properties: return for_each_edge(compare_property);
    case Kind::PatternProperties: return for_each_edge(compare_pattern_property);
    case Kind::PropertyNames: return compare_property_names(at, own);
    case Kind::AnyOf: case Kind::OneOf: return compare_union(at, own);
    case Kind::Not: return compare_not(at, own);
    case Kind::Then: case Kind::Else: return compare_consequence(at, own);
    case Kind::DependentSchemas: return for_each_edge(compare_dependent_schema);
  }
  // clang-format on
}

}  // namespace

// A value of the wrong type is reported as that, and not again by each keyword that it fails.
void compare_keywords(Comparison& at) {
  constexpr uint64_t kComparedElsewhere = kind_bit(Kind::Type) | schema::kConjunctionKinds;
  for (const Node* node : at.site.rejecting) {
    const KeywordAt type{node, node->find(Kind::Type)};
    if (type.keyword == nullptr) continue;
    if (at.possible({at.accepted, !at.rejecting(type)})) report_type(at, type, !at.rejecting(type));
    at.accepted = at.all_of({at.accepted, at.rejecting(type)});
  }
  if (compare_with_branches(at)) return;
  for (const Node* node : at.site.rejecting) {
    for (const Keyword& keyword : node->keywords) {
      const KeywordAt own{node, &keyword};
      if ((kind_bit(keyword.kind) & kComparedElsewhere) != 0) continue;
      if (at.possible({at.accepted, !at.rejecting(own)})) compare_keyword(at, own);
    }
  }
}

}  // namespace jsw::diff
