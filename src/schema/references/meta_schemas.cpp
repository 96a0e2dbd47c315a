// Each keyword's shape is written once, with the drafts that give it that shape. A meta-schema is
// put together from the rows of its draft and, from 2019-09 on, of its vocabulary.
#include "schema/references/meta_schemas.h"

#include <span>
#include <vector>

#include "json/text.h"
#include "schema/dialects/dialect.h"

namespace jsw::schema {
namespace {

using enum Draft;

struct Row {
  std::string_view vocabulary;  // `schema` for the meta-schema that joins the vocabularies
  Drafts drafts;
  std::string_view names;  // separated by spaces
  std::string_view shape;  // `@` is any schema, and `&` begins a pointer to a definition
};

constexpr std::string_view kString = R"({"type":"string"})";
constexpr std::string_view kBoolean = R"({"type":"boolean"})";
constexpr std::string_view kNumber = R"({"type":"number"})";
constexpr std::string_view kUri = R"({"type":"string","format":"uri"})";
constexpr std::string_view kUriReference = R"({"type":"string","format":"uri-reference"})";
constexpr std::string_view kSchemaMap = R"({"type":"object","additionalProperties":@})";

constexpr Row kProperties[] = {
    {"core", {D4}, "id $schema", kString},
    {"core", {D6, D7}, "$id", kUriReference},
    {"core", {D6, D7, D2019}, "$schema", kUri},
    {"core", {D6, D7, D2019}, "$ref", kUriReference},
    {"core", kSince7, "$comment", kString},
    {"core", kSince2019, "$defs", kSchemaMap},
    {"core", {D2019}, "$id", R"({"type":"string","format":"uri-reference","pattern":"^[^#]*#?$"})"},
    {"core", {D2019}, "$anchor", R"({"type":"string","pattern":"^[A-Za-z][-A-Za-z0-9.:_]*$"})"},
    {"core", {D2019}, "$recursiveRef", kUriReference},
    {"core", {D2019}, "$recursiveAnchor", kBoolean},
    {"core",
     {D2019},
     "$vocabulary",
     R"({"type":"object","propertyNames":{"type":"string","format":"uri"},
         "additionalProperties":{"type":"boolean"}})"},
    {"core", {D2020}, "$id", R"({"$ref":"&uriReferenceString","pattern":"^[^#]*#?$"})"},
    {"core", {D2020}, "$schema", R"({"$ref":"&uriString"})"},
    {"core", {D2020}, "$ref $dynamicRef", R"({"$ref":"&uriReferenceString"})"},
    {"core", {D2020}, "$anchor $dynamicAnchor", R"({"$ref":"&anchorString"})"},
    {"core",
     {D2020},
     "$vocabulary",
     R"({"type":"object","propertyNames":{"$ref":"&uriString"},
         "additionalProperties":{"type":"boolean"}})"},

    {"applicator",
     {D4},
     "additionalItems additionalProperties",
     R"({"anyOf":[{"type":"boolean"},@]})"},
    {"applicator", {D6, D7, D2019}, "additionalItems", "@"},
    {"applicator", kSince6, "additionalProperties contains propertyNames", "@"},
    {"applicator", {D4, D6, D7, D2019}, "items", R"({"anyOf":[@,{"$ref":"&schemaArray"}]})"},
    {"applicator", {D2020}, "items", "@"},
    {"applicator", {D2020}, "prefixItems", R"({"$ref":"&schemaArray"})"},
    {"applicator", kAllDrafts, "properties", kSchemaMap},
    {"applicator", {D4}, "patternProperties", kSchemaMap},
    {"applicator", kSince6, "patternProperties",
     R"({"type":"object","additionalProperties":@,"propertyNames":{"format":"regex"}})"},
    {"applicator", kSince2019, "dependentSchemas", kSchemaMap},
    {"applicator", kAllDrafts, "allOf anyOf oneOf", R"({"$ref":"&schemaArray"})"},
    {"applicator", kAllDrafts, "not", "@"},
    {"applicator", kSince7, "if then else", "@"},
    {"applicator", {D2019}, "unevaluatedItems unevaluatedProperties", "@"},
    {"unevaluated", {D2020}, "unevaluatedItems unevaluatedProperties", "@"},

    {"validation", kAllDrafts, "type",
     R"({"anyOf":[{"$ref":"&simpleTypes"},
         {"type":"array","items":{"$ref":"&simpleTypes"},"minItems":1,"uniqueItems":true}]})"},
    {"validation", {D4, D6, D7}, "enum", R"({"type":"array","minItems":1,"uniqueItems":true})"},
    {"validation", kSince2019, "enum", R"({"type":"array"})"},
    {"validation", kSince6, "const", "{}"},
    {"validation", {D4}, "multipleOf", R"({"type":"number","minimum":0,"exclusiveMinimum":true})"},
    {"validation", kSince6, "multipleOf", R"({"type":"number","exclusiveMinimum":0})"},
    {"validation", kAllDrafts, "minimum maximum", kNumber},
    {"validation", {D4}, "exclusiveMinimum exclusiveMaximum", kBoolean},
    {"validation", kSince6, "exclusiveMinimum exclusiveMaximum", kNumber},
    {"validation", {D4}, "maxLength maxItems maxProperties", R"({"$ref":"&positiveInteger"})"},
    {"validation",
     {D4},
     "minLength minItems minProperties",
     R"({"$ref":"&positiveIntegerDefault0"})"},
    {"validation", kSince6, "maxLength maxItems maxProperties",
     R"({"$ref":"&nonNegativeInteger"})"},
    {"validation", kSince6, "minLength minItems minProperties",
     R"({"$ref":"&nonNegativeIntegerDefault0"})"},
    {"validation", kSince2019, "minContains maxContains", R"({"$ref":"&nonNegativeInteger"})"},
    {"validation", kAllDrafts, "pattern", R"({"type":"string","format":"regex"})"},
    {"validation", kAllDrafts, "uniqueItems", kBoolean},
    {"validation", kAllDrafts, "required", R"({"$ref":"&stringArray"})"},
    {"validation", kSince2019, "dependentRequired",
     R"({"type":"object","additionalProperties":{"$ref":"&stringArray"}})"},

    {"meta-data", kAllDrafts, "title description", kString},
    {"meta-data", kAllDrafts, "default", "{}"},
    {"meta-data", kSince6, "examples", R"({"type":"array"})"},
    {"meta-data", kSince7, "readOnly writeOnly", kBoolean},
    {"meta-data", kSince2019, "deprecated", kBoolean},
    {"format", {D4, D6, D7, D2019}, "format", kString},
    {"format-annotation", {D2020}, "format", kString},
    {"format-assertion", {D2020}, "format", kString},
    {"content", kSince7, "contentEncoding contentMediaType", kString},
    {"content", kSince2019, "contentSchema", "@"},

    {"schema", kAllDrafts, "definitions", kSchemaMap},
    {"schema",
     {D4, D6, D7},
     "dependencies",
     R"({"type":"object","additionalProperties":{"anyOf":[@,{"$ref":"&stringArray"}]}})"},
    {"schema", kSince2019, "dependencies",
     R"({"type":"object",
         "additionalProperties":{"anyOf":[@,{"$ref":"meta/validation&stringArray"}]}})"},
    {"schema", {D2020}, "$recursiveAnchor", R"({"$ref":"meta/core&anchorString"})"},
    {"schema", {D2020}, "$recursiveRef", R"({"$ref":"meta/core&uriReferenceString"})"},
};

constexpr Row kDefinitions[] = {
    {"core",
     {D2020},
     "anchorString",
     R"({"type":"string","pattern":"^[A-Za-z_][-A-Za-z0-9._]*$"})"},
    {"core", {D2020}, "uriString", kUri},
    {"core", {D2020}, "uriReferenceString", kUriReference},
    {"applicator", kAllDrafts, "schemaArray", R"({"type":"array","minItems":1,"items":@})"},
    {"validation",
     {D4},
     "positiveInteger positiveIntegerDefault0",
     R"({"type":"integer","minimum":0})"},
    {"validation", kSince6, "nonNegativeInteger nonNegativeIntegerDefault0",
     R"({"type":"integer","minimum":0})"},
    {"validation", kAllDrafts, "simpleTypes",
     R"({"enum":["array","boolean","integer","null","number","object","string"]})"},
    {"validation",
     {D4},
     "stringArray",
     R"({"type":"array","items":{"type":"string"},"minItems":1,"uniqueItems":true})"},
    {"validation", kSince6, "stringArray",
     R"({"type":"array","items":{"type":"string"},"uniqueItems":true})"},
};

std::string_view definitions_word(Draft draft) {
  return !kSince2019.has(draft) ? "definitions" : "$defs";
}

std::string expanded(std::string_view shape, Draft draft) {
  std::string text;
  for (const char c : shape) {
    if (c == '&') {
      text.append("#/").append(definitions_word(draft)).append("/");
    } else if (c != '@') {
      text += c;
    } else if (!kSince2019.has(draft)) {
      text += R"({"$ref":"#"})";
    } else {
      text += draft == D2019 ? R"({"$recursiveRef":"#"})" : R"({"$dynamicRef":"#meta"})";
    }
  }
  return text;
}

// The members of an object, without its braces.
std::string members_text(std::span<const Row> rows, Draft draft, std::string_view vocabulary) {
  std::string text;
  for (const Row& row : rows) {
    if (!row.drafts.has(draft)) continue;
    if (kSince2019.has(draft) && row.vocabulary != vocabulary) continue;
    for (size_t start = 0; start < row.names.size();) {
      const std::string_view name = row.names.substr(start, row.names.find(' ', start) - start);
      text += (text.empty() ? "" : ",") + json::quoted(name) + ':' + expanded(row.shape, draft);
      start += name.size() + 1;
    }
  }
  return text;
}

std::string joined_vocabularies(Draft draft) {
  std::vector<std::string> names = {"core",      "applicator", "validation",
                                    "meta-data", "format",     "content"};
  if (draft == D2020) {
    names[4] = "format-annotation";
    names.insert(names.begin() + 2, "unevaluated");
  }
  std::string text;
  for (const std::string& name : names) {
    text.append(text.empty() ? "" : ",").append(R"({"$ref":"meta/)").append(name).append("\"}");
  }
  return "\"allOf\":[" + text + "],";
}

