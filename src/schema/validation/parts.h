// Which subschemas the keywords of a node give to each item of an array and member of an object.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "base/budget.h"
#include "schema/keyword_index.h"
#include "schema/node.h"

namespace jsw::schema {

// The keywords that share out the members of an object. Any of them may be null.
struct MemberKeywords {
  const Keyword* properties = nullptr;
  const Keyword* patterns = nullptr;
  const Keyword* additional = nullptr;
  const KeywordIndex* index = nullptr;  // of the properties, if the caller has one

  explicit MemberKeywords(std::span<const Keyword> keywords) {
    for (const Keyword& keyword : keywords) {
      if (keyword.kind == Kind::Properties) properties = &keyword;
      if (keyword.kind == Kind::PatternProperties) patterns = &keyword;
      if (keyword.kind == Kind::AdditionalProperties) additional = &keyword;
    }
  }

  const Keyword* first() const {
    return properties != nullptr ? properties : (patterns != nullptr ? patterns : additional);
  }
};

// Drops the edges up to `name`, and returns its schema or null. Names must be asked in order.
inline const Node* take_property(std::span<const Edge>& edges, std::string_view name) {
  constexpr size_t kStride = 8;
  if (edges.size() > kStride && json::name_before(edges[kStride].name, name)) {
    edges = {std::ranges::lower_bound(edges, name, json::name_before, &Edge::name), edges.end()};
  }
  for (; !edges.empty() && edges[0].name.size() <= name.size(); edges = edges.subspan(1)) {
    if (edges[0].name.size() < name.size()) continue;
    const int order = edges[0].name.compare(name);
    if (order > 0) break;
    if (order == 0) return std::exchange(edges, edges.subspan(1))[0].schema;
  }
  return nullptr;
}

// Calls visit(keyword, index, subschema, applies) until it returns false. `applies` is Yes, or
// Unknown where a pattern's match is.
template <class Visit>
void for_each_member_schema(const MemberKeywords& keywords, const json::Value& object,
                            Visit visit) {
  std::span<const Edge> named;
  std::span<const Edge> patterned;
  if (keywords.properties != nullptr) named = keywords.properties->edges;
  if (keywords.patterns != nullptr) patterned = keywords.patterns->edges;
  const auto members = object.members();
  for (size_t i = 0; i < members.size(); ++i) {
    poll();
    const Node* schema = keywords.index != nullptr ? keywords.index->property(members[i].name)
                                                   : take_property(named, members[i].name);
    if (schema != nullptr && !visit(*keywords.properties, i, *schema, Truth::Yes)) return;
    Truth declared = truth_of(schema != nullptr);
    for (const Edge& edge : patterned) {
      poll();
      const Truth applies = edge.pattern->match(members[i].name);
      declared = declared | applies;
      if (applies != Truth::No && !visit(*keywords.patterns, i, *edge.schema, applies)) return;
    }
    if (keywords.additional == nullptr || declared == Truth::Yes) continue;
    if (!visit(*keywords.additional, i, *keywords.additional->schema, !declared)) return;
  }
}

// The same for a PrefixItems or Items keyword of the node.
template <class Visit>
void for_each_item_schema(const Node& node, const Keyword& keyword, const json::Value& array,
                          Visit visit) {
  const Keyword* prefix = node.find(Kind::PrefixItems);
  const size_t size = array.items().size();
  const size_t split = prefix != nullptr ? std::min(size, prefix->edges.size()) : 0;
  const bool is_prefix = &keyword == prefix;
  for (size_t i = is_prefix ? 0 : split; i < (is_prefix ? split : size); ++i) {
    const Node& schema = is_prefix ? *keyword.edges[i].schema : *keyword.schema;
    if (!visit(keyword, i, schema, Truth::Yes)) return;
  }
}

// False only for an edge of DependentSchemas whose member is absent.
inline bool applies_to(const Keyword& keyword, const Edge& edge, const json::Value& value) {
  poll();
  return keyword.kind != Kind::DependentSchemas || value.find(edge.name) != nullptr;
}

// The items of an array or the values of an object's members.
inline size_t part_count(const json::Value& value) {
  if (value.is(json::Type::Array)) return value.items().size();
  return value.is(json::Type::Object) ? value.members().size() : 0;
}

inline const json::Value& part_at(const json::Value& value, size_t index) {
  return value.is(json::Type::Array) ? value.items()[index] : value.members()[index].value;
}

}  // namespace jsw::schema
