#include "rewriting/writing/node_writer.h"

#include "base/stack.h"
#include "schema/references/resources.h"
#include "schema/references/uri.h"

namespace jsw::rewriting {
namespace {

using json::Type;
using json::Value;
using schema::Keyword;
using schema::Kind;
using schema::Node;
using schema::Word;

// How 2020-12 spells a keyword.
std::string_view modern_name(const Keyword& keyword) {
  // clang-format off
  switch (keyword.kind) {
    case Kind::ExclusiveMinimum: return "exclusiveMinimum";
    case Kind::ExclusiveMaximum: return "exclusiveMaximum";
    case Kind::PrefixItems: return "prefixItems";
    case Kind::Items: return "items";
    case Kind::DependentRequired: return "dependentRequired";
    case Kind::DependentSchemas: return "dependentSchemas";
    case Kind::Ref: return "$ref";
    default: return keyword.name;
  }
  // clang-format on
}

// The last step of a node's pointer or, for a whole document, of its URI.
std::string wished_name(const Node& node) {
  std::string pointer = schema::Schema::pointer(node);
  if (pointer.ends_with('#')) pointer.pop_back();
  return pointer.empty() ? "root" : pointer.substr(pointer.rfind('/') + 1);
}

// An unknown keyword may hold definitions. Those in use have moved, and the rest would dangle.
bool holds_references(Value value) {
  if (stack_is_low()) return on_spare_stack([&] { return holds_references(value); });
  poll();
  if (value.is(Type::Array)) return std::ranges::any_of(value.items(), holds_references);
  return value.is(Type::Object) && std::ranges::any_of(value.members(), [](const json::Member& m) {
           return m.name == "$ref" || m.name == "$id" || holds_references(m.value);
         });
}

void add_annotations(const Node& node, std::vector<Entry>& entries) {
  for (const json::Member& member : node.source->members()) {
    poll();
    const Word word = schema::word_named(member.name);
    if (word != Word::Unknown && info(word).vocabulary != schema::Vocabulary::Annotation) continue;
    if ((word == Word::Unknown || word == Word::ContentSchema) && holds_references(member.value))
      continue;
    entries.push_back(data_entry(member.name, member.value));
  }
}

Value type_names(uint8_t types, Arena& arena) {
  std::vector<Value> names;
  for (const Type type : json::kTypes) {
    if ((types & schema::type_bit(type)) != 0) names.push_back(Value::of_string(type_name(type)));
  }
  if ((types & schema::kIntegerBit) != 0) names.push_back(Value::of_string("integer"));
  return names.size() == 1 ? names[0] : Value::of_array(arena.copy(names));
}

}  // namespace

NodeWriter::NodeWriter(const schema::Schema& schema, Top top, SchemaGraph& graph)
    : schema_(schema), graph_(graph) {
  std::vector<size_t> uses(schema.nodes().size());
  uses[0] = 1;
  for (const Node* node : schema.nodes()) {
    ids_.push_back(graph.add());
    for_each_child(*node, [&](const Keyword& keyword, const Node& child) {
      poll();
      uses[child.id] += keyword.kind == Kind::Ref ? 2 : 1;
      has_unevaluated_items_ |= keyword.kind == Kind::UnevaluatedItems;
    });
  }
  for (const Node* node : schema.nodes().subspan(top == Top::Root ? 1 : 0)) {
    if (uses[node->id] != 1) graph.define(ids_[node->id], wished_name(*node));
  }
}

SubschemaId NodeWriter::write_all() {
  for (const Node* node : schema_.nodes()) graph_[ids_[node->id]] = write(*node);
  return ids_[0];
}

Value NodeWriter::document(SubschemaId top, Arena& arena) {
  const schema::UriReference id(
      id_of(schema_.document(), schema::Schema::dialect(schema_.root()), true));
  if (!id.address.empty())
    graph_[top].entries.push_back(data_entry("$id", Value::of_string(id.address)));
  return graph_.write(top, arena);
}

Subschema NodeWriter::write(const Node& node) {
  poll();
  if (node.source->is(Type::Boolean)) return {.boolean = node.source->boolean()};
  Subschema own;
  Subschema counting;  // an older `contains`, which must not mark items as evaluated
  Entry all{"allOf", Entry::Holds::Array};  // also takes a keyword that occurs twice
  const Keyword* contains = node.find(Kind::Contains);
  const bool hides_contains =
      has_unevaluated_items_ && contains != nullptr && !contains->marks_evaluated;
  for (const Keyword& keyword : node.keywords) {
    const Kind kind = keyword.kind;
    if (keyword.pattern != nullptr && !keyword.pattern->format().empty()) {
      all.children.push_back({format_assertion(*keyword.pattern)});
    } else if (kind == Kind::Ref && own.conjuncts.empty()) {
      own.conjuncts.push_back(ids_[keyword.schema->id]);
    } else if (kind == Kind::Ref) {
      all.children.push_back({ids_[keyword.schema->id]});
    } else if (Entry entry = write(keyword); kind == Kind::AllOf) {
      all.children.insert(all.children.begin(), entry.children.begin(), entry.children.end());
    } else if (hides_contains &&
               (kind == Kind::Contains || kind == Kind::MinContains || kind == Kind::MaxContains)) {
      counting.entries.push_back(std::move(entry));
    } else if (!own.entries.empty() && own.entries.back().keyword == entry.keyword) {
      all.children.push_back({graph_.add({{std::move(entry)}})});
    } else {
      own.entries.push_back(std::move(entry));
    }
  }
  const auto negation = [&](SubschemaId id) { return graph_.add({{schema_entry("not", id)}}); };
  if (hides_contains) all.children.push_back({negation(negation(graph_.add(counting)))});
  if (!all.children.empty()) own.entries.push_back(std::move(all));
  add_annotations(node, own.entries);
  return own;
}

Entry NodeWriter::write(const Keyword& keyword) {
  const std::string_view name = modern_name(keyword);
  const Kind kind = keyword.kind;
  if (keyword.schema != nullptr) return schema_entry(name, ids_[keyword.schema->id]);
  if (kind == Kind::UniqueItems) return data_entry(name, Value::of_boolean(true));
  if (kind == Kind::Pattern) return data_entry(name, Value::of_string(keyword.pattern->source()));
  if (kind == Kind::Type) return data_entry(name, type_names(keyword.types, graph_.arena()));
  if (name == "const") return data_entry(name, keyword.value.items()[0]);
  if (!keyword.value.is(Type::Null)) return data_entry(name, keyword.value);
  const bool is_named =
      kind == Kind::Properties || kind == Kind::PatternProperties || kind == Kind::DependentSchemas;
  Entry entry{name, is_named ? Entry::Holds::Object : Entry::Holds::Array};
  for (const schema::Edge& edge : keyword.edges) {
    poll();
    entry.children.push_back({ids_[edge.schema->id], edge.name});
  }
  return entry;
}

// Without the option `format` asserts nothing, so it is said another way: as a pattern, or where
// there is none, in a resource whose meta-schema makes it an assertion.
SubschemaId NodeWriter::format_assertion(const regex::Pattern& format) {
  const auto [known, is_new] = formats_.try_emplace(format.format());
  if (!is_new) return known->second;
  const std::string name = "format-" + std::string(format.format());
  const auto text = [&](std::string_view keyword, std::string_view value) {
    return data_entry(keyword, Value::of_string(graph_.arena().copy_text(value)));
  };
  known->second = graph_.add(
      {format.is_regular()
           ? std::vector{text("pattern", format.source())}
           : std::vector{
                 text("$schema", "https://json-schema.org/draft/2020-12/meta/format-assertion"),
                 text("$id", "urn:jsonschema-witness:" + name), text("format", format.format())}});
  graph_.define(known->second, name);
  return known->second;
}

}  // namespace jsw::rewriting
