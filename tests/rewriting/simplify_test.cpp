#include "rewriting/simplify.h"

#include <gtest/gtest.h>

#include "questions/closing/outline.h"
#include "schema/texts.h"
#include "support/fault.h"
#include "support/random_schema.h"

namespace jsw::rewriting {
namespace {

constexpr std::string_view kDeclared = R"({"members": "declared"})";

std::string simplified(std::string_view text, std::string_view options = "{}") {
  testing::Prepared prepared(text, options);
  return json::to_text(simplify(prepared.schema, prepared.arena));
}

// `expected` is without `$schema`. It must be its own simplification.
void expect_simple(std::string_view text, std::string_view expected,
                   std::string_view options = "{}") {
  std::string whole(expected);
  if (whole[0] == '{') {
    whole.insert(1, R"("$schema": "https://json-schema.org/draft/2020-12/schema")" +
                        std::string(whole == "{}" ? "" : ","));
  }
  Arena arena;
  whole = json::to_text(json::parse(whole, arena));
  EXPECT_EQ(simplified(text, options), whole) << text;
  EXPECT_EQ(simplified(whole, options), whole) << text;
}

void expect_unchanged(std::string_view text) { expect_simple(text, text); }

TEST(Simplify, MergesTypesBoundsAndValues) {
  expect_simple(R"({"allOf": [{"type": ["integer", "null"], "exclusiveMinimum": 2, "multipleOf": 4},
                              {"type": "number", "minimum": 2, "maximum": 99, "multipleOf": 6}]})",
                R"({"type": "integer", "exclusiveMinimum": 2, "maximum": 99, "multipleOf": 12})");
  expect_simple(R"({"multipleOf": 0.4, "allOf": [{"multipleOf": 0.25}]})", R"({"multipleOf": 2})");
  expect_simple(R"({"enum": [1, "ab", "abc", "x"], "allOf": [{"type": "string", "minLength": 2}]})",
                R"({"type": "string", "enum": ["ab", "abc"]})");
  expect_simple(R"({"allOf": [{"enum": [1, 2]}, {"enum": [2, 3]}]})", R"({"const": 2})");
  expect_simple(R"({"allOf": [{"type": "null"}, {"type": "array"}]})", "false");
}

TEST(Simplify, DropsWhatCannotMatter) {
  expect_simple(R"({"type": "array", "minItems": 0, "minLength": 2, "items": {"items": {}},
                    "maxItems": 1, "uniqueItems": true, "if": {"minItems": 1}})",
                R"({"type": "array", "maxItems": 1})");
  expect_simple(R"({"required": ["a"], "minProperties": 1, "additionalProperties": true,
                    "dependentRequired": {"a": ["b"], "c": ["a"]}, "propertyNames": {"type": "string"}})",
                R"({"required": ["a", "b"]})");
  expect_simple(R"({"type": ["string", "integer"], "minimum": 2, "maximum": 1})",
                R"({"type": "string"})");
  expect_simple(R"({"minLength": 0, "$defs": {"unused": {"type": "null"}}})", "{}");
}

TEST(Simplify, KeepsEachObjectsOwnAdditionalProperties) {
  expect_simple(
      R"({"allOf": [{"properties": {"a": {"minimum": 1}}, "additionalProperties": false},
                              {"properties": {"a": {"maximum": 2}, "b": {}}}]})",
      R"({"properties": {"a": {"minimum": 1, "maximum": 2}}, "additionalProperties": false})");
  expect_simple(R"({"allOf": [{"properties": {"a": {}}, "additionalProperties": {"type": "string"}},
                              {"properties": {"b": {"minLength": 1}}, "patternProperties": {"^x": {"maxLength": 2}}}]})",
                R"({"properties": {"a": {}, "b": {"type": "string", "minLength": 1}},
                    "patternProperties": {"^x": {"type": "string", "maxLength": 2}},
                    "additionalProperties": {"type": "string"}})");
  expect_simple(
      R"({"properties": {"xa": {}, "b": {}}, "patternProperties": {"^x-": {}}, "additionalProperties": false,
                    "allOf": [{"patternProperties": {"^x": {"type": "null"}}}]})",
      R"({"properties": {"xa": {"type": "null"}, "b": {}},
                    "patternProperties": {"^x-": {"type": "null"}}, "additionalProperties": false})");
  expect_unchanged(R"({"patternProperties": {"b$": {"type": "null"}},
                       "allOf": [{"patternProperties": {"^a": {}}, "additionalProperties": false}]})");
}

