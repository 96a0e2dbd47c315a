// OpenAPI's `discriminator` names a member, the tag, whose value says which schema an object is
// meant to follow. It asserts nothing, and guides only messages and generated documents.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "schema/applicable.h"

namespace jsw::schema {

class Discriminator {
 public:
  // The first that the nodes have, in a dialect that knows the keyword.
  static std::optional<Discriminator> among(NodeSpan nodes);

  std::string_view property() const { return property_; }
  // The tags that stand for a subschema: its keys in `mapping`, or else the name of its definition.
  std::vector<std::string> tags_of(const Node& node) const;
  // The tags for an object to which these subschemas apply.
  std::vector<std::string> tags_under(NodeSpan applying) const;

 private:
  Discriminator(const Node& owner, std::string_view property, const json::Value* mapping);
  std::vector<std::string> keys_of(const Node& node) const;

  const Node* owner_;
  std::string_view property_;
  std::span<const json::Member> mapping_;
};

}  // namespace jsw::schema
