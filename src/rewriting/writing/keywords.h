// How 2020-12 spells what a node holds besides subschemas, for every writer that starts from nodes.
#pragma once

#include "rewriting/writing/schema_graph.h"
#include "schema/schema.h"

namespace jsw::rewriting {

inline constexpr uint64_t kContainsKinds = kind_bit(schema::Kind::Contains) |
                                           kind_bit(schema::Kind::MinContains) |
                                           kind_bit(schema::Kind::MaxContains);

// Empty for the kinds that have no keyword.
std::string_view keyword_name(schema::Kind kind);

// The node's annotations and unknown keywords, less those that refer to places in the document.
std::vector<Entry> annotations_of(const schema::Node& node, Arena& arena);

// Lists the types in the order in which `written` has them, if it is given. Otherwise null is last.
Entry type_entry(uint8_t types, const schema::Node* written, Arena& arena);
// `const` for one value, and otherwise `enum`.
Entry enum_entry(const std::vector<json::Value>& values, Arena& arena);

// Gives the top of the output the id of the schema's root, if that has one.
void keep_id(const schema::Schema& schema, Subschema& top);

// A name for a subschema in `$defs`, from where it stands.
std::string name_for(const schema::Node& node);

// Throws Fault::Unsupported, with a pointer, if 2020-12 has no way to say the keyword.
void check_writable(const schema::Node& node, const schema::Keyword& keyword);

// Without the option `format` asserts nothing, so each asserted format becomes a definition: a
// pattern, or where there is none, a resource whose meta-schema makes `format` an assertion.
class FormatAssertions {
 public:
  explicit FormatAssertions(SchemaGraph& graph) : graph_(graph) {}

  SubschemaId of(const regex::Pattern& format);

 private:
  SchemaGraph& graph_;
  std::map<std::string_view, SubschemaId> ids_;
};

inline bool is_format(const schema::Keyword& keyword) {
  return keyword.pattern != nullptr && !keyword.pattern->format().empty();
}

}  // namespace jsw::rewriting
