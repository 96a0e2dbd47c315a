#include "diff/wording.h"

#include <bit>
#include <vector>

#include "base/budget.h"
#include "schema/applicable.h"
#include "schema/schema.h"
#include "schema/wording.h"

namespace jsw::diff {
namespace {

using schema::Node;
using schema::shown;

constexpr size_t kMostListed = 6;
constexpr std::string_view kNewOnOpenObject =
    " is new on an open object, so an old document may already hold any value there";

std::string listed(std::span<const Value> values, std::string_view last) {
  std::vector<std::string> words;
  for (const Value value : values.first(std::min(values.size(), kMostListed))) {
    words.push_back(shown(value));
  }
  words.resize(values.size());
  return schema::listed(words, last, kMostListed);
}

std::string type_names(uint8_t types) {
  std::vector<std::string> words;
  for (const Type type : json::kTypes) {
    if ((types & schema::type_bit(type)) != 0) words.emplace_back(json::type_name(type));
  }
  if ((types & schema::kIntegerBit) != 0) words.emplace_back("integer");
  return words.empty() ? "nothing" : schema::listed(words, "or");
}

// Draft 4 spells an exclusive bound as `minimum` or `maximum` with a flag beside it.
std::string name_of(const Keyword& keyword) {
  if (keyword.kind == Kind::ExclusiveMinimum) return "exclusiveMinimum";
  if (keyword.kind == Kind::ExclusiveMaximum) return "exclusiveMaximum";
  return std::string(keyword.name);
}

// An asserted format is a pattern or a pair of bounds, which nobody wrote.
std::string value_of(KeywordAt at) {
  const Keyword& keyword = *at.keyword;
  if (keyword.name == "format") return shown(*at.node->source->find(keyword.name));
  return keyword.kind == Kind::Pattern ? shown(keyword.pattern->written()) : shown(keyword.value);
}

// A keyword of a dialect, which is read as a standard one of another name.
bool is_extension(const Keyword* keyword) {
  return keyword != nullptr && keyword->name.starts_with("x-");
}

std::string property(std::string_view name) { return "property " + shown(name); }

// The subschema as written, without its annotations.
std::string assertions_of(const Node& node) {
  if (!node.source->is(Type::Object)) return shown(*node.source);
  std::vector<json::Member> members;
  for (const Keyword& keyword : node.keywords) {
    if (const Value* value = node.source->find(keyword.name)) {
      members.push_back({keyword.name, *value});
    }
  }
  return shown(Value::of_members(members));
}

std::string statement_of(const Tag& tag) { return tag.path + " is " + shown(tag.value); }

const Keyword* only_keyword(const Node& node, Kind kind) {
  return node.keywords.size() == 1 ? node.find(kind) : nullptr;
}

}  // namespace

std::string Wording::nothing_allowed() const {
  return either("no value is allowed here any more", "values are now allowed here");
}

std::string Wording::from_to(const std::string& laxer, const std::string& stricter) const {
  return " from " + either(laxer, stricter) + " to " + either(stricter, laxer);
}

std::string Wording::type(Types types, KeywordAt own, schema::NodeSpan others) const {
  const auto is_nullable = [](const Node* node) { return !schema::nullable_word(*node).empty(); };
  if (types.lost == schema::type_bit(Type::Null) && std::ranges::any_of(others, is_nullable)) {
    return "the value is " + no_longer() + " nullable";
  }
  std::string text = types_lost(types);
  if (is_extension(own.keyword)) return text + " (" + name_of(*own.keyword) + was_added() + ')';
  for (const Node* node : others) {
    const Keyword* other = node->find(Kind::Type);
    if (is_extension(other)) return text + " (" + name_of(*other) + was_removed() + ')';
  }
  return text;
}

std::string Wording::types_lost(Types types) const {
  constexpr uint8_t kAnyType = schema::kIntegerBit - 1;
  constexpr uint8_t kNumberBit = schema::type_bit(Type::Number);
  if (types.accepted == kAnyType && std::popcount(types.lost) > 1) {
    return "type is " + now() + " restricted to " + type_names(types.allowed);
  }
  const bool keeps_integers =
      (types.lost & kNumberBit) != 0 && (types.allowed & schema::kIntegerBit) != 0;
  if (types.lost == types.accepted || keeps_integers) {
    return "type changed" + from_to(type_names(types.accepted), type_names(types.allowed));
  }
  return "type " + no_longer() + " allows " + type_names(types.lost);
}

std::string Wording::added(KeywordAt own, schema::NodeSpan others) const {
  const Keyword& keyword = *own.keyword;
  for (const Node* node : keyword.name == "format" ? others : schema::NodeSpan()) {
    const Value* format = node->source->find(keyword.name);
    if (format != nullptr && shown(*format) != value_of(own)) {
      return "format changed" + from_to(shown(*format), value_of(own));
    }
  }
  switch (keyword.kind) {
    case Kind::Never:
      return nothing_allowed();
    case Kind::Enum:
      if (keyword.value.items().empty()) return "an empty enum" + was_added();
      return "the value is " + now() + " limited to " + listed(keyword.value.items(), "or");
    case Kind::UniqueItems:
      return either("items must now be unique", "items no longer need to be unique") +
             (is_extension(&keyword)
                  ? " (" + name_of(keyword) + ' ' + shown(*own.node->source->find(keyword.name)) +
                        was_added() + ')'
                  : "");
    case Kind::Contains:
      return either("some item must now match ", "an item no longer needs to match ") +
             label({keyword.schema});
    default:
      return name_of(keyword) + ' ' + value_of(own) + was_added();
  }
}

std::string Wording::changed(KeywordAt own, KeywordAt its,
                             std::span<const Value> lost_values) const {
  const Keyword& keyword = *own.keyword;
  const Keyword& other = *its.keyword;
  const std::string name = name_of(keyword);
  if (keyword.kind == Kind::Enum) {
    const auto values = keyword.value.items();
    if (values.size() == 1 && other.value.items().size() == 1) {
      return name + " changed" + from_to(shown(other.value.items()[0]), shown(values[0]));
    }
    const bool is_one = lost_values.size() == 1;
    return (is_one ? "enum value " : "enum values ") + listed(lost_values, "and") +
           (is_one ? " was " : " were ") + either("removed", "added");
  }
  if (keyword.kind == Kind::Contains) return added(own, {});
  if (name != name_of(other)) {
    const std::string stricter = name + ' ' + value_of(own);
    const std::string laxer = name_of(other) + ' ' + value_of(its);
    return either(laxer, stricter) + " became " + either(stricter, laxer);
  }
  std::string_view verb = " changed";
  if (keyword.kind != Kind::Pattern && keyword.kind != Kind::MultipleOf && name != "format") {
    verb = (keyword.value.number() > other.value.number()) == is_stricter_ ? " rose" : " fell";
  }
  return std::string(name).append(verb) + from_to(value_of(its), value_of(own));
}

std::string Wording::rule(const Keyword& keyword) const {
  if (keyword.form != schema::Rule::Form::UniqueKeys)
    return "the rule " + shown(keyword.value) + was_added();
  return either("items must now differ in ", "items no longer need to differ in ") +
         listed(keyword.value.items(), "or") + " (" + name_of(keyword) + ')';
}

std::string Wording::required(std::string_view name) const {
  return property(name) + " is " + now() + " required";
}

std::string Wording::dependency(std::string_view name, std::string_view needed) const {
  return required(needed) + " when " + shown(name) + " is present";
}

std::string Wording::forbidden_property(std::string_view name) const {
  return property(name) + " is " + no_longer() + " allowed";
}

std::string Wording::declared_property(std::string_view name, bool on_open_object) const {
  if (!on_open_object) {
    return property(name) +
           either(" is newly declared, and rejects values that it could hold before",
                  " is no longer declared, and may hold values that it rejected");
  }
  return property(name) +
         either(kNewOnOpenObject,
                " is no longer declared on an open object, so it may now hold any value");
}

std::string Wording::undeclared_property(std::string_view name) const {
  return property(name) +
         either(" is no longer declared, and must now match the schema for other properties",
                " is newly declared, and no longer needs to match the schema for other properties");
}

std::string Wording::unconditional_property(std::string_view name) const {
  return property(name) + either(" is now checked always, not only in some branches",
                                 " is now checked only in some branches");
}

std::string Wording::pattern_property(std::string_view pattern, bool on_open_object) const {
  const std::string subject = "the pattern property " + shown(pattern);
  return subject + (on_open_object && is_stricter_ ? std::string(kNewOnOpenObject) : was_added());
}

std::string Wording::undeclared_pattern(std::string_view pattern, bool forbids) const {
  const std::string subject = "properties matching " + shown(pattern);
  if (forbids) return subject + " are " + no_longer() + " allowed";
  return subject + either(" must now", " no longer need to") +
         " match the schema for other properties";
}

std::string Wording::closed(const Keyword& keyword) const {
  const std::string_view parts =
      keyword.kind == Kind::UnevaluatedItems ? "unevaluated items" : "undeclared properties";
  return std::string(parts) + " are " + no_longer() + " allowed";
}

std::string Wording::unevaluated(const Keyword& keyword) const {
  return name_of(keyword) + ' ' + now() + " rejects a property that only some branches declare";
}

std::string Wording::items_from(size_t position) const {
  const std::string which = position == 0 ? "" : " after the first " + std::to_string(position);
  return "items" + which + " are " + no_longer() + " allowed";
}

std::string Wording::exclusion(const Node& excluded) const {
  const std::string verdict = no_longer() + " allowed";
  if (excluded.keywords.empty()) return nothing_allowed();
  const Keyword* values = only_keyword(excluded, Kind::Enum);
  if (values != nullptr) {
    const auto items = values->value.items();
    return items.size() == 1 ? "the value " + shown(items[0]) + " is " + verdict
                             : "the values " + listed(items, "and") + " are " + verdict;
  }
  if (const Keyword* names = only_keyword(excluded, Kind::Required)) {
    const auto items = names->value.items();
    if (items.size() == 1) return forbidden_property(items[0].string());
    return "properties " + listed(items, "and") + " are " + verdict + " together";
  }
  return "values that match " + assertions_of(excluded) + " are " + verdict;
}

std::string Wording::consequence(const Keyword& keyword, const Node& test) const {
  std::vector<std::string> tags;
  for (const Tag& tag : tags_of(test)) tags.push_back(statement_of(tag));
  return "the " + shown(keyword.name) + " of the condition " +
         (tags.empty() ? assertions_of(test) : "that " + schema::listed(tags, "and", kMostListed)) +
         was_added();
}

std::string Wording::lost_branch(const Keyword& keyword, const Branch& branch) const {
  return "the " + name_of(keyword) + " branch " + label(branch) + was_removed();
}

std::string Wording::new_union(const Keyword& keyword) const {
  return either("the value must now", "the value no longer needs to") + " match a branch of " +
         name_of(keyword);
}

std::string Wording::overlap(bool was_any_of) const {
  return (was_any_of ? either("anyOf became oneOf, so ", "oneOf became anyOf, so ") : "") +
         "a value that matches two branches" + (was_any_of ? "" : " of oneOf") + " is " +
         no_longer() + " allowed";
}

std::string Wording::overlapping_branch(const Branch& branch) const {
  return "the oneOf branch " + label(branch) + was_added() +
         either(", and overlaps another", ", and overlapped another");
}

std::string_view Wording::condition_suffix() const {
  return is_stricter_ ? R"( (under a new "if"))" : R"( (under an "if" that was removed))";
}

std::string_view Wording::overlap_suffix() const {
  return is_stricter_ ? " (so two branches of oneOf now overlap)"
                      : " (so two branches of oneOf no longer overlap)";
}

std::string Wording::dependency_suffix(std::string_view name) {
  return " (when " + shown(name) + " is present)";
}

std::string Wording::label(const Branch& branch) {
  const Node& node = *branch.node;
  std::string tag = branch.tag ? "in which " + statement_of(*branch.tag) : "";
  if (&schema::behind_references(node) != &node) {
    return assertions_of(node) + (tag.empty() ? "" : ", " + tag + ',');
  }
  if (!tag.empty()) return tag;
  const Value* title = node.source->find("title");
  if (title != nullptr && title->is(Type::String)) return shown(*title);
  if (branch.own_member && node.has(Kind::Properties))
    return "that requires " + shown(*branch.own_member);
  return assertions_of(node);
}

bool Wording::is_long(const Node& node) {
  constexpr size_t kMostSubschemas = 3;
  size_t subschemas = 0;
  for_each_child(schema::behind_references(node),
                 [&](const Keyword&, const Node&) { ++subschemas; });
  return subschemas > kMostSubschemas;
}

}  // namespace jsw::diff
