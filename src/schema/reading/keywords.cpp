// Lowers the keywords of one subschema, in whatever dialect, to the kinds of node.h.
#include "base/budget.h"
#include "regex/formats.h"
#include "schema/reading/reader.h"
#include "schema/reading/shapes.h"
#include "schema/references/uri.h"

namespace jsw::schema {
namespace {

constexpr Keyword kNever[] = {{.kind = Kind::Never}};
constexpr WordSet kHints = {Word::Default, Word::Examples, Word::Example, Word::Format,
                            Word::Discriminator};

// Drops the keywords that have no effect without another.
WordSet with_partners(WordSet words, const Dialect& dialect) {
  if (words.has(Word::Ref) && dialect.has(Trait::IgnoresRefSiblings)) return {Word::Ref};
  if (!words.has(Word::If)) words = words - WordSet{Word::Then, Word::Else};
  return words.has(Word::Contains) ? words : words - WordSet{Word::MinContains, Word::MaxContains};
}

}  // namespace

void Reader::read(Node& node) {
  node_ = &node;
  place_ = node.place;
  const Value source = *node.source;
  const Dialect& dialect = place_->resource->dialect;
  if (source.is(Type::Boolean)) {
    if (!source.boolean()) node.set_keywords(kNever);
    return;
  }
  if (!source.is(Type::Object)) {
    throw error_at(*place_, {}, not_a_schema(source, place_->parent == nullptr));
  }
  if (dialect.is_refused()) throw error_at(*place_->resource->root, "$schema", refusal_of(dialect));

  WordSet words;
  for (const json::Member& member : source.members()) {
    poll();
    const Word word = word_named(member.name);
    values_[static_cast<size_t>(word)] = &member.value;
    words.add(word);
  }
  node.has_foreign_member = !(words - dialect.words).empty();
  words = words & dialect.words;
  node.has_hints = !(words & kHints).empty();
  if (!options_.formats && !dialect.asserts_format) words = words - WordSet{Word::Format};
  present_ = with_partners(words, dialect);
  if (options_.direction) {
    node.is_withheld =
        is_set(options_.direction == Direction::Request ? Word::ReadOnly : Word::WriteOnly);
  }
  present_ = present_ & kAssertingWords;

  keywords_ = arena_.allocate<Keyword>(most_keywords());
  keyword_count_ = 0;
  present_.for_each([&](Word word) {
    try {
      read_word(word, *written(word));
    } catch (Error& error) {
      if ((error.fault != Fault::Invalid && error.fault != Fault::Unsupported) || error.pointer)
        throw;
      throw error_at(*place_, info(word).name, std::move(error));
    }
  });
  node.set_keywords(keywords_.first(keyword_count_));
}

size_t Reader::most_keywords() const {
  const size_t splitting = (present_ & WordSet{Word::Dependencies, Word::Format}).size();
  const Value* rules = written(Word::Validations);
  return present_.size() + 2 * splitting +
         (rules != nullptr && rules->is(Type::Array) ? rules->items().size() : 0);
}

// Keeps the keywords in the order of Kind.
Keyword& Reader::add(Kind kind, Word word) {
  size_t at = keyword_count_++;
  for (; at > 0 && keywords_[at - 1].kind > kind; --at) keywords_[at] = keywords_[at - 1];
  return *std::construct_at(&keywords_[at], Keyword{.kind = kind, .name = info(word).name});
}

void Reader::read_word(Word word, const Value& value) {
  const auto count = [&](Kind kind) { add(kind, word).value = as_count(word, value); };
  const auto schema = [&](Kind kind) { add(kind, word).schema = child(value); };
  const auto list = [&](Kind kind) { add(kind, word).edges = listed_edges(word, value); };
  const auto map = [&](Kind kind) { add(kind, word).edges = named_edges(word, value); };
  // clang-format off
  switch (word) {
    case Word::Type: return read_type(value);
    case Word::Nullable:
    case Word::XNullable: of_type(word, value, Type::Boolean); break;  // see add_types
    case Word::IntOrString:
      if (!of_type(word, value, Type::Boolean).boolean()) break;
      return add_types(word, kIntegerBit | type_bit(Type::String));
    case Word::ListType: return read_list_type(value);
    case Word::ListMapKeys: break;  // it is read with the list's type
    case Word::Validations: return read_validations(value);
    case Word::EmbeddedResource:
      of_type(word, value, Type::Boolean);
      if (written(Word::Required) == nullptr) read_required(nullptr);
      break;
    case Word::Enum: add(Kind::Enum, word).value = of_type(word, value, Type::Array); break;
    case Word::Const: add(Kind::Enum, word).value = Value::of_array({&value, 1}); break;
    case Word::Minimum:
    case Word::ExclusiveMinimum:
      return read_bound(word, Word::ExclusiveMinimum, Kind::Minimum, Kind::ExclusiveMinimum);
    case Word::Maximum:
    case Word::ExclusiveMaximum:
      return read_bound(word, Word::ExclusiveMaximum, Kind::Maximum, Kind::ExclusiveMaximum);
    case Word::MultipleOf: add(Kind::MultipleOf, word).value = as_divisor(word, value); break;
    case Word::MinLength: return count(Kind::MinLength);
    case Word::MaxLength: return count(Kind::MaxLength);
    case Word::Pattern:
      add(Kind::Pattern, word).pattern = pattern(of_type(word, value, Type::String).string());
      break;
    case Word::Format: return read_format(value);
    case Word::MinItems: return count(Kind::MinItems);
    case Word::MaxItems: return count(Kind::MaxItems);
    case Word::UniqueItems:
      if (of_type(word, value, Type::Boolean).boolean()) add(Kind::UniqueItems, word);
      break;
    case Word::PrefixItems: return list(Kind::PrefixItems);
    case Word::Items: return read_items(value);
    case Word::Contains: return read_contains(value);
    case Word::MinContains: return count(Kind::MinContains);
    case Word::MaxContains: return count(Kind::MaxContains);
    case Word::MinProperties: return count(Kind::MinProperties);
    case Word::MaxProperties: return count(Kind::MaxProperties);
    case Word::Required: return read_required(&value);
    case Word::DependentRequired:
      add(Kind::DependentRequired, word).value = as_names_by_name(word, value);
      break;
    case Word::Dependencies: return read_dependencies(value);
    case Word::Properties: return map(Kind::Properties);
    case Word::PatternProperties: return map(Kind::PatternProperties);
    case Word::AdditionalProperties: return schema(Kind::AdditionalProperties);
    case Word::PropertyNames: return schema(Kind::PropertyNames);
    case Word::Ref:
    case Word::DynamicRef:
    case Word::RecursiveRef: return read_reference(word, value);
    case Word::AllOf: return list(Kind::AllOf);
    case Word::AnyOf: return repeats_int_or_string(value) ? void() : list(Kind::AnyOf);
    case Word::OneOf: return list(Kind::OneOf);
    case Word::Not: return schema(Kind::Not);
    case Word::If: return schema(Kind::If);
    case Word::Then: return schema(Kind::Then);
    case Word::Else: return schema(Kind::Else);
    case Word::DependentSchemas: return map(Kind::DependentSchemas);
    case Word::UnevaluatedItems: return schema(Kind::UnevaluatedItems);
    case Word::UnevaluatedProperties: return schema(Kind::UnevaluatedProperties);
    case Word::AdditionalItems: break;  // it is read with `items`
    default: throw Error(Fault::Internal, "a keyword that asserts has no reading");
  }
  // clang-format on
}

void Reader::read_bound(Word word, Word exclusive, Kind kind, Kind exclusive_kind) {
  const Value value = *written(word);
  if (word != exclusive) {
    const Value* flag = written(exclusive);
    const bool is_strict = flag != nullptr && *flag == Value::of_boolean(true);
    add(is_strict ? exclusive_kind : kind, word).value = of_type(word, value, Type::Number);
  } else if (!dialect().has(Trait::NumericBounds)) {
    if (value.is(Type::Boolean)) return;
    reject(word, value, "a boolean in draft 4", "It is a number from draft 6 on.");
  } else if (!value.is(Type::Boolean)) {
    add(exclusive_kind, word).value = of_type(word, value, Type::Number);
  } else if (!dialect().has(Trait::BooleanBounds)) {
    reject(word, value, "a number", "It is a boolean only in draft 4.");
  }
}

void Reader::read_format(Value value) {
  const std::string_view name = of_type(Word::Format, value, Type::String).string();
  const IntegerFormat* integers = integer_format(name);
  if ((integers != nullptr || name == "byte") && !dialect().has(Trait::Api)) return;
  if (integers != nullptr) return add_integer_format(*integers);
  if (const regex::Pattern* format = regex::format_pattern(name)) {
    add(Kind::Pattern, Word::Format).pattern = format;
  }
}

void Reader::read_contains(const Value& value) {
  Keyword& keyword = add(Kind::Contains, Word::Contains);
  keyword.schema = child(value);
  keyword.marks_evaluated = dialect().has(Trait::ContainsEvaluates);
}

void Reader::read_items(const Value& value) {
  if (!value.is(Type::Array)) {
    add(Kind::Items, Word::Items).schema = child(value);
    return;
  }
  if (!(dialect().has(Word::AdditionalItems) || dialect().has(Trait::Api)) ||
      written(Word::PrefixItems) != nullptr) {
    reject(Word::Items, value, "a schema",
           "In draft 2020-12, \"prefixItems\" holds the schemas of the first items.");
  }
  add(Kind::PrefixItems, Word::Items).edges = listed_edges(Word::Items, value);
  if (const Value* rest = written(Word::AdditionalItems)) {
    add(Kind::Items, Word::AdditionalItems).schema = child(*rest);
  }
}

void Reader::read_dependencies(Value value) {
  constexpr Word kWord = Word::Dependencies;
  std::vector<json::Member> names;
  std::vector<Edge> schemas;
  of_type(kWord, value, Type::Object);
  for (const json::Member& member : value.members()) {
    poll();
    if (member.value.is(Type::Object) || member.value.is(Type::Boolean)) {
      schemas.push_back({child(member.value), member.name});
    } else {
      names.push_back(member);
    }
  }
  if (!names.empty()) {
    add(Kind::DependentRequired, kWord).value =
        as_names_by_name(kWord, Value::of_sorted_members(arena_.copy(names)));
  }
  if (!schemas.empty()) add(Kind::DependentSchemas, kWord).edges = arena_.copy(schemas);
}

// None if the reference asserts nothing, or has become a Rule.
std::optional<Place> Reader::resolve(Word word, std::string_view reference) {
  // Before 2019-09, ids were often mere labels, and pointers under them count from the document.
  const bool is_lax = dialect().has(Trait::LaxReferences);
  try {
    const Place target = resolver_.resolve(*place_->resource, reference, is_lax);
    // Published schemas refer to a tuple as if it were a schema. It has no keywords.
    const bool is_tuple = is_lax && target.value->is(Type::Array) &&
                          reference.ends_with("/items") &&
                          !reference.ends_with("/definitions/items");
    return is_tuple ? std::nullopt : std::optional(target);
  } catch (const Error& error) {
    if (unresolved_ == nullptr || error.fault != Fault::Invalid) throw;
    unresolved_->push_back(error_at(*place_, info(word).name, error));
    const std::string identity =
        std::string(resources_.uri_of(*place_->resource)) + ' ' + std::string(reference);
    add_rule(word, {Rule::Form::Unresolved, Value::of_string(arena_.copy_text(identity))},
             kAllTypes);
    return std::nullopt;
  }
}

void Reader::read_reference(Word word, Value value) {
  std::string_view reference = of_type(word, value, Type::String).string();
  // Only "#" has a specified meaning here. Validators read a pointer that leads nowhere as that.
  if (word == Word::RecursiveRef && reference.starts_with("#/") &&
      !resolver_.find_fragment(*place_->resource, percent_decoded(reference.substr(1)))) {
    reference = "#";
  }
  const std::optional<Place> resolved = resolve(word, reference);
  if (!resolved) return;
  const Place& target = *resolved;
  has_references_ = true;
  Keyword& keyword = add(Kind::Ref, word);
  keyword.schema = node_at(target);
  if (word == Word::Ref) return;
  // It is dynamic only if its first target is itself the anchor.
  const std::string_view anchor = word == Word::DynamicRef ? UriReference(reference).fragment : "";
  if (word == Word::DynamicRef && anchor.empty()) return;
  const Place* first = dynamic_anchor(*target.resource, anchor);
  if (first != nullptr && first->value == target.value) {
    dynamic_refs_.push_back({&keyword, node_, anchor});
  }
}

std::span<Edge> Reader::listed_edges(Word word, Value value) {
  if (!value.is(Type::Array)) reject(word, value, "an array of schemas");
  const auto edges = arena_.allocate<Edge>(value.items().size());
  for (size_t i = 0; i < edges.size(); ++i) edges[i] = {child(value.items()[i])};
  return edges;
}

std::span<Edge> Reader::named_edges(Word word, Value value) {
  if (!value.is(Type::Object)) reject(word, value, "an object of schemas");
  const auto edges = arena_.allocate<Edge>(value.members().size());
  size_t count = 0;
  for (const json::Member& member : value.members()) {
    // Lint reports a keyword that has slipped into `properties`, and checks the rest.
    if (unresolved_ != nullptr && word == Word::Properties && !member.value.is(Type::Object) &&
        !member.value.is(Type::Boolean) && word_named(member.name) != Word::Unknown) {
      continue;
    }
    Edge& edge = edges[count++] = {child(member.value), member.name};
    if (word != Word::PatternProperties) continue;
    try {
      edge.pattern = pattern(member.name);
    } catch (Error& error) {
      if (error.fault != Fault::Invalid && error.fault != Fault::Unsupported) throw;
      throw error_at({&member.value, place_, place_->resource}, {}, std::move(error));
    }
  }
  return edges.first(count);
}

const regex::Pattern* Reader::pattern(std::string_view source) {
  const bool is_for_go = dialect().has(Trait::Re2Patterns);
  const regex::Pattern*& known = patterns_by_source_[is_for_go ? 1 : 0][source];
  if (known == nullptr) {
    const auto flavor =
        options_.regex.value_or(is_for_go ? regex::Flavor::Re2 : regex::Flavor::Ecma);
    known = patterns_.emplace_back(std::make_unique<regex::Pattern>(source, flavor)).get();
  }
  if (options_.regex != regex::Flavor::Ecma && !known->foreign_syntax().empty())
    node_->has_foreign_pattern = true;
  return known;
}

}  // namespace jsw::schema
