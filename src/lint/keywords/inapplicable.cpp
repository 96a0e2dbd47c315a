// Keywords for values of a type that the subschema's own `type` excludes: `minimum` on a string.
#include "base/budget.h"
#include "lint/inspection.h"
#include "lint/keywords/shapes.h"
#include "regex/formats.h"
#include "schema/applicable.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using schema::Node, schema::shown, schema::Word;

// The keywords that bound each type from below, and from above.
struct Bounds {
  Type type;
  Word least, most;
};
constexpr Bounds kBounds[] = {{Type::Number, Word::Minimum, Word::Maximum},
                              {Type::String, Word::MinLength, Word::MaxLength},
                              {Type::Array, Word::MinItems, Word::MaxItems},
                              {Type::Object, Word::MinProperties, Word::MaxProperties}};

bool allows(const Node& node, Type type) {
  const int bits = schema::type_bit(type) | (type == Type::Number ? schema::kIntegerBit : 0);
  return (node.types & bits) != 0;
}

// What was probably meant, as the end of a sentence.
std::string advice(Inspection& inspection, const Node& node, Word word, Type type) {
  const auto lists_it = [](const questions::Step& step) {
    return step.keyword->kind == schema::Kind::Items;
  };
  if (type == Type::Array && std::ranges::any_of(inspection.uses.of(node), lists_it)) {
    return ": did you mean to put it beside \"items\"?";
  }
  const schema::Keyword* items = node.find(schema::Kind::Items);
  const bool is_least = std::ranges::count(kBounds, word, &Bounds::least) > 0;
  const bool is_bound = is_least || std::ranges::count(kBounds, word, &Bounds::most) > 0;
  const bool suits_items =
      items != nullptr ? allows(schema::behind_references(*items->schema), type) : !is_bound;
  std::vector<std::string> guesses;
  for (const Bounds& own : kBounds) {
    const std::string_view name = info(is_least ? own.least : own.most).name;
    if (is_bound && allows(node, own.type) && node.source->find(name) == nullptr)
      guesses.push_back(shown(name));
  }
  if (allows(node, Type::Array) && suits_items) guesses.emplace_back("to put it inside \"items\"");
  return guesses.empty() ? "" : ": did you mean " + schema::listed(guesses, "or") + '?';
}

// The type that a member of the subschema is for, unless it asks nothing of that type either.
std::optional<Type> type_addressed(const Node& node, Word word, json::Value value) {
  if (!schema::Schema::dialect(node).has(word) || is_vacuous(word, value)) return std::nullopt;
  if (word == Word::Format && value.is(Type::String) &&
      regex::format_pattern(value.string()) != nullptr)
    return Type::String;
  // Closing every subschema is a habit that does no harm. It is no bound, nor meant for the items.
  const bool only_closes = info(word).holds == schema::Holds::Schemas && value.is(Type::Boolean);
  return only_closes ? std::nullopt : type_of(word);
}

}  // namespace

void find_inapplicable_keywords(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    const schema::Keyword* declared = node->find(schema::Kind::Type);
    // `type: null` beside the keywords of another type is how a branch is switched off.
    if (declared == nullptr || node->types == schema::type_bit(Type::Null)) continue;
    for (const json::Member& member : members_of(*node)) {
      poll();
      const Word word = schema::word_named(member.name);
      const std::optional<Type> type = type_addressed(*node, word, member.value);
      if (!type || allows(*node, *type)) continue;
      const std::string message =
          shown(member.name) + " applies only to " + schema::type_with_article(*type) + ", and " +
          shown(declared->name) + " is " + shown(*node->source->find(declared->name)) +
          advice(inspection, *node, word, *type);
      inspection.report(
          *node, {"inapplicable_keyword", pointer_to_member(*node, member.name), message}, message);
    }
  }
}

}  // namespace jsw::lint
