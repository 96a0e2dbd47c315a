#include "schema/dialects/dialect.h"

#include <algorithm>

#include "base/budget.h"

namespace jsw::schema {
namespace {

constexpr WordSet words_of(Vocabulary vocabulary) {
  return words_where([&](const WordInfo& word) { return word.vocabulary == vocabulary; });
}

constexpr auto kDraftWords = [] {
  std::array<WordSet, kDrafts.size()> words;
  for (const DraftInfo& each : kDrafts) {
    words[static_cast<size_t>(each.draft)] =
        words_where([&](const WordInfo& word) { return word.drafts.has(each.draft); });
  }
  return words;
}();

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Removes `draft-07` or `draft/2020-12` from the start of a path.
std::optional<Dialect> take_draft(std::string_view& path) {
  if (!remove_prefix(path, "draft-") && !remove_prefix(path, "draft/")) return std::nullopt;
  std::string_view name = path.substr(0, path.find('/'));
  path.remove_prefix(name.size());
  if (name.size() == 2) remove_prefix(name, "0");
  for (const DraftInfo& each : kDrafts) {
    if (name == each.name && standard_path(each.meta_schema)) return dialect_of(each.draft);
  }
  if (name == "5") return dialect_of(Draft::D4);  // draft 5 changed no keyword
  if (name.size() != 1 || name[0] < '0' || name[0] > '3') return std::nullopt;
  Dialect obsolete = dialect_of(Draft::D4);
  obsolete.obsolete_draft = name;
  return obsolete;
}

// Returns false if the vocabulary is not a standard one.
bool add_vocabulary(Dialect& dialect, std::string_view uri, bool required) {
  std::string_view name = standard_path(uri).value_or("");
  const std::optional<Dialect> owner = take_draft(name);
  if (!owner || !remove_prefix(name, "/vocab/")) return false;
  const auto add = [&](Vocabulary vocabulary) {
    dialect.words = dialect.words | (owner->words & words_of(vocabulary));
  };
  if (name == "applicator") {
    add(Vocabulary::Applicator);
    if (owner->has(Trait::UnevaluatedIsApplicator)) add(Vocabulary::Unevaluated);
  } else if (name == "unevaluated") {
    add(Vocabulary::Unevaluated);
  } else if (name == "validation") {
    add(Vocabulary::Validation);
  } else if (name == "format-assertion" || (name == "format" && required)) {
    dialect.asserts_format = true;
  } else {
    return name == "core" || name == "meta-data" || name == "content" || name == "format" ||
           name == "format-annotation";
  }
  return true;
}

}  // namespace

Dialect dialect_of(std::optional<Draft> draft) {
  Dialect dialect{.draft = draft.value_or(Draft::D2020), .is_unnamed = !draft};
  dialect.words = kDraftWords[static_cast<int>(dialect.draft)];
  dialect.traits = info(dialect.draft).traits;
  if (!draft) {
    dialect.words = dialect.words | WordSet{Word::AdditionalItems, Word::Dependencies};
    dialect.traits.add(Trait::BooleanBounds);
  }
  return dialect;
}

std::string draft_title(Draft draft) {
  return (standard_path(meta_schema_uri(draft)) ? "draft " : "") + std::string(draft_name(draft));
}

const IntegerFormat* integer_format(std::string_view name) {
  static constexpr IntegerFormat kFormats[] = {
      {"int32", "-2147483648", "2147483647"},
      {"int64", "-9223372036854775808", "9223372036854775807"}};
  const IntegerFormat* found = std::ranges::find(kFormats, name, &IntegerFormat::name);
  return found != std::end(kFormats) ? found : nullptr;
}

std::optional<std::string_view> standard_path(std::string_view uri) {
  if (!remove_prefix(uri, "http://")) remove_prefix(uri, "https://");
  remove_prefix(uri, "www.");
  if (!remove_prefix(uri, "json-schema.org/")) return std::nullopt;
  return uri.substr(0, uri.find('#'));
}

std::optional<Dialect> standard_dialect(std::string_view uri) {
  if (uri == meta_schema_uri(Draft::Kubernetes2020)) return dialect_of(Draft::Kubernetes2020);
  if (uri.starts_with("https://spec.openapis.org/oas/3.") &&
      uri.find("/dialect/") != std::string_view::npos) {
    return dialect_of(Draft::OpenApi31);
  }
  std::string_view path = standard_path(uri).value_or("");
  std::optional<Dialect> dialect = take_draft(path);
  if (dialect && path == "/meta/format-assertion") dialect->asserts_format = true;
  return dialect;
}

Dialect with_vocabularies(const Dialect& own, json::Value vocabularies) {
  if (!own.has(Word::Vocabulary) || !vocabularies.is(json::Type::Object)) return own;
  Dialect dialect = dialect_of(own.draft);
  dialect.words = dialect.words - words_of(Vocabulary::Applicator) -
                  words_of(Vocabulary::Unevaluated) - words_of(Vocabulary::Validation);
  for (const auto& [uri, value] : vocabularies.members()) {
    poll();
    const bool required = value == json::Value::of_boolean(true);
    if (!add_vocabulary(dialect, uri, required) && required) dialect.unknown_vocabulary = uri;
  }
  return dialect;
}

}  // namespace jsw::schema
