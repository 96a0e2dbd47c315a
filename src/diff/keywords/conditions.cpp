// Changes in `not`, in `if` with its consequences, and in dependent schemas.
#include "diff/keywords/keywords.h"

namespace jsw::diff {
namespace {

// An `if` whose condition changed is known by its consequence, or else by its place.
KeywordAt counterpart_of_if(Comparison& at, KeywordAt consequence) {
  const Node& schema = *consequence.keyword->schema;
  KeywordAt by_place;
  for (const KeywordAt other : at.unmatched(at.site.accepting, {Kind::If})) {
    const Keyword* its = other.node->find(consequence.keyword->kind);
    if (its == nullptr) continue;
    if (at.accepting(*its->schema) == at.rejecting(schema)) return other;
    if (!by_place && is_same_place(*its->schema, schema)) by_place = other;
  }
  return by_place;
}

NodeList with_same_condition(Comparison& at, const Node& test) {
  if (!at.conditionals) {
    at.conditionals.emplace();
    for (const Node* node : at.site.certain) {
      poll();
      const Keyword* other = node->find(Kind::If);
      if (other != nullptr) at.conditionals->emplace(at.accepting(*other->schema), node);
    }
  }
  NodeList found;
  const auto [first, last] = at.conditionals->equal_range(at.rejecting(test));
  for (auto each = first; each != last; ++each) found.push_back(each->second);
  return found;
}

}  // namespace

void compare_not(Comparison& at, KeywordAt own) {
  const Node& excluded = *own.keyword->schema;
  Term unexplained = at.rejecting(excluded);
  const auto others = at.unmatched(at.site.accepting, {Kind::Not});
  auto other = std::ranges::find_if(
      others, [&](KeywordAt each) { return is_same_place(*each.keyword->schema, excluded); });
  if (other == others.end() && others.size() == 1) other = others.begin();
  if (other != others.end()) {
    at.descend({.rejecting = other->keyword->schema,
                .accepting = {&excluded},
                .accepted = at.rejecting(excluded),
                .condition = at.accepted,
                .suffix = R"( (inside "not"))",
                .swaps_sides = true});
    unexplained = at.all_of({unexplained, at.accepting(*other->keyword->schema)});
  }
  at.report({own, at.words.exclusion(schema::behind_references(excluded)), unexplained});
}

void compare_consequence(Comparison& at, KeywordAt own) {
  const Kind kind = own.keyword->kind;
  const bool is_else = kind == Kind::Else;
  const Node& test = *own.node->find(Kind::If)->schema;
  const Term fails = !at.rejecting(own);
  std::vector<Term> accepted{at.accepted, at.rejecting(test).negated_if(is_else)};
  NodeList consequences;
  const auto add_consequence = [&](const Node& node) {
    const Keyword* its = node.find(kind);
    if (its != nullptr) consequences.push_back(its->schema);
    // Spelling it out lets the parts of the value inherit it.
    if (its != nullptr && !at.possible({at.terms.all_of(accepted), !at.accepting(*its->schema)})) {
      accepted.push_back(at.accepting(*its->schema));
    }
  };
  for (const Node* node : with_same_condition(at, test)) add_consequence(*node);
  if (const KeywordAt other = consequences.empty() ? counterpart_of_if(at, own) : KeywordAt()) {
    const Node& other_test = *other.keyword->schema;
    at.descend({.rejecting = is_else ? &test : &other_test,
                .accepting = {is_else ? &other_test : &test},
                .accepted = is_else ? at.accepting(other_test) : at.rejecting(test),
                .condition = at.all_of({at.accepted, fails}),
                .suffix = R"( (in the condition of "if"))",
                .swaps_sides = !is_else});
    accepted.push_back(at.accepting(other_test).negated_if(is_else));
    add_consequence(*other.node);
  }
  if (consequences.empty() && Wording::is_long(*own.keyword->schema)) {
    at.report({own, at.words.consequence(*own.keyword, test), fails});
    return;
  }
  const std::string_view suffix = consequences.empty() ? at.words.condition_suffix() : "";
  at.descend({.rejecting = own.keyword->schema,
              .accepting = std::move(consequences),
              .accepted = at.terms.all_of(accepted),
              .suffix = suffix});
}

void compare_dependent_schema(Comparison& at, const Edge& edge) {
  const Term present = at.terms.only(Type::Object, at.terms.required(at.terms.name(edge.name)));
  std::vector<Term> accepted{at.accepted, present};
  if (!at.possible({at.accepted, present, !at.rejecting(*edge.schema)})) return;
  NodeList same;
  for (const Node* node : at.site.certain) {
    for (const Keyword& keyword : node->keywords) {
      if (keyword.kind != Kind::DependentSchemas) continue;
      poll(std::ssize(keyword.edges));
      const auto other = std::ranges::find(keyword.edges, edge.name, &Edge::name);
      if (other == keyword.edges.end()) continue;
      same.push_back(other->schema);
      const Term schema = at.accepting(*other->schema);
      if (!at.possible({at.accepted, present, !schema})) accepted.push_back(schema);
    }
  }
  at.descend({.rejecting = edge.schema,
              .accepting = std::move(same),
              .accepted = at.terms.all_of(accepted),
              .suffix = at.terms.arena().copy_text(Wording::dependency_suffix(edge.name))});
}

}  // namespace jsw::diff