TEST(Simplify, MergesTuplesWithTails) {
  expect_simple(
      R"({"allOf": [{"items": [{"minimum": 1}], "additionalItems": {"type": "integer"}},
                              {"items": [{"maximum": 5}, {"maximum": 6}]}]})",
      R"({"prefixItems": [{"minimum": 1, "maximum": 5}, {"type": "integer", "maximum": 6}],
                    "items": {"type": "integer"}})",
      schema::kDraft7);
}

TEST(Simplify, SettlesUnionsAndConditions) {
  expect_simple(R"({"type": "object", "oneOf": [{"type": "null"}, {"required": ["a"]}]})",
                R"({"type": "object", "required": ["a"]})");
  expect_simple(
      R"({"anyOf": [{"type": "integer"}, {"anyOf": [{"type": "number"}, {"type": "null"}]}]})",
      R"({"type": ["number", "null"]})");
  expect_simple(R"({"oneOf": [{"const": 1}, {"enum": [2, 3]}]})", R"({"enum": [1, 2, 3]})");
  expect_unchanged(R"({"oneOf": [{"type": "integer"}, {"type": "number"}]})");
  expect_simple(
      R"({"type": "string", "if": {"type": "null"}, "then": false, "else": {"maxLength": 1}})",
      R"({"type": "string", "maxLength": 1})");
  expect_simple(
      R"({"allOf": [{"not": {"const": 1}}, {"not": {"const": 2}}, {"not": {"not": {"minimum": 0}}}]})",
      R"({"minimum": 0, "not": {"enum": [1, 2]}})");
}

TEST(Simplify, JoinsUnionsAndConditionsWhereThatIsShorter) {
  expect_simple(
      R"({"allOf": [{"oneOf": [{"type": "string", "minLength": 1}, {"type": "array", "minItems": 1}]},
                              {"oneOf": [{"type": "array", "maxItems": 2}, {"type": "string", "maxLength": 2}]}]})",
      R"({"oneOf": [{"type": "string", "minLength": 1, "maxLength": 2}, {"type": "array", "minItems": 1, "maxItems": 2}]})");
  expect_unchanged(
      R"({"allOf": [{"anyOf": [{"required": ["a"]}, {"required": ["b"]}]}, {"anyOf": [{"required": ["c"]}, {"required": ["d"]}]}]})");
  expect_simple(
      R"({"allOf": [{"if": {"minimum": 0}, "then": {"maximum": 5}}, {"if": {"minimum": 0}, "then": {"multipleOf": 2}}]})",
      R"({"if": {"minimum": 0}, "then": {"maximum": 5, "multipleOf": 2}})");
}

TEST(Simplify, KeepsWhatTheSolverCannotDecide) {
  expect_simple(R"({"allOf": [{"pattern": "^(a+)b\\1$"}, {"type": "string", "maxLength": 9}]})",
                R"({"pattern": "^(a+)b\\1$", "type": "string", "maxLength": 9})");
  expect_simple(R"({"pattern": "^(a+)b\\1$", "enum": ["aba", "abaa", 1]})",
                R"({"enum": ["aba", 1]})");
  const std::string once = simplified(
      R"({"items": {"allOf": [{"format": "regex"}, {"format": "uri", "type": "string"}]}})",
      R"({"formats": true})");
  EXPECT_EQ(testing::Prepared(once).verdicts({R"(["a:b"])", R"(["a:("])", R"(["a"])"}), "ynn");
  EXPECT_EQ(simplified(once), once);
}

TEST(Simplify, KeepsTheNamesOfDefinitionsAndTheOrderOfTypes) {
  expect_unchanged(
      R"({"items": {"$ref": "#/$defs/Gr%C3%B6%C3%9Fe"}, "$defs": {"Größe": {"type": ["null", "integer"]}}})");
  expect_simple(
      R"({"definitions": {"a": {"properties": {"b": {"items": {"minimum": 1}}}, "not": {"$ref": "#/definitions/a/properties/b"}},
                                    "b": {"$ref": "#/definitions/a/properties/b/items"}}})",
      R"({"$defs": {"a": {"properties": {"b": {"$ref": "#/$defs/b-2"}}, "not": {"$ref": "#/$defs/b-2"}},
                              "b": {"$ref": "#/$defs/b.items"}, "b-2": {"items": {"$ref": "#/$defs/b.items"}}, "b.items": {"minimum": 1}}})");
}

TEST(Simplify, DoesNotDropTwoClausesForImplyingEachOther) {
  expect_simple(R"({"allOf": [{"pattern": "^aa*"}, {"pattern": "^a"}]})", R"({"pattern": "^aa*"})");
}

