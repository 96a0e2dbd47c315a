#include "rewriting/rewriter.h"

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

// The name of the root when it is the whole document. No definition can have it.
constexpr std::string_view kTop = "#";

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

}  // namespace

Rewriter::Rewriter(const schema::Schema& schema, Top top, Arena& arena)
    : schema_(schema), arena_(arena), names_(schema.nodes().size()) {
  std::vector<size_t> uses(schema.nodes().size());
  uses[0] = 1;
  for (const Node* node : schema.nodes()) {
    for_each_child(*node, [&](const Keyword& keyword, const Node& child) {
      poll();
      uses[child.id] += keyword.kind == Kind::Ref ? 2 : 1;
      has_unevaluated_items_ |= keyword.kind == Kind::UnevaluatedItems;
    });
  }
  if (top == Top::Root) names_[0] = kTop;
  for (const Node* node : schema.nodes()) {
    if (uses[node->id] != 1 && names_[node->id].empty())
      names_[node->id] = declare(wished_name(*node));
  }
}

std::string_view Rewriter::declare(std::string_view wish) {
  constexpr size_t kLongestName = 200;
  std::string base(wish.empty() ? "_" : wish.substr(0, kLongestName));
  for (char& c : base) {  // so that a pointer to it needs no escapes
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (!is_letter && (c < '0' || c > '9') && c != '.' && c != '-') c = '_';
  }
  std::string name = base;
  for (size_t& uses = uses_of_name_[base]; uses_of_name_[name] > 0; poll()) {
    name = base + '-' + std::to_string(++uses);
  }
  uses_of_name_[name] = 1;
  return arena_.copy_text(name);
}

Value Rewriter::pointer_to(std::string_view name) {
  return Value::of_string(name == kTop ? kTop : arena_.copy_text("#/$defs/" + std::string(name)));
}

Value Rewriter::root() {
  for (const Node* node : schema_.nodes()) {
    poll();
    const std::string_view name = names_[node->id];
    if (!name.empty() && name != kTop) define(name, write(*node));
  }
  return names_[0] == kTop ? write(schema_.root()) : use(schema_.root());
}

Value Rewriter::finish(Value top) {
  if (!top.is(Type::Object)) return top;
  Members members(top.members().begin(), top.members().end());
  members.push_back({"$schema", Value::of_string(meta_schema_uri(schema::Draft::D2020))});
  const schema::UriReference id(
      id_of(schema_.document(), schema::Schema::dialect(schema_.root()), true));
  if (!id.address.empty())
    members.push_back({"$id", Value::of_string(arena_.copy_text(id.address))});
  if (!definitions_.empty()) members.push_back({"$defs", object(definitions_)});
  return object(members);
}

Value Rewriter::use(const Node& node) {
  return names_[node.id].empty() ? write(node) : reference_to(names_[node.id]);
}

Value Rewriter::write(const Node& node) {
  if (stack_is_low()) return on_spare_stack([&] { return write(node); });
  poll();
  if (node.source->is(Type::Boolean)) return *node.source;
  Members members;
  Members counting;              // an older `contains`, which must not mark items as evaluated
  std::vector<Value> conjuncts;  // for `allOf`, which also takes what has no room in `members`
  const Keyword* contains = node.find(Kind::Contains);
  const bool hides_contains =
      has_unevaluated_items_ && contains != nullptr && !contains->marks_evaluated;
  for (const Keyword& keyword : node.keywords) {
    if (keyword.pattern != nullptr && !keyword.pattern->format().empty()) {
      conjuncts.push_back(format_assertion(*keyword.pattern));
      continue;
    }
    const json::Member member = write(keyword);
    if (keyword.kind == Kind::AllOf) {
      conjuncts.insert(conjuncts.begin(), member.value.items().begin(), member.value.items().end());
    } else if (hides_contains && keyword.kind >= Kind::Contains &&
               keyword.kind <= Kind::MaxContains) {
      counting.push_back(member);
    } else if (!members.empty() && members.back().name == member.name) {
      conjuncts.push_back(object({member}));
    } else {
      members.push_back(member);
    }
  }
  if (hides_contains) conjuncts.push_back(object({{"not", object({{"not", object(counting)}})}}));
  if (!conjuncts.empty()) members.push_back({"allOf", array(conjuncts)});
  add_annotations(node, members);
  return object(members);
}

json::Member Rewriter::write(const Keyword& keyword) {
  const std::string_view name = modern_name(keyword);
  if (keyword.kind == Kind::Ref) return {name, pointer_to(names_[keyword.schema->id])};
  if (keyword.schema != nullptr) return {name, use(*keyword.schema)};
  if (keyword.kind == Kind::UniqueItems) return {name, Value::of_boolean(true)};
  if (keyword.kind == Kind::Pattern) {
    return {name, Value::of_string(arena_.copy_text(keyword.pattern->source()))};
  }
  if (keyword.kind == Kind::Type) {
    std::vector<Value> types;
    for (const Type type : json::kTypes) {
      if ((keyword.types & schema::type_bit(type)) != 0)
        types.push_back(Value::of_string(type_name(type)));
    }
    if ((keyword.types & schema::kIntegerBit) != 0) types.push_back(Value::of_string("integer"));
    return {name, types.size() == 1 ? types[0] : array(types)};
  }
  if (keyword.value.is(Type::Null)) return {name, write_edges(keyword)};
  return {name, deep_copy(name == "const" ? keyword.value.items()[0] : keyword.value, arena_)};
}

Value Rewriter::write_edges(const Keyword& keyword) {
  const bool is_named = keyword.kind == Kind::Properties ||
                        keyword.kind == Kind::PatternProperties ||
                        keyword.kind == Kind::DependentSchemas;
  std::vector<Value> items;
  Members members;
  for (const schema::Edge& edge : keyword.edges) {
    poll();
    if (is_named) {
      members.push_back({arena_.copy_text(edge.name), use(*edge.schema)});
    } else {
      items.push_back(use(*edge.schema));
    }
  }
  return is_named ? object(members) : array(items);
}

// Without the option `format` asserts nothing, so the bundle says it another way: as a pattern, or
// where there is none, in a resource whose meta-schema makes it an assertion.
Value Rewriter::format_assertion(const regex::Pattern& format) {
  std::string_view& name = format_names_[format.format()];
  if (!name.empty()) return reference_to(name);
  name = declare("format-" + std::string(format.format()));
  const auto text = [&](std::string_view source) {
    return Value::of_string(arena_.copy_text(source));
  };
  define(name, format.is_regular()
                   ? object({{"pattern", text(format.source())}})
                   : object({{"$schema",
                              text("https://json-schema.org/draft/2020-12/meta/format-assertion")},
                             {"$id", text("urn:jsonschema-witness:" + std::string(name))},
                             {"format", text(format.format())}}));
  return reference_to(name);
}

void Rewriter::add_annotations(const Node& node, Members& members) {
  for (const json::Member& member : node.source->members()) {
    poll();
    const Word word = schema::word_named(member.name);
    if (word != Word::Unknown && info(word).vocabulary != schema::Vocabulary::Annotation) continue;
    if ((word == Word::Unknown || word == Word::ContentSchema) && holds_references(member.value))
      continue;
    members.push_back({arena_.copy_text(member.name), deep_copy(member.value, arena_)});
  }
}

}  // namespace jsw::rewriting
