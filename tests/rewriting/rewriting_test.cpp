// schema_bundle and schema_close.
#include <gtest/gtest.h>

#include "base/budget.h"
#include "json/pointer.h"
#include "questions/closing/outline.h"
#include "questions/decide.h"
#include "rewriting/bundle.h"
#include "rewriting/close.h"
#include "rewriting/negate.h"
#include "schema/texts.h"
#include "support/fault.h"
#include "support/random_schema.h"

namespace jsw::rewriting {
namespace {

using testing::Prepared;
using Documents = std::initializer_list<std::string_view>;

std::string bundled(std::string_view text, std::string_view options) {
  Prepared prepared(text, options);
  return json::to_text(bundle(prepared.schema, prepared.arena));
}

void expect_bundle(std::string_view text, std::string_view options, Documents documents,
                   std::string_view verdicts) {
  EXPECT_EQ(Prepared(text, options).verdicts(documents), verdicts) << text;
  EXPECT_EQ(Prepared(bundled(text, options)).verdicts(documents), verdicts) << text;
}

std::string when_closed(std::string_view text, Documents documents,
                        std::string_view options = "{}") {
  Prepared prepared(text, options);
  return Prepared(json::to_text(close(prepared.schema, prepared.arena))).verdicts(documents);
}

TEST(Bundle, OnlyNamesTheDraftOfASchemaThatStandsAlone) {
  EXPECT_EQ(bundled(R"({"const": 1})", R"({"refs": {"unused": {}}})"), R"({"const":1})");
  EXPECT_EQ(bundled(R"({"const": 1})", schema::kDraft4),
            R"({"const":1,"$schema":"http://json-schema.org/draft-04/schema#"})");
}

TEST(Bundle, KeepsTheMeaningOfEachDraft) {
  constexpr std::string_view kOptions = R"({"draft": "2020-12", "refs": {
      "four": {"$schema": "http://json-schema.org/draft-04/schema#", "minimum": 0, "exclusiveMinimum": true,
               "const": 9, "dependencies": {"a": ["b"], "c": {"$ref": "#/x", "type": "null"}}, "x": {}},
      "nineteen": {"$schema": "https://json-schema.org/draft/2019-09/schema", "items": [{}],
                   "contains": {"const": 1}}}})";
  expect_bundle(R"({"$ref": "four"})", kOptions, {"0", "1", R"({"a": 0})", R"({"c": 0})"}, "nyny");
  expect_bundle(R"({"$ref": "nineteen", "unevaluatedItems": false})", kOptions,
                {"[1]", "[0]", "[0, 1]"}, "ynn");
}

TEST(Bundle, ResolvesDynamicReferences) {
  expect_bundle(R"({"$dynamicAnchor": "t", "$ref": "tree", "maxItems": 1})",
                R"({"refs": {"tree": {"$dynamicAnchor": "t", "items": {"$dynamicRef": "#t"}}}})",
                {"[[0]]", "[[0, 0]]"}, "yn");
}

TEST(Bundle, KeepsAssertedFormats) {
  expect_bundle(R"({"format": "date", "pattern": "^2", "items": {"format": "regex"}})",
                R"({"formats": true})",
                {R"("2001-02-03")", R"("1001-02-03")", R"("2")", R"(["a"])", R"(["("])"}, "ynnyn");
}

TEST(Bundle, KeepsAnnotationsAndUnusedDefinitions) {
  Arena arena;
  const json::Value result = json::parse(
      bundled(R"({"title": "T", "x-owner": 1, "definitions": {"spare": {"$ref": "a/spare"}}})",
              R"({"refs": {"a/spare": {"default": 2}}})"),
      arena);
  for (const char* pointer :
       {"/title", "/x-owner", "/$defs/spare/$ref", "/$defs/spare-2/default"}) {
    EXPECT_NE(json::follow(result, pointer), nullptr) << pointer;
  }
}

TEST(Bundle, WritesEachDialectInPlain2020) {
  constexpr std::string_view kOpenApi =
      R"({"draft": "openapi-3.0", "formats": true, "direction": "request"})";
  constexpr std::string_view kText =
      R"({"required": ["id"], "properties": {"id": {"readOnly": true},
      "n": {"type": "integer", "format": "int32", "minimum": 0, "exclusiveMinimum": true, "maximum": 1e30, "nullable": true, "example": 3},
      "b": {"format": "byte"}}})";
  expect_bundle(kText, kOpenApi,
                {"{}", R"({"n": null})", R"({"n": 0})", R"({"n": 2147483648})", R"({"b": "AA=="})",
                 R"({"b": "!"})"},
                "yynnyn");
  const Prepared result(bundled(kText, kOpenApi));
  EXPECT_TRUE(result.schema.warnings().empty());
  EXPECT_EQ(json::to_text(*json::follow(result.schema.document(), "/properties/n/examples")),
            "[3]");
  expect_bundle(R"({"x-kubernetes-int-or-string": true, "pattern": "^[[:digit:]]+\\z"})",
                R"({"draft": "kubernetes"})", {"1", R"("12")", R"("d]z")", "[]"}, "yynn");
  expect_bundle(
      R"({"openapi": "3.0.3", "$ref": "#/components/schemas/a", "components": {"schemas": {"a": {"type": "string", "nullable": true}}}})",
      "{}", {"null", "1"}, "yn");
}

