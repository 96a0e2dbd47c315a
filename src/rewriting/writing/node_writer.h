// From the nodes of a prepared schema to the keywords of 2020-12, one for one. The nodes have no
// dialects, URIs or dynamic references left, so the target of every reference becomes a definition.
#pragma once

#include <tsl/robin_map.h>

#include "rewriting/writing/keywords.h"
#include "schema/applicable.h"

namespace jsw::rewriting {

class NodeWriter {
 public:
  // Whether a Kind::Rule is an error, or is written as Kubernetes spells it.
  enum class Rules : uint8_t { Refuse, Keep };
  // Says what `#` will be.
  enum class Top : uint8_t {
    Root,     // the first node
    Extract,  // the same, taken out of a document: what has no name there, and one use, gets none
    Wrapper,  // something that the caller puts around it
  };

  NodeWriter(SchemaGraph& graph, Rules rules) : graph_(graph), rules_(rules), formats_(graph) {}

  // Adds the nodes, which must include all that they reach, and returns the first. Call it once.
  SubschemaId write_all(schema::NodeSpan nodes, Top top);
  // What the graph has to be read as.
  schema::Draft draft() const { return draft_; }

 private:
  SubschemaId id_of(const schema::Node* node) const { return ids_.at(node->id); }
  Subschema write(const schema::Node& node);
  Entry write(const schema::Node& node, const schema::Keyword& keyword);
  Entry write_edges(const schema::Keyword& keyword);
  void add_rule(const schema::Node& node, const schema::Keyword& keyword, Subschema& own);

  SchemaGraph& graph_;
  Rules rules_;
  FormatAssertions formats_;
  schema::Draft draft_ = schema::Draft::D2020;
  bool has_unevaluated_items_ = false;
  tsl::robin_map<uint32_t, SubschemaId> ids_;  // by node
};

}  // namespace jsw::rewriting
