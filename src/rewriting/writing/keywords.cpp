#include "rewriting/writing/keywords.h"

#include "base/error.h"
#include "base/stack.h"
#include "schema/dialects/holders.h"
#include "schema/references/resources.h"
#include "schema/references/uri.h"

namespace jsw::rewriting {
namespace {

using schema::Node;
using schema::Word;

// An unknown keyword may hold definitions. Those in use have moved, and the rest would dangle.
bool holds_references(Value value) {
  if (stack_is_low()) return on_spare_stack([&] { return holds_references(value); });
  poll();
  if (value.is(Type::Array)) return std::ranges::any_of(value.items(), holds_references);
  return value.is(Type::Object) && std::ranges::any_of(value.members(), [](const json::Member& m) {
           return m.name == "$ref" || m.name == "$id" || holds_references(m.value);
         });
}

bool is_kept(Word word, Value value) {
  if (word == Word::Unknown || word == Word::ContentSchema) return !holds_references(value);
  if (word == Word::Discriminator) return value.find("mapping") == nullptr;
  return info(word).vocabulary == schema::Vocabulary::Annotation;
}

// OpenAPI's `example` joins `examples`.
void move_example(Value example, std::vector<Entry>& entries, Arena& arena) {
  std::vector<Value> examples{example};
  std::erase_if(entries, [&](const Entry& entry) {
    if (entry.keyword == "examples" && entry.data.is(Type::Array)) {
      examples.insert(examples.end(), entry.data.items().begin(), entry.data.items().end());
    }
    return entry.keyword == "example" || entry.keyword == "examples";
  });
  entries.push_back(data_entry("examples", Value::of_array(arena.copy(examples))));
}

}  // namespace

std::string_view keyword_name(schema::Kind kind) {
  using enum schema::Kind;
  // clang-format off
  switch (kind) {
    case Never: case Rule: break;
    case Type: return "type";
    case Enum: return "enum";
    case Minimum: return "minimum";
    case ExclusiveMinimum: return "exclusiveMinimum";
    case Maximum: return "maximum";
    case ExclusiveMaximum: return "exclusiveMaximum";
    case MultipleOf: return "multipleOf";
    case MinLength: return "minLength";
    case MaxLength: return "maxLength";
    case Pattern: return "pattern";
    case MinItems: return "minItems";
    case MaxItems: return "maxItems";
    case UniqueItems: return "uniqueItems";
    case PrefixItems: return "prefixItems";
    case Items: return "items";
    case Contains: return "contains";
    case MinContains: return "minContains";
    case MaxContains: return "maxContains";
    case MinProperties: return "minProperties";
    case MaxProperties: return "maxProperties";
    case Required: return "required";
    case DependentRequired: return "dependentRequired";
    case Properties: return "properties";
    case PatternProperties: return "patternProperties";
    case AdditionalProperties: return "additionalProperties";
    case PropertyNames: return "propertyNames";
    case Ref: return "$ref";
    case AllOf: return "allOf";
    case AnyOf: return "anyOf";
    case OneOf: return "oneOf";
    case Not: return "not";
    case If: return "if";
    case Then: return "then";
    case Else: return "else";
    case DependentSchemas: return "dependentSchemas";
    case UnevaluatedItems: return "unevaluatedItems";
    case UnevaluatedProperties: return "unevaluatedProperties";
  }
  // clang-format on
  return {};
}

std::vector<Entry> annotations_of(const Node& node, Arena& arena) {
  // The rest of an API document says nothing of its root, and would name its dialect again.
  if (!node.source->is(Type::Object) || schema::dialect_named_by(*node.source)) return {};
  std::vector<Entry> entries;
  for (const auto& [name, value] : node.source->members()) {
    poll();
    if (is_kept(schema::word_named(name), value)) entries.push_back(data_entry(name, value));
  }
  const Value* example = node.source->find("example");
  if (example != nullptr && schema::Schema::dialect(node).has(Word::Example)) {
    move_example(*example, entries, arena);
  }
  return entries;
}

Entry type_entry(uint8_t types, const Node* written, Arena& arena) {
  std::vector<Value> names;
  const auto add = [&](std::string_view name) {
    if ((types & schema::type_named(name)) != 0) names.push_back(Value::of_string(name));
    types &= ~schema::type_named(name);
  };
  const Value* list = written != nullptr ? written->source->find("type") : nullptr;
  if (list != nullptr && list->is(Type::Array)) {
    poll(std::ssize(list->items()));
    for (const Value name : list->items()) {
      if (name.is(Type::String)) add(name.string());
    }
  }
  for (const char* name : {"string", "number", "integer", "boolean", "object", "array", "null"})
    add(name);
  return data_entry("type", names.size() == 1 ? names[0] : Value::of_array(arena.copy(names)));
}

Entry enum_entry(const std::vector<Value>& values, Arena& arena) {
  if (values.size() == 1) return data_entry("const", values[0]);
  return data_entry("enum", Value::of_array(arena.copy(values)));
}

void keep_id(const schema::Schema& schema, Subschema& top) {
  const schema::UriReference id(
      id_of(schema.document(), schema::Schema::dialect(schema.root()), true));
  if (!id.address.empty()) top.entries.push_back(data_entry("$id", Value::of_string(id.address)));
}

// The last step of its pointer or, for a whole document, of its URI. Where that is only `items` or
// an index, a few steps before it are added.
std::string name_for(const Node& node) {
  constexpr int kMostSteps = 4;
  std::string pointer = schema::Schema::pointer(node);
  if (pointer.ends_with('#')) pointer.pop_back();
  const auto take_step = [&] {
    const size_t slash = pointer.rfind('/');
    std::string step = pointer.substr(slash + 1);
    pointer.resize(slash == std::string::npos ? 0 : slash);
    return step;
  };
  const auto holds = [](std::string_view step) {
    const Word word = schema::word_named(step);
    return word == Word::Unknown ? schema::Holds::Data : info(word).holds;
  };
  std::string name;
  for (int steps = 0; steps < kMostSteps && !pointer.empty(); ++steps) {
    const std::string step = take_step();
    name = steps == 0 ? step : step + '.' + name;
    const schema::Holds parent = holds(std::string_view(pointer).substr(pointer.rfind('/') + 1));
    const bool is_index = step.find_first_not_of("0123456789") == std::string::npos;
    if (parent == schema::Holds::NamedSchemas ||
        (!is_index && holds(step) != schema::Holds::Schemas))
      break;
  }
  return name.empty() ? "root" : name;
}

void check_writable(const Node& node, const schema::Keyword& keyword) {
  if (keyword.kind != schema::Kind::Rule) return;
  Error error(Fault::Unsupported,
              '"' + std::string(keyword.name) + "\" cannot be written in draft 2020-12",
              "schema_components gives a schema that keeps such rules and needs no options.");
  error.pointer = schema::Schema::pointer(node, keyword);
  throw std::move(error);
}

SubschemaId FormatAssertions::of(const regex::Pattern& format) {
  const auto [known, is_new] = ids_.try_emplace(format.format());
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