TEST(Bundle, AppliesTheOptionsRegexAndBase) {
  expect_bundle(R"({"patternProperties": {"^a$": {"minimum": 1}, "\\Aa\\Z": {"maximum": 2}}})",
                R"({"regex": "pcre"})", {R"({"a\n": 1})", R"({"a\n": 0})", R"({"a": 3})"}, "ynn");
  expect_bundle(R"({"items": {"$ref": "../v1/list.json"}, "maxItems": 1})",
                R"({"base": "v1/list.json"})", {"[[0]]", "[[0, 0]]"}, "yn");
}

TEST(Bundle, RefusesRulesUnlessItWritesANode) {
  Prepared crd(
      R"({"properties": {"a": {"x-kubernetes-validations": [{"rule": "self > 0"}, {"rule": "self < 9"}]},
      "b": {"x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["k"]}, "c": {"type": "string", "nullable": true}}})",
      R"({"draft": "kubernetes"})");
  for (const auto rewrite : {bundle, close, negate}) {
    EXPECT_EQ(fault_of([&] { rewrite(crd.schema, crd.arena); }), Fault::Unsupported);
  }
  Prepared whole(json::to_text(bundle_node(crd.schema, crd.schema.root(), crd.arena)));
  EXPECT_EQ(
      whole.verdicts({R"({"a": 1})", R"({"b": [{"k": 1, "v": 1}, {"k": 1}]})", R"({"c": null})"}),
      "?ny");
  EXPECT_FALSE(questions::decide({&crd.schema, &whole.schema}, crd.arena).populated);
  EXPECT_FALSE(questions::decide({&whole.schema, &crd.schema}, crd.arena).populated);
}

TEST(Bundle, WritesANodeWithOnlyWhatItReaches) {
  Prepared prepared(
      R"({"$id": "urn:all", "items": {"items": {"$ref": "#/items"}, "not": {"$ref": "#/$defs/used"}},
                        "contains": {"$ref": "#/$defs/other"}, "$defs": {"used": {"const": 1}, "other": {"const": 2}}})");
  const schema::Node& node = *prepared.schema.root().find(schema::Kind::Items)->schema;
  EXPECT_EQ(
      bundle_node(prepared.schema, node, prepared.arena),
      prepared.parse(
          R"({"$schema": "https://json-schema.org/draft/2020-12/schema", "items": {"$ref": "#"},
                               "not": {"$ref": "#/$defs/used"}, "$defs": {"used": {"const": 1}}})"));
}

TEST(Bundle, WritesInPlaceWhatANodeUsesOnceAndHasNoName) {
  Prepared prepared(
      R"({"items": {"prefixItems": [{"$ref": "#/x/0"}, {"$ref": "#/x/1"}]}, "x": [{"const": 1}, false]})");
  const schema::Node& node = *prepared.schema.root().find(schema::Kind::Items)->schema;
  const json::Value result = bundle_node(prepared.schema, node, prepared.arena);
  EXPECT_EQ(result.find("$defs"), nullptr);
  EXPECT_EQ(Prepared(json::to_text(result)).verdicts({"[1]", "[2]", "[1, 1]"}), "ynn");
}

TEST(Close, KeepsWhatAnySubschemaDeclares) {
  EXPECT_EQ(
      when_closed(R"({"allOf": [{"$ref": "#/definitions/a"}, {"patternProperties": {"^x": {}}}],
                            "anyOf": [{"required": ["b"]}, true], "definitions": {"a": {"properties": {"a": {}}}}})",
                  {R"({"a": {"z": 0}, "b": 0, "x1": 0})", R"({"c": 0})", "0"}, schema::kDraft4),
      "yny");
}

TEST(Close, LeavesOpenWhatDeclaresNothingOrHasASchemaForTheRest) {
  EXPECT_EQ(when_closed(R"({"type": "object", "not": {"required": ["a"]}})", {R"({"b": 0})"}), "y");
  EXPECT_EQ(
      when_closed(R"({"properties": {"a": {}}, "additionalProperties": {"properties": {"b": {}}}})",
                  {R"({"a": {"c": 0}, "z": {"b": 0}})", R"({"z": {"c": 0}})"}),
      "yn");
}

