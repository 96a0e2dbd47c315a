#include "rewriting/simplifying/facts.h"

#include "base/budget.h"
#include "rewriting/writing/keywords.h"
#include "schema/graph.h"

namespace jsw::rewriting {
namespace {

using schema::Edge;
using schema::Node;
using schema::NodeList;

std::span<const Edge> edges_of(const Node& node, Kind kind) {
  const Keyword* keyword = node.find(kind);
  if (keyword == nullptr) return {};
  poll(std::ssize(keyword->edges));
  return keyword->edges;
}

// Whether a valid value can have a part that the node evaluates and the list lacks.
bool evaluates_more(const Node& node, Kind kind, const Evaluated& listed) {
  const auto takes_rest = [&](Kind rest) {
    return node.has(rest) && !node.find(rest)->schema->has(Kind::Never);
  };
  if (kind == Kind::UnevaluatedItems) {
    return takes_rest(Kind::Items) || takes_rest(kind) || node.has(Kind::Contains) ||
           edges_of(node, Kind::PrefixItems).size() > listed.items;
  }
  const auto is_new_name = [&](const Edge& edge) { return !listed.names.contains(edge.name); };
  const auto is_new_pattern = [&](const Edge& edge) {
    return !listed.patterns.contains(edge.name);
  };
  return takes_rest(Kind::AdditionalProperties) || takes_rest(kind) ||
         std::ranges::any_of(edges_of(node, Kind::Properties), is_new_name) ||
         std::ranges::any_of(edges_of(node, Kind::PatternProperties), is_new_pattern);
}

}  // namespace

uint64_t evaluating_kinds(Kind kind) {
  if (kind == Kind::UnevaluatedItems) {
    return kind_bit(Kind::PrefixItems) | kind_bit(Kind::Items) | kind_bit(Kind::Contains) |
           kind_bit(kind);
  }
  return kind_bit(Kind::Properties) | kind_bit(Kind::PatternProperties) |
         kind_bit(Kind::AdditionalProperties) | kind_bit(kind);
}

Evaluated evaluated_by(const Node& node, Kind kind) {
  const Kind rest = kind == Kind::UnevaluatedItems ? Kind::Items : Kind::AdditionalProperties;
  const std::array start{&node};
  Evaluated evaluated;
  for (const Node* sure : schema::with_in_place(start)) {
    if (sure->has(rest) || (sure != &node && sure->has(kind)))
      return {Evaluated::Extent::Everything};
    for (const Edge& edge : edges_of(*sure, Kind::Properties)) evaluated.names.insert(edge.name);
    for (const Edge& edge : edges_of(*sure, Kind::PatternProperties)) {
      evaluated.patterns[edge.name] = edge.pattern;
    }
    evaluated.items = std::max(evaluated.items, edges_of(*sure, Kind::PrefixItems).size());
  }
  for (const Node* other : schema::in_place_closure(start, ~kind_bit(Kind::Not))) {
    const bool varies = other == &node ? kind == Kind::UnevaluatedItems && node.has(Kind::Contains)
                                       : evaluates_more(*other, kind, evaluated);
    if (varies) return {Evaluated::Extent::Varying};
  }
  return evaluated;
}

std::map<std::string_view, const Node*> kept_definitions(const schema::Schema& schema) {
  const json::Value* all = schema.document().find("$defs");
  if (!schema.root().keywords.empty() || all == nullptr || !all->is(json::Type::Object)) return {};
  std::map<const json::Value*, std::string_view> names;
  poll(std::ssize(all->members()) + std::ssize(schema.nodes()));
  for (const json::Member& member : all->members()) names[&member.value] = member.name;
  std::map<std::string_view, const Node*> definitions;
  for (const Node* node : schema.nodes()) {
    if (const auto name = names.find(node->source); name != names.end())
      definitions.emplace(name->second, node);
  }
  return definitions;
}

Facts::Facts(const schema::Schema& schema, const Node* outline) : nodes_(schema.nodes().size()) {
  NodeList annotated;
  NodeList observers;
  Arena scratch;
  for (const Node* node : schema.nodes()) {
    for_each_child(*node, [&](const Keyword& keyword, const Node& child) {
      poll();
      ++nodes_[child.id].uses;
      nodes_[child.id].is_definition |= keyword.kind == Kind::Ref;
    });
    nodes_[node->id].is_annotated = !annotations_of(*node, scratch).empty();
    if (nodes_[node->id].is_annotated) annotated.push_back(node);
    for (const Kind kind : {Kind::UnevaluatedItems, Kind::UnevaluatedProperties}) {
      if (node->has(kind) && evaluated_by(*node, kind).extent == Evaluated::Extent::Varying) {
        observers.push_back(node);
      }
    }
  }
  for (const Node* node : schema::in_place_closure(observers, ~kind_bit(Kind::Not))) {
    nodes_[node->id].is_observed = true;
  }
  const std::vector<bool> documented = schema::Parents(schema.nodes()).reaching(annotated);
  for (const Node* node : schema.nodes()) {
    OfNode& own = nodes_[node->id];
    own.is_documented = documented[node->id];
    // These need no name: a bare `true`, and the resource that asserts a format.
    if (node->keywords.empty() ? !own.is_annotated : is_format(node->keywords[0]))
      own.is_definition = false;
  }
  // Many tools want the root spelled out.
  for (const Node* node : schema::with_in_place(schema.nodes().first(1))) {
    if (node->id != 0 && nodes_[node->id].uses == 1) nodes_[node->id].is_definition = false;
  }
  if (outline == nullptr) return;
  for (const Node* node : schema::reached_from(*outline)) {
    nodes_[node->id].is_outline = true;
    nodes_[node->id].is_definition = false;
  }
}

}  // namespace jsw::rewriting
