// The rows that explain a failed union, redaction, and messages in the dialects.
#include "schema/validation/errors.h"

#include <gtest/gtest.h>

#include "schema/texts.h"
#include "support/random_schema.h"

namespace jsw::schema {
namespace {

constexpr std::string_view kOpenApi = R"({"draft": "openapi-3.0", "formats": true})";
constexpr std::string_view kKubernetes = R"({"draft": "kubernetes"})";

std::string told(std::string_view text, std::string_view document, std::string_view options = "{}",
                 size_t most = SIZE_MAX) {
  Prepared prepared(text, options);
  std::string rows;
  for (const Violation& row : errors(prepared.schema, prepared.parse(document), most)) {
    rows += (rows.empty() ? "" : "\n") + row.shown_path + '|' + row.schema_path + '|' + row.message;
  }
  return rows;
}

constexpr std::string_view kEvents = R"({"oneOf": [{"type": "null"},
    {"$ref": "#/$defs/door"}, {"anyOf": [{"$ref": "#/$defs/lamp"}, {"$ref": "#/$defs/fan"}]}],
  "unevaluatedProperties": false,
  "$defs": {
    "base": {"type": "object", "required": ["head"], "properties": {"v": {"const": 2}}},
    "door": {"allOf": [{"$ref": "#/$defs/base"}], "required": ["open"],
             "properties": {"head": {"properties": {"of": {"const": "door"}}}}},
    "lamp": {"allOf": [{"$ref": "#/$defs/base"}], "required": ["lux"],
             "properties": {"head": {"properties": {"of": {"enum": ["lamp", "led"]}}}}},
    "fan": {"allOf": [{"$ref": "#/$defs/base"}], "required": ["rpm"],
            "properties": {"rpm": {"minimum": 0}, "head": {"properties": {"of": {"const": "fan"}}}}}}})";

TEST(UnionErrors, NameEveryValueOfAnUnknownTag) {
  EXPECT_EQ(told(kEvents, R"({"v": 2, "head": {"of": "oven"}, "heat": 1})"),
            R"(/head/of|/oneOf|must be "door", "lamp", "led" or "fan", not "oven")");
  EXPECT_EQ(told(R"({"anyOf": [{"prefixItems": [{"const": "+"}], "minItems": 3},
                               {"prefixItems": [{"const": "-"}], "minItems": 2}]})",
                 R"(["*"])"),
            R"(/0|/anyOf|must be "+" or "-", not "*")");
}

TEST(UnionErrors, FollowAKnownTagAndIgnoreASharedConstant) {
  EXPECT_EQ(told(kEvents, R"({"v": 1, "head": {"of": "fan"}, "rpm": -1})"),
            "/rpm|/$defs/fan/properties/rpm/minimum|must be at least 0, not -1\n"
            "/v|/$defs/base/properties/v/const|must be 2, not 1");
}

TEST(UnionErrors, NarrowByOneTagAfterAnother) {
  constexpr std::string_view kText = R"({"anyOf": [
      {"properties": {"kind": {"const": "a"}, "step": {"const": 1}}},
      {"properties": {"kind": {"const": "a"}, "step": {"const": 2}}},
      {"properties": {"kind": {"const": "b"}, "step": {"const": 3}}}]})";
  EXPECT_EQ(told(kText, R"({"kind": "a", "step": 3})"), "/step|/anyOf|must be 1 or 2, not 3");
}

TEST(UnionErrors, PreferABranchThatTheOtherMembersPointTo) {
  EXPECT_EQ(
      told(R"({"anyOf": [{"properties": {"t": {"const": 1}}}, {"properties": {"t": {"const": 2}}},
                               {"properties": {"t": {}, "n": {"type": "string"}}}]})",
           R"({"t": 3, "n": 0})"),
      "/n|/anyOf/2/properties/n/type|must be a string, not a number");
  EXPECT_EQ(told(R"({"anyOf": [{"required": ["kg"], "properties": {"in": {"enum": ["bag", "box"]}}},
                               {"required": ["l"], "properties": {"in": {"enum": ["can", "jar"]}}}]})",
                 R"({"l": 1, "in": "cup"})"),
            R"(/in|/anyOf/1/properties/in/enum|must be "can" or "jar", not "cup")");
}

TEST(UnionErrors, NameAlternativesInOneRow) {
  EXPECT_EQ(told(R"({"anyOf": [{"type": "string"}, {"type": "array"}]})", "1"),
            "|/anyOf|must be a string or an array, not a number");
  EXPECT_EQ(told(R"({"oneOf": [{"const": "auto"}, {"type": "integer", "minimum": 1}]})", R"("x")"),
            R"(|/oneOf|must be "auto" or an integer, not "x")");
  EXPECT_EQ(told(R"({"anyOf": [{"maximum": 0}, {"minimum": 10}]})", "5"),
            "|/anyOf|must be at most 0 or at least 10, not 5");
  EXPECT_EQ(told(R"({"anyOf": [{"const": "*"}, {"pattern": "^a"}]})", R"("b")"),
            R"(|/anyOf|must be "*", or match the pattern "^a", not "b")");
  EXPECT_EQ(told(R"({"oneOf": [{"const": "auto"}, {"type": "integer", "minimum": 1}]})", "0"),
            "|/oneOf/1/minimum|must be at least 1, not 0");
}

