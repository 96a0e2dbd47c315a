#include "schema/dialects/misreadings.h"

#include "base/budget.h"
#include "schema/applicable.h"
#include "schema/dialects/holders.h"
#include "schema/place.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

// A keyword that none of our dialects has. Its value must have the type, since the same name may
// be somebody's annotation.
struct Stranger {
  std::string_view name;
  json::Type type;
  std::string_view owner;
  std::string_view substitute;
};

constexpr Stranger kStrangers[] = {
    {"bsonType", json::Type::String, "MongoDB", "type"},
    {"bsonType", json::Type::Array, "MongoDB", "type"},
    {"divisibleBy", json::Type::Number, "draft 3", "multipleOf"},
    {"disallow", json::Type::String, "draft 3", "not"},
    {"disallow", json::Type::Array, "draft 3", "not"},
    {"extends", json::Type::Object, "draft 3", "allOf"},
    {"formatMinimum", json::Type::String, "Ajv", "pattern"},
    {"formatMaximum", json::Type::String, "Ajv", "pattern"},
    {"formatExclusiveMinimum", json::Type::String, "Ajv", "pattern"},
    {"formatExclusiveMaximum", json::Type::String, "Ajv", "pattern"},
    {"patternRequired", json::Type::Array, "Ajv", "required"},
    {"uniqueItemProperties", json::Type::Array, "Ajv", "uniqueItems"},
    {"propertyDependencies", json::Type::Object, "a proposal for JSON Schema", "if"},
    {"optionalProperties", json::Type::Object, "JSON Type Definition", "properties"},
};

bool is_true(json::Value value) { return value == json::Value::of_boolean(true); }

// Whether the keyword would change anything in a dialect that has it.
bool would_assert(const Node& node, Word word, json::Value value) {
  switch (word) {
    case Word::Nullable:
    case Word::XNullable:
      return is_true(value) && !node.keywords.empty() &&
             (!node.has(Kind::Type) || (node.types & type_bit(json::Type::Null)) == 0);
    case Word::IntOrString:
    case Word::EmbeddedResource:
      return is_true(value);
    case Word::ListType:
      return value == json::Value::of_string("map") ||
             (value == json::Value::of_string("set") && !node.has(Kind::UniqueItems));
    case Word::ListMapKeys:  // these count only beside a keyword that is reported
    case Word::Then:
    case Word::Else:
      return false;
    case Word::Validations:
    case Word::PrefixItems:
      return value.is(json::Type::Array) && !value.items().empty();
    case Word::AdditionalItems: {
      const json::Value* items = node.source->find("items");
      const bool has_tuple = node.source->find("prefixItems") != nullptr ||
                             (items != nullptr && items->is(json::Type::Array));
      return has_tuple && !is_true(value);
    }
    default:
      if (info(word).holds == Holds::Data) return true;
      return value.is(json::Type::Object) ? !value.members().empty()
                                          : value == json::Value::of_boolean(false);
  }
}

std::string how_to_read(Word word, const Resource& resource) {
  std::vector<std::string> names;
  for (const DraftInfo& each : kDrafts) {
    if (each.is_offered() && has_word(each.draft, word)) names.push_back(shown(each.name));
  }
  const std::string drafts = listed(names, "or");
  if (!resource.names_dialect) return "Set the option \"draft\" to " + drafts + ".";
  return "The document names its dialect, which outranks the option \"draft\". The keyword needs " +
         drafts + ".";
}

