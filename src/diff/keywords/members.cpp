// Changes in the members of objects. Names are split by how the accepting side treats them. A name
// that only one version declares is one change, whatever its subschema holds.
#include <set>

#include "diff/keywords/keywords.h"

namespace jsw::diff {
namespace {

std::vector<const Edge*> edges_of(NodeSpan nodes, Kind kind) {
  std::vector<const Edge*> edges;
  for (const Node* node : nodes) {
    const Keyword* keyword = node->find(kind);
    if (keyword == nullptr) continue;
    poll(std::ssize(keyword->edges));
    for (const Edge& edge : keyword->edges) edges.push_back(&edge);
  }
  return edges;
}

NodeList declarations(NodeSpan nodes, std::string_view name) {
  NodeList found;
  for (const Node* node : nodes) {
    poll();
    if (const Node* schema = schema::declared_property(*node, name)) found.push_back(schema);
  }
  return found;
}

// The subschemas for the members that the nodes do not declare.
NodeList rest_schemas(NodeSpan nodes) {
  NodeList found;
  for (const Node* node : nodes) {
    for (const Kind kind : {Kind::AdditionalProperties, Kind::UnevaluatedProperties}) {
      if (const Keyword* keyword = node->find(kind)) found.push_back(keyword->schema);
    }
  }
  return found;
}

// Declarations come first.
NodeList accepting_member(Comparison& at, std::string_view name) {
  NodeList declared = declarations(at.site.certain, name);
  if (declared.empty()) declared = declarations(at.site.branches, name);
  return joined(std::move(declared), schema::member_schemas(at.site.certain, name));
}

Term undeclared_names(Comparison& at, NodeSpan nodes, bool by_patterns_too) {
  std::vector<algebra::Literal> names;
  for (const Edge* edge : edges_of(nodes, Kind::Properties))
    names.push_back(at.terms.name(edge->name));
  std::vector<algebra::Formula> undeclared{!at.terms.in(names)};
  for (const Edge* edge : edges_of(by_patterns_too ? nodes : NodeSpan(), Kind::PatternProperties)) {
    undeclared.push_back(!at.terms.pattern(*edge->pattern));
  }
  return at.terms.only(Type::String, at.terms.conjoin(undeclared));
}

// The names among `names` that the accepting side declares, and that `schema` applies to.
void compare_spelled_names(Comparison& at, const Node& schema, Term names, Term condition,
                           bool is_rest) {
  std::set<std::string_view> seen;
  const Term fails = !at.rejecting(schema);
  for (const Edge* edge : edges_of(joined(at.site.certain, at.site.branches), Kind::Properties)) {
    const auto applies = at.solver.evaluator().holds(names, json::Value::of_string(edge->name));
    if (applies == Truth::No || !seen.insert(edge->name).second) continue;
    const Selector selector = Selector::member(at.terms.name(edge->name));
    if (fails != kTrue && (!is_rest || is_same_place(*edge->schema, schema))) {
      at.descend_to_part(selector, schema, accepting_member(at, edge->name), condition);
      continue;
    }
    at.report({.cause = {&schema},
               .message = fails == kTrue ? at.words.forbidden_property(edge->name)
                                         : at.words.undeclared_property(edge->name),
               .condition = condition,
               .selector = selector,
               .local = at.all_of({at.projected(selector), fails}),
               .detail = std::string(edge->name),
               .counterpart = {edge->schema},
               .is_by_counterpart = true});
  }
}

// For members that are declared, but only in subschemas that do not hold.
void compare_unevaluated(Comparison& at, KeywordAt own, Term all_declared) {
  std::vector<Term> otherwise_valid{!at.rejecting(own), all_declared};
  for (const Keyword& keyword : own.node->keywords) {
    if (&keyword != own.keyword) otherwise_valid.push_back(at.rejecting({own.node, &keyword}));
  }
  const Term leftover = at.terms.all_of(otherwise_valid);
  for (const Node* node : schema::with_in_place({&own.node, 1})) {
    if (const Keyword* branches = node->find(Kind::AnyOf)) {
      otherwise_valid.push_back(compare_evaluating_branches(at, {node, branches}, leftover));
    }
  }
  at.report({.cause = own,
             .message = at.words.unevaluated(*own.keyword),
             .condition = at.terms.all_of(otherwise_valid),
             .detail = "#"});
}

}  // namespace

void compare_property(Comparison& at, const Edge& edge) {
  const Selector selector = Selector::member(at.terms.name(edge.name));
  const Term accepted = at.projected(selector);
  const Term fails = !at.rejecting(*edge.schema);
  if (!at.possible({accepted, fails})) return;
  const auto report_whole = [&](std::string message, bool is_open = false) {
    at.report({.cause = {edge.schema},
               .message = std::move(message),
               .selector = selector,
               .local = at.all_of({accepted, fails}),
               .is_on_open_object = is_open && at.site.side == 1});
  };

  NodeList accepting = accepting_member(at, edge.name);
  const bool is_declared = !declarations(at.site.certain, edge.name).empty();
  // A subschema whose keywords have come to clash is searched for the one that did it.
  if (fails == kTrue &&
      (!is_declared || schema::behind_references(*edge.schema).has(Kind::Never))) {
    return report_whole(at.words.forbidden_property(edge.name));
  }
  const bool is_in_branch = !declarations(at.site.branches, edge.name).empty();
  const bool is_moved = std::ranges::any_of(
      accepting, [&](const Node* node) { return is_same_place(*node, *edge.schema); });
  if (is_declared || (accepted != kTrue && (is_in_branch || is_moved))) {
    return at.descend_to_part(selector, *edge.schema, std::move(accepting));
  }
  if (is_in_branch) return report_whole(at.words.unconditional_property(edge.name));
  const bool is_open = accepted == kTrue && !at.is_swapped;
  report_whole(at.words.declared_property(edge.name, is_open), is_open);
}

void compare_pattern_property(Comparison& at, const Edge& edge) {
  const Term matching = at.terms.only(Type::String, at.terms.pattern(*edge.pattern));
  const Term fails = !at.rejecting(*edge.schema);
  if (!at.possible({at.accepted, Selector::some_member(matching).reach(at.terms, fails)})) return;
  const NodeList nodes = joined(at.site.certain, at.site.branches);
  NodeList same;
  for (const Edge* other : edges_of(nodes, Kind::PatternProperties)) {
    if (other->name == edge.name) same.push_back(other->schema);
  }
  const Term unspelled = at.all_of({matching, undeclared_names(at, nodes, false)});
  if (same.empty() || fails == kTrue) {
    const auto report_among = [&](Term names, bool is_open) {
      std::string message = fails == kTrue ? at.words.undeclared_pattern(edge.name, true)
                                           : at.words.pattern_property(edge.name, is_open);
      at.report({.cause = {edge.schema},
                 .message = std::move(message),
                 .selector = Selector::some_member(names),
                 .local = fails,
                 .is_on_open_object = is_open && fails != kTrue && at.site.side == 1});
    };
    const Term undeclared = at.all_of({matching, undeclared_names(at, nodes, true)});
    report_among(undeclared,
                 !at.is_swapped && at.projected(Selector::some_member(undeclared)) == kTrue);
    return report_among(matching, false);
  }
  at.descend_to_part(Selector::some_member(unspelled), *edge.schema, std::move(same));
  compare_spelled_names(at, *edge.schema, matching, kTrue, false);
}

void compare_other_members(Comparison& at, KeywordAt own) {
  const Node& schema = *own.keyword->schema;
  const bool is_unevaluated = own.keyword->kind == Kind::UnevaluatedProperties;
  const Term fails = !at.rejecting(schema);
  const Term condition = is_unevaluated ? !at.rejecting(own) : kTrue;
  const NodeList declaring =
      is_unevaluated ? schema::with_in_place({&own.node, 1}, [](const Node&) { return true; })
                     : NodeList{own.node};
  const Term names = undeclared_names(at, declaring, true);
  compare_spelled_names(at, schema, names, condition, true);

  const NodeList nodes = joined(at.site.certain, at.site.branches);
  const Term unspelled = at.all_of({names, undeclared_names(at, nodes, false)});
  for (const Edge* edge : edges_of(nodes, Kind::PatternProperties)) {
    const Term matching = at.terms.only(Type::String, at.terms.pattern(*edge->pattern));
    at.report({.cause = own,
               .message = at.words.undeclared_pattern(edge->name, fails == kTrue),
               .condition = condition,
               .selector = Selector::some_member(at.all_of({unspelled, matching})),
               .local = fails,
               .detail = '/' + std::string(edge->name),
               .counterpart = {edge->schema}});
  }

  const Selector rest =
      Selector::some_member(at.all_of({names, undeclared_names(at, nodes, true)}));
  if (fails == kTrue) {
    at.report({own, at.words.closed(*own.keyword), condition, rest, kTrue});
  } else {
    NodeList others = rest_schemas(nodes);
    const std::string_view suffix = others.empty() ? " (for undeclared properties)" : "";
    at.descend({&schema, std::move(others), at.projected(rest), rest, condition, suffix});
  }
  if (is_unevaluated)
    compare_unevaluated(at, own, !Selector::some_member(names).reach(at.terms, fails));
}

void compare_property_names(Comparison& at, KeywordAt own) {
  NodeList accepting;
  for (const KeywordAt other : at.unmatched(at.site.certain, {Kind::PropertyNames})) {
    accepting.push_back(other.keyword->schema);
  }
  const Selector selector = Selector::some_name();
  at.descend({.rejecting = own.keyword->schema,
              .accepting = std::move(accepting),
              .accepted = at.projected(selector),
              .selector = selector,
              .suffix = " (for property names)"});
}

}  // namespace jsw::diff