TEST(Simplify, LeavesInAllOfWhatOneObjectHasNoRoomFor) {
  expect_unchanged(R"({"allOf": [{"pattern": "a"}, {"pattern": "b"}]})");
  expect_unchanged(
      R"({"allOf": [{"description": "x", "if": {"required": ["a"]}, "then": {"required": ["b"]}},
                                 {"description": "y", "if": {"required": ["c"]}, "then": {"required": ["d"]}}]})");
}

TEST(Simplify, KeepsAnnotations) {
  expect_simple(
      R"({"title": "Near", "description": "One.", "x-owner": 1, "allOf": [{"$ref": "#/$defs/far"},
                    {"description": "Two.", "default": 3}], "$defs": {"far": {"title": "Far", "deprecated": true, "minimum": 1}}})",
      R"({"title": "Near", "description": "One.\n\nTwo.", "x-owner": 1, "default": 3, "deprecated": true, "minimum": 1})");
  expect_unchanged(
      R"({"anyOf": [{"type": "string", "format": "date"}, {"type": "string", "format": "time"}]})");
  expect_unchanged(R"({"oneOf": [{"const": 1, "title": "One"}, {"const": 2, "title": "Two"}]})");
  expect_simple(R"({"properties": {"a": {"description": "Gone.", "enum": []}}})",
                R"({"properties": {"a": {"description": "Gone.", "not": {}}}})");
}

TEST(Simplify, KeepsDefinitionsSharedAndMergesThroughThem) {
  expect_simple(
      R"({"properties": {
        "a": {"$ref": "#/definitions/id"},
        "b": {"description": "B", "type": "string", "allOf": [{"$ref": "#/definitions/id"}]},
        "c": {"allOf": [{"$ref": "#/definitions/base"}, {"required": ["n"]}]}},
      "definitions": {"id": {"type": "string", "minLength": 1},
                      "base": {"properties": {"id": {"$ref": "#/definitions/id"}}, "required": ["id"]}}})",
      R"({"properties": {"a": {"$ref": "#/$defs/id"}, "b": {"description": "B", "$ref": "#/$defs/id"},
        "c": {"properties": {"id": {"$ref": "#/$defs/id"}}, "required": ["id", "n"]}},
      "$defs": {"id": {"type": "string", "minLength": 1}}})");
}

TEST(Simplify, KeepsAFileOfDefinitions) {
  expect_simple(
      R"({"$defs": {"a": {"minimum": 1}, "b": {"allOf": [{"$ref": "#/$defs/a"}, {"maximum": 2}]}}})",
      R"({"$defs": {"a": {"minimum": 1}, "b": {"minimum": 1, "maximum": 2}}})");
  expect_simple(R"({"$defs": {"a": {"anyOf": [{"$ref": "#/$defs/b"}]}, "b": {"minimum": 1}}})",
                R"({"$defs": {"a": {"$ref": "#/$defs/b"}, "b": {"minimum": 1}}})");
}

TEST(Simplify, MergesRecursiveDefinitions) {
  expect_simple(R"({"allOf": [{"$ref": "#/$defs/a"}, {"$ref": "#/$defs/b"}], "$defs": {
                    "a": {"minItems": 1, "items": {"$ref": "#/$defs/a"}},
                    "b": {"maxItems": 2, "items": {"$ref": "#/$defs/b"}}}})",
                R"({"minItems": 1, "maxItems": 2, "items": {"$ref": "#"}})");
}

TEST(Simplify, DoesNotUnrollARecursionWhoseBranchIsDeadAtEveryStep) {
  expect_simple(
      R"({"allOf": [{"$ref": "#/$defs/a"}, {"$ref": "#/$defs/b"}], "$defs": {
                    "a": {"maxProperties": 2, "properties": {"next": {"anyOf": [{"$ref": "#/$defs/a"}, {"type": "null"}]}}},
                    "b": {"type": "object", "properties": {"next": {"$ref": "#/$defs/b"}}}}})",
      R"({"type": "object", "maxProperties": 2, "properties": {"next": {"$ref": "#/$defs/b"}}, "$defs": {"b":
                   {"type": "object", "maxProperties": 2, "properties": {"next": {"$ref": "#/$defs/b"}}}}})");
}

TEST(Simplify, KeepsReferencesWhereMergingThemWouldExplode) {
  const BudgetScope budget({.spare_stack = size_t{512} << 20});  // sanitizers have large frames
  std::string conjuncts;
  std::string definitions;
  for (const int length : {2, 3, 5, 7, 11, 13, 17}) {
    const auto name = [&](int at) {
      return std::to_string(length) + "-" + std::to_string(at % length);
    };
    conjuncts += R"({"$ref": "#/$defs/)" + name(0) + "\"},";
    for (int at = 0; at < length; ++at) {
      definitions += '"' + name(at) + R"(": {"maxItems": )" + std::to_string(at + 1) +
                     R"(, "items": {"$ref": "#/$defs/)" + name(at + 1) + "\"}},";
    }
  }
  const std::string text =
      R"({"allOf": [)" + conjuncts + R"(true], "$defs": {)" + definitions + R"("_": true}})";
  EXPECT_LT(simplified(text).size(), 2 * text.size());
}