std::optional<Error> foreign_keyword(const Node& node, const json::Member& member) {
  const Resource& resource = *node.place->resource;
  const Word word = word_named(member.name);
  const auto ignored = [&](const std::string& why, std::string hint) {
    return Error(Fault::Invalid, shown(member.name) + " is ignored: " + why, std::move(hint));
  };
  if (word == Word::Unknown) {
    for (const Stranger& each : kStrangers) {
      if (each.name != member.name || !member.value.is(each.type)) continue;
      return ignored("only " + std::string(each.owner) + " has it",
                     "Say it with " + shown(each.substitute) +
                         ", or set the option \"strict\" to false to go without it.");
    }
    return std::nullopt;
  }
  // A meta-schema that leaves out a vocabulary does so on purpose.
  const Dialect& dialect = resource.dialect;
  if (!kAssertingWords.has(word) || dialect.has(word) || has_word(dialect.draft, word) ||
      !would_assert(node, word, member.value)) {
    return std::nullopt;
  }
  return ignored(draft_title(dialect.draft) + " does not have it", how_to_read(word, resource));
}

std::optional<Error> foreign_pattern(const regex::Pattern* pattern) {
  if (pattern == nullptr || pattern->foreign_syntax().empty()) return std::nullopt;
  const std::string_view syntax = pattern->foreign_syntax();
  const bool option_helps = !syntax.starts_with("{,") && !syntax.starts_with("&&");
  return Error(
      Fault::Invalid,
      shown(syntax) + " in the pattern " + shown(pattern->written()) +
          " is read as plain characters",
      option_helps
          ? R"(If it was written for another engine, set the option "regex" to "pcre" or "re2".)"
          : "Python or Java read it otherwise. Write it in a way that all engines share.");
}

void add_foreign_keywords(const Node& node, Warnings& all) {
  if (!node.has_foreign_member) return;
  for (const json::Member& member : node.source->members()) {
    poll();
    if (const auto report = foreign_keyword(node, member)) {
      all.push_back({Warning::Kind::ForeignKeyword, error_at(*node.place, member.name, *report)});
    }
  }
}

void add_foreign_patterns(const Node& node, Warnings& all) {
  if (!node.has_foreign_pattern) return;
  for (const Keyword& keyword : node.keywords) {
    const auto add = [&](const regex::Pattern* pattern) {
      poll();
      if (const auto report = foreign_pattern(pattern)) {
        all.push_back(
            {Warning::Kind::ForeignPattern, error_at(*node.place, keyword.name, *report)});
      }
    };
    add(keyword.pattern);
    for (const Edge& edge : keyword.edges) add(edge.pattern);
  }
}

}  // namespace

Warnings misreadings(const Node& node) {
  Warnings all;
  add_foreign_keywords(node, all);
  add_foreign_patterns(node, all);
  return all;
}

Warnings first_misreadings(std::span<const Node* const> nodes) {
  Warnings firsts;
  for (const auto add : {add_foreign_keywords, add_foreign_patterns}) {
    Warnings found;
    for (size_t at = 0; at < nodes.size() && found.empty(); ++at) add(*nodes[at], found);
    if (!found.empty()) firsts.push_back(std::move(found[0]));
  }
  return firsts;
}

std::optional<Warning> idle_root(const Node& root) {
  const Node& node = behind_references(root);
  if (!node.keywords.empty() || !node.source->is(json::Type::Object)) return std::nullopt;
  const auto warning = [&](const std::string& holding, std::string hint) {
    const Error report(Fault::Invalid, "the schema accepts every document, though " + holding,
                       std::move(hint));
    return Warning{Warning::Kind::IdleRoot, error_at(*node.place, {}, report)};
  };
  const std::string use_functions =
      "Compare such documents with schema_changes or schema_assert_compatible, and get their "
      "schemas with schema_components.";
  if (dialect_named_by(*node.source)) return warning("it describes an API", use_functions);
  for (const auto& [name, value] : node.source->members()) {
    const Word word = word_named(name);
    const bool defines = word == Word::Defs || word == Word::Definitions;
    if (defines ? value.is(json::Type::Object) && !value.members().empty()
                : word == Word::Unknown && holds_a_schema(value)) {
      return warning(shown(name) + " holds schemas",
                     defines || name == "components" || node.source->find("components") != nullptr
                         ? use_functions
                         : "Pass the schema itself, as in document -> 'name'.");
    }
  }
  return std::nullopt;
}

}  // namespace jsw::schema
