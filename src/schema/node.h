// A schema as a graph of subschemas, in one form for all drafts. References are resolved, shapes
// are checked, and keywords that assert nothing are gone. A subschema that `$dynamicRef` or
// `$recursiveRef` can make mean several things has one node for each meaning.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "json/value.h"
#include "regex/pattern.h"
#include "schema/rule.h"

namespace jsw::schema {

struct Node;
struct Place;
class KeywordIndex;

// In the order of evaluation: cheap ones first, and last those that need the others' results.
// Beside each kind, the fields of Keyword that it uses.
enum class Kind : uint8_t {
  Never,  // the schema `false`
  Type,   // types
  Enum,   // value: an array; `const` is an array of one
  Rule,   // rule(); values of other types than `types` pass

  Minimum,           // value: a number, as for the next four
  ExclusiveMinimum,  // also draft 4's `minimum` beside `exclusiveMinimum: true`
  Maximum,
  ExclusiveMaximum,
  MultipleOf,

  MinLength,  // value: a non-negative integer of any size, as for every Min and Max below
  MaxLength,
  Pattern,  // pattern; also an asserted `format`

  MinItems,
  MaxItems,
  UniqueItems,  // only when true
  PrefixItems,  // edges; also `items` as an array
  Items,        // schema, for the items after PrefixItems; also `additionalItems`
  Contains,     // schema, marks_evaluated
  MinContains,  // these two only beside Contains
  MaxContains,

  MinProperties,
  MaxProperties,
  Required,              // value: an array of strings
  DependentRequired,     // value: an object of arrays of strings
  Properties,            // edges with names, in the order of json::name_before
  PatternProperties,     // edges with names and patterns
  AdditionalProperties,  // schema
  PropertyNames,         // schema

  // These apply their subschemas in place: to the same value.
  Ref,               // schema; also `$dynamicRef` and `$recursiveRef`
  AllOf,             // edges, maybe none, as for the next two
  AnyOf,             // edges
  OneOf,             // edges
  Not,               // schema
  If,                // schema; asserts nothing by itself
  Then,              // schema; these two only beside If
  Else,              // schema
  DependentSchemas,  // edges with names

  UnevaluatedItems,       // schema
  UnevaluatedProperties,  // schema
};

static_assert(static_cast<int>(Kind::UnevaluatedProperties) < 64);
constexpr uint64_t kind_bit(Kind kind) { return uint64_t{1} << static_cast<unsigned>(kind); }

// What a keyword applies its subschemas to.
enum class Applies : uint8_t { Nothing, ToParts, ToUnevaluatedParts, InPlace };

struct KindInfo {
  std::optional<json::Type> type;  // the only one whose values it can reject
  Applies applies = Applies::Nothing;
};

constexpr KindInfo info(Kind kind) {
  using enum Kind;
  using T = json::Type;
  // clang-format off
  switch (kind) {
    case Never: case Type: case Enum: case Rule: return {};
    case Minimum: case ExclusiveMinimum: case Maximum: case ExclusiveMaximum: case MultipleOf:
      return {T::Number};
    case MinLength: case MaxLength: case Pattern: return {T::String};
    case MinItems: case MaxItems: case UniqueItems: case MinContains: case MaxContains:
      return {T::Array};
    case PrefixItems: case Items: case Contains: return {T::Array, Applies::ToParts};
    case MinProperties: case MaxProperties: case Required: case DependentRequired:
      return {T::Object};
    case Properties: case PatternProperties: case AdditionalProperties: case PropertyNames:
      return {T::Object, Applies::ToParts};
    case Ref: case AllOf: case AnyOf: case OneOf: case Not: case If: case Then: case Else:
      return {{}, Applies::InPlace};
    case DependentSchemas: return {T::Object, Applies::InPlace};
    case UnevaluatedItems: return {T::Array, Applies::ToUnevaluatedParts};
    case UnevaluatedProperties: return {T::Object, Applies::ToUnevaluatedParts};
  }
  // clang-format on
  return {};
}

// A kind_bit for each kind whose KindInfo passes the test.
template <class Test>
constexpr uint64_t kinds_where(Test test) {
  uint64_t kinds = 0;
  for (int i = 0; i <= static_cast<int>(Kind::UnevaluatedProperties); ++i) {
    if (test(info(static_cast<Kind>(i)))) kinds |= kind_bit(static_cast<Kind>(i));
  }
  return kinds;
}

template <Applies To>
inline constexpr uint64_t kApplying = kinds_where([](KindInfo kind) { return kind.applies == To; });

constexpr bool applies_in_place(Kind kind) {
  return (kApplying<Applies::InPlace> & kind_bit(kind)) != 0;
}
constexpr bool is_unevaluated(Kind kind) {
  return (kApplying<Applies::ToUnevaluatedParts> & kind_bit(kind)) != 0;
}

// The bits of Keyword::types. Integers are allowed if either the Number bit or this one is set.
constexpr uint8_t type_bit(json::Type type) { return 1U << static_cast<unsigned>(type); }
inline constexpr uint8_t kIntegerBit = 1U << 6;
inline constexpr uint8_t kAllTypes = kIntegerBit - 1;

// By kind, the types of which it can reject a value.
inline constexpr auto kTypesConcerned = [] {
  std::array<uint8_t, 64> types{};
  for (size_t kind = 0; kind < types.size(); ++kind) {
    const std::optional<json::Type> only = info(static_cast<Kind>(kind)).type;
    types[kind] = only ? type_bit(*only) : kAllTypes;
  }
  return types;
}();

// The bit for a value of `type`, or zero.
constexpr uint8_t type_named(std::string_view name) {
  using enum json::Type;
  if (name == "string") return type_bit(String);
  if (name == "object") return type_bit(Object);
  if (name == "array") return type_bit(Array);
  if (name == "boolean") return type_bit(Boolean);
  if (name == "integer") return kIntegerBit;
  if (name == "number") return type_bit(Number);
  return name == "null" ? type_bit(Null) : 0;
}

struct Edge {
  const Node* schema = nullptr;
  std::string_view name;
  const regex::Pattern* pattern = nullptr;
};

struct Keyword {
  Kind kind = Kind::Never;
  uint8_t types = 0;
  bool marks_evaluated = false;  // `contains` counts for `unevaluatedItems` from 2020-12 on
  Rule::Form form = Rule::Form::Cel;
  mutable uint8_t searches = 0;  // see Schema::index
  std::string_view name;         // as the schema spells it; empty for Never
  json::Value value;
  const Node* schema = nullptr;  // null unless the kind uses it
  const regex::Pattern* pattern = nullptr;
  std::span<const Edge> edges;  // empty unless the kind uses it
  mutable const KeywordIndex* index = nullptr;

