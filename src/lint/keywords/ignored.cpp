// The members of a subschema that look as if they assert something, and are not read as that.
#include "base/budget.h"
#include "lint/inspection.h"
#include "lint/keywords/shapes.h"
#include "lint/keywords/spelling.h"
#include "schema/applicable.h"
#include "schema/dialects/misreadings.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using json::Type, json::Value;
using schema::Kind, schema::Node, schema::Schema, schema::shown, schema::Word;

bool asserts(Word word) { return schema::kAssertingWords.has(word) && word != Word::Format; }

std::optional<Word> intended_word(const Node& node, const json::Member& member) {
  constexpr size_t kLongestName = 32;
  constexpr size_t kShortestToEdit = 6;  // `note` and `cost` are words of their own
  constexpr schema::WordSet kShortToEdit = {Word::Type,  Word::Enum,  Word::Items, Word::Ref,
                                            Word::AllOf, Word::AnyOf, Word::OneOf};
  if (is_marked_as_foreign(member.name) || member.name.size() > kLongestName) return std::nullopt;
  const std::string written = folded(member.name);
  for (const schema::WordInfo& each : schema::kWords) {
    if (!schema::kAssertingWords.has(each.word) || !Schema::dialect(node).has(each.word)) continue;
    const std::string real = folded(each.name);
    const Slip slip = slip_between(written, real);
    const bool may_edit = real.size() >= kShortestToEdit || kShortToEdit.has(each.word);
    const bool is_near = slip == Slip::None || (may_edit && slip != Slip::Further);
    if (is_near && fits(each.word, member.value) && node.source->find(each.name) == nullptr)
      return each.word;
  }
  return std::nullopt;
}

// What the keyword lacks to have an effect, or nothing.
std::string_view missing_partner(const Node& node, Word word, Value value) {
  const auto lacks = [&](Kind kind) { return node.find(kind) == nullptr; };
  const auto is_lone_flag = [&](std::string_view bound) {
    return value == Value::of_boolean(true) && node.source->find(bound) == nullptr;
  };
  switch (word) {
    case Word::If:  // from 2019-09 on, a lone `if` can mark members as evaluated
      return lacks(Kind::Then) && lacks(Kind::Else) &&
                     !schema::kSince2019.has(Schema::dialect(node).draft)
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
    case Word::Nullable:
    case Word::XNullable: {
      // Kubernetes reads it also beside the extensions that stand in for a type.
      const bool has_type = node.has(Kind::Type) ||
                            (Schema::dialect(node).has(Word::PreserveUnknownFields) &&
                             node.source->find(info(Word::PreserveUnknownFields).name) != nullptr);
      return has_type || value != Value::of_boolean(true) ? "" : R"("type")";
    }
    case Word::ListMapKeys: {
      const Value* list = node.source->find(info(Word::ListType).name);
      return list != nullptr && *list == Value::of_string("map")
                 ? ""
                 : R"("x-kubernetes-list-type": "map")";
    }
    default:
      return "";
  }
}

// Whether a keyword beside `$ref` would change nothing if it were read. Generators write the
// target's `type` there as a hint for editors.
bool repeats_target(Inspection& inspection, const Node& node, Word word,
                    const json::Member& member) {
  const auto allows = [&](algebra::Term values) {
    return !inspection.solver.is_empty(
        inspection.terms.all_of(std::array{inspection.context.term(node), values}));
  };
  algebra::Terms& terms = inspection.terms;
  if (word == Word::Nullable || word == Word::XNullable) {
    return member.value != Value::of_boolean(true) || allows(terms.only(Type::Null));
  }
  if (word == Word::Type) {
    uint8_t types = 0;
    for (const Value name :
         member.value.is(Type::Array) ? member.value.items() : std::span(&member.value, 1)) {
      if (name.is(Type::String)) types |= schema::type_named(name.string());
    }
    const algebra::Formula whole = terms.compared(algebra::Op::MultipleOf, json::Number::of(1));
    return std::ranges::none_of(json::kTypes, [&](Type type) {
      const bool keeps_integers = type == Type::Number && (types & schema::kIntegerBit) != 0;
      return (types & schema::type_bit(type)) == 0 &&
             allows(terms.only(type, keeps_integers ? !whole : algebra::kTrue));
    });
  }
  if (is_vacuous(word, member.value)) return true;
  if (const std::optional<Type> type = type_of(word); type && !allows(terms.only(*type)))
    return true;
  const schema::NodeList targets = schema::with_in_place(std::array{&node});
  return std::ranges::any_of(std::span(targets).subspan(1), [&](const Node* target) {
    const Value* same = target->source->find(member.name);
    return same != nullptr && *same == member.value && target->source->find("$ref") == nullptr;
  });
}

// Why a member is ignored, as the end of a sentence. Empty if it is not.
std::string reason_to_ignore(const Node& node, const json::Member& member) {
  const schema::Dialect& dialect = Schema::dialect(node);
  const Word word = schema::word_named(member.name);
  if (word == Word::Unknown) {
    const std::optional<Word> intended = intended_word(node, member);
    return intended ? ": did you mean " + shown(info(*intended).name) + '?' : "";
  }
  if (!asserts(word)) return {};
  if (!dialect.has(word)) {
    // Those of other dialects are among the node's misreadings.
    return schema::dialect_of(dialect.draft).has(word)
               ? ": the meta-schema leaves out its vocabulary"
               : "";
  }
  if (word == Word::Ref) {
    return node.keywords.empty() ? ": it names an array of schemas, not a schema" : "";
  }
  if (ignores_siblings(node)) return {};
  const std::string_view partner = missing_partner(node, word, member.value);
  return partner.empty() ? "" : " without " + std::string(partner);
}

// The keywords beside one `$ref` are one mistake.
void check_siblings(Inspection& inspection, const Node& node) {
  // What an unresolved reference leads to may well repeat them.
  if (!ignores_siblings(node) || schema::behind_references(node).has(Kind::Rule)) return;
  const schema::Dialect& dialect = Schema::dialect(node);
  std::vector<std::string> names;
  std::string_view first;
  for (const json::Member& member : node.source->members()) {
    poll();
    const Word word = schema::word_named(member.name);
    if (!asserts(word) || word == Word::Ref || !dialect.has(word)) continue;
    if (repeats_target(inspection, node, word, member)) continue;
    if (names.empty()) first = member.name;
    names.push_back(shown(member.name));
  }
  if (names.empty()) return;
  const std::string message = schema::listed(names, "and") + (names.size() == 1 ? " is" : " are") +
                              " ignored beside \"$ref\" in " + schema::draft_title(dialect.draft);
  inspection.report(node, {"ignored_keyword", pointer_to_member(node, first), message}, message);
}

}  // namespace

void find_ignored_keywords(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    for (const json::Member& member : members_of(*node)) {
      poll(schema::kWordCount);
      const std::string reason = reason_to_ignore(*node, member);
      if (reason.empty()) continue;
      const std::string message = shown(member.name) + " is ignored" + reason;
      inspection.report(*node, {"ignored_keyword", pointer_to_member(*node, member.name), message},
                        reason.ends_with('?') ? "" : message);
    }
    check_siblings(inspection, *node);
    for (const auto& [kind, error] : schema::misreadings(*node)) {
      const bool is_pattern = kind == Warning::Kind::ForeignPattern;
      inspection.report(*node,
                        finding_of(is_pattern ? "foreign_pattern" : "ignored_keyword", error),
                        error.message);
    }
  }
}

}  // namespace jsw::lint
