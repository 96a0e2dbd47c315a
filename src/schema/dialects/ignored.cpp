#include "schema/dialects/ignored.h"

#include <optional>

#include "base/budget.h"
#include "schema/schema.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

using json::Type;
using json::Value;
using Reason = IgnoredKeyword::Reason;

bool asserts(Word word) { return kAssertingWords.has(word) && word != Word::Format; }

// Without case and separators, so that `min_length` is no distance from `minLength`.
std::string folded(std::string_view name) {
  std::string letters;
  for (const char c : name) {
    if (c >= 'A' && c <= 'Z') {
      letters += static_cast<char>(c - 'A' + 'a');
    } else if (c != '_' && c != '-' && c != ' ' && c != ':') {
      letters += c;
    }
  }
  return letters;
}

// By one character added, dropped or changed, or by two that are swapped.
bool one_edit_apart(std::string_view a, std::string_view b) {
  const auto start = static_cast<size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(start);
  b.remove_prefix(start);
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a.remove_suffix(1);
    b.remove_suffix(1);
  }
  return (a.size() <= 1 && b.size() <= 1) ||
         (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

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

// Whether the value is one that an author would give that keyword.
bool fits(Word word, Value value) {
  switch (word) {
    case Word::Type:
      return names_a_type(value);
    case Word::Enum:
      return value.is(Type::Array);
    case Word::Const:
      return true;
    case Word::Pattern:
      return value.is(Type::String);
    case Word::Ref:
    case Word::DynamicRef:
    case Word::RecursiveRef:
      return value.is(Type::String) && value.string().find('#') != std::string_view::npos;
    case Word::UniqueItems:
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

std::optional<Word> intended_word(const json::Member& member, Value schema,
                                  const Dialect& dialect) {
  constexpr size_t kLongestName = 32;
  constexpr size_t kShortestToEdit = 6;  // `note` and `cost` are words of their own
  constexpr WordSet kShortToEdit = {Word::Type,  Word::Enum,  Word::Items, Word::Ref,
                                    Word::AllOf, Word::AnyOf, Word::OneOf};
  // `x-` marks an extension, and a leading underscore is how authors switch a keyword off.
  if (member.name.starts_with("x-") || member.name.starts_with("X-")) return std::nullopt;
  if (member.name.size() > kLongestName || member.name.starts_with('_')) return std::nullopt;
  const std::string written = folded(member.name);
  for (size_t i = 0; i < kWordCount; ++i) {
    const auto word = static_cast<Word>(i);
    if (!asserts(word) || !dialect.has(word) || schema.find(info(word).name) != nullptr) continue;
    const std::string real = folded(info(word).name);
    const bool may_edit = real.size() >= kShortestToEdit || kShortToEdit.has(word);
    const bool is_near = written == real || (may_edit && one_edit_apart(written, real));
    if (is_near && fits(word, member.value)) return word;
  }
  return std::nullopt;
}

bool is_of_draft_3(const json::Member& member) {
  return (member.name == "divisibleBy" && member.value.is(Type::Number)) ||
         (member.name == "disallow" && names_a_type(member.value)) ||
         (member.name == "extends" && member.value.find("$ref") != nullptr);
}

// What the keyword lacks to have an effect, or nothing.
std::string_view missing_partner(const Node& node, Word word, Value value) {
  const auto lacks = [&](Kind kind) { return node.find(kind) == nullptr; };
  const auto is_lone_flag = [&](std::string_view bound) {
    return value == Value::of_boolean(true) && node.source->find(bound) == nullptr;
  };
  switch (word) {
    case Word::If:  // from 2019-09 on, a lone `if` can mark members as evaluated
      return lacks(Kind::Then) && lacks(Kind::Else) && !kSince2019.has(Schema::dialect(node).draft)
                 ? R"("then" or "else")"
                 : "";
    case Word::Then:
    case Word::Else:
      return lacks(Kind::If) ? R"("if")" : "";
    case Word::MinContains:
    case Word::MaxContains:
      return lacks(Kind::Contains) ? R"("contains")" : "";
    case Word::AdditionalItems: {
      const Value* items = node.source->find("items");
      const bool has_tuple = items != nullptr && items->is(Type::Array);
      return has_tuple || value == Value::of_boolean(true) ? "" : R"(an array in "items")";
    }
    case Word::ExclusiveMinimum:
      return is_lone_flag("minimum") ? R"("minimum")" : "";
    case Word::ExclusiveMaximum:
      return is_lone_flag("maximum") ? R"("maximum")" : "";
    default:
      return "";
  }
}

std::optional<IgnoredKeyword> judge(const Node& node, const json::Member& member) {
  const Dialect& dialect = Schema::dialect(node);
  const auto ignored = [&](Reason reason, const std::string& why) {
    return IgnoredKeyword{member.name, reason, shown(member.name) + " is ignored" + why};
  };
  const std::string draft = "draft " + std::string(draft_name(dialect.draft));
  const Word word = word_named(member.name);
  if (word == Word::Unknown) {
    if (is_of_draft_3(member)) return ignored(Reason::OtherDraft, ": only draft 3 has it");
    const std::optional<Word> intended = intended_word(member, *node.source, dialect);
    if (!intended) return std::nullopt;
    return ignored(Reason::Misspelt, ": did you mean " + shown(info(*intended).name) + '?');
  }
  if (!asserts(word)) return std::nullopt;
  if (!dialect.has(word)) {
    return ignored(Reason::OtherDraft, dialect_of(dialect.draft).has(word)
                                           ? ": the meta-schema leaves out its vocabulary"
                                           : ": " + draft + " does not have it");
  }
  if (word == Word::Ref) {
    if (node.find(Kind::Ref) != nullptr) return std::nullopt;
    return ignored(Reason::NoSchema, ": it names an array of schemas, not a schema");
  }
  if (dialect.has(Trait::IgnoresRefSiblings) && node.source->find("$ref") != nullptr) {
    return ignored(Reason::BesideRef, " beside \"$ref\" in " + draft);
  }
  const std::string_view partner = missing_partner(node, word, member.value);
  if (partner.empty()) return std::nullopt;
  return ignored(Reason::WithoutPartner, " without " + std::string(partner));
}

}  // namespace

std::vector<IgnoredKeyword> ignored_keywords(const Node& node) {
  std::vector<IgnoredKeyword> all;
  if (!node.source->is(Type::Object)) return all;
  for (const json::Member& member : node.source->members()) {
    poll(kWordCount);
    if (auto ignored = judge(node, member)) all.push_back(std::move(*ignored));
  }
  return all;
}

}  // namespace jsw::schema
