// Lowers what OpenAPI and Kubernetes add to JSON Schema, so that nothing past the reader knows it.
#include <algorithm>

#include "base/budget.h"
#include "schema/reading/reader.h"
#include "schema/reading/shapes.h"

namespace jsw::schema {

namespace {

// In Swagger these are schemas too, and their `required` says whether they must be there.
bool is_parameter_or_header(const Place& place) {
  if (place.value->find("in") != nullptr) return true;
  const std::string pointer = pointer_to(place);
  const std::string_view parent = std::string_view(pointer).substr(0, pointer.rfind('/'));
  return parent.ends_with("/headers") && !parent.ends_with("/definitions/headers");
}

}  // namespace

bool Reader::is_set(Word flag) const {
  const Value* value = written(flag);
  return value != nullptr && *value == Value::of_boolean(true);
}

void Reader::add_types(Word word, uint8_t types) {
  const bool is_nullable = is_set(Word::Nullable) || is_set(Word::XNullable);
  add(Kind::Type, word).types = types | (is_nullable ? type_bit(Type::Null) : 0);
}

void Reader::read_type(Value value) {
  const bool is_file = dialect().has(Trait::Swagger) && value == Value::of_string("file");
  const uint8_t types = is_file ? type_bit(Type::String) : as_types(value);
  // The API server lets `x-kubernetes-int-or-string` replace the type.
  if (!is_set(Word::IntOrString)) add_types(Word::Type, types);
}

// Generators repeat `x-kubernetes-int-or-string` as an `anyOf`, which the API server does not apply
// to null.
bool Reader::repeats_int_or_string(Value any_of) const {
  const auto is_just = [](Value branch, std::string_view type) {
    const json::Member member{"type", Value::of_string(type)};
    return branch == Value::of_sorted_members({&member, 1});
  };
  return is_set(Word::IntOrString) && any_of.is(Type::Array) && any_of.items().size() == 2 &&
         is_just(any_of.items()[0], "integer") && is_just(any_of.items()[1], "string");
}

void Reader::add_integer_format(const IntegerFormat& format) {
  const auto bound = [&](Kind kind, std::string_view number) {
    add(kind, Word::Format).value = Value::of_number(json::Number::parse(number, arena_));
  };
  bound(Kind::Minimum, format.least);
  bound(Kind::Maximum, format.most);
  const Value* type = written(Word::Type);
  if (type == nullptr || *type != Value::of_string("integer")) bound(Kind::MultipleOf, "1");
}

void Reader::add_rule(Word word, Rule rule, uint8_t types) {
  Keyword& keyword = add(Kind::Rule, word);
  keyword.form = rule.form;
  keyword.value = rule.text;
  keyword.types = types;
}

void Reader::read_list_type(Value value) {
  if (value == Value::of_string("atomic")) return;
  const bool is_map = value == Value::of_string("map");
  if (!is_map && value != Value::of_string("set")) {
    reject(Word::ListType, value, R"("atomic", "set" or "map")");
  }
  // Items whose keys differ are distinct, and the solver can use that much.
  if (!is_set(Word::UniqueItems)) add(Kind::UniqueItems, Word::ListType);
  if (!is_map) return;
  const Value* keys = written(Word::ListMapKeys);
  if (keys == nullptr || as_names(Word::ListMapKeys, *keys).items().empty()) {
    reject(Word::ListType, value, R"("atomic" or "set" without "x-kubernetes-list-map-keys")");
  }
  const auto names = arena_.copy(keys->items());
  std::ranges::sort(names, {}, &Value::string);
  add_rule(Word::ListMapKeys, {Rule::Form::UniqueKeys, Value::of_array(names)},
           type_bit(Type::Array));
}

void Reader::read_validations(Value value) {
  of_type(Word::Validations, value, Type::Array);
  for (const Value entry : value.items()) {
    poll();
    const Value* rule = entry.find("rule");
    if (rule == nullptr || !rule->is(Type::String)) {
      reject(Word::Validations, entry, R"(a list of objects with a "rule")");
    }
    // With this flag a rule also runs where there is no old value, so it is another rule. The
    // comment keeps its text valid CEL.
    const Value* flag = entry.find("optionalOldSelf");
    std::string_view text = rule->string();
    if (flag != nullptr && *flag == Value::of_boolean(true))
      text = arena_.copy_text(std::string(text) + " // optionalOldSelf");
    add_rule(Word::Validations, {Rule::Form::Cel, Value::of_string(text)},
             kAllTypes & ~type_bit(Type::Null));
  }
}

// The value of `required` or null, and what `x-kubernetes-embedded-resource` adds to it.
void Reader::read_required(const Value* value) {
  if (value == nullptr && !is_set(Word::EmbeddedResource)) return;
  if (value != nullptr && value->is(Type::Boolean) && dialect().has(Trait::Swagger) &&
      is_parameter_or_header(*place_))
    return;
  Value names = value != nullptr ? as_names(Word::Required, *value) : Value::of_array({});
  if (is_set(Word::EmbeddedResource)) {
    std::vector<Value> all(names.items().begin(), names.items().end());
    for (const Value name : {Value::of_string("apiVersion"), Value::of_string("kind")}) {
      if (std::ranges::count(all, name) == 0) all.push_back(name);
    }
    names = Value::of_array(arena_.copy(all));
  }
  add(Kind::Required, value != nullptr ? Word::Required : Word::EmbeddedResource).value = names;
}

}  // namespace jsw::schema
