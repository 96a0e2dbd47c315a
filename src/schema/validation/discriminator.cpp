#include "schema/validation/discriminator.h"

#include <algorithm>

#include "base/budget.h"
#include "schema/schema.h"

namespace jsw::schema {
namespace {

std::string_view last_token(std::string_view pointer) {
  return pointer.substr(pointer.rfind('/') + 1);
}

// The key of a definition, or the stem of a file's name. Empty for a subschema that stands inline.
std::string_view definition_name(std::string_view pointer) {
  const std::string_view token = last_token(pointer);
  if (token.ends_with('#')) return token.substr(0, token.find_first_of(".#"));
  pointer.remove_suffix(token.size());
  const bool is_defined = pointer.ends_with("/schemas/") || pointer.ends_with("/definitions/") ||
                          pointer.ends_with("/$defs/") || pointer.ends_with("#/");
  return is_defined ? token : std::string_view();
}

// A mapping holds names and references. Those are not resolved: they may lead to schemas that
// nothing else reaches, and the end of one is enough to tell definitions apart.
bool is_mapped_to(std::string_view target, std::string_view pointer) {
  if (target.ends_with('#')) target.remove_suffix(1);
  if (last_token(target) == definition_name(pointer)) return !last_token(target).empty();
  if (!pointer.ends_with('#')) return target.starts_with("#/") && target.substr(1) == pointer;
  pointer.remove_suffix(1);
  target.remove_prefix(std::min(target.find_first_not_of("./"), target.size()));
  return !target.empty() && pointer.ends_with(target) && last_token(target) == last_token(pointer);
}

bool holds_node(NodeSpan nodes, const Node* node) {
  poll(std::ssize(nodes) / 8);
  return std::ranges::find(nodes, node) != nodes.end();
}

}  // namespace

Discriminator::Discriminator(const Node& owner, std::string_view property,
                             const json::Value* mapping)
    : owner_(&owner), property_(property) {
  if (mapping != nullptr && mapping->is(json::Type::Object)) mapping_ = mapping->members();
}

std::optional<Discriminator> Discriminator::among(NodeSpan nodes) {
  for (const Node* node : nodes) {
    poll();
    if (!node->has_hints || !Schema::dialect(*node).has(Word::Discriminator)) continue;
    const json::Value* written = node->source->find("discriminator");
    if (written == nullptr) continue;
    // Swagger 2.0 has just the name.
    const json::Value* name =
        written->is(json::Type::Object) ? written->find("propertyName") : written;
    if (name == nullptr || !name->is(json::Type::String)) continue;
    return Discriminator(*node, name->string(), written->find("mapping"));
  }
  return {};
}

std::vector<std::string> Discriminator::keys_of(const Node& node) const {
  std::vector<std::string> keys;
  const std::string pointer = mapping_.empty() ? "" : Schema::pointer(node);
  for (const auto& [key, target] : mapping_) {
    poll();
    if (target.is(json::Type::String) && is_mapped_to(target.string(), pointer))
      keys.emplace_back(key);
  }
  return keys;
}

std::vector<std::string> Discriminator::tags_of(const Node& node) const {
  for (const Node* part : with_in_place(std::array{&node})) {
    if (auto keys = keys_of(*part); !keys.empty()) return keys;
    const std::string pointer = Schema::pointer(*part);
    const std::string_view name = definition_name(pointer);
    if (name.empty()) continue;
    if (auto keys = keys_of(behind_references(*part)); !keys.empty()) return keys;
    return {std::string(name)};
  }
  return {};
}

std::vector<std::string> Discriminator::tags_under(NodeSpan applying) const {
  for (const Node* node : applying) {
    if (auto keys = keys_of(*node); node != owner_ && !keys.empty()) return keys;
  }
  // The discriminator stands beside a union, or in a schema that the branches extend.
  const NodeList unconditional = with_in_place(applying.first(1));
  for (const Node* node : applying) {
    for (const Keyword& keyword : node->keywords) {
      if (keyword.kind != Kind::AnyOf && keyword.kind != Kind::OneOf) continue;
      for (const Edge& edge : keyword.edges) {
        if (!holds_node(applying, edge.schema)) continue;
        if (node == owner_ || holds_node(with_in_place(std::array{edge.schema}), owner_)) {
          return tags_of(*edge.schema);
        }
      }
    }
  }
  return tags_of(holds_node(unconditional, owner_) ? *applying[0] : *owner_);
}

}  // namespace jsw::schema
