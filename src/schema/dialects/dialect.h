// A dialect says which keywords have an effect: those of a draft, less the vocabularies that a
// custom meta-schema leaves out.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "json/value.h"
#include "schema/dialects/words.h"

namespace jsw::schema {

struct Dialect {
  Draft draft = Draft::D2020;
  bool is_unnamed = false;      // nothing named the draft, so older spellings keep their meaning
  bool asserts_format = false;  // by its vocabulary; the `formats` option is not counted here
  WordSet words;
  Traits traits;
  // Either of these makes it an error to reach a subschema of this dialect.
  std::string_view obsolete_draft;
  std::string_view unknown_vocabulary;

  bool has(Word word) const { return words.has(word); }
  bool has(Trait trait) const { return traits.has(trait); }
  bool is_refused() const { return !obsolete_draft.empty() || !unknown_vocabulary.empty(); }
};

// With no draft, the unnamed dialect.
Dialect dialect_of(std::optional<Draft> draft);

// The dialect of a standard `$schema`, in any of the spellings that people use.
std::optional<Dialect> standard_dialect(std::string_view uri);

// The dialect that a meta-schema written in `own` describes with this `$vocabulary`.
Dialect with_vocabularies(const Dialect& own, json::Value vocabularies);

// "draft 7", or "openapi-3.0".
std::string draft_title(Draft draft);

// A format of OpenAPI that bounds an integer.
struct IntegerFormat {
  std::string_view name, least, most;
};

// Null for any other name.
const IntegerFormat* integer_format(std::string_view name);

// What follows `json-schema.org/` in a URI of that site, up to any fragment.
std::optional<std::string_view> standard_path(std::string_view uri);

}  // namespace jsw::schema
