// The keywords of all drafts, by name: which drafts have each, and what its value holds.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "schema/options.h"

namespace jsw::schema {

// Those that assert come first, in the order of the Kind that they become.
// clang-format off
enum class Word : uint8_t {
  Type, Enum, Const, Minimum, ExclusiveMinimum, Maximum, ExclusiveMaximum, MultipleOf, MinLength,
  MaxLength, Pattern, Format, MinItems, MaxItems, UniqueItems, PrefixItems, Items,
  AdditionalItems, Contains, MinContains, MaxContains, MinProperties, MaxProperties, Required,
  DependentRequired, Dependencies, Properties, PatternProperties, AdditionalProperties,
  PropertyNames, Ref, DynamicRef, RecursiveRef, AllOf, AnyOf, OneOf, Not, If, Then, Else,
  DependentSchemas, UnevaluatedItems, UnevaluatedProperties, Schema, Id, OldId, Anchor,
  DynamicAnchor, RecursiveAnchor, Vocabulary, Defs, Definitions, Comment, Title, Description,
  Default, Examples, Deprecated, ReadOnly, WriteOnly, ContentEncoding, ContentMediaType,
  ContentSchema, Unknown
};
// clang-format on
inline constexpr size_t kWordCount = static_cast<size_t>(Word::Unknown);

using WordSet = uint64_t;
template <class... Words>
constexpr WordSet set_of(Words... words) {
  return ((WordSet{1} << static_cast<unsigned>(words)) | ...);
}
inline constexpr WordSet kAssertingWords = set_of(Word::Schema) - 1;

enum class Vocabulary : uint8_t { Core, Applicator, Unevaluated, Validation, Annotation };

enum class Holds : uint8_t {
  Data,
  Schemas,       // a schema or an array of them
  NamedSchemas,  // an object of schemas
};

struct WordInfo {
  std::string_view name;
  Vocabulary vocabulary = Vocabulary::Annotation;
  Holds holds = Holds::Data;
  // The drafts in which it has an effect. Annotations and definitions serve in all of them.
  Draft first = Draft::D4;
  Draft last = Draft::D2020;
};

inline constexpr std::array<WordInfo, kWordCount> kWords = {{
    {"type", Vocabulary::Validation},
    {"enum", Vocabulary::Validation},
    {"const", Vocabulary::Validation, Holds::Data, Draft::D6},
    {"minimum", Vocabulary::Validation},
    {"exclusiveMinimum", Vocabulary::Validation},
    {"maximum", Vocabulary::Validation},
    {"exclusiveMaximum", Vocabulary::Validation},
    {"multipleOf", Vocabulary::Validation},
    {"minLength", Vocabulary::Validation},
    {"maxLength", Vocabulary::Validation},
    {"pattern", Vocabulary::Validation},
    {"format", Vocabulary::Annotation},
    {"minItems", Vocabulary::Validation},
    {"maxItems", Vocabulary::Validation},
    {"uniqueItems", Vocabulary::Validation},
    {"prefixItems", Vocabulary::Applicator, Holds::Schemas, Draft::D2020},
    {"items", Vocabulary::Applicator, Holds::Schemas},
    {"additionalItems", Vocabulary::Applicator, Holds::Schemas, Draft::D4, Draft::D2019},
    {"contains", Vocabulary::Applicator, Holds::Schemas, Draft::D6},
    {"minContains", Vocabulary::Validation, Holds::Data, Draft::D2019},
    {"maxContains", Vocabulary::Validation, Holds::Data, Draft::D2019},
    {"minProperties", Vocabulary::Validation},
    {"maxProperties", Vocabulary::Validation},
    {"required", Vocabulary::Validation},
    {"dependentRequired", Vocabulary::Validation, Holds::Data, Draft::D2019},
    {"dependencies", Vocabulary::Applicator, Holds::NamedSchemas, Draft::D4, Draft::D7},
    {"properties", Vocabulary::Applicator, Holds::NamedSchemas},
    {"patternProperties", Vocabulary::Applicator, Holds::NamedSchemas},
    {"additionalProperties", Vocabulary::Applicator, Holds::Schemas},
    {"propertyNames", Vocabulary::Applicator, Holds::Schemas, Draft::D6},
    {"$ref", Vocabulary::Core},
    {"$dynamicRef", Vocabulary::Core, Holds::Data, Draft::D2020},
    {"$recursiveRef", Vocabulary::Core, Holds::Data, Draft::D2019, Draft::D2019},
    {"allOf", Vocabulary::Applicator, Holds::Schemas},
    {"anyOf", Vocabulary::Applicator, Holds::Schemas},
    {"oneOf", Vocabulary::Applicator, Holds::Schemas},
    {"not", Vocabulary::Applicator, Holds::Schemas},
    {"if", Vocabulary::Applicator, Holds::Schemas, Draft::D7},
    {"then", Vocabulary::Applicator, Holds::Schemas, Draft::D7},
    {"else", Vocabulary::Applicator, Holds::Schemas, Draft::D7},
    {"dependentSchemas", Vocabulary::Applicator, Holds::NamedSchemas, Draft::D2019},
    {"unevaluatedItems", Vocabulary::Unevaluated, Holds::Schemas, Draft::D2019},
    {"unevaluatedProperties", Vocabulary::Unevaluated, Holds::Schemas, Draft::D2019},
    {"$schema", Vocabulary::Core},
    {"$id", Vocabulary::Core, Holds::Data, Draft::D6},
    {"id", Vocabulary::Core, Holds::Data, Draft::D4, Draft::D4},
    {"$anchor", Vocabulary::Core, Holds::Data, Draft::D2019},
    {"$dynamicAnchor", Vocabulary::Core, Holds::Data, Draft::D2020},
    {"$recursiveAnchor", Vocabulary::Core, Holds::Data, Draft::D2019, Draft::D2019},
    {"$vocabulary", Vocabulary::Core, Holds::Data, Draft::D2019},
    {"$defs", Vocabulary::Core, Holds::NamedSchemas},
    {"definitions", Vocabulary::Core, Holds::NamedSchemas},
    {"$comment", Vocabulary::Annotation},
    {"title", Vocabulary::Annotation},
    {"description", Vocabulary::Annotation},
    {"default", Vocabulary::Annotation},
    {"examples", Vocabulary::Annotation},
    {"deprecated", Vocabulary::Annotation},
    {"readOnly", Vocabulary::Annotation},
    {"writeOnly", Vocabulary::Annotation},
    {"contentEncoding", Vocabulary::Annotation},
    {"contentMediaType", Vocabulary::Annotation},
    {"contentSchema", Vocabulary::Annotation, Holds::Schemas},
}};

constexpr const WordInfo& info(Word word) { return kWords[static_cast<size_t>(word)]; }

Word word_named(std::string_view name);

}  // namespace jsw::schema
