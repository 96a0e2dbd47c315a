// The keywords of all drafts, by name: which drafts have each, and what its value holds.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "schema/dialects/drafts.h"

namespace jsw::schema {

// A subschema is read in this order.
// clang-format off
enum class Word : uint8_t {
  Type, Nullable, XNullable, IntOrString, ListType, ListMapKeys, Validations, EmbeddedResource,
  Enum, Const, Minimum, ExclusiveMinimum, Maximum, ExclusiveMaximum, MultipleOf, MinLength,
  MaxLength, Pattern, Format, MinItems, MaxItems, UniqueItems, PrefixItems, Items,
  AdditionalItems, Contains, MinContains, MaxContains, MinProperties, MaxProperties, Required,
  DependentRequired, Dependencies, Properties, PatternProperties, AdditionalProperties,
  PropertyNames, Ref, DynamicRef, RecursiveRef, AllOf, AnyOf, OneOf, Not, If, Then, Else,
  DependentSchemas, UnevaluatedItems, UnevaluatedProperties, Schema, Id, OldId, Anchor,
  DynamicAnchor, RecursiveAnchor, Vocabulary, Defs, Definitions, Comment, Title, Description,
  Default, Examples, Deprecated, ReadOnly, WriteOnly, ContentEncoding, ContentMediaType,
  ContentSchema, Example, Discriminator, PreserveUnknownFields, Unknown
};
// clang-format on
inline constexpr size_t kWordCount = static_cast<size_t>(Word::Unknown);

using WordSet = EnumSet<Word, kWordCount + 1>;

// The vocabularies of 2020-12, with the references told from the rest of the core.
enum class Vocabulary : uint8_t {
  Core,
  Reference,
  Applicator,
  Unevaluated,
  Validation,
  Annotation,
  Extension,  // the assertions that OpenAPI and Kubernetes add
};

enum class Holds : uint8_t {
  Data,
  Schemas,       // a schema or an array of them
  NamedSchemas,  // an object of schemas
};

struct WordInfo {
  Word word;
  std::string_view name;
  Vocabulary vocabulary;
  Holds holds = Holds::Data;
  Drafts drafts = kAllDrafts;  // those in which it has an effect
};

inline constexpr auto kWords = [] {
  using enum Vocabulary;
  using enum Holds;
  return std::to_array<WordInfo>({
      {Word::Type, "type", Validation},
      {Word::Nullable, "nullable", Extension, Data, kOpenApi30},
      {Word::XNullable, "x-nullable", Extension, Data, {Draft::Swagger2}},
      {Word::IntOrString, "x-kubernetes-int-or-string", Extension, Data, kKubernetes},
      {Word::ListType, "x-kubernetes-list-type", Extension, Data, kKubernetes},
      {Word::ListMapKeys, "x-kubernetes-list-map-keys", Extension, Data, kKubernetes},
      {Word::Validations, "x-kubernetes-validations", Extension, Data, kKubernetes},
      {Word::EmbeddedResource, "x-kubernetes-embedded-resource", Extension, Data, kKubernetes},
      {Word::Enum, "enum", Validation},
      {Word::Const, "const", Validation, Data, kSince6},
      {Word::Minimum, "minimum", Validation},
      {Word::ExclusiveMinimum, "exclusiveMinimum", Validation},
      {Word::Maximum, "maximum", Validation},
      {Word::ExclusiveMaximum, "exclusiveMaximum", Validation},
      {Word::MultipleOf, "multipleOf", Validation},
      {Word::MinLength, "minLength", Validation},
      {Word::MaxLength, "maxLength", Validation},
      {Word::Pattern, "pattern", Validation},
      {Word::Format, "format", Annotation},
      {Word::MinItems, "minItems", Validation},
      {Word::MaxItems, "maxItems", Validation},
      {Word::UniqueItems, "uniqueItems", Validation},
      {Word::PrefixItems, "prefixItems", Applicator, Schemas, kSince2020},
      {Word::Items, "items", Applicator, Schemas},
      {Word::AdditionalItems, "additionalItems", Applicator, Schemas, kSince4 - kSince2020},
      {Word::Contains, "contains", Applicator, Schemas, kSince6},
      {Word::MinContains, "minContains", Validation, Data, kSince2019},
      {Word::MaxContains, "maxContains", Validation, Data, kSince2019},
      {Word::MinProperties, "minProperties", Validation},
      {Word::MaxProperties, "maxProperties", Validation},
      {Word::Required, "required", Validation},
      {Word::DependentRequired, "dependentRequired", Validation, Data, kSince2019},
      {Word::Dependencies, "dependencies", Applicator, NamedSchemas, kSince4 - kSince2019},
      {Word::Properties, "properties", Applicator, NamedSchemas},
      {Word::PatternProperties, "patternProperties", Applicator, NamedSchemas, kSince4},
      {Word::AdditionalProperties, "additionalProperties", Applicator, Schemas},
      {Word::PropertyNames, "propertyNames", Applicator, Schemas, kSince6},
      {Word::Ref, "$ref", Reference},
      {Word::DynamicRef, "$dynamicRef", Reference, Data, kSince2020},
      {Word::RecursiveRef, "$recursiveRef", Reference, Data, {Draft::D2019}},
      {Word::AllOf, "allOf", Applicator, Schemas},
      {Word::AnyOf, "anyOf", Applicator, Schemas},
      {Word::OneOf, "oneOf", Applicator, Schemas},
      {Word::Not, "not", Applicator, Schemas},
      {Word::If, "if", Applicator, Schemas, kSince7},
      {Word::Then, "then", Applicator, Schemas, kSince7},
      {Word::Else, "else", Applicator, Schemas, kSince7},
      {Word::DependentSchemas, "dependentSchemas", Applicator, NamedSchemas, kSince2019},
      {Word::UnevaluatedItems, "unevaluatedItems", Unevaluated, Schemas, kSince2019},
      {Word::UnevaluatedProperties, "unevaluatedProperties", Unevaluated, Schemas, kSince2019},
      {Word::Schema, "$schema", Core},
      {Word::Id, "$id", Core, Data, kSince6 | kApiDialects},
      {Word::OldId, "id", Core, Data, {Draft::D4}},
      {Word::Anchor, "$anchor", Core, Data, kSince2019 | kApiDialects},
      {Word::DynamicAnchor, "$dynamicAnchor", Core, Data, kSince2020},
      {Word::RecursiveAnchor, "$recursiveAnchor", Core, Data, {Draft::D2019}},
      {Word::Vocabulary, "$vocabulary", Core, Data, kSince2019},
      {Word::Defs, "$defs", Core, NamedSchemas},
      {Word::Definitions, "definitions", Core, NamedSchemas},
      {Word::Comment, "$comment", Annotation},
      {Word::Title, "title", Annotation},
      {Word::Description, "description", Annotation},
      {Word::Default, "default", Annotation},
      {Word::Examples, "examples", Annotation},
      {Word::Deprecated, "deprecated", Annotation},
      {Word::ReadOnly, "readOnly", Annotation},
      {Word::WriteOnly, "writeOnly", Annotation},
      {Word::ContentEncoding, "contentEncoding", Annotation},
      {Word::ContentMediaType, "contentMediaType", Annotation},
      {Word::ContentSchema, "contentSchema", Annotation, Schemas},
      {Word::Example, "example", Annotation, Data, kApiDialects},
      {Word::Discriminator, "discriminator", Annotation, Data, kApiDialects},
      {Word::PreserveUnknownFields, "x-kubernetes-preserve-unknown-fields", Annotation, Data,
       kKubernetes},
  });
}();
static_assert(kWords.size() == kWordCount && is_indexed_by(kWords, &WordInfo::word));

template <class Test>
constexpr WordSet words_where(Test test) {
  WordSet words;
  for (const WordInfo& word : kWords) {
    if (test(word)) words.add(word.word);
  }
  return words;
}

// Those that can reject a value.
inline constexpr WordSet kAssertingWords = words_where([](const WordInfo& word) {
  return word.word == Word::Format ||
         (word.vocabulary != Vocabulary::Core && word.vocabulary != Vocabulary::Annotation);
});

constexpr const WordInfo& info(Word word) { return kWords[static_cast<size_t>(word)]; }

constexpr bool has_word(Draft draft, Word word) { return info(word).drafts.has(draft); }

Word word_named(std::string_view name);

}  // namespace jsw::schema
