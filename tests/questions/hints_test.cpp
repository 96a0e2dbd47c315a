#include "questions/hints/hints.h"

#include <gtest/gtest.h>

#include "regex/formats.h"
#include "schema/texts.h"

namespace jsw::questions {
namespace {

using json::Value;
using testing::Prepared;

// The witness with hints, as a document that the schema accepts and `other` does not.
std::string hinted(std::string_view text, std::string_view witness,
                   std::string_view other = "false", std::string_view options = "{}") {
  Prepared prepared(text, options);
  const Prepared avoided(other);
  const auto is_good = [&](Value document) {
    return validates(prepared.schema, document) && !validates(avoided.schema, document);
  };
  return json::to_text(
      apply_hints(prepared.schema, prepared.parse(witness), is_good, prepared.arena));
}

bool has_formats(std::string_view text, std::string_view document) {
  return Prepared(text, R"({"formats": true})").verdicts({document}) == "y";
}

TEST(Hints, TakeExamplesBeforeDefaultsAndSkipWrongOnes) {
  EXPECT_EQ(hinted(R"({"type": "string", "examples": [1, "Ada"], "default": "x"})", "\"\""),
            "\"Ada\"");
  EXPECT_EQ(hinted(R"({"minimum": 0, "examples": [-1], "default": 8080})", "0"), "8080");
  EXPECT_EQ(hinted(R"({"examples": [1, 2]})", "1"), "1");
}

TEST(Hints, ComeFromTheSubschemasThatApply) {
  EXPECT_EQ(hinted(R"({"properties": {"a": {"$ref": "#/$defs/a"}}, "$defs": {"a": {"default": 1}},
      "additionalProperties": {"items": {"anyOf": [{"type": "null", "examples": [null]}, {"default": 2}]}},
      "if": {"required": ["z"]}, "then": {"properties": {"c": {"default": 9}}},
      "else": {"properties": {"c": {"default": 3}}}})",
                   R"({"a": 0, "b": [0], "c": 0})"),
            R"({"a":1,"b":[2],"c":3})");
}

TEST(Hints, LeaveWhatMakesTheWitnessOne) {
  EXPECT_EQ(hinted(R"({"additionalProperties": {"default": 5}})", R"({"a": 0, "b": -1, "c": 0})",
                   R"({"properties": {"b": {"minimum": 0}}})"),
            R"({"a":5,"b":-1,"c":5})");
}

TEST(Hints, KeepWitnessesSmall) {
  EXPECT_EQ(hinted(R"({"examples": [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [1]]})", "[]"), "[1]");
}

TEST(Hints, HonourFormats) {
  EXPECT_EQ(hinted(R"({"format": "date", "default": "soon"})", "\"\""),
            json::quoted(regex::format_example("date")));
  EXPECT_EQ(hinted(R"({"format": "ipv4", "enum": ["any", "10.0.0.1"]})", "\"any\""),
            "\"10.0.0.1\"");
  EXPECT_EQ(hinted(R"({"format": "int32", "not": {"const": 0}})", "4294967296"), "1");
  constexpr std::string_view kNarrow = R"({"format": "date", "pattern": "^1999"})";
  EXPECT_TRUE(has_formats(kNarrow, hinted(kNarrow, "\"1999\"")));
  constexpr std::string_view kUnique = R"({"uniqueItems": true, "items": {"format": "email"}})";
  EXPECT_TRUE(has_formats(kUnique, hinted(kUnique, R"(["", "a", "b"])")));
  constexpr std::string_view kUri = R"({"format": "uri"})";
  EXPECT_TRUE(
      has_formats(kUri, hinted(kUri, '"' + std::string(65, 'a') + '"', R"({"maxLength": 64})")));
}

TEST(Hints, TakeTheSingularExampleOfOpenApi) {
  constexpr std::string_view kText = R"({"example": 7, "default": 1})";
  EXPECT_EQ(hinted(kText, "0", "false", R"({"draft": "openapi-3.0"})"), "7");
  EXPECT_EQ(hinted(kText, "0"), "1");
}

TEST(Hints, SetTheTagOfADiscriminator) {
  const auto tagged = [](const std::string& use, std::string_view witness) {
    return hinted('{' + use + R"(, "definitions": {
        "Base": {"properties": {"is": {"example": "?"}},
                 "discriminator": {"propertyName": "is", "mapping": {"van": "Van"}}},
        "Bike": {"allOf": [{"$ref": "#/definitions/Base"}], "required": ["gears"]},
        "Van": {"allOf": [{"$ref": "#/definitions/Base"}], "required": ["load"]}}})",
                  witness, "false", R"({"draft": "openapi-3.0"})");
  };
  const std::string either =
      R"("oneOf": [{"$ref": "#/definitions/Bike"}, {"$ref": "#/definitions/Van"}])";
  EXPECT_EQ(tagged(either, R"({"is": "", "load": 0})"), R"({"is":"van","load":0})");
  EXPECT_EQ(tagged(either + R"(, "discriminator": {"propertyName": "t"})", R"({"load": 0})"),
            R"({"t":"Van","load":0})");
  EXPECT_EQ(tagged(R"("allOf": [{"$ref": "#/definitions/Bike"}])", R"({"gears": 0})"),
            R"({"is":"Bike","gears":0})");
  EXPECT_EQ(tagged(either + R"(, "maxProperties": 1)", R"({"load": 0})"), R"({"load":0})");
}

TEST(Hints, AskABoundedNumberOfTimes) {
  Prepared prepared(R"({"items": {"examples": [1, 2, 3]}})");
  const Value witness = prepared.parse('[' + schema::nested(500, "0,", "0]", ""));
  for (const bool answer : {true, false}) {
    int calls = 0;
    const Value result = apply_hints(
        prepared.schema, witness, [&](Value) { return ++calls, answer; }, prepared.arena);
    EXPECT_EQ(result == witness, !answer);
    EXPECT_LE(calls, answer ? 1 : 50);
  }
}

}  // namespace
}  // namespace jsw::questions