  Rule rule() const { return {form, value}; }
};

struct Node {
  uint32_t id = 0;             // its index in Schema::nodes()
  bool has_hints = false;      // its source has an example, a default, a format or a discriminator
  bool is_shared : 1 = false;  // more than one keyword may lead here
  bool is_withheld : 1 = false;          // `readOnly` in a request, or `writeOnly` in a response
  bool has_foreign_member : 1 = false;   // its source has one that its dialect lacks
  bool has_foreign_pattern : 1 = false;  // and the option `regex` is not "ecma"
  // These three sum up the keywords, so that most values are checked without looking at any.
  uint8_t types = UINT8_MAX;       // those of its Type keyword
  uint8_t free_types = kAllTypes;  // those of which every value is valid
  uint64_t kinds = 0;              // a kind_bit for each
  // In the order of Kind. Only Enum, Rule, Pattern, Ref, the kinds for numbers and the two
  // Dependent kinds can occur more than once.
  std::span<const Keyword> keywords;
  const json::Value* source = nullptr;  // the subschema as written, with its annotations
  const Place* place = nullptr;         // where that is; see Schema::pointer

  void set_keywords(std::span<const Keyword> sorted) {
    keywords = sorted;
    kinds = 0;
    for (const Keyword& keyword : sorted) kinds |= kind_bit(keyword.kind);
    if (has(Kind::Type)) types = sorted[0].types;
    free_types = types & kAllTypes;
    for (const Keyword& keyword : sorted.subspan(has(Kind::Type) ? 1 : 0))
      free_types &= ~kTypesConcerned[static_cast<size_t>(keyword.kind)];
  }

  bool has(Kind kind) const { return (kinds & kind_bit(kind)) != 0; }
  const Keyword* find(Kind kind) const {
    if (!has(kind)) return nullptr;
    for (const Keyword& keyword : keywords) {
      if (keyword.kind == kind) return &keyword;
    }
    return nullptr;
  }
};

// Calls visit(keyword, child) for every subschema that the node applies.
template <class Visit>
void for_each_child(const Node& node, Visit visit) {
  for (const Keyword& keyword : node.keywords) {
    if (keyword.schema != nullptr) visit(keyword, *keyword.schema);
    for (const Edge& edge : keyword.edges) visit(keyword, *edge.schema);
  }
}

}  // namespace jsw::schema

// Every layer above speaks of these.
namespace jsw {
using schema::Keyword;
using schema::Kind;
}  // namespace jsw
