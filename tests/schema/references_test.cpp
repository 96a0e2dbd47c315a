#include <gtest/gtest.h>

#include "base/budget.h"
#include "schema/texts.h"

namespace jsw::schema {
namespace {

// Whether the reference leads to the one subschema that accepts only null.
bool leads_to_null(const std::string& reference, const std::string& rest,
                   std::string_view options = "{}") {
  Prepared prepared(R"({"allOf": [{"$ref": ")" + reference + "\"}], " + rest + '}', options);
  return prepared.verdicts({"null", "0"}) == "yn";
}

TEST(References, FollowPointersWithEscapes) {
  EXPECT_TRUE(leads_to_null("#/$defs/a~1b~0%25", R"("$defs": {"a/b~%": {"type": "null"}})"));
  EXPECT_TRUE(leads_to_null("#/$defs/größe 1", R"("$defs": {"größe 1": {"type": "null"}})"));
  EXPECT_TRUE(leads_to_null("#/$defs/%41", R"("$defs": {"%41": {"type": "null"}})"));
  EXPECT_TRUE(leads_to_null("#/mine/1/", R"("mine": [0, {"": {"type": "null"}}])"));
}

TEST(References, FindIdsAndAnchors) {
  EXPECT_TRUE(leads_to_null("#n", R"("$defs": {"a": {"$anchor": "n", "type": "null"}})"));
  EXPECT_TRUE(
      leads_to_null("#n", R"("definitions": {"a": {"id": "#n", "type": "null"}})", kDraft4));
  EXPECT_TRUE(leads_to_null("../b/my é.json", R"("$id": "http://example.org/a/s",
      "$defs": {"a": {"$id": "HTTP://example.org/b/my%20%c3%a9.json", "type": "null"}})"));
  EXPECT_TRUE(
      leads_to_null("urn:x:y#/$defs/n", R"("$id": "urn:x:y", "$defs": {"n": {"type": "null"}})"));
}

TEST(References, AnIdInDataOrUnderAnUnknownKeywordYields) {
  EXPECT_TRUE(leads_to_null("n", R"("a": {"$id": "n"}, "default": {"$id": "n"},
      "$defs": {"a": {"$id": "n", "type": "null"}})"));
  EXPECT_TRUE(leads_to_null("n", R"("components": {"a": {"$id": "n", "type": "null"}})"));
  EXPECT_EQ(error_of(R"({"$ref": "n", "const": {"$id": "n"}})").fault, Fault::Invalid);
}

TEST(References, AnEmbeddedResourceHasItsOwnBaseAndDraft) {
  Prepared prepared(R"({"$ref": "#/$defs/old/properties/p", "definitions": {"n": false}, "$defs": {
      "old": {"$schema": "http://json-schema.org/draft-04/schema#", "id": "old",
              "properties": {"p": {"$ref": "#/definitions/n"}},
              "definitions": {"n": {"maximum": 1, "exclusiveMaximum": true, "const": 7}}}}})",
                    kDraft2020);
  EXPECT_EQ(prepared.verdicts({"0", "1"}), "yn");
}

TEST(References, OldIdsMayBeMereLabels) {
  constexpr std::string_view kText =
      R"({"$id": "http://example.org/s", "definitions": {"n": {"type": "null"}},
      "items": {"$id": "/items", "items": {"$ref": "#/definitions/n"}}})";
  EXPECT_EQ(Prepared(kText, kDraft7).verdicts({"[[null]]", "[[0]]"}), "yn");
  EXPECT_EQ(error_of(kText, kDraft2020).pointer, "/items/items/$ref");
  Prepared part(R"({"$id": "http://example.org/s", "type": "array",
      "items": {"$id": "s#/items", "properties": {"a": {"$ref": "#"}}}})",
                kDraft7);
  EXPECT_EQ(part.verdicts({R"([{"a": []}])", R"([{"a": {}}])"}), "yn");
}

TEST(References, ARepeatedIdIsAnErrorOnlyIfItIsUsedAndAmbiguous) {
  const std::string twins = R"("$defs": {"a": {"$id": "n", "type": "null"}, "b": {"$id": "n"}})";
  EXPECT_TRUE(leads_to_null("#/$defs/a", twins));
  EXPECT_EQ(error_of(R"({"$ref": "n", )" + twins + '}').message,
            R"(different subschemas are named "n")");
  EXPECT_TRUE(leads_to_null("n", R"("$defs": {"a": {"$id": "n", "type": "null"},
      "b": {"$id": "n", "type": "null"}})"));
}

