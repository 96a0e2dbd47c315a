#include "schema/validation/messages.h"

#include <set>

#include "base/utf8.h"
#include "schema/validation/assertions.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

using json::Type;
using json::Value;

std::string wrong_type(uint8_t types, Value value) {
  std::vector<std::string> allowed;
  if ((types & kIntegerBit) != 0 && (types & type_bit(Type::Number)) == 0) {
    allowed.emplace_back("an integer");
  }
  for (const Type type :
       {Type::Number, Type::String, Type::Boolean, Type::Array, Type::Object, Type::Null}) {
    if ((types & type_bit(type)) != 0) allowed.push_back(type_with_article(type));
  }
  if (allowed.empty()) return "no type is allowed here";
  const bool is_fraction = value.is(Type::Number) && (types & kIntegerBit) != 0;
  return "must be " + listed(allowed, "or") + ", not " +
         (is_fraction ? shown(value) : type_with_article(value.type()));
}

std::string not_listed(std::span<const Value> values, Value value) {
  constexpr size_t kMostShown = 8;
  if (values.empty()) return "no value is allowed here";
  std::vector<std::string> allowed;
  const size_t count = values.size() <= kMostShown ? values.size() : kMostShown - 2;
  for (const Value item : values.first(count)) allowed.push_back(shown(item));
  if (count < values.size()) {
    allowed.push_back("one of " + std::to_string(values.size() - count) + " other values");
  }
  return "must be " + listed(allowed, "or") + ", not " + shown(value);
}

std::string wrong_count(std::string_view side, Value bound, std::string_view one,
                        std::string_view many, size_t actual) {
  const bool is_one = bound.number() == json::Number::of(1);
  return "must have " + std::string(side) + ' ' + shown(bound) + ' ' +
         std::string(is_one ? one : many) + ", not " + std::to_string(actual);
}

std::string wrong_size(const Keyword& keyword, Value value) {
  const bool is_lower = keyword.kind == Kind::MinLength || keyword.kind == Kind::MinItems ||
                        keyword.kind == Kind::MinProperties;
  const std::string_view side = is_lower ? "at least" : "at most";
  if (value.is(Type::String)) {
    return wrong_count(side, keyword.value, "character", "characters",
                       count_code_points(value.string()));
  }
  return value.is(Type::Array)
             ? wrong_count(side, keyword.value, "item", "items", part_count(value))
             : wrong_count(side, keyword.value, "property", "properties", part_count(value));
}

std::string no_match(const regex::Pattern& pattern, Value value) {
  return (pattern.format().empty() ? "must match the pattern " + shown(pattern.source())
                                   : "must have the format " + shown(pattern.format())) +
         ", and " + shown(value) + " does not";
}

std::string repeated(Value array) {
  const auto [earlier, later] = first_repeat(array.items()).value_or(std::pair(0, 0));
  return "items must be unique, and items " + std::to_string(earlier) + " and " +
         std::to_string(later) + " are equal";
}

std::string wrong_matches(Evaluator& evaluator, const Node& node, const Keyword& bound,
                          Value array) {
  return wrong_count(bound.kind == Kind::MinContains ? "at least" : "at most", bound.value,
                     "item that matches \"contains\"", "items that match \"contains\"",
                     evaluator.count_valid(*node.find(Kind::Contains)->schema, array));
}

std::string wrong_branches(Evaluator& evaluator, const Keyword& keyword, Value value) {
  std::vector<std::string> valid;
  for (size_t i = 0; i < keyword.edges.size() && valid.size() < 2; ++i) {
    if (evaluator.evaluate(*keyword.edges[i].schema, value) == Truth::Yes) {
      valid.push_back(std::to_string(i));
    }
  }
  if (valid.size() < 2) return "no value is allowed here, since there are no branches";
  return "must match exactly one branch of \"oneOf\", and matches both " + valid[0] + " and " +
         valid[1];
}

void add_missing(Value object, Value names, const std::string& because,
                 std::vector<std::string>& messages) {
  std::set<std::string_view> told;
  for (const Value name : names.items()) {
    poll();
    if (object.find(name.string()) != nullptr || !told.insert(name.string()).second) continue;
    messages.push_back("property " + shown(name) + " is required" + because);
  }
}

std::string complaint(Evaluator& evaluator, const Node& node, const Keyword& keyword, Value value) {
  const auto must_be = [&](std::string_view relation) {
    return "must be " + std::string(relation) + shown(keyword.value) + ", not " + shown(value);
  };
  // clang-format off
  switch (keyword.kind) {
    case Kind::Type: return wrong_type(keyword.types, value);
    case Kind::Enum: return not_listed(keyword.value.items(), value);
    case Kind::Minimum: return must_be("at least ");
    case Kind::ExclusiveMinimum: return must_be("greater than ");
    case Kind::Maximum: return must_be("at most ");
    case Kind::ExclusiveMaximum: return must_be("less than ");
    case Kind::MultipleOf: return must_be("a multiple of ");
    case Kind::MinLength:
    case Kind::MaxLength:
    case Kind::MinItems:
    case Kind::MaxItems:
    case Kind::MinProperties:
    case Kind::MaxProperties: return wrong_size(keyword, value);
    case Kind::Pattern: return no_match(*keyword.pattern, value);
    case Kind::UniqueItems: return repeated(value);
    case Kind::Contains: return "must have an item that matches \"contains\"";
    case Kind::MinContains:
    case Kind::MaxContains: return wrong_matches(evaluator, node, keyword, value);
    case Kind::AnyOf:
    case Kind::OneOf: return wrong_branches(evaluator, keyword, value);
    case Kind::Not: return "must not match " + shown(*keyword.schema->source);
    default: return "no value is allowed here";
  }
  // clang-format on
}

}  // namespace

std::vector<std::string> complaints(Evaluator& evaluator, const Node& node, const Keyword& keyword,
                                    Value value) {
  std::vector<std::string> messages;
  if (keyword.kind == Kind::Required) {
    add_missing(value, keyword.value, "", messages);
  } else if (keyword.kind == Kind::DependentRequired) {
    for (const auto& [name, names] : keyword.value.members()) {
      poll();
      if (value.find(name) == nullptr) continue;
      add_missing(value, names, " when " + shown(name) + " is present", messages);
    }
  } else {
    messages.push_back(complaint(evaluator, node, keyword, value));
  }
  return messages;
}

}  // namespace jsw::schema
