// Changes in the members of objects. Names are split by how the accepting side treats them. A name
// that only one version declares is one change, whatever its subschema holds.
#include <set>

#include "diff/walk.h"

namespace jsw::diff {
namespace {

using algebra::kTrue;
using json::Type;
using schema::Edge;
using schema::Keyword;
using schema::Kind;
using schema::Node;

std::vector<const Edge*> edges_of(schema::NodeSpan nodes, Kind kind) {
  std::vector<const Edge*> edges;
  for (const Node* node : nodes) {
    const Keyword* keyword = node->find(kind);
    if (keyword == nullptr) continue;
    poll(std::ssize(keyword->edges));
    for (const Edge& edge : keyword->edges) edges.push_back(&edge);
  }
  return edges;
}

schema::NodeList declarations(schema::NodeSpan nodes, std::string_view name) {
  schema::NodeList found;
  for (const Node* node : nodes) {
    poll();
    if (const Node* schema = schema::declared_property(*node, name)) found.push_back(schema);
  }
  return found;
}

// The subschemas for the members that the nodes do not declare.
schema::NodeList rest_schemas(schema::NodeSpan nodes) {
  schema::NodeList found;
  for (const Node* node : nodes) {
    for (const Kind kind : {Kind::AdditionalProperties, Kind::UnevaluatedProperties}) {
      if (const Keyword* keyword = node->find(kind)) found.push_back(keyword->schema);
    }
  }
  return found;
}

schema::NodeList joined(schema::NodeList nodes, schema::NodeSpan more) {
  nodes.insert(nodes.end(), more.begin(), more.end());
  return nodes;
}

}  // namespace

// Declarations come first.
schema::NodeList Walk::accepting_member(std::string_view name) const {
  const schema::NodeList firm = firm_nodes();
  schema::NodeList declared = declarations(firm, name);
  if (declared.empty()) declared = declarations(site_->branches, name);
  return joined(std::move(declared), schema::member_schemas(firm, name));
}

Term Walk::undeclared_names(schema::NodeSpan nodes, bool by_patterns_too) {
  std::vector<algebra::Literal> names;
  for (const Edge* edge : edges_of(nodes, Kind::Properties))
    names.push_back(terms_.name(edge->name));
  std::vector<algebra::Formula> undeclared{!terms_.in(names)};
  for (const Edge* edge :
       edges_of(by_patterns_too ? nodes : schema::NodeSpan(), Kind::PatternProperties)) {
    undeclared.push_back(!terms_.pattern(*edge->pattern));
  }
  return terms_.only(Type::String, terms_.conjoin(undeclared));
}

void Walk::examine_property(const Edge& edge) {
  const Move move = Move::member(terms_.name(edge.name));
  const Term held = move.project(solver_, held_);
  const Term fails = !rejecting(*edge.schema);
  if (!possible({held, fails})) return;
  const auto accuse_whole = [&](std::string message) {
    accuse({{edge.schema}, std::move(message), kTrue, move, all_of({held, fails})});
  };

  schema::NodeList accepting = accepting_member(edge.name);
  const bool is_declared = !declarations(firm_nodes(), edge.name).empty();
  // A subschema whose keywords have come to clash is searched for the one that did it.
  if (fails == kTrue &&
      (!is_declared || schema::behind_references(*edge.schema).has(Kind::Never))) {
    return accuse_whole(words().forbidden_property(edge.name));
  }
  const bool is_in_branch = !declarations(site_->branches, edge.name).empty();
  const bool is_moved = std::ranges::any_of(
      accepting, [&](const Node* node) { return is_same_place(*node, *edge.schema); });
  if (is_declared || (held != kTrue && (is_in_branch || is_moved))) {
    return descend_to_part(move, *edge.schema, std::move(accepting));
  }
  if (is_in_branch) return accuse_whole(words().unconditional_property(edge.name));
  accuse_whole(words().declared_property(edge.name, held == kTrue && !is_swapped()));
}

// The names among `names` that the accepting side declares, and that `schema` applies to.
void Walk::examine_spelled_names(const Node& schema, Term names, Term condition, bool is_rest) {
  std::set<std::string_view> seen;
  const Term fails = !rejecting(schema);
  for (const Edge* edge : edges_of(joined(firm_nodes(), site_->branches), Kind::Properties)) {
    const auto applies = solver_.evaluator().holds(names, json::Value::of_string(edge->name));
    if (applies == Truth::No || !seen.insert(edge->name).second) continue;
    const Move move = Move::member(terms_.name(edge->name));
    if (fails != kTrue && (!is_rest || is_same_place(*edge->schema, schema))) {
      descend_to_part(move, schema, accepting_member(edge->name), condition);
      continue;
    }
    accuse({.culprit = {&schema},
            .message = fails == kTrue ? words().forbidden_property(edge->name)
                                      : words().undeclared_property(edge->name),
            .condition = condition,
            .move = move,
            .local = all_of({move.project(solver_, held_), fails}),
            .detail = std::string(edge->name),
            .counterpart = {edge->schema},
            .is_by_counterpart = true});
  }
}

void Walk::examine_pattern_property(const Edge& edge) {
  const Term matching = terms_.only(Type::String, terms_.pattern(*edge.pattern));
  const Term fails = !rejecting(*edge.schema);
  if (!possible({held_, Move::some_member(matching).reach(terms_, fails)})) return;
  const schema::NodeList nodes = joined(firm_nodes(), site_->branches);
  schema::NodeList same;
  for (const Edge* other : edges_of(nodes, Kind::PatternProperties)) {
    if (other->name == edge.name) same.push_back(other->schema);
  }
  const Term unspelled = all_of({matching, undeclared_names(nodes, false)});
  if (same.empty() || fails == kTrue) {
    const auto accuse_among = [&](Term names, bool is_open) {
      std::string message = fails == kTrue ? words().undeclared_pattern(edge.name, true)
                                           : words().pattern_property(edge.name, is_open);
      accuse({{edge.schema}, std::move(message), kTrue, Move::some_member(names), fails});
    };
    const Term undeclared = all_of({matching, undeclared_names(nodes, true)});
    accuse_among(undeclared,
                 !is_swapped() && Move::some_member(undeclared).project(solver_, held_) == kTrue);
    return accuse_among(matching, false);
  }
  descend_to_part(Move::some_member(unspelled), *edge.schema, std::move(same));
  examine_spelled_names(*edge.schema, matching, kTrue, false);
}

void Walk::examine_other_members(Clause clause) {
  const Node& schema = *clause.keyword->schema;
  const bool is_unevaluated = clause.keyword->kind == Kind::UnevaluatedProperties;
  const Term fails = !rejecting(schema);
  const Term condition = is_unevaluated ? !rejecting(clause) : kTrue;
  const schema::NodeList declaring =
      is_unevaluated ? schema::with_in_place({&clause.node, 1}, [](const Node&) { return true; })
                     : schema::NodeList{clause.node};
  const Term names = undeclared_names(declaring, true);
  examine_spelled_names(schema, names, condition, true);

  const schema::NodeList nodes = joined(firm_nodes(), site_->branches);
  const Term unspelled = all_of({names, undeclared_names(nodes, false)});
  for (const Edge* edge : edges_of(nodes, Kind::PatternProperties)) {
    const Term matching = terms_.only(Type::String, terms_.pattern(*edge->pattern));
    accuse({.culprit = clause,
            .message = words().undeclared_pattern(edge->name, fails == kTrue),
            .condition = condition,
            .move = Move::some_member(all_of({unspelled, matching})),
            .local = fails,
            .detail = '/' + std::string(edge->name),
            .counterpart = {edge->schema}});
  }

  const Move rest = Move::some_member(all_of({names, undeclared_names(nodes, true)}));
  if (fails == kTrue) {
    accuse({clause, words().closed(*clause.keyword), condition, rest, kTrue});
  } else {
    descend_to_part(rest, schema, rest_schemas(nodes), condition);
  }
  if (is_unevaluated) examine_unevaluated(clause, !Move::some_member(names).reach(terms_, fails));
}

// For members that are declared, but only in subschemas that do not hold.
void Walk::examine_unevaluated(Clause clause, Term all_declared) {
  std::vector<Term> otherwise_valid{!rejecting(clause), all_declared};
  for (const Keyword& keyword : clause.node->keywords) {
    if (&keyword != clause.keyword) otherwise_valid.push_back(rejecting({clause.node, &keyword}));
  }
  const Term leftover = terms_.all_of(otherwise_valid);
  for (const Node* node : schema::with_in_place({&clause.node, 1})) {
    if (const Keyword* branches = node->find(Kind::AnyOf)) {
      otherwise_valid.push_back(examine_evaluating_branches({node, branches}, leftover));
    }
  }
  accuse({.culprit = clause,
          .message = words().unevaluated(*clause.keyword),
          .condition = terms_.all_of(otherwise_valid),
          .detail = "#"});
}

void Walk::examine_property_names(Clause clause) {
  schema::NodeList accepting;
  for (const Clause other : unmatched(firm_nodes(), {Kind::PropertyNames})) {
    accepting.push_back(other.keyword->schema);
  }
  const Move move = Move::some_name();
  descend({.rejecting = clause.keyword->schema,
           .accepting = std::move(accepting),
           .held = move.project(solver_, held_),
           .move = move,
           .aside = " (for property names)"});
}

}  // namespace jsw::diff
