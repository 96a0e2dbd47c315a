#include "lint/keywords/shapes.h"

#include "base/budget.h"

namespace jsw::lint {
namespace {

using json::Type, json::Value;
using schema::Holds, schema::Word;

bool all_are(Value value, Type container, Type type) {
  if (!value.is(container)) return false;
  const size_t count = container == Type::Array ? value.items().size() : value.members().size();
  poll(static_cast<int64_t>(count));
  return count > 0 &&
         (container == Type::Array
              ? std::ranges::all_of(value.items(), [&](Value item) { return item.is(type); })
              : std::ranges::all_of(value.members(),
                                    [&](const json::Member& m) { return m.value.is(type); }));
}

bool names_a_type(Value value) {
  if (all_are(value, Type::Array, Type::String)) value = value.items()[0];
  return value == Value::of_string("integer") || std::ranges::any_of(json::kTypes, [&](Type type) {
           return value == Value::of_string(json::type_name(type));
         });
}

}  // namespace

bool fits(Word word, Value value) {
  switch (word) {
    case Word::Type:
      return names_a_type(value);
    case Word::Enum:
      return value.is(Type::Array);
    case Word::Const:
      return true;
    case Word::Pattern:
    case Word::Format:
      return value.is(Type::String);
    case Word::Ref:
    case Word::DynamicRef:
    case Word::RecursiveRef:
      return value.is(Type::String) && value.string().find('#') != std::string_view::npos;
    case Word::UniqueItems:
    case Word::Nullable:
      return value.is(Type::Boolean);
    case Word::Required:
      return all_are(value, Type::Array, Type::String);
    case Word::DependentRequired:
      return all_are(value, Type::Object, Type::Array);
    case Word::Dependencies:
      return value.is(Type::Object);
    case Word::AllOf:
    case Word::AnyOf:
    case Word::OneOf:
    case Word::PrefixItems:
      return all_are(value, Type::Array, Type::Object);
    default:
      break;
  }
  if (info(word).holds == Holds::NamedSchemas) return all_are(value, Type::Object, Type::Object);
  if (info(word).holds == Holds::Data) return value.is(Type::Number);
  return value.is(Type::Object) || (value.is(Type::Boolean) && info(word).name.size() > 5);
}

bool is_placeholder(Value value) {
  return value.is(Type::Null) || value == Value::of_string("") || value == Value::of_array({}) ||
         value == Value::of_sorted_members({});
}

bool is_vacuous(Word word, Value value) {
  constexpr schema::WordSet kLeastCounts = {Word::MinLength, Word::MinItems, Word::MinProperties};
  if (kLeastCounts.has(word)) return value.is(Type::Number) && value.number().sign() == 0;
  if (word == Word::Pattern)
    return value == Value::of_string(".*") || value == Value::of_string("^(.*)$") ||
           value == Value::of_string("^.*$");
  if (word == Word::Const || word == Word::Enum || word == Word::Not || word == Word::Contains)
    return false;
  if (value.is(Type::Boolean)) return value.boolean() == (info(word).holds == Holds::Schemas);
  return is_placeholder(value);
}

std::optional<Type> type_of(Word word) {
  using enum Word;
  constexpr std::pair<json::Type, schema::WordSet> kWordsByType[] = {
      {json::Type::Number, {Minimum, ExclusiveMinimum, Maximum, ExclusiveMaximum, MultipleOf}},
      {json::Type::String, {MinLength, MaxLength, Pattern}},
      {json::Type::Array,
       {MinItems, MaxItems, UniqueItems, PrefixItems, Items, AdditionalItems, Contains,
        UnevaluatedItems}},
      {json::Type::Object,
       {MinProperties, MaxProperties, Required, DependentRequired, Dependencies, Properties,
        PatternProperties, AdditionalProperties, PropertyNames, DependentSchemas,
        UnevaluatedProperties}}};
  for (const auto& [type, words] : kWordsByType) {
    if (words.has(word)) return type;
  }
  return std::nullopt;
}

bool looks_like_schema(Value value) {
  return value.is(Type::Object) &&
         std::ranges::any_of(value.members(), [](const json::Member& member) {
           poll();
           const Word word = schema::word_named(member.name);
           return schema::kAssertingWords.has(word) && word != Word::Format &&
                  fits(word, member.value);
         });
}

}  // namespace jsw::lint
