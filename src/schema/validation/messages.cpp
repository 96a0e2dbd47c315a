#include "schema/validation/messages.h"

#include <set>

#include "base/invariant.h"
#include "base/utf8.h"
#include "schema/validation/assertions.h"
#include "schema/validation/discriminator.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

constexpr size_t kMostEnumValues = 8;
constexpr size_t kMostAlternatives = 24;

Alternatives one_of_types(uint8_t types) {
  Alternatives allowed;
  if ((types & kIntegerBit) != 0 && (types & type_bit(Type::Number)) == 0) {
    allowed.push_back({"be", "an integer", true});
  }
  for (const Type type :
       {Type::Number, Type::String, Type::Boolean, Type::Array, Type::Object, Type::Null}) {
    if ((types & type_bit(type)) != 0) allowed.push_back({"be", type_with_article(type), true});
  }
  return allowed;
}

Alternatives count_of(std::string_view side, Value bound, std::string_view one,
                      std::string_view many) {
  const bool is_one = bound.number() == json::Number::of(1);
  return {
      {"have", std::string(side) + ' ' + shown(bound) + ' ' + std::string(is_one ? one : many)}};
}

// An asserted `int32` or `int64` is read as bounds, which its author did not write.
Alternatives number_that_is(std::string_view relation, const Node& node, const Keyword& keyword) {
  const std::string bound = std::string(relation) + ' ' + shown(keyword.value);
  if (keyword.name != "format") return {{"be", bound}};
  return {{"have", "the format " + shown(*node.source->find("format")) + " (" +
                       (keyword.kind == Kind::MultipleOf ? "an integer" : bound) + ')'}};
}

Alternatives matching(const regex::Pattern& pattern) {
  if (pattern.format().empty()) return {{"match", "the pattern " + shown(pattern.written())}};
  return {{"have", "the format " + shown(pattern.format())}};
}

std::string not_listed(std::span<const Value> values) {
  std::vector<std::string> allowed;
  const size_t count = values.size() <= kMostEnumValues ? values.size() : kMostEnumValues - 2;
  for (const Value item : values.first(count)) allowed.push_back(shown(item));
  if (count < values.size()) {
    allowed.push_back("one of " + std::to_string(values.size() - count) + " other values");
  }
  return "must be " + listed(allowed, "or");
}

// What to tell an author who expected null to be valid.
std::string note_on_null(const Node& node, const Keyword& keyword) {
  const std::string_view word = nullable_word(node);
  if (keyword.kind == Kind::Enum)
    return word.empty() ? "" : " (" + shown(word) + " does not add null to the list)";
  const Dialect& dialect = Schema::dialect(node);
  return dialect.has(Word::Nullable) || dialect.has(Word::XNullable) ? " (it is not nullable)" : "";
}

std::string repeated(const Keyword& keyword, const Node& node, Value array) {
  const auto [earlier, later] = first_repeat(array.items()).value_or(std::pair(0, 0));
  const Value* written = node.source->find(keyword.name);
  const bool is_list_type = written != nullptr && written->is(Type::String);
  return "items must be unique" + (is_list_type ? " in a list of type " + shown(*written) : "") +
         ", and items " + std::to_string(earlier) + " and " + std::to_string(later) + " are equal";
}

// The one rule that can be evaluated. Bisection finds the shortest prefix that breaks it.
std::string repeated_keys(const Rule& rule, Value array) {
  JSW_ASSERT(rule.form == Rule::Form::UniqueKeys);
  const std::span<const Value> items = array.items();
  const auto repeat = std::ranges::partition_point(items, [&](const Value& last) {
    return rule.check(Value::of_array({items.data(), &last + 1})) != Truth::No;
  });
  std::vector<std::string> keys;
  for (const Value key : rule.text.items()) keys.push_back(shown(key));
  return "items must differ in " + listed(keys, "or", kMostEnumValues) + ", and item " +
         std::to_string(repeat - items.begin()) + " repeats an earlier one";
}

std::string wrong_branches(Evaluator& evaluator, const Node& node, const Keyword& keyword,
                           Value value) {
  std::vector<std::string> valid;
  for (size_t i = 0; i < keyword.edges.size() && valid.size() < 2; ++i) {
    if (evaluator.evaluate(*keyword.edges[i].schema, value) == Truth::Yes) {
      valid.push_back(std::to_string(i));
    }
  }
  if (valid.size() < 2) return "no value is allowed here, since there are no branches";
  const bool is_discriminated = Discriminator::among(std::array{&node}).has_value();
  return "must match exactly one branch of \"oneOf\", and matches both " + valid[0] + " and " +
         valid[1] + (is_discriminated ? " (\"discriminator\" rules out no branch)" : "");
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

}  // namespace

