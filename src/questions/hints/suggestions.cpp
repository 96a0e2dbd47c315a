#include "questions/hints/suggestions.h"

#include "base/utf8.h"
#include "regex/formats.h"

namespace jsw::questions {
namespace {

using schema::Node;

constexpr size_t kMostSuggestions = 3;
constexpr size_t kMostTried = 32;
constexpr size_t kLongestString = 256;

// Takes the size of the value, in values and in 32 bytes of text, out of `budget`. False if it does
// not fit, or if jsonb cannot hold it. `budget` also bounds the depth of the recursion.
bool fits_in(Value value, int64_t& budget) {
  const auto text_fits = [&](std::string_view text) {
    budget -= static_cast<int64_t>(text.size() / 32);
    return budget >= 0 && text.find('\0') == std::string_view::npos;
  };
  if (--budget < 0) return false;
  if (value.is(Type::String)) return text_fits(value.string());
  if (value.is(Type::Number)) return value.number().fits_numeric();
  for (size_t i = 0; i < schema::part_count(value); ++i) {
    if (value.is(Type::Object) && !text_fits(value.members()[i].name)) return false;
    if (!fits_in(schema::part_at(value, i), budget)) return false;
  }
  return true;
}

// An example may be a little larger than what it replaces.
bool is_small_beside(Value example, Value present) {
  constexpr int64_t kLargest = 64;
  constexpr int64_t kAllowance = 6;
  int64_t left = kLargest;
  fits_in(present, left);
  int64_t budget = kLargest - left + kAllowance;
  return fits_in(example, budget);
}

// The example with one letter or digit changed, in the `ordinal`th way that keeps its format.
std::string variant_of(std::string_view example, const regex::Pattern& format, size_t ordinal) {
  for (size_t at = example.size(); at-- > 0;) {
    const char original = example[at];
    const bool is_digit = original >= '0' && original <= '9';
    if (!is_digit && (original < 'a' || original > 'z')) continue;
    std::string text(example);
    for (const char c : std::string_view(is_digit ? "1234567890" : "abcdef")) {
      poll();
      text[at] = c;
      if (c != original && format.match(text) == Truth::Yes && --ordinal == 0) return text;
    }
  }
  return {};
}

// The strings of a format that the occurrence's own patterns and lengths allow.
std::optional<regex::Language> language_of(const Occurrence& occurrence, std::string_view format) {
  const regex::Pattern* pattern = regex::format_pattern(format);
  if (pattern == nullptr || !pattern->is_regular()) return std::nullopt;
  regex::Language language{.matching = {pattern}, .max_length = kLongestString};
  for (const Node* node : occurrence.nodes) {
    for (const Keyword& keyword : node->keywords) {
      poll();
      if (keyword.kind == Kind::Enum) return std::nullopt;
      if (keyword.kind == Kind::Pattern) language.matching.push_back(keyword.pattern);
      if (keyword.kind == Kind::MinLength)
        language.min_length = std::max(language.min_length, bound_of(keyword));
      if (keyword.kind == Kind::MaxLength)
        language.max_length = std::min(language.max_length, bound_of(keyword));
    }
  }
  return language.min_length <= language.max_length ? std::optional(language) : std::nullopt;
}

}  // namespace

bool Suggester::is_accepted(const Occurrence& occurrence, Value value) {
  return std::ranges::all_of(
      std::span(occurrence.nodes).first(occurrence.seeds),
      [&](const Node* node) { return evaluator_.evaluate(*node, value) == Truth::Yes; });
}

std::vector<Value> Suggester::suggest(const Occurrence& occurrence) {
  const std::string_view format = format_of(occurrence.nodes);
  std::vector<Value> values = given_values(occurrence, format);
  values.erase(values.begin(), values.begin() + static_cast<ptrdiff_t>(
                                                    std::min(occurrence.ordinal, values.size())));
  const auto present = std::ranges::find(values, occurrence.value);
  const bool is_given = present != values.end();
  values.erase(present, values.end());
  if (values.size() >= kMostSuggestions) values.resize(kMostSuggestions - 1);
  for (Value& value : values) value = deep_copy(value, arena_);
  if (is_given || format.empty()) return values;

  std::optional<Value> made;
  if (occurrence.value.is(Type::Number)) made = number_in_range(occurrence, format);
  if (occurrence.value.is(Type::String)) {
    made = formatted_string(occurrence, format);
    if (!made && values.empty() && !honours(occurrence.value, format)) {
      if (const auto language = language_of(occurrence, format))
        made = search(occurrence, *language);
    }
  }
  if (made && *made != occurrence.value) values.push_back(*made);
  return values;
}

// Examples come before defaults. With a format, so do the listed values that honour it.
std::vector<Value> Suggester::given_values(const Occurrence& occurrence, std::string_view format) {
  std::vector<Value> values;
  size_t tried = 0;
  const auto offer = [&](std::span<const Value> offered) {
    for (const Value value : offered) {
      if (values.size() >= kMostSuggestions + occurrence.ordinal || ++tried > kMostTried) return;
      if (is_small_beside(value, occurrence.value) &&
          std::ranges::find(values, value) == values.end() && is_accepted(occurrence, value) &&
          honours(value, format)) {
        values.push_back(value);
      }
    }
  };
  for (const Node* node : occurrence.nodes) {
    offer(example_of(*node));
    offer(examples_of(*node));
  }
  for (const Node* node : occurrence.nodes) {
    // A default of null says that there is no value, which shows nothing.
    if (const auto given = default_of(*node); !given.empty() && given[0] != Value()) offer(given);
  }
  for (const Node* node : occurrence.nodes) {
    const Keyword* listed = format.empty() ? nullptr : node->find(Kind::Enum);
    if (listed != nullptr && !honours(occurrence.value, format)) offer(listed->value.items());
  }
  return values;
}

std::optional<Value> Suggester::formatted_string(const Occurrence& occurrence,
                                                 std::string_view format) {
  std::string_view text = regex::format_example(format);
  if (occurrence.ordinal > 0) {
    const regex::Pattern* pattern = regex::format_pattern(format);
    if (pattern == nullptr) return std::nullopt;
    text = arena_.copy_text(variant_of(text, *pattern, occurrence.ordinal));
  }
  const Value value = Value::of_string(text);
  return !text.empty() && is_accepted(occurrence, value) ? std::optional(value) : std::nullopt;
}

std::optional<Value> Suggester::of_same_length(const Occurrence& occurrence) {
  const std::string_view format = format_of(occurrence.nodes);
  if (!occurrence.value.is(Type::String) || honours(occurrence.value, format)) return std::nullopt;
  std::optional<regex::Language> language = language_of(occurrence, format);
  const size_t length = count_code_points(occurrence.value.string());
  if (!language || length == 0 || length > language->max_length) return std::nullopt;
  language->min_length = language->max_length = length;
  return search(occurrence, *language);
}

std::optional<Value> Suggester::search(const Occurrence& occurrence,
                                       const regex::Language& language) {
  if (searches_left_ == 0) return std::nullopt;
  --searches_left_;
  if (!languages_) languages_.emplace();
  std::optional<Value> found;
  size_t seen = 0;
  languages_->enumerate(language, kLongestString, true, [&](std::string_view text) {
    if (++seen <= occurrence.ordinal) return true;
    const Value value = Value::of_string(arena_.copy_text(text));
    if (is_accepted(occurrence, value)) found = value;
    return !found && seen < kMostTried;
  });
  return found;
}

std::optional<Value> Suggester::number_in_range(const Occurrence& occurrence,
                                                std::string_view format) {
  const schema::IntegerFormat* range = integer_range(format);
  if (range == nullptr || honours(occurrence.value, format)) return std::nullopt;
  std::vector<Number> numbers = {Number::of(0), Number::of(1), Number::of(-1)};
  for (const Node* node : occurrence.nodes) {
    for (const Keyword& keyword : node->keywords) {
      poll();
      if (keyword.value.is(Type::Number)) numbers.push_back(keyword.value.number().copy(arena_));
    }
  }
  numbers.push_back(Number::parse(range->most, arena_));
  numbers.push_back(Number::parse(range->least, arena_));
  for (const Number number : numbers) {
    const Value value = Value::of_number(number);
    if (honours(value, format) && is_accepted(occurrence, value)) return value;
  }
  return std::nullopt;
}

}  // namespace jsw::questions
