#include "rewriting/bundle.h"

#include "base/budget.h"
#include "rewriting/writing/node_writer.h"

namespace jsw::rewriting {
namespace {

using json::Value;

bool asserts_a_format(const schema::Node* node) {
  poll();
  return std::ranges::any_of(node->keywords, [](const schema::Keyword& keyword) {
    return keyword.pattern != nullptr && !keyword.pattern->format().empty();
  });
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

}  // namespace

Value bundle(const schema::Schema& schema, Arena& arena) {
  // Other schemas may refer to the definitions that this one does not use itself.
  const schema::Schema whole(schema.document(), schema.options(), schema::Reach::Definitions);
  const bool uses_formats =
      whole.options().formats && std::ranges::any_of(whole.nodes(), asserts_a_format);
  if (!whole.uses_refs() && !uses_formats) return with_draft_named(whole, arena);
  SchemaGraph graph;
  NodeWriter writer(whole, NodeWriter::Top::Root, graph);
  return writer.document(writer.write_all(), arena);
}

}  // namespace jsw::rewriting
