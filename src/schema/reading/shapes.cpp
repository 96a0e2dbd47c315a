#include "schema/reading/shapes.h"

#include "base/budget.h"
#include "schema/node.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

bool is_array_of_strings(Value value) {
  return value.is(Type::Array) && std::ranges::all_of(value.items(), [](Value item) {
           poll();
           return item.is(Type::String);
         });
}

uint8_t bit_of_type(Value name) {
  poll();
  if (const uint8_t bit = name.is(Type::String) ? type_named(name.string()) : 0) return bit;
  throw Error(Fault::Invalid, "unknown type " + shown(name),
              R"(The types are "null", "boolean", "integer", "number", "string", "array" and )"
              R"("object".)");
}

bool holds_a_schema(std::string_view text) {
  const size_t start = text.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  return (start != std::string_view::npos && text[start] == '{') || text == "true" ||
         text == "false";
}

}  // namespace

void reject(Word word, Value value, std::string_view expected, std::string hint) {
  throw Error(
      Fault::Invalid,
      shown(info(word).name) + " must be " + std::string(expected) + ", not " + shown(value),
      std::move(hint));
}

Value of_type(Word word, Value value, Type type) {
  if (!value.is(type)) reject(word, value, type_with_article(type));
  return value;
}

Value as_count(Word word, Value value) {
  if (!value.is(Type::Number) || !value.number().is_integer() || value.number().sign() < 0) {
    reject(word, value, "a non-negative integer");
  }
  return value;
}

Value as_divisor(Word word, Value value) {
  if (!value.is(Type::Number) || value.number().sign() <= 0) {
    reject(word, value, "a number above zero");
  }
  return value;
}

Value as_names(Word word, Value value) {
  if (is_array_of_strings(value)) return value;
  reject(
      word, value, "an array of strings",
      value.is(Type::Boolean)
          ? "Since draft 4, the enclosing object's schema lists the names of required properties."
          : "");
}

Value as_names_by_name(Word word, Value value) {
  of_type(word, value, Type::Object);
  for (const json::Member& member : value.members()) {
    poll();
    if (!is_array_of_strings(member.value)) {
      throw Error(Fault::Invalid, "the dependencies of " + shown(member.name) +
                                      " must be an array of strings, not " + shown(member.value));
    }
  }
  return value;
}

uint8_t as_types(Value value) {
  if (!value.is(Type::Array)) return bit_of_type(value);
  uint8_t types = 0;
  for (const Value name : value.items()) types |= bit_of_type(name);
  return types;
}

Error not_a_schema(Value value, bool is_document) {
  const bool is_quoted = is_document && value.is(Type::String) && holds_a_schema(value.string());
  return {Fault::Invalid,
          "a schema must be an object or a boolean, not " + type_with_article(value.type()),
          is_quoted ? "The string seems to hold a schema. Cast text with ::jsonb rather than "
                      "to_jsonb(), or unwrap this value with (value #>> '{}')::jsonb."
                    : ""};
}

Error refusal_of(const Dialect& dialect) {
  if (dialect.obsolete_draft.empty()) {
    return {Fault::Unsupported,
            "the meta-schema requires the unknown vocabulary " + shown(dialect.unknown_vocabulary),
            "If its keywords assert nothing, set it to false in \"$vocabulary\"."};
  }
  return {Fault::Unsupported, "draft " + std::string(dialect.obsolete_draft) + " is not supported",
          "The supported drafts are 4, 6, 7, 2019-09 and 2020-12."};
}

}  // namespace jsw::schema
