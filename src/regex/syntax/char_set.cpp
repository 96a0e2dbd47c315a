#include "regex/syntax/char_set.h"

#include <unicode/uchar.h>
#include <unicode/uset.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "base/budget.h"
#include "base/error.h"

namespace jsw::regex {
namespace {

// clang-format off
constexpr auto kWhiteSpace = std::to_array<Range>({
    {0x09, 0x0D}, {0x20, 0x20}, {0xA0, 0xA0}, {0x1680, 0x1680}, {0x2000, 0x200A}, {0x2028, 0x2029},
    {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF},
});

// ICU knows more binary properties than ECMA-262 allows.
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
  if (set.ascii.none() && set.ranges.empty()) return std::nullopt;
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

}  // namespace

bool contains(std::span<const Range> ranges, char32_t point) {
  const auto found = std::lower_bound(ranges.begin(), ranges.end(), point,
                                      [](Range range, char32_t p) { return range.last < p; });
  return found != ranges.end() && found->first <= point;
}

void CharSet::add(Range range) {
  if (range.first < kAsciiSize) {
    ascii |= ascii_range(range.first, std::min<char32_t>(range.last, kAsciiSize - 1));
  }
  if (range.last >= kAsciiSize) ranges.push_back({std::max(range.first, kAsciiSize), range.last});
}

void CharSet::add(const CharSet& other) {
  ascii |= other.ascii;
  ranges.insert(ranges.end(), other.ranges.begin(), other.ranges.end());
}

void CharSet::tidy() {
  if (ranges.size() < 2) return;
  const auto is_before = [](Range a, Range b) {
    poll();
    return a.first < b.first;
  };
  if (!std::ranges::is_sorted(ranges, is_before)) std::ranges::sort(ranges, is_before);
  size_t kept = 0;
  for (const Range range : ranges) {
    if (range.first > ranges[kept].last + 1) ranges[++kept] = range;
    ranges[kept].last = std::max(ranges[kept].last, range.last);
  }
  ranges.resize(kept + 1);
}

void CharSet::negate() {
  tidy();
  ascii.flip();
  size_t kept = 0;
  char32_t next = kAsciiSize;
  for (const Range range : ranges) {
    if (range.first > next) ranges[kept++] = {next, range.first - 1};
    next = range.last + 1;
  }
  ranges.resize(kept);
  if (next <= kLastCodePoint) ranges.push_back({next, kLastCodePoint});
}

void CharSet::clear() {
  ascii.reset();
  ranges.clear();
}

CharSet escape_set(char letter) {
  CharSet set;
  if (letter == 'd' || letter == 'D') {
    set.ascii = ascii_range('0', '9');
  } else if (letter == 'w' || letter == 'W') {
    set.ascii = word_characters();
  } else {
    set.ranges.reserve(kWhiteSpace.size());
    for (const Range range : kWhiteSpace) set.add(range);
  }
  if (letter < 'a') set.negate();
  return set;
}

std::optional<CharSet> property_set(std::string_view name) {
  constexpr int kCostOfLookup = 256;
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

bool can_start_group_name(char32_t point) {
  return point == '$' || point == '_' ||
         u_hasBinaryProperty(static_cast<UChar32>(point), UCHAR_ID_START) != 0;
}

bool can_continue_group_name(char32_t point) {
  constexpr Range kJoiners{0x200C, 0x200D};
  return point == '$' || contains(kJoiners, point) ||
         u_hasBinaryProperty(static_cast<UChar32>(point), UCHAR_ID_CONTINUE) != 0;
}

}  // namespace jsw::regex
