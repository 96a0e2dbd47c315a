#include "regex/syntax/unicode.h"

#include <unicode/uchar.h>
#include <unicode/uset.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <utility>

#include "base/budget.h"
#include "base/error.h"

namespace jsw::regex {
namespace {

constexpr int kCostOfLookup = 256;

// ICU knows more binary properties than ECMA-262 allows.
// clang-format off
constexpr std::array kBinaryProperties{
    UCHAR_ALPHABETIC, UCHAR_ASCII_HEX_DIGIT, UCHAR_BIDI_CONTROL, UCHAR_BIDI_MIRRORED,
    UCHAR_CASE_IGNORABLE, UCHAR_CASED, UCHAR_CHANGES_WHEN_CASEFOLDED, UCHAR_CHANGES_WHEN_CASEMAPPED,
    UCHAR_CHANGES_WHEN_LOWERCASED, UCHAR_CHANGES_WHEN_NFKC_CASEFOLDED,
    UCHAR_CHANGES_WHEN_TITLECASED, UCHAR_CHANGES_WHEN_UPPERCASED, UCHAR_DASH,
    UCHAR_DEFAULT_IGNORABLE_CODE_POINT, UCHAR_DEPRECATED, UCHAR_DIACRITIC, UCHAR_EMOJI,
    UCHAR_EMOJI_COMPONENT, UCHAR_EMOJI_MODIFIER, UCHAR_EMOJI_MODIFIER_BASE,
    UCHAR_EMOJI_PRESENTATION, UCHAR_EXTENDED_PICTOGRAPHIC, UCHAR_EXTENDER, UCHAR_GRAPHEME_BASE,
    UCHAR_GRAPHEME_EXTEND, UCHAR_HEX_DIGIT, UCHAR_ID_CONTINUE, UCHAR_ID_START, UCHAR_IDEOGRAPHIC,
    UCHAR_IDS_BINARY_OPERATOR, UCHAR_IDS_TRINARY_OPERATOR, UCHAR_JOIN_CONTROL,
    UCHAR_LOGICAL_ORDER_EXCEPTION, UCHAR_LOWERCASE, UCHAR_MATH, UCHAR_NONCHARACTER_CODE_POINT,
    UCHAR_PATTERN_SYNTAX, UCHAR_PATTERN_WHITE_SPACE, UCHAR_QUOTATION_MARK, UCHAR_RADICAL,
    UCHAR_REGIONAL_INDICATOR, UCHAR_S_TERM, UCHAR_SOFT_DOTTED, UCHAR_TERMINAL_PUNCTUATION,
    UCHAR_UNIFIED_IDEOGRAPH, UCHAR_UPPERCASE, UCHAR_VARIATION_SELECTOR, UCHAR_WHITE_SPACE,
    UCHAR_XID_CONTINUE, UCHAR_XID_START};
// clang-format on

// ICU looks names up loosely, so a name that it finds is compared with each of its aliases.
template <class AliasOf>
bool is_exact_alias(std::string_view name, AliasOf alias_of) {
  constexpr int kMostAliases = 4;
  for (int choice = 0; choice < kMostAliases; ++choice) {
    const char* alias = alias_of(static_cast<UPropertyNameChoice>(choice));
    if (alias != nullptr && name == alias) return true;
  }
  return false;
}

std::optional<CharSet> load_set(UProperty property, int32_t value) {
  const std::unique_ptr<USet, decltype(&uset_close)> found(uset_openEmpty(), uset_close);
  UErrorCode status = found ? U_ZERO_ERROR : U_MEMORY_ALLOCATION_ERROR;
  if (found) uset_applyIntPropertyValue(found.get(), property, value, &status);
  if (U_FAILURE(status) != 0) {
    throw Error(Fault::Internal,
                std::string("cannot load a Unicode property: ") + u_errorName(status));
  }
  CharSet set;
  for (int32_t i = 0; i < uset_getItemCount(found.get()); ++i) {
    UChar32 first = 0;
    UChar32 last = 0;
    uset_getItem(found.get(), i, &first, &last, nullptr, 0, &status);
    set.add({static_cast<char32_t>(first), static_cast<char32_t>(last)});
  }
  // ICU also names scripts that Unicode does not encode.
  if (set.empty()) return std::nullopt;
  return set;
}

// ICU takes far longer over a set than we do over a pattern, and there are only some hundreds.
std::optional<CharSet> icu_set(UProperty property, int32_t value) {
  static std::map<std::pair<UProperty, int32_t>, std::optional<CharSet>> loaded;
  const std::pair key(property, value);
  if (!loaded.contains(key)) loaded.emplace(key, load_set(property, value));
  return loaded.at(key);
}

std::optional<CharSet> value_set(UProperty property, std::string_view name) {
  const UProperty named_by = property == UCHAR_SCRIPT_EXTENSIONS ? UCHAR_SCRIPT : property;
  const int32_t value = u_getPropertyValueEnum(named_by, std::string(name).c_str());
  const auto alias_of = [&](auto choice) {
    return u_getPropertyValueName(named_by, value, choice);
  };
  if (value == UCHAR_INVALID_CODE || !is_exact_alias(name, alias_of)) return std::nullopt;
  return icu_set(property, value);
}

std::optional<CharSet> binary_set(std::string_view name) {
  if (name == "Any") return CharSet{~AsciiSet(), {kBeyondAscii}};
  if (name == "ASCII") return CharSet{~AsciiSet(), {}};
  if (name == "Assigned") return icu_set(UCHAR_GENERAL_CATEGORY_MASK, ~U_GC_CN_MASK);
  for (const UProperty property : kBinaryProperties) {
    const auto alias_of = [&](auto choice) { return u_getPropertyName(property, choice); };
    if (is_exact_alias(name, alias_of)) return icu_set(property, 1);
  }
  return std::nullopt;
}

std::optional<NamedSet> named(std::optional<CharSet> set, std::string_view key, const char* value) {
  if (!set || value == nullptr) return std::nullopt;
  return NamedSet{std::move(*set), std::string(key) + value};
}

std::optional<NamedSet> loose_value_set(UProperty property, std::string_view key,
                                        const std::string& name) {
  const UProperty named_by = property == UCHAR_SCRIPT_EXTENSIONS ? UCHAR_SCRIPT : property;
  const int32_t value = u_getPropertyValueEnum(named_by, name.c_str());
  if (value == UCHAR_INVALID_CODE) return std::nullopt;
  const auto length = key.empty() ? U_SHORT_PROPERTY_NAME : U_LONG_PROPERTY_NAME;
  return named(icu_set(property, value), key, u_getPropertyValueName(named_by, value, length));
}

std::optional<NamedSet> loose_binary_set(const std::string& name) {
  const UProperty property = u_getPropertyEnum(name.c_str());
  // The later ones are ICU's own, or are properties of strings.
  const bool is_known = (property >= UCHAR_BINARY_START && property <= UCHAR_XID_START) ||
                        property == UCHAR_PREPENDED_CONCATENATION_MARK ||
                        std::ranges::count(kBinaryProperties, property) > 0;
  if (!is_known) return std::nullopt;
  return named(icu_set(property, 1), "", u_getPropertyName(property, U_LONG_PROPERTY_NAME));
}

using CasePair = std::pair<char32_t, char32_t>;

// Every pair of different characters that fold alike, sorted.
std::vector<CasePair> load_case_pairs() {
  const CharSet cased = icu_set(UCHAR_CASE_SENSITIVE, 1).value_or(CharSet());
  std::map<char32_t, std::u32string> classes;
  const auto add = [&](Range range) {
    for (char32_t point = range.first; point <= range.last; ++point) {
      classes[fold_case(point)] += point;
    }
  };
  add({'A', 'z'});
  std::ranges::for_each(cased.ranges, add);
  std::vector<CasePair> pairs;
  for (const auto& [folded, members] : classes) {
    for (const char32_t point : members) {
      for (const char32_t other : members) {
        if (other != point) pairs.emplace_back(point, other);
      }
    }
  }
  std::ranges::sort(pairs);
  return pairs;
}

}  // namespace

std::optional<CharSet> property_set(std::string_view name) {
  poll(kCostOfLookup);
  const size_t equals = name.find('=');
  if (equals == std::string_view::npos) {
    auto category = value_set(UCHAR_GENERAL_CATEGORY_MASK, name);
    return category ? category : binary_set(name);
  }
  const std::string_view key = name.substr(0, equals);
  const std::string_view value = name.substr(equals + 1);
  if (key == "gc" || key == "General_Category")
    return value_set(UCHAR_GENERAL_CATEGORY_MASK, value);
  if (key == "sc" || key == "Script") return value_set(UCHAR_SCRIPT, value);
  if (key == "scx" || key == "Script_Extensions") return value_set(UCHAR_SCRIPT_EXTENSIONS, value);
  return std::nullopt;
}

std::optional<NamedSet> loose_property_set(Property property, std::string_view value) {
  poll(kCostOfLookup);
  const std::string name(value);
  if (name.find('\0') != std::string::npos) return std::nullopt;
  switch (property) {
    case Property::Category:
      return loose_value_set(UCHAR_GENERAL_CATEGORY_MASK, "", name);
    case Property::Script:
      return loose_value_set(UCHAR_SCRIPT, "Script=", name);
    case Property::ScriptExtensions:
      return loose_value_set(UCHAR_SCRIPT_EXTENSIONS, "Script_Extensions=", name);
    case Property::BidiClass:
      return loose_value_set(UCHAR_BIDI_CLASS, "Bidi_Class=", name);
    case Property::Block:
      return loose_value_set(UCHAR_BLOCK, "Block=", name);
    case Property::Binary:
      break;
  }
  return loose_binary_set(name);
}

bool can_start_group_name(char32_t point) {
  return point == '$' || point == '_' ||
         u_hasBinaryProperty(static_cast<UChar32>(point), UCHAR_ID_START) != 0;
}

bool can_continue_group_name(char32_t point) {
  constexpr Range kJoiners{0x200C, 0x200D};
  return point == '$' || contains(kJoiners, point) ||
         u_hasBinaryProperty(static_cast<UChar32>(point), UCHAR_ID_CONTINUE) != 0;
}

char32_t fold_case(char32_t point) {
  return static_cast<char32_t>(u_foldCase(static_cast<UChar32>(point), U_FOLD_CASE_DEFAULT));
}

CharSet case_closure(CharSet set) {
  static const std::vector<CasePair> pairs = load_case_pairs();
  CharSet others;
  auto pair = pairs.begin();
  for (; pair->first < kAsciiSize; ++pair) {
    if (set.ascii[pair->first]) others.add(pair->second);
  }
  set.tidy();
  for (const Range range : set.ranges) {
    pair = std::lower_bound(pair, pairs.end(), CasePair(range.first, 0));
    for (; pair != pairs.end() && pair->first <= range.last; ++pair) {
      poll();
      if (!contains(range, pair->second)) others.add(pair->second);
    }
  }
  return std::move(set) | others;
}

}  // namespace jsw::regex
