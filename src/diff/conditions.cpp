// Changes in `not`, in `if` with its consequences, and in dependent schemas.
#include "diff/walk.h"

namespace jsw::diff {
namespace {

using json::Type;
using schema::Edge;
using schema::Keyword;
using schema::Kind;
using schema::Node;

}  // namespace

void Walk::examine_not(Clause clause) {
  const Node& excluded = *clause.keyword->schema;
  Term unexplained = rejecting(excluded);
  const auto others = unmatched(site_->near, {Kind::Not});
  auto other = std::ranges::find_if(
      others, [&](Clause each) { return is_same_place(*each.keyword->schema, excluded); });
  if (other == others.end() && others.size() == 1) other = others.begin();
  if (other != others.end()) {
    descend({.rejecting = other->keyword->schema,
             .accepting = {&excluded},
             .held = rejecting(excluded),
             .condition = held_,
             .aside = R"( (inside "not"))",
             .swaps_sides = true});
    unexplained = all_of({unexplained, accepting(*other->keyword->schema)});
  }
  accuse({clause, words().exclusion(schema::behind_references(excluded)), unexplained});
}

// An `if` whose condition changed is known by its consequence, or else by its place.
Clause Walk::counterpart_of_if(Clause consequence) {
  const Node& schema = *consequence.keyword->schema;
  Clause by_place;
  for (const Clause other : unmatched(site_->near, {Kind::If})) {
    const Keyword* own = other.node->find(consequence.keyword->kind);
    if (own == nullptr) continue;
    if (accepting(*own->schema) == rejecting(schema)) return other;
    if (!by_place && is_same_place(*own->schema, schema)) by_place = other;
  }
  return by_place;
}

void Walk::examine_consequence(Clause clause) {
  const Kind kind = clause.keyword->kind;
  const bool is_else = kind == Kind::Else;
  const Node& test = *clause.node->find(Kind::If)->schema;
  const Term fails = !rejecting(clause);
  std::vector<Term> held{held_, rejecting(test).negated_if(is_else)};
  schema::NodeList consequences;
  const auto add_consequence = [&](const Node& node) {
    const Keyword* own = node.find(kind);
    if (own != nullptr) consequences.push_back(own->schema);
    // Spelling it out lets the parts of the value inherit it.
    if (own != nullptr && !possible({terms_.all_of(held), !accepting(*own->schema)})) {
      held.push_back(accepting(*own->schema));
    }
  };
  for (const Node* node : firm_nodes()) {
    const Keyword* other = node->find(Kind::If);
    if (other != nullptr && accepting(*other->schema) == rejecting(test)) add_consequence(*node);
  }
  if (const Clause other = consequences.empty() ? counterpart_of_if(clause) : Clause()) {
    const Node& other_test = *other.keyword->schema;
    descend({.rejecting = is_else ? &test : &other_test,
             .accepting = {is_else ? &other_test : &test},
             .held = is_else ? accepting(other_test) : rejecting(test),
             .condition = all_of({held_, fails}),
             .aside = R"( (in the condition of "if"))",
             .swaps_sides = !is_else});
    held.push_back(accepting(other_test).negated_if(is_else));
    add_consequence(*other.node);
  }
  if (consequences.empty() && Wording::is_long(*clause.keyword->schema)) {
    accuse({clause, words().consequence(*clause.keyword, test), fails});
    return;
  }
  const std::string_view aside = consequences.empty() ? words().condition_aside() : "";
  descend({.rejecting = clause.keyword->schema,
           .accepting = std::move(consequences),
           .held = terms_.all_of(held),
           .aside = aside});
}

void Walk::examine_dependent_schema(const Edge& edge) {
  const Term present = terms_.only(Type::Object, terms_.required(terms_.name(edge.name)));
  std::vector<Term> held{held_, present};
  if (!possible({held_, present, !rejecting(*edge.schema)})) return;
  schema::NodeList same;
  for (const Node* node : firm_nodes()) {
    for (const Keyword& keyword : node->keywords) {
      if (keyword.kind != Kind::DependentSchemas) continue;
      poll(std::ssize(keyword.edges));
      const auto other = std::ranges::find(keyword.edges, edge.name, &Edge::name);
      if (other == keyword.edges.end()) continue;
      same.push_back(other->schema);
      const Term schema = accepting(*other->schema);
      if (!possible({held_, present, !schema})) held.push_back(schema);
    }
  }
  descend({.rejecting = edge.schema,
           .accepting = std::move(same),
           .held = terms_.all_of(held),
           .aside = terms_.arena().copy_text(Wording::dependency_aside(edge.name))});
}

}  // namespace jsw::diff