TEST(Refs, AreFoundByKeyOrIdAndReadOnlyIfReached) {
  constexpr std::string_view kOptions = R"({"refs": {"broken": {"type": 1}, "junk": 5,
      "dir/a.json": {"$ref": "b.json"}, "dir/b.json": {"type": "null"},
      "c": {"$id": "http://example.org/c", "type": "null", "$defs": {"d": {"$id": "d", "type": "null"}}}}})";
  for (const char* reference :
       {"dir/a.json", "c", "http://example.org/c#", "http://example.org/d"}) {
    EXPECT_TRUE(leads_to_null(reference, R"("title": "")", kOptions)) << reference;
  }
  EXPECT_TRUE(leads_to_null("dir/a.json", R"("$id": "http://example.org/main")", kOptions));
  EXPECT_EQ(error_of(R"({"$ref": "broken"})", kOptions).pointer, "broken#/type");
}

TEST(Refs, AMissingDocumentIsNamed) {
  const Error error = error_of(R"({"$id": "http://example.org/a/s", "not": {"$ref": "t#/x"}})");
  EXPECT_EQ(error.message, R"(reference to "http://example.org/a/t" does not resolve)");
  EXPECT_EQ(error.pointer, "/not/$ref");
  EXPECT_NE(error.hint.find("\"refs\""), std::string::npos);
  EXPECT_EQ(error_of(R"({"$ref": "t.json"})").message, R"(reference to "t.json" does not resolve)");
}

TEST(MetaSchemas, ResolveWithoutRefsAndAcceptThemselves) {
  for (const Draft draft : {Draft::D4, Draft::D6, Draft::D7, Draft::D2019, Draft::D2020}) {
    Prepared meta("{\"$ref\": " + json::quoted(meta_schema_uri(draft)) + '}');
    EXPECT_EQ(meta.verdicts({R"({"not": {"minLength": 1}})", R"({"not": {"minLength": -1}})",
                             R"({"properties": {"a": {"type": "int"}}})", "true"}),
              draft == Draft::D4 ? "ynnn" : "ynny");
    for (const Node* node : meta.schema.nodes())
      EXPECT_TRUE(validates(meta.schema, *node->source) || node->id == 0);
  }
  Prepared part(
      R"({"$ref": "https://json-schema.org/draft-04/schema#/definitions/positiveInteger"})");
  EXPECT_EQ(part.verdicts({"0", "-1"}), "yn");
}

TEST(DynamicReferences, TakeTheOutermostBinding) {
  Prepared prepared(
      R"({"properties": {"n": {"$ref": "numbers"}, "s": {"$ref": "strings"}, "any": {"$ref": "list"}},
    "$defs": {
      "list": {"$id": "list", "items": {"$dynamicRef": "#item"}, "$defs": {"i": {"$dynamicAnchor": "item"}}},
      "numbers": {"$id": "numbers", "$ref": "list", "$defs": {"i": {"$dynamicAnchor": "item", "type": "number"}}},
      "strings": {"$id": "strings", "$ref": "numbers", "$defs": {"i": {"$dynamicAnchor": "item", "type": "string"}}}}})");
  EXPECT_EQ(prepared.verdicts(
                {R"({"n": [1], "s": ["a"], "any": [null]})", R"({"n": ["a"]})", R"({"s": [1]})"}),
            "ynn");
}

TEST(DynamicReferences, KeepABindingThatOnlyAnotherTargetUses) {
  Prepared prepared(R"({"$ref": "middle", "$defs": {
      "b": {"$dynamicAnchor": "b", "type": "null"},
      "middle": {"$id": "middle", "$ref": "inner", "$defs": {
        "a": {"$dynamicAnchor": "a", "$dynamicRef": "#b"}, "b": {"$dynamicAnchor": "b"}}},
      "inner": {"$id": "inner", "items": {"$dynamicRef": "#a"}, "$defs": {"a": {"$dynamicAnchor": "a"}}}}})");
  EXPECT_EQ(prepared.verdicts({"[null]", "[0]"}), "yn");
}

TEST(DynamicReferences, RecursiveOnesNeedTheAnchorOnBothSides) {
  const auto verdicts = [](const std::string& inner_anchor) {
    return Prepared(
               R"({"$recursiveAnchor": true, "maxItems": 1, "$ref": "tree", "$defs": {"t": {"$id": "tree",
        "items": {"$recursiveRef": "#"}, "$recursiveAnchor": )" +
                   inner_anchor + "}}}",
               kDraft2019)
        .verdicts({"[[0]]", "[[0, 0]]"});
  };
  EXPECT_EQ(verdicts("true"), "yn");
  EXPECT_EQ(verdicts("false"), "yy");
}

TEST(DynamicReferences, ARecursiveOneThatPointsNowhereMeansItsResource) {
  Prepared inner(R"({"$ref": "tree", "$defs": {"no": false, "t": {"$id": "tree", "maxItems": 1,
      "items": {"$recursiveRef": "#/$defs/no"}}}})",
                 kDraft2019);
  EXPECT_EQ(inner.verdicts({"[[0]]", "[[0, 0]]"}), "yn");
}

TEST(References, AnIdThatTwoDocumentsClaimIsRefused) {
  const std::string_view options =
      R"({"refs": {"urn:1": {"$id": "urn:a", "type": "null"}, "urn:2": {"$id": "urn:a"}}})";
  EXPECT_EQ(error_of(R"({"$ref": "urn:a"})", options).pointer, "/$ref");
  EXPECT_EQ(Prepared(R"({"$ref": "urn:1"})", options).verdicts({"null", "0"}), "yn");
}

TEST(Recursion, MustDescendIntoTheDocument) {
  EXPECT_EQ(error_of(R"({"$ref": "#"})").pointer, "/$ref");
  EXPECT_EQ(error_of(R"({"items": {"anyOf": [true, {"not": {"$ref": "#/items"}}]}})").pointer,
            "/items/anyOf/1/not/$ref");
  EXPECT_EQ(error_of(R"({"dependentSchemas": {"a": {"$ref": "#"}}})").fault, Fault::Invalid);
  EXPECT_EQ(
      Prepared(R"({"propertyNames": {"$ref": "#"}, "maxLength": 1})").verdicts({R"({"ab": 0})"}),
      "n");
}

TEST(Recursion, LongChainsAndDeepNestingWork) {
  const BudgetScope budget({.stack = size_t{256} << 10, .spare_stack = size_t{256} << 20});
  EXPECT_EQ(
      Prepared(chain(20000, R"({"allOf": [@]})", R"({"type": "null"})")).verdicts({"null", "0"}),
      "yn");
  Prepared deep(nested(2000, R"({"items": )", "false", "}"));
  EXPECT_EQ(deep.verdicts({nested(2000, "[", "", "]"), nested(2000, "[", "0", "]")}), "yn");
  EXPECT_EQ(error_of(chain(20000, "@", R"({"$ref": "#"})")).fault, Fault::Invalid);
}

}  // namespace
}  // namespace jsw::schema
