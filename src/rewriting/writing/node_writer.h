// From the nodes of a prepared schema to the keywords of 2020-12. The nodes have no drafts, URIs or
// dynamic references left, so the target of every reference becomes a definition.
#pragma once

#include "rewriting/writing/schema_graph.h"
#include "schema/schema.h"

namespace jsw::rewriting {

class NodeWriter {
 public:
  // Says what `#` will be: the schema's root, or something that the caller puts around it.
  enum class Top : uint8_t { Root, Wrapper };

  NodeWriter(const schema::Schema& schema, Top top, SchemaGraph& graph);

  // Adds every node to the graph, and returns the root. Call it once.
  SubschemaId write_all();
  // The document whose `#` is `top`, with the id of the schema's root.
  json::Value document(SubschemaId top, Arena& arena);

 private:
  Subschema write(const schema::Node& node);
  Entry write(const schema::Keyword& keyword);
  SubschemaId format_assertion(const regex::Pattern& format);

  const schema::Schema& schema_;
  SchemaGraph& graph_;
  bool has_unevaluated_items_ = false;
  std::vector<SubschemaId> ids_;  // by node
  std::map<std::string_view, SubschemaId> formats_;
};

}  // namespace jsw::rewriting
