// The keywords that look at a value without applying a subschema.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "schema/node.h"

namespace jsw::schema {

// By type, the kinds of keyword that can reject a value of it. The two bounds of Contains are
// checked with it, as are Then and Else with If.
constexpr uint64_t kinds_for(json::Type type) {
  return kinds_where([&](KindInfo kind) { return kind.type.value_or(type) == type; }) &
         ~(kind_bit(Kind::MinContains) | kind_bit(Kind::MaxContains) | kind_bit(Kind::Then) |
           kind_bit(Kind::Else));
}

inline uint64_t kinds_concerning(const json::Value& value) {
  using enum json::Type;
  static constexpr uint64_t kKinds[] = {kinds_for(Null),   kinds_for(Boolean), kinds_for(Number),
                                        kinds_for(String), kinds_for(Array),   kinds_for(Object)};
  return kKinds[static_cast<int>(value.type())];
}

inline bool concerns(const Keyword& keyword, const json::Value& value) {
  return (kinds_concerning(value) & kind_bit(keyword.kind)) != 0;
}

inline bool has_type(uint8_t types, const json::Value& value) {
  return (types & type_bit(value.type())) != 0 ||
         ((types & kIntegerBit) != 0 && value.is(json::Type::Number) &&
          value.number().is_integer());
}

// The value of a Min or Max keyword. No string, array or object is as large as the cap.
inline uint64_t bound_of(const Keyword& keyword) {
  return keyword.value.number().count_up_to(uint64_t{1} << 40);
}

bool has_min_length(std::string_view text, uint64_t length);
bool has_all(json::Value object, json::Value names);
bool has_dependencies(json::Value object, json::Value names_by_name);

// The positions of the first item that repeats an earlier one, and of that one before it.
std::optional<std::pair<size_t, size_t>> first_repeat(std::span<const json::Value> items);

}  // namespace jsw::schema
