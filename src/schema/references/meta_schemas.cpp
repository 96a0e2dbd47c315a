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
  Draft first;
  Draft last;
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
    {"core", D4, D4, "id $schema", kString},
    {"core", D6, D7, "$id", kUriReference},
    {"core", D6, D2019, "$schema", kUri},
    {"core", D6, D2019, "$ref", kUriReference},
    {"core", D7, D2020, "$comment", kString},
    {"core", D2019, D2020, "$defs", kSchemaMap},
    {"core", D2019, D2019, "$id",
     R"({"type":"string","format":"uri-reference","pattern":"^[^#]*#?$"})"},
    {"core", D2019, D2019, "$anchor",
     R"({"type":"string","pattern":"^[A-Za-z][-A-Za-z0-9.:_]*$"})"},
    {"core", D2019, D2019, "$recursiveRef", kUriReference},
    {"core", D2019, D2019, "$recursiveAnchor", kBoolean},
    {"core", D2019, D2019, "$vocabulary",
     R"({"type":"object","propertyNames":{"type":"string","format":"uri"},
         "additionalProperties":{"type":"boolean"}})"},
    {"core", D2020, D2020, "$id", R"({"$ref":"&uriReferenceString","pattern":"^[^#]*#?$"})"},
    {"core", D2020, D2020, "$schema", R"({"$ref":"&uriString"})"},
    {"core", D2020, D2020, "$ref $dynamicRef", R"({"$ref":"&uriReferenceString"})"},
    {"core", D2020, D2020, "$anchor $dynamicAnchor", R"({"$ref":"&anchorString"})"},
    {"core", D2020, D2020, "$vocabulary",
     R"({"type":"object","propertyNames":{"$ref":"&uriString"},
         "additionalProperties":{"type":"boolean"}})"},

    {"applicator", D4, D4, "additionalItems additionalProperties",
     R"({"anyOf":[{"type":"boolean"},@]})"},
    {"applicator", D6, D2019, "additionalItems", "@"},
    {"applicator", D6, D2020, "additionalProperties contains propertyNames", "@"},
    {"applicator", D4, D2019, "items", R"({"anyOf":[@,{"$ref":"&schemaArray"}]})"},
    {"applicator", D2020, D2020, "items", "@"},
    {"applicator", D2020, D2020, "prefixItems", R"({"$ref":"&schemaArray"})"},
    {"applicator", D4, D2020, "properties", kSchemaMap},
    {"applicator", D4, D4, "patternProperties", kSchemaMap},
    {"applicator", D6, D2020, "patternProperties",
     R"({"type":"object","additionalProperties":@,"propertyNames":{"format":"regex"}})"},
    {"applicator", D2019, D2020, "dependentSchemas", kSchemaMap},
    {"applicator", D4, D2020, "allOf anyOf oneOf", R"({"$ref":"&schemaArray"})"},
    {"applicator", D4, D2020, "not", "@"},
    {"applicator", D7, D2020, "if then else", "@"},
    {"applicator", D2019, D2019, "unevaluatedItems unevaluatedProperties", "@"},
    {"unevaluated", D2020, D2020, "unevaluatedItems unevaluatedProperties", "@"},

    {"validation", D4, D2020, "type",
     R"({"anyOf":[{"$ref":"&simpleTypes"},
         {"type":"array","items":{"$ref":"&simpleTypes"},"minItems":1,"uniqueItems":true}]})"},
    {"validation", D4, D7, "enum", R"({"type":"array","minItems":1,"uniqueItems":true})"},
    {"validation", D2019, D2020, "enum", R"({"type":"array"})"},
    {"validation", D6, D2020, "const", "{}"},
    {"validation", D4, D4, "multipleOf",
     R"({"type":"number","minimum":0,"exclusiveMinimum":true})"},
    {"validation", D6, D2020, "multipleOf", R"({"type":"number","exclusiveMinimum":0})"},
    {"validation", D4, D2020, "minimum maximum", kNumber},
    {"validation", D4, D4, "exclusiveMinimum exclusiveMaximum", kBoolean},
    {"validation", D6, D2020, "exclusiveMinimum exclusiveMaximum", kNumber},
    {"validation", D4, D4, "maxLength maxItems maxProperties", R"({"$ref":"&positiveInteger"})"},
    {"validation", D4, D4, "minLength minItems minProperties",
     R"({"$ref":"&positiveIntegerDefault0"})"},
    {"validation", D6, D2020, "maxLength maxItems maxProperties",
     R"({"$ref":"&nonNegativeInteger"})"},
    {"validation", D6, D2020, "minLength minItems minProperties",
     R"({"$ref":"&nonNegativeIntegerDefault0"})"},
    {"validation", D2019, D2020, "minContains maxContains", R"({"$ref":"&nonNegativeInteger"})"},
    {"validation", D4, D2020, "pattern", R"({"type":"string","format":"regex"})"},
    {"validation", D4, D2020, "uniqueItems", kBoolean},
    {"validation", D4, D2020, "required", R"({"$ref":"&stringArray"})"},
    {"validation", D2019, D2020, "dependentRequired",
     R"({"type":"object","additionalProperties":{"$ref":"&stringArray"}})"},

    {"meta-data", D4, D2020, "title description", kString},
    {"meta-data", D4, D2020, "default", "{}"},
    {"meta-data", D6, D2020, "examples", R"({"type":"array"})"},
    {"meta-data", D7, D2020, "readOnly writeOnly", kBoolean},
    {"meta-data", D2019, D2020, "deprecated", kBoolean},
    {"format", D4, D2019, "format", kString},
    {"format-annotation", D2020, D2020, "format", kString},
    {"format-assertion", D2020, D2020, "format", kString},
    {"content", D7, D2020, "contentEncoding contentMediaType", kString},
    {"content", D2019, D2020, "contentSchema", "@"},

    {"schema", D4, D2020, "definitions", kSchemaMap},
    {"schema", D4, D7, "dependencies",
     R"({"type":"object","additionalProperties":{"anyOf":[@,{"$ref":"&stringArray"}]}})"},
    {"schema", D2019, D2020, "dependencies",
     R"({"type":"object",
         "additionalProperties":{"anyOf":[@,{"$ref":"meta/validation&stringArray"}]}})"},
    {"schema", D2020, D2020, "$recursiveAnchor", R"({"$ref":"meta/core&anchorString"})"},
    {"schema", D2020, D2020, "$recursiveRef", R"({"$ref":"meta/core&uriReferenceString"})"},
};

