#include "schema/reading/reader.h"

#include <set>

#include "base/budget.h"

namespace jsw::schema {

Reader::Reader(const json::Value& document, const Options& options, Arena& arena,
               Patterns& patterns)
    : arena_(arena),
      patterns_(patterns),
      asserts_formats_(options.formats),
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
    read_pending(nullptr);
  } while (reach_dynamic_anchors());
}

void Reader::read_pending(std::vector<const Node*>* broken) {
  while (read_count_ < nodes_.size()) {
    Node& node = *nodes_[read_count_++];
    try {
      read(node);
    } catch (const Error& error) {
      if (broken == nullptr || (error.fault != Fault::Invalid && error.fault != Fault::Unsupported))
        throw;
      std::erase_if(dynamic_refs_, [&](const DynamicRef& ref) { return ref.holder == &node; });
      broken->push_back(&node);
    }
  }
}

std::vector<const Node*> Reader::read_definitions(std::vector<const Node*>& broken) {
  std::vector<const Node*> definitions;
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
    read_pending(&broken);
    if (next + 1 == nodes_.size() && reach_dynamic_anchors()) read_pending(&broken);
  }
  return definitions;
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
