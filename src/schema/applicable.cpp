#include "schema/applicable.h"

#include <tsl/robin_set.h>

#include "schema/validation/parts.h"

namespace jsw::schema {

NodeList in_place_closure(NodeSpan nodes, uint64_t kinds,
                          const std::function<bool(const Node&)>& admits, const EdgeChoice& edges) {
  NodeList all;
  constexpr size_t kFewNodes = 16;  // these are looked up in the list itself
  tsl::robin_set<uint32_t> later;
  const auto add = [&](const Node& node) {
    poll();
    const auto first = std::span(all).first(std::min(all.size(), kFewNodes));
    if (std::ranges::find(first, &node) != first.end()) return;
    if (all.size() < kFewNodes || later.insert(node.id).second) all.push_back(&node);
  };
  for (const Node* node : nodes) add(*node);
  for (size_t next = 0; next < all.size();) {
    for (const Keyword& keyword : all[next++]->keywords) {
      const uint64_t kind = kind_bit(keyword.kind);
      if (!applies_in_place(keyword.kind) || (kind & kinds) == 0) continue;
      const auto offer = [&](const Node& child) {
        if ((kind & kConjunctionKinds) != 0 || !admits || admits(child)) add(child);
      };
      if (keyword.schema != nullptr) offer(*keyword.schema);
      for (const Edge& edge : edges ? edges(keyword) : keyword.edges) offer(*edge.schema);
    }
  }
  return all;
}

NodeList with_in_place(NodeSpan nodes, const std::function<bool(const Node&)>& admits,
                       const EdgeChoice& edges) {
  const uint64_t tests = kind_bit(Kind::Not) | kind_bit(Kind::If);
  return in_place_closure(nodes, admits ? ~tests : kConjunctionKinds, admits, edges);
}

NodeList reached_from(const Node& node) {
  NodeList all{&node};
  tsl::robin_set<uint32_t> seen{node.id};
  for (size_t next = 0; next < all.size();) {
    for_each_child(*all[next++], [&](const Keyword&, const Node& child) {
      poll();
      if (seen.insert(child.id).second) all.push_back(&child);
    });
  }
  return all;
}

const Node& behind_references(const Node& node) {
  const Node* target = &node;
  while (target->keywords.size() == 1 && target->keywords[0].kind == Kind::Ref) {
    poll();
    target = target->keywords[0].schema;
  }
  return *target;
}

const Node* declared_property(const Node& node, std::string_view name) {
  const Keyword* properties = node.find(Kind::Properties);
  if (properties == nullptr) return nullptr;
  std::span<const Edge> edges = properties->edges;
  return take_property(edges, name);
}

NodeList member_schemas(NodeSpan nodes, std::string_view name) {
  const json::Member member{name, {}};
  const auto object = json::Value::of_sorted_members({&member, 1});
  NodeList found;
  const auto add = [&](const Keyword&, size_t, const Node& schema, Truth applies) {
    if (applies == Truth::Yes) found.push_back(&schema);
    return true;
  };
  for (const Node* node : nodes) {
    for_each_member_schema(MemberKeywords(node->keywords), object, add);
  }
  return found;
}

NodeList item_schemas(NodeSpan nodes, size_t position) {
  NodeList found;
  for (const Node* node : nodes) {
    poll();
    const Keyword* prefix = node->find(Kind::PrefixItems);
    if (prefix != nullptr && position < prefix->edges.size()) {
      found.push_back(prefix->edges[position].schema);
    } else if (const Keyword* items = node->find(Kind::Items)) {
      found.push_back(items->schema);
    }
  }
  return found;
}

}  // namespace jsw::schema
