#include "rewriting/bundle.h"

#include "base/budget.h"
#include "rewriting/writing/node_writer.h"
#include "schema/dialects/holders.h"

namespace jsw::rewriting {
namespace {

bool is_plain(const schema::Node* node, const schema::Options& options) {
  poll();
  const auto depends_on_option = [&](const schema::Keyword& keyword) {
    const bool has_pattern =
        keyword.kind == schema::Kind::Pattern || keyword.kind == schema::Kind::PatternProperties;
    if (is_format(keyword)) return options.formats;
    return has_pattern ? options.regex.has_value()
                       : keyword.kind == schema::Kind::Ref && !options.base.empty();
  };
  return !node->is_withheld && !schema::Schema::dialect(*node).has(schema::Trait::Api) &&
         std::ranges::none_of(node->keywords, depends_on_option);
}

Value with_draft_named(const schema::Schema& schema, Arena& arena) {
  const Value document = deep_copy(schema.document(), arena);
  if (!document.is(json::Type::Object) || !schema.options().draft) return document;
  const Value* named = document.find("$schema");
  if (named != nullptr && named->is(json::Type::String) &&
      schema::standard_dialect(named->string())) {
    return document;
  }
  std::vector<json::Member> members(document.members().begin(), document.members().end());
  members.push_back({"$schema", Value::of_string(meta_schema_uri(*schema.options().draft))});
  return Value::of_members(arena.copy(members));
}

Value write_nodes(const schema::Schema& schema, schema::NodeSpan nodes, NodeWriter::Top place,
                  NodeWriter::Rules rules, Arena& arena) {
  SchemaGraph graph;
  NodeWriter writer(graph, rules);
  const SubschemaId top = writer.write_all(nodes, place);
  if (nodes[0]->source == schema.root().source) keep_id(schema, graph[top]);
  return graph.write(top, arena, writer.draft());
}

}  // namespace

bool stands_alone(const schema::Schema& schema) {
  return !schema.uses_refs() && std::ranges::all_of(schema.nodes(), [&](const schema::Node* node) {
    return is_plain(node, schema.options());
  });
}

Value in_2020_12(const schema::Schema& schema, Arena& arena) {
  return write_nodes(schema, schema.nodes(), NodeWriter::Top::Root, NodeWriter::Rules::Refuse,
                     arena);
}

Value bundle(const schema::Schema& schema, Arena& arena) {
  // A whole API document asserts nothing, and rewriting it would leave nothing of it.
  if (schema.root().keywords.empty() && schema::dialect_named_by(schema.document())) {
    return deep_copy(schema.document(), arena);
  }
  // Other schemas may refer to the definitions that this one does not use itself.
  const schema::Schema whole(schema.document(), schema.options(), schema::Reach::Definitions);
  return stands_alone(whole) ? with_draft_named(whole, arena) : in_2020_12(whole, arena);
}

Value bundle_node(const schema::Schema& schema, const schema::Node& node, Arena& arena) {
  return write_nodes(schema, schema::reached_from(node), NodeWriter::Top::Extract,
                     NodeWriter::Rules::Keep, arena);
}

}  // namespace jsw::rewriting