TEST(Close, JoinsTheDeclarationsThatMeetInOnePlace) {
  EXPECT_EQ(when_closed(R"({"allOf": [{"properties": {"p": {"properties": {"a": {}}}}},
                                      {"properties": {"p": {"properties": {"b": {}}}}}]})",
                        {R"({"p": {"a": 0, "b": 0}})", R"({"p": {"c": 0}})"}),
            "yn");
  EXPECT_EQ(
      when_closed(
          R"({"prefixItems": [{"required": ["a"]}], "allOf": [{"items": {"properties": {"b": {}}}}]})",
          {R"([{"a": 0, "b": 0}, {"b": 0}])", R"([{"a": 0}, {"a": 0}])"}),
      "yn");
}

TEST(Close, TellsOverlappingPatternsApart) {
  EXPECT_EQ(when_closed(R"({"properties": {"x.": {"properties": {"n": {}}}}, "patternProperties": {
                            "^x": {"properties": {"a": {}}}, "y$": {"properties": {"b": {}}}}})",
                        {R"({"xy": {"a": 0, "b": 0}})", R"({"x.": {"a": 0, "n": 0}})",
                         R"({"xz": {"n": 0}})", R"({"xz": {"b": 0}})", R"({"y": {"a": 0}})"}),
            "yynnn");
}

TEST(Close, FollowsRecursion) {
  EXPECT_EQ(when_closed(R"({"properties": {"next": {"$ref": "#"}}})",
                        {R"({"next": {"next": {}}})", R"({"next": {"next": {"z": 0}}})"}),
            "yn");
}

TEST(Close, KeepsDocumentsThatAreSpelledOut) {
  EXPECT_EQ(when_closed(R"({"anyOf": [{"const": {"k": 1}}, {"required": ["a"]}]})",
                        {R"({"k": 1})", R"({"a": 0, "z": 0})"}),
            "yn");
}

// Closing each branch in place would make this document match only one of them.
TEST(Close, AdmitsNothingNew) {
  EXPECT_EQ(when_closed(R"({"oneOf": [{"properties": {"a": {}}}, {"properties": {"b": {}}}]})",
                        {R"({"a": 0})"}),
            "n");
  EXPECT_EQ(
      when_closed(
          R"({"anyOf": [{"properties": {"a": false}}, true], "unevaluatedProperties": false})",
          {R"({"a": 0})"}),
      "n");
}

TEST(Close, HandlesLongChainsAndDeepNesting) {
  const BudgetScope budget({.stack = size_t{256} << 10});
  EXPECT_EQ(when_closed(schema::chain(10000, R"({"properties": {"a": @}})", "true"),
                        {R"({"a": {"a": {}}})", R"({"a": {"b": {}}})"}),
            "yn");
  EXPECT_EQ(when_closed(schema::nested(1000, R"({"items": )", R"({"required": ["a"]})", "}"),
                        {schema::nested(1000, "[", R"({"a": 0, "b": 0})", "]")}),
            "n");
}

TEST(Close, LetsANewOptionalPropertyIn) {
  const std::string start =
      R"({"allOf": [{"$ref": "#/definitions/n"}], "definitions": {"n": {"properties": {"next": {"$ref": "#"})";
  Prepared before(start + "}}}}", schema::kDraft7);
  const Prepared after(start + R"(, "size": {"type": "integer"}}}}})", schema::kDraft7);
  const schema::Schema closed(close(before.schema, before.arena), {});
  EXPECT_TRUE(questions::decide({&before.schema, &after.schema, false}, before.arena).populated);
  EXPECT_FALSE(questions::decide({&closed, &after.schema, false}, before.arena).populated);
}

// The schema is passed in `refs`, in one draft after another, so that the bundle is written anew.
TEST(Rewriting, ABundleMeansTheSameAndAClosedSchemaNoMore) {
  Arena arena;
  const std::vector<json::Value> universe = testing::small_universe(arena);
  const std::string drafts[] = {"", R"("draft": "2020-12",)", R"("draft": "2019-09",)"};
  size_t narrowed = 0;
  for (uint64_t i = 0; i < testing::scaled(300); ++i) {
    const std::string options = '{' + drafts[i % 3] + R"("refs": {"s": )" +
                                testing::RandomSchemas(testing::first_seed() + i).schema() + "}}";
    Prepared given(R"({"$ref": "s"})", options);
    const schema::Schema whole(bundle(given.schema, given.arena), {});
    const schema::Schema closed(close(given.schema, given.arena), {});
    const schema::Schema closed_twice(close(closed, given.arena), {});
    for (const json::Value document : universe) {
      const bool valid = validates(given.schema, document);
      const bool kept = validates(closed, document);
      ASSERT_EQ(validates(whole, document), valid) << options << json::to_text(document);
      ASSERT_EQ(kept, valid && questions::meets_outline(given.schema.root(), document, true))
          << options << json::to_text(document);
      ASSERT_TRUE(kept || !validates(closed_twice, document)) << options;
      ASSERT_TRUE(kept == valid || json::to_text(document).find(':') != std::string::npos)
          << options;
      narrowed += kept != valid ? 1 : 0;
    }
  }
  EXPECT_GT(narrowed, 0);
}

}  // namespace
}  // namespace jsw::rewriting
