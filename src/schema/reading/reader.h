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
  // Instead of that, makes the root a node that asserts nothing.
  void skip_root();
  // These two go on past a subschema that cannot be read, and list it in broken(). The first
  // returns the nodes of the main document's definitions, the second the node of a reference.
  std::vector<const Node*> read_definitions();
  const Node* read_entry(std::string_view reference);
  void finish_entries();
  const std::map<const Place*, Error>& broken() const { return broken_; }

  // From now on a reference that does not resolve is a Rule, and its error is added to the list.
  // The schemas inside an API document count as definitions.
  void be_lenient(std::vector<Error>& unresolved) { unresolved_ = &unresolved; }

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
  void read_pending(bool may_break);
  void find_held_schemas(const Place& place, bool in_components, std::vector<const Node*>& found);

  // These are in keywords.cpp.
  void read(Node& node);
  void read_word(Word word, const json::Value& value);
  void read_bound(Word word, Word exclusive, Kind kind, Kind exclusive_kind);
  void read_format(json::Value value);
  void read_contains(const json::Value& value);
  void read_items(const json::Value& value);
  void read_dependencies(json::Value value);
  void read_reference(Word word, json::Value value);
  std::optional<Place> resolve(Word word, std::string_view reference);
  size_t most_keywords() const;
  Keyword& add(Kind kind, Word word);
  std::span<Edge> listed_edges(Word word, json::Value value);
  std::span<Edge> named_edges(Word word, json::Value value);
  const regex::Pattern* pattern(std::string_view source);

  // These are in extensions.cpp.
  void read_type(json::Value value);
  void read_required(const json::Value* value);
  void read_list_type(json::Value value);
  void read_validations(json::Value value);
  void add_types(Word word, uint8_t types);
  void add_integer_format(const IntegerFormat& format);
  void add_rule(Word word, Rule rule, uint8_t types);
  bool repeats_int_or_string(json::Value any_of) const;
  bool is_set(Word flag) const;

  const Dialect& dialect() const { return place_->resource->dialect; }
  const json::Value* written(Word word) const {
    return present_.has(word) ? values_[static_cast<size_t>(word)] : nullptr;
  }

  Arena& arena_;
  Patterns& patterns_;
  const Options& options_;
  Resources resources_;
  Resolver resolver_;
  tsl::robin_map<PlaceKey, Node*, PlaceKeyHash, std::equal_to<>,
                 std::allocator<std::pair<PlaceKey, Node*>>, false,
                 tsl::rh::power_of_two_growth_policy<4>>
      nodes_by_place_{32};
  std::array<tsl::robin_map<std::string_view, const regex::Pattern*>, 2>
      patterns_by_source_;  // without and with Trait::Re2Patterns
  std::map<const Place*, Error> broken_;
  std::vector<Error>* unresolved_ = nullptr;
  std::vector<Node*> nodes_;
  size_t read_count_ = 0;
  bool has_references_ = false;
  std::vector<DynamicRef> dynamic_refs_;
  Bindings bindings_;

  // The subschema that is being read.
  Node* node_ = nullptr;
  const Place* place_ = nullptr;
  WordSet present_;
  std::array<const json::Value*, kWordCount + 1> values_{};
  std::span<Keyword> keywords_;  // room for all of them
  size_t keyword_count_ = 0;
};

}  // namespace jsw::schema