std::string document_text(Draft draft, std::string_view vocabulary, const std::string& uri) {
  const std::string properties = members_text(kProperties, draft, vocabulary);
  if (properties.empty()) return {};
  std::string text = "{\"$schema\":" + json::quoted(meta_schema_uri(draft)) + ',';
  if (draft == D4) {
    text += "\"id\":" + json::quoted(uri) + R"(,"type":"object",
      "dependencies":{"exclusiveMinimum":["minimum"],"exclusiveMaximum":["maximum"]},)";
  } else {
    text += "\"$id\":" + json::quoted(uri) + R"(,"type":["object","boolean"],)";
  }
  if (kSince2019.has(draft)) {
    text += draft == D2019 ? R"("$recursiveAnchor":true,)" : R"("$dynamicAnchor":"meta",)";
    if (vocabulary == "schema") text += joined_vocabularies(draft);
  }
  return text + json::quoted(definitions_word(draft)) + ":{" +
         members_text(kDefinitions, draft, vocabulary) + "},\"properties\":{" + properties + "}}";
}

}  // namespace

std::string meta_schema_text(std::string_view path) {
  for (const Draft draft : {D4, D6, D7, D2019, D2020}) {
    const std::string_view uri = meta_schema_uri(draft);
    const std::string_view folder = uri.substr(0, uri.rfind('/') + 1);
    const std::string_view prefix = standard_path(folder).value_or("");
    if (!path.starts_with(prefix)) continue;
    const std::string_view name = path.substr(prefix.size());
    const std::string own_uri = std::string(folder).append(name);
    if (name == "schema") return document_text(draft, name, own_uri);
    if (kSince2019.has(draft) && name.starts_with("meta/") && name != "meta/schema") {
      return document_text(draft, name.substr(name.find('/') + 1), own_uri);
    }
  }
  return {};
}

}  // namespace jsw::schema
