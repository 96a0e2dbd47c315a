// What patterns need of Unicode, from ICU: properties, and simple case folding.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "regex/syntax/char_set.h"

namespace jsw::regex {

// The set of \p{name}, if ECMA-262 has a property of exactly that spelling.
std::optional<CharSet> property_set(std::string_view name);

// The properties that other engines look up with no regard to case, spaces, `-` and `_`.
enum class Property : uint8_t { Category, Script, ScriptExtensions, Binary, BidiClass, Block };

struct NamedSet {
  CharSet set;
  std::string name;  // for property_set(), which need not know it
};
std::optional<NamedSet> loose_property_set(Property property, std::string_view value);

bool can_start_group_name(char32_t point);
bool can_continue_group_name(char32_t point);

char32_t fold_case(char32_t point);
// The characters that fold as some member does. So k brings K, and the Kelvin sign.
CharSet case_closure(CharSet set);

}  // namespace jsw::regex
