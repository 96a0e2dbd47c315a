#include "schema/reading/reader.h"

#include <set>

#include "base/stack.h"
#include "schema/dialects/holders.h"

namespace jsw::schema {

Reader::Reader(const json::Value& document, const Options& options, Arena& arena,
               Patterns& patterns)
    : arena_(arena),
      patterns_(patterns),
      options_(options),
      resources_(document, options, arena),
      resolver_(resources_, arena) {}

Node* Reader::node_at(const Place& place) {
  poll();
  Node*& node = nodes_by_place_[{place.value, place.resource}];
  if (node != nullptr) {
    node->is_shared = true;
    return node;
  }
  node = arena_.make(Node{.id = static_cast<uint32_t>(nodes_.size()),
                          .source = place.value,
                          .place = arena_.make(place)});
  nodes_.push_back(node);
  return node;
}

void Reader::read_from_root() {
  node_at(*resources_.main().root);
  do {
    read_pending(false);
  } while (reach_dynamic_anchors());
}

void Reader::skip_root() {
  const Place* root = resources_.main().root;
  nodes_.push_back(
      arena_.make(Node{.source = arena_.make(json::Value::of_boolean(true)), .place = root}));
  read_count_ = 1;
}

void Reader::read_pending(bool may_break) {
  while (read_count_ < nodes_.size()) {
    Node& node = *nodes_[read_count_++];
    try {
      read(node);
    } catch (const Error& error) {
      if (!may_break || !error.is_about_input()) throw;
      std::erase_if(dynamic_refs_, [&](const DynamicRef& ref) { return ref.holder == &node; });
      broken_.emplace(node.place, error);
    }
  }
}

const Node* Reader::read_entry(std::string_view reference) {
  try {
    return node_at(resolver_.resolve(resources_.main(), reference, false));
  } catch (const Error& error) {
    if (!error.is_about_input()) throw;
    // A node of its own, to carry the error.
    const Place* place = arena_.make(*resources_.main().root);
    read_pending(true);
    nodes_.push_back(arena_.make(
        Node{.id = static_cast<uint32_t>(read_count_++), .source = place->value, .place = place}));
    broken_.emplace(place, error);
    return nodes_.back();
  }
}

void Reader::finish_entries() {
  do {
    read_pending(true);
  } while (reach_dynamic_anchors());
}

std::vector<const Node*> Reader::read_definitions() {
  std::vector<const Node*> definitions;
  const Place& root = *resources_.main().root;
  if (unresolved_ != nullptr &&
      (dialect_named_by(*root.value) || root.value->find("components") != nullptr)) {
    find_held_schemas(root, false, definitions);
  }
  for (size_t next = 0; next < nodes_.size(); ++next) {
    const Place& place = *nodes_[next]->place;
    for (const Word word : {Word::Defs, Word::Definitions}) {
      const json::Value* entries = place.value->find(info(word).name);
      if (entries == nullptr || !entries->is(json::Type::Object)) continue;
      if (!place.resource->document->is_main) continue;
      for (const json::Member& entry : entries->members()) {
        definitions.push_back(node_at(resources_.below(place, entry.value)));
      }
    }
    read_pending(true);
    if (next + 1 == nodes_.size() && reach_dynamic_anchors()) read_pending(true);
  }
  return definitions;
}

// In OpenAPI and in a CRD, a schema is the value of `schema` or stands in `components/schemas`.
void Reader::find_held_schemas(const Place& place, bool in_components,
                               std::vector<const Node*>& found) {
  if (stack_is_low())
    return on_spare_stack([&] { find_held_schemas(place, in_components, found); });
  poll();
  const auto below = [&](const json::Value& value) -> const Place& {
    return *arena_.make(resources_.below(place, value));
  };
  if (place.value->is(json::Type::Array)) {
    for (const json::Value& item : place.value->items())
      find_held_schemas(below(item), false, found);
  }
  if (!place.value->is(json::Type::Object)) return;
  for (const auto& [name, value] : place.value->members()) {
    const bool is_object = value.is(json::Type::Object);
    const bool is_data =
        name == "example" || name == "examples" || name.starts_with("x-") ||
        (place.parent == nullptr && word_named(name) != Word::Unknown && name != "items");
    if (is_data || (!is_object && !value.is(json::Type::Array))) continue;
    if (is_object && (name == "openAPIV3Schema" ||
                      (name == "schema" && value.find("openAPIV3Schema") == nullptr))) {
      found.push_back(node_at(below(value)));
    } else if (is_object && in_components && name == "schemas") {
      for (const json::Member& entry : value.members())
        found.push_back(node_at(resources_.below(place, entry.value)));
    } else {
      find_held_schemas(below(value), place.parent == nullptr && name == "components", found);
    }
  }
}

const Place* Reader::dynamic_anchor(Resource& resource, std::string_view anchor) {
  if (!anchor.empty()) return resolver_.dynamic_anchor(resource, anchor);
  const json::Value* flag = resource.root->value->find("$recursiveAnchor");
  const bool is_anchor = resource.dialect.has(Word::RecursiveAnchor) && flag != nullptr &&
                         *flag == json::Value::of_boolean(true);
  return is_anchor ? resource.root : nullptr;
}

// Any resource that validation enters may bind the anchor of any dynamic reference. Returns whether
// that gave new nodes to read.
bool Reader::reach_dynamic_anchors() {
  if (dynamic_refs_.empty()) return false;
  std::set<std::string_view> anchors;
  for (const DynamicRef& ref : dynamic_refs_) anchors.insert(ref.anchor);
  std::set<const Resource*> seen;
  for (size_t i = 0; i < read_count_; ++i) {
    poll();
    Resource& resource = *nodes_[i]->place->resource;
    if (!seen.insert(&resource).second) continue;
    for (const std::string_view anchor : anchors) {
      poll();
      if (const Place* place = dynamic_anchor(resource, anchor)) {
        bindings_[{&resource, anchor}] = node_at(*place);
      }
    }
  }
  return read_count_ < nodes_.size();
}

const Node* Reader::bound_by(const Resource& resource, std::string_view anchor) const {
  const auto found = bindings_.find({&resource, anchor});
  return found != bindings_.end() ? found->second : nullptr;
}

}  // namespace jsw::schema