std::optional<Alternatives> expected_by(const Node& node, const Keyword& keyword) {
  const Value value = keyword.value;
  // clang-format off
  switch (keyword.kind) {
    using enum Kind;
    case Never: return Alternatives();
    case Type: return one_of_types(keyword.types);
    case Enum: return one_of_values(value.items());
    case Minimum: return number_that_is("at least", node, keyword);
    case ExclusiveMinimum: return number_that_is("greater than", node, keyword);
    case Maximum: return number_that_is("at most", node, keyword);
    case ExclusiveMaximum: return number_that_is("less than", node, keyword);
    case MultipleOf: return number_that_is("a multiple of", node, keyword);
    case MinLength: return count_of("at least", value, "character", "characters");
    case MaxLength: return count_of("at most", value, "character", "characters");
    case MinItems: return count_of("at least", value, "item", "items");
    case MaxItems: return count_of("at most", value, "item", "items");
    case MinProperties: return count_of("at least", value, "property", "properties");
    case MaxProperties: return count_of("at most", value, "property", "properties");
    case Pattern: return matching(*keyword.pattern);
    case Contains: return Alternatives{{"have", "an item that matches \"contains\""}};
    case MinContains: case MaxContains:
      return count_of(keyword.kind == MinContains ? "at least" : "at most", value,
                      "item that matches \"contains\"", "items that match \"contains\"");
    case Rule: case UniqueItems: case Required: case DependentRequired: case AnyOf: case OneOf:
    case Not:
    // These never reject a value by themselves.
    case PrefixItems: case Items: case Properties: case PatternProperties:
    case AdditionalProperties: case PropertyNames: case Ref: case AllOf: case If: case Then:
    case Else: case DependentSchemas: case UnevaluatedItems: case UnevaluatedProperties:
      break;
  }
  // clang-format on
  return {};
}

Alternatives one_of_values(std::span<const Value> values) {
  Alternatives allowed;
  for (const Value value : values) {
    poll();
    allowed.push_back({"be", shown(value)});
  }
  return allowed;
}

Alternatives one_of_properties(std::span<const std::vector<std::string_view>> lists) {
  Alternatives allowed;
  for (const std::vector<std::string_view>& list : lists) {
    poll(std::ssize(list));
    std::vector<std::string> names(list.size());
    std::ranges::transform(list, names.begin(), [](std::string_view name) { return shown(name); });
    allowed.push_back({"have", (names.size() == 1 ? "the property " : "the properties ") +
                                   listed(names, "and", kMostEnumValues)});
  }
  return allowed;
}

std::string phrase(const Alternatives& alternatives) {
  std::vector<std::pair<std::string_view, std::vector<std::string>>> by_verb;
  std::set<std::string_view> told;
  for (const Expectation& each : alternatives) {
    poll();
    if (!told.insert(each.object).second) continue;
    auto group =
        std::ranges::find_if(by_verb, [&](const auto& some) { return some.first == each.verb; });
    if (group == by_verb.end()) group = by_verb.insert(group, {each.verb, {}});
    group->second.push_back(each.object);
  }
  std::string text;
  for (const auto& [verb, objects] : by_verb) {
    text += (text.empty() ? "" : ", or ") + std::string(verb) + ' ' +
            listed(objects, "or", kMostAlternatives);
  }
  return text;
}

std::string Messages::instead_of(Value value) const {
  return redact_ ? "" : ", not " + shown(value);
}

std::string Messages::none_of(const Alternatives& alternatives, Value value) const {
  if (alternatives.empty()) return "no value is allowed here";
  std::string demand = "must " + phrase(alternatives);
  const bool is_fraction =
      value.is(Type::Number) && std::ranges::any_of(alternatives, [](const Expectation& each) {
        return each.object == "an integer";
      });
  if (!is_fraction && std::ranges::all_of(alternatives, &Expectation::is_type)) {
    return demand + ", not " + type_with_article(value.type());
  }
  return value.is(Type::Object) ? demand : demand + instead_of(value);
}

std::string Messages::single(const Node& node, const Keyword& keyword, Value value) {
  const Kind kind = keyword.kind;
  if (kind == Kind::Rule) return repeated_keys(keyword.rule(), value);
  if (kind == Kind::UniqueItems) return repeated(keyword, node, value);
  if (kind == Kind::Not) return "must not match " + shown(*keyword.schema->source);
  if (kind == Kind::AnyOf || kind == Kind::OneOf)
    return wrong_branches(evaluator_, node, keyword, value);
  const std::string note =
      value.is(Type::Null) && kind != Kind::Never ? note_on_null(node, keyword) : "";
  if (kind == Kind::Enum && !keyword.value.items().empty()) {
    return not_listed(keyword.value.items()) + instead_of(value) + note;
  }
  const Alternatives expected = expected_by(node, keyword).value();
  if (!info(kind).type || value.is(Type::Number)) return none_of(expected, value) + note;

  std::string demand = "must " + phrase(expected);
  if (redact_ || kind == Kind::Contains) return demand;
  if (kind == Kind::Pattern) return demand + ", and " + shown(value) + " does not";
  size_t count = value.is(Type::String) ? count_code_points(value.string()) : part_count(value);
  if (kind == Kind::MinContains || kind == Kind::MaxContains) {
    count = evaluator_.count_valid(*node.find(Kind::Contains)->schema, value);
  }
  return demand + ", not " + std::to_string(count);
}

std::vector<std::string> Messages::about(const Node& node, const Keyword& keyword, Value value) {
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
    messages.push_back(single(node, keyword, value));
  }
  return messages;
}

}  // namespace jsw::schema