constexpr Row kDefinitions[] = {
    {"core", D2020, D2020, "anchorString",
     R"({"type":"string","pattern":"^[A-Za-z_][-A-Za-z0-9._]*$"})"},
    {"core", D2020, D2020, "uriString", kUri},
    {"core", D2020, D2020, "uriReferenceString", kUriReference},
    {"applicator", D4, D2020, "schemaArray", R"({"type":"array","minItems":1,"items":@})"},
    {"validation", D4, D4, "positiveInteger positiveIntegerDefault0",
     R"({"type":"integer","minimum":0})"},
    {"validation", D6, D2020, "nonNegativeInteger nonNegativeIntegerDefault0",
     R"({"type":"integer","minimum":0})"},
    {"validation", D4, D2020, "simpleTypes",
     R"({"enum":["array","boolean","integer","null","number","object","string"]})"},
    {"validation", D4, D4, "stringArray",
     R"({"type":"array","items":{"type":"string"},"minItems":1,"uniqueItems":true})"},
    {"validation", D6, D2020, "stringArray",
     R"({"type":"array","items":{"type":"string"},"uniqueItems":true})"},
};

std::string_view definitions_word(Draft draft) { return draft <= D7 ? "definitions" : "$defs"; }

std::string expanded(std::string_view shape, Draft draft) {
  std::string text;
  for (const char c : shape) {
    if (c == '&') {
      text.append("#/").append(definitions_word(draft)).append("/");
    } else if (c != '@') {
      text += c;
    } else if (draft <= D7) {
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
    if (draft < row.first || draft > row.last) continue;
    if (draft >= D2019 && row.vocabulary != vocabulary) continue;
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
  if (draft >= D2019) {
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
    if (draft >= D2019 && name.starts_with("meta/") && name != "meta/schema") {
      return document_text(draft, name.substr(name.find('/') + 1), own_uri);
    }
  }
  return {};
}

}  // namespace jsw::schema