TEST(Simplify, SpellsOutWhatIsUnevaluatedWhereThatIsFixed) {
  expect_simple(
      R"({"allOf": [{"properties": {"a": {}}}, {"properties": {"b": {}}}], "unevaluatedProperties": false})",
      R"({"properties": {"a": {}, "b": {}}, "additionalProperties": false})");
  expect_simple(R"({"allOf": [{"prefixItems": [{}]}], "unevaluatedItems": false})",
                R"({"prefixItems": [{}], "items": false})");
  expect_unchanged(
      R"({"anyOf": [{"properties": {"a": {"type": "null"}}}, true], "unevaluatedProperties": false})");
  expect_unchanged(R"({"properties": {"a": {"minimum": 0}}, "allOf": [
      {"anyOf": [{"properties": {"a": {"maximum": 1}}}, true], "unevaluatedProperties": false}]})");
}

TEST(Simplify, IsFlatAndClosedWithDeclaredMembers) {
  expect_simple(
      R"({"allOf": [{"properties": {"a": {"$ref": "#/$defs/p"}}}, {"properties": {
                      "b": {"anyOf": [{"$ref": "#/$defs/p"}, {"type": "null"}]}, "c": {"properties": {"n": {}}, "additionalProperties": true}}}],
                    "$defs": {"p": {"type": "object", "properties": {"x": {}}}}})",
      R"({"properties": {"a": {"$ref": "#/$defs/p"}, "b": {"anyOf": [{"$ref": "#/$defs/p"}, {"type": "null"}]},
                                   "c": {"properties": {"n": {}}, "additionalProperties": true}}, "additionalProperties": false,
                    "$defs": {"p": {"type": "object", "properties": {"x": {}}, "additionalProperties": false}}})",
      kDeclared);
  expect_simple(R"({"properties": {"next": {"$ref": "#"}}})",
                R"({"properties": {"next": {"$ref": "#"}}, "additionalProperties": false})",
                kDeclared);
}

TEST(Simplify, SaysThatAnObjectIsOpenIfOnlyADeadBranchSaidSo) {
  expect_simple(R"({"properties": {"a": {}}, "if": true, "else": {"additionalProperties": true}})",
                R"({"properties": {"a": {}}, "additionalProperties": true})", kDeclared);
}

TEST(Simplify, ReadsDialectsAndRefusesRules) {
  expect_simple(R"({"allOf": [{"type": "string", "nullable": true, "example": "x"}]})",
                R"({"type": ["string", "null"], "examples": ["x"]})",
                R"({"draft": "openapi-3.0"})");
  EXPECT_EQ(fault_of([] {
              simplified(R"({"x-kubernetes-validations": [{"rule": "self > 0"}]})",
                         R"({"draft": "kubernetes"})");
            }),
            Fault::Unsupported);
}

TEST(Simplify, StaysSmallOnChainsOfDiamonds) {
  const BudgetScope budget({.stack = size_t{256} << 10});
  const std::string text =
      schema::chain(300, R"({"properties": {"a": {"allOf": [@, {"minProperties": 1}]}, "b": @}})",
                    R"({"type": "null"})");
  EXPECT_LT(simplified(text).size(), 3 * text.size());
}

TEST(Simplify, KeepsTheMeaningOfRandomSchemasAndIsIdempotent) {
  Arena arena;
  const std::vector<json::Value> universe = testing::small_universe(arena);
  testing::for_each_seed(150, [&](uint64_t seed) {
    const bool is_declared = seed % 4 == 0;
    const std::string_view options = is_declared ? kDeclared : "{}";
    const std::string text =
        testing::RandomSchemas(seed, 0, seed % 3 == 0 ? testing::kAllExtras : testing::Extras{})
            .schema();
    SCOPED_TRACE(text);
    const std::string once = simplified(text, options);
    const testing::Prepared given(text);
    const testing::Prepared result(once);
    for (const json::Value document : universe) {
      const bool is_meant =
          validates(given.schema, document) &&
          (!is_declared || questions::meets_outline(given.schema.root(), document, true));
      ASSERT_EQ(validates(result.schema, document), is_meant) << once << json::to_text(document);
    }
    ASSERT_EQ(simplified(once, options), once);
  });
}

}  // namespace
}  // namespace jsw::rewriting