TEST(UnionErrors, NameWhatIsMissing) {
  constexpr std::string_view kEither =
      R"({"anyOf": [{"required": ["a"]}, {"required": ["b", "c"]}]})";
  EXPECT_EQ(told(kEither, "{}"),
            R"(|/anyOf|must have the property "a" or the properties "b" and "c")");
  EXPECT_EQ(told(kEither, R"({"b": 0})"),
            R"(|/anyOf|must have the property "a" or the property "c")");
  EXPECT_EQ(told(R"({"oneOf": [{"required": ["t", "x"], "properties": {"t": {"const": 1}}},
                               {"required": ["t", "y"], "properties": {"t": {"const": 2}}}]})",
                 "{}"),
            R"(|/oneOf|property "t" is required, and must be 1 or 2)");
}

TEST(UnionErrors, FollowTheDiscriminator) {
  constexpr std::string_view kText = R"({
      "oneOf": [{"$ref": "#/definitions/Bike"}, {"$ref": "#/definitions/Van"}],
      "discriminator": {"propertyName": "is", "mapping": {"van": "#/definitions/Van"}},
      "definitions": {"Bike": {"required": ["gears"]}, "Van": {"required": ["load", "seats"]}}})";
  EXPECT_EQ(told(kText, R"({"is": "van"})", kOpenApi, 1),
            R"(|/definitions/Van/required|property "load" is required)");
  EXPECT_EQ(told(kText, R"({"is": "Bike", "load": 1})", kOpenApi),
            R"(|/definitions/Bike/required|property "gears" is required)");
  EXPECT_EQ(told(kText, R"({"is": "Van"})", kOpenApi),
            R"(/is|/oneOf|must be "Bike" or "van", not "Van")");
  EXPECT_EQ(told(kText, R"({"is": "van", "gears": 3})", kOpenApi), "");
}

TEST(RedactedErrors, HoldNothingFromTheDocument) {
  constexpr std::string_view kText = R"({"properties": {
      "pin": {"pattern": "^[0-9]+$", "maxLength": 4}, "n": {"type": "integer", "minimum": 8},
      "kind": {"enum": ["x"]}, "u": {"anyOf": [{"const": 1}, {"type": "null"}]},
      "by": {"propertyNames": {"maxLength": 2}, "additionalProperties": false}}})";
  EXPECT_EQ(
      told(kText, R"({"pin": "secret", "n": 7.5, "kind": "secret", "u": 75, "by": {"secret": 0}})",
           R"({"redact": true})"),
      "/n|/properties/n/type|must be an integer\n"
      "/n|/properties/n/minimum|must be at least 8\n"
      "/u|/properties/u/anyOf|must be 1 or null\n"
      "/by/*|/properties/by/additionalProperties|property is not allowed\n"
      "/by/*|/properties/by/propertyNames/maxLength|property name: must have at most 2 characters\n"
      "/pin|/properties/pin/maxLength|must have at most 4 characters\n"
      "/pin|/properties/pin/pattern|must match the pattern \"^[0-9]+$\"\n"
      "/kind|/properties/kind/enum|must be \"x\"");
}

TEST(DialectErrors, SpeakOfTheSchemaAsWritten) {
  EXPECT_EQ(told(R"({"type": "string"})", "null", kOpenApi),
            "|/type|must be a string, not null (it is not nullable)");
  EXPECT_EQ(told(R"({"type": "string", "nullable": true, "enum": ["a"]})", "null", kOpenApi),
            R"(|/enum|must be "a", not null ("nullable" does not add null to the list))");
  EXPECT_EQ(told(R"({"type": "integer", "format": "int32"})", "3000000000", kOpenApi),
            R"(|/format|must have the format "int32" (at most 2147483647), not 3000000000)");
  EXPECT_EQ(told(R"({"pattern": "\\A[[:digit:]]"})", R"("x")", kKubernetes),
            R"(|/pattern|must match the pattern "\\A[[:digit:]]", and "x" does not)");
  EXPECT_EQ(told(R"({"x-kubernetes-int-or-string": true})", "true", kKubernetes),
            "|/x-kubernetes-int-or-string|must be an integer or a string, not a boolean");
  EXPECT_EQ(
      told(R"({"x-kubernetes-list-type": "set"})", "[1, 1]", kKubernetes),
      R"(|/x-kubernetes-list-type|items must be unique in a list of type "set", and items 0 and 1 are equal)");
  EXPECT_EQ(
      told(R"({"x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["k"]})",
           R"([{"k": 1}, {"k": 2}, {"k": 1, "v": 0}, {"k": 3}])", kKubernetes),
      R"(|/x-kubernetes-list-map-keys|items must differ in "k", and item 2 repeats an earlier one)");
}

TEST(FirstErrors, AreTheStartOfAllErrors) {
  Arena arena;
  const std::vector<json::Value> universe = testing::small_universe(arena);
  for (uint64_t i = 0; i < testing::scaled(200); ++i) {
    const std::string text = testing::RandomSchemas(testing::first_seed() + i).schema();
    const Prepared prepared(text);
    for (size_t at = i % 7; at < universe.size(); at += 7) {
      const std::vector<Violation> all = errors(prepared.schema, universe[at]);
      const std::vector<Violation> first = errors(prepared.schema, universe[at], 2);
      ASSERT_EQ(first.size(), std::min<size_t>(all.size(), 2))
          << text << json::to_text(universe[at]);
      for (size_t row = 0; row < first.size(); ++row)
        ASSERT_EQ(first[row].message, all[row].message) << text;
    }
  }
}

}  // namespace
}  // namespace jsw::schema
