// Which subschemas can apply to a value and to its parts, found without a document at hand.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "schema/node.h"

namespace jsw::schema {

using NodeList = std::vector<const Node*>;
using NodeSpan = std::span<const Node* const>;

inline constexpr uint64_t kConjunctionKinds = kind_bit(Kind::Ref) | kind_bit(Kind::AllOf);

// Gives those edges of a keyword that are worth a look. Without one, all are.
using EdgeChoice = std::function<std::span<const Edge>(const Keyword&)>;

// The nodes and those that they apply in place through keywords of these kinds, each once, nearest
// first. If `admits` is given, it chooses among those that are not under `$ref` or `allOf`.
NodeList in_place_closure(NodeSpan nodes, uint64_t kinds = UINT64_MAX,
                          const std::function<bool(const Node&)>& admits = {},
                          const EdgeChoice& edges = {});

// The closure over `$ref` and `allOf`, and over each branch, `then`, `else` or dependent schema
// that `admits` is given and accepts.
NodeList with_in_place(NodeSpan nodes, const std::function<bool(const Node&)>& admits = {},
                       const EdgeChoice& edges = {});

// The node and all that it applies at any depth, each once, nearest first.
NodeList reached_from(const Node& node);

// What a node stands for if it is nothing but a reference; otherwise the node.
const Node& behind_references(const Node& node);

// The subschema that `properties` gives to the name, or null.
const Node* declared_property(const Node& node, std::string_view name);

// The subschemas that the nodes' own keywords give to a member or to an item.
NodeList member_schemas(NodeSpan nodes, std::string_view name);
NodeList item_schemas(NodeSpan nodes, size_t position);

}  // namespace jsw::schema
