// Turns subschemas into nodes. A subschema gets its node when a keyword first leads to it, and is
// read later from a work list, so depth costs no stack and nothing unreachable is looked at.
#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <memory>
#include <vector>

#include "schema/node.h"
#include "schema/references/resolver.h"

namespace jsw::schema {

using Patterns = std::vector<std::unique_ptr<regex::Pattern>>;

// A reference whose target depends on the way by which validation came to it.
struct DynamicRef {
  const Keyword* keyword = nullptr;
  const Node* holder = nullptr;
  std::string_view anchor;  // empty for `$recursiveRef`
};

using Bindings = std::map<std::pair<const Resource*, std::string_view>, const Node*>;

class Reader {
 public:
  // `document` must stay where it is. Nodes are made in `arena`.
  Reader(const json::Value& document, const Options& options, Arena& arena, Patterns& patterns);

  // Reads all that the root reaches, and all that its dynamic references might.
  void read_from_root();
  // Then reads the definitions of the main document, and returns their nodes. A node that cannot be
  // read is added to `broken`.
  std::vector<const Node*> read_definitions(std::vector<const Node*>& broken);

  std::vector<Node*>& nodes() { return nodes_; }
  bool has_used_refs() const { return resources_.has_used_refs(); }
  bool has_references() const { return has_references_; }
  std::span<const DynamicRef> dynamic_refs() const { return dynamic_refs_; }
  // The node to which a resource binds an anchor that some dynamic reference uses, or null.
  const Node* bound_by(const Resource& resource, std::string_view anchor) const;
  // All of those, by resource and anchor.
  const Bindings& bindings() const { return bindings_; }

 private:
  Node* node_at(const Place& place);
  const Node* child(const json::Value& value) { return node_at(resources_.below(*place_, value)); }
  bool reach_dynamic_anchors();
  const Place* dynamic_anchor(Resource& resource, std::string_view anchor);
  void read_pending(std::vector<const Node*>* broken);

  // These are in keywords.cpp.
  void read(Node& node);
  void read_word(Word word, const json::Value& value);
  void read_bound(Word word, Word exclusive, Kind kind, Kind exclusive_kind);
  void read_format(json::Value value);
  void read_items(const json::Value& value);
  void read_dependencies(json::Value value);
  void read_reference(Word word, json::Value value);
  Keyword& add(Kind kind, Word word);
  std::span<Edge> listed_edges(Word word, json::Value value);
  std::span<Edge> named_edges(Word word, json::Value value);
  const regex::Pattern* pattern(std::string_view source);
  const json::Value* written(Word word) const {
    return present_.has(word) ? values_[static_cast<size_t>(word)] : nullptr;
  }

  Arena& arena_;
  Patterns& patterns_;
  bool asserts_formats_;
  Resources resources_;
  Resolver resolver_;
  tsl::robin_map<PlaceKey, Node*, PlaceKeyHash, std::equal_to<>,
                 std::allocator<std::pair<PlaceKey, Node*>>, false,
                 tsl::rh::power_of_two_growth_policy<4>>
      nodes_by_place_{32};
  tsl::robin_map<std::string_view, const regex::Pattern*> patterns_by_source_;
  std::vector<Node*> nodes_;
  size_t read_count_ = 0;
  bool has_references_ = false;
  std::vector<DynamicRef> dynamic_refs_;
  Bindings bindings_;

  // The subschema that is being read.
  const Node* node_ = nullptr;
  const Place* place_ = nullptr;
  WordSet present_;
  std::array<const json::Value*, kWordCount + 1> values_{};
  std::span<Keyword> keywords_;  // room for all of them
  size_t keyword_count_ = 0;
};

}  // namespace jsw::schema
