// Options, drafts, and the shapes of keywords.
#include <gtest/gtest.h>

#include "schema/texts.h"

namespace jsw::schema {
namespace {

TEST(Options, AnUnknownKeyOrValueListsTheKnownOnes) {
  EXPECT_NE(error_of("true", R"({"drafts": "4"})").hint.find("\"formats\""), std::string::npos);
  EXPECT_NE(error_of("true", R"({"draft": 7})").hint.find("\"2019-09\""), std::string::npos);
  for (const char* options : {"[]", R"({"draft": "3"})", R"({"refs": []})", R"({"formats": 1})"}) {
    EXPECT_EQ(error_of("true", options).fault, Fault::Invalid) << options;
  }
}

TEST(Drafts, AreKnownInTheSpellingsThatPeopleUse) {
  const std::pair<std::string, Draft> spellings[] = {
      {"http://json-schema.org/draft-04/schema", Draft::D4},
      {"https://json-schema.org/draft-04/hyper-schema#", Draft::D4},
      {"http://json-schema.org/draft-06/schema#", Draft::D6},
      {"https://json-schema.org/draft-07/schema#/", Draft::D7},
      {"http://json-schema.org/draft/2019-09/schema#", Draft::D2019},
      {"https://json-schema.org/draft/2020-12/hyper-schema", Draft::D2020},
      {"https://example.org/draft-04/schema", Draft::D7},  // unknown, so the option counts
  };
  for (const auto& [uri, draft] : spellings) {
    const Prepared prepared("{\"$schema\": \"" + uri + "\"}", kDraft7);
    EXPECT_EQ(Schema::dialect(prepared.schema.root()).draft, draft) << uri;
  }
}

TEST(Drafts, ThreeIsRefusedByName) {
  const Error error = error_of(R"({"$schema": "http://json-schema.org/draft-03/schema#"})");
  EXPECT_EQ(error.fault, Fault::Unsupported);
  EXPECT_EQ(error.message, "draft 3 is not supported");
  EXPECT_EQ(error.pointer, "/$schema");
}

TEST(Drafts, AKeywordOfAnotherDraftIsAnAnnotation) {
  EXPECT_EQ(Prepared(R"({"const": 1, "contains": 5})", kDraft4).verdicts({"2", "[]"}), "yy");
  EXPECT_EQ(Prepared(R"({"prefixItems": [false]})", kDraft2019).verdicts({"[1]"}), "y");
  EXPECT_EQ(Prepared(R"({"dependencies": {"a": false}})", kDraft2020).verdicts({R"({"a": 1})"}),
            "y");
}

TEST(Drafts, UnnamedKeepsOlderSpellings) {
  Prepared prepared(R"({"id": "http://example.org/s", "minimum": 1, "exclusiveMinimum": true,
      "exclusiveMaximum": 3, "items": [{"$ref": "s#/definitions/n"}], "additionalItems": false,
      "dependencies": {"a": ["b"], "c": false}, "definitions": {"n": {"type": "null"}}})");
  EXPECT_EQ(prepared.verdicts({"1", "2", "3", "[null]", "[0]", "[null, null]"}), "nynynn");
  EXPECT_EQ(prepared.verdicts({R"({"a": 0})", R"({"a": 0, "b": 0})", R"({"c": 0})"}), "nyn");
}

TEST(Drafts, OldOnesIgnoreTheSiblingsOfARef) {
  constexpr std::string_view kText =
      R"({"$ref": "#/definitions/n", "maximum": 0, "definitions": {"n": {"type": "number"}}})";
  EXPECT_EQ(Prepared(kText, kDraft7).verdicts({"1", "null"}), "yn");
  EXPECT_EQ(Prepared(kText, kDraft2019).verdicts({"1", "0"}), "ny");
}

TEST(Drafts, AMetaSchemaChoosesItsVocabularies) {
  const auto options = [](const std::string& vocabulary) {
    return R"({"refs": {"http://example.org/meta": {
        "$schema": "https://json-schema.org/draft/2020-12/schema", "$vocabulary": {
        "https://json-schema.org/draft/2020-12/vocab/applicator": true, )" +
           vocabulary + "}}}}";
  };
  constexpr std::string_view kText =
      R"({"$schema": "http://example.org/meta", "items": false, "minimum": 1, "format": "date"})";
  EXPECT_EQ(Prepared(kText, options(R"("urn:mine": false)")).verdicts({"[0]", "0", "\"x\""}),
            "nyy");
  const std::string asserting =
      options(R"("https://json-schema.org/draft/2020-12/vocab/format-assertion": false)");
  EXPECT_EQ(Prepared(kText, asserting).verdicts({"\"x\"", "\"2001-02-03\""}), "ny");
  EXPECT_EQ(error_of(kText, options(R"("urn:mine": true)")).fault, Fault::Unsupported);
}

TEST(Shapes, AValueWithNoMeaningIsNamedByItsPointer) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {R"({"minLength": "3"})", "/minLength"},
      {R"({"maxItems": -1})", "/maxItems"},
      {R"({"minProperties": 1.5})", "/minProperties"},
      {R"({"multipleOf": 0})", "/multipleOf"},
      {R"({"not": {"type": ["null", "int"]}})", "/not/type"},
      {R"({"allOf": [{}, {"enum": 1}]})", "/allOf/1/enum"},
      {R"({"properties": {"a/b": {"required": true}}})", "/properties/a~1b/required"},
      {R"({"properties": {"a": null}})", "/properties/a"},
      {R"({"pattern": "("})", "/pattern"},
      {R"({"patternProperties": {"[": {}}})", "/patternProperties/["},
      {R"({"dependentRequired": {"a": "b"}})", "/dependentRequired"},
      {R"({"items": [{}]})", "/items"},
      {R"({"exclusiveMinimum": true})", "/exclusiveMinimum"},
      {R"({"$ref": "#/x/y/0/z", "x": {"y": [{"z": {"anyOf": {}}}]}})", "/x/y/0/z/anyOf"},
      {"3", ""},
  };
  for (const auto& [text, pointer] : cases) {
    const Error error = error_of(text, kDraft2020);
    EXPECT_EQ(error.fault, Fault::Invalid) << text;
    EXPECT_EQ(error.pointer, pointer) << text;
  }
}

TEST(Shapes, HarmlessSlipsAndUnreachableKeywordsPass) {
  Prepared prepared(
      R"({"enum": [1, 1.0, 2], "required": [], "title": 4, "format": [], "maxLength": 2.0,
      "then": {"type": "int"}, "minContains": "x", "$defs": {"unused": {"$ref": "nowhere"}}})");
  EXPECT_EQ(prepared.verdicts({"1", "3"}), "yn");
}

TEST(Shapes, AStringThatHoldsASchemaGetsAHint) {
  EXPECT_NE(error_of(R"(" {\"type\": \"null\"}")").hint.find("::jsonb"), std::string::npos);
  EXPECT_EQ(error_of(R"("null")").hint, "");
}

TEST(Nodes, KeepTheirKeywordsInTheOrderOfKind) {
  const Prepared prepared(R"({"dependencies": {"a": ["b"], "c": {}}, "dependentRequired": {},
      "properties": {}, "not": {}, "$ref": "#/not", "unevaluatedItems": {}, "const": 1})");
  const auto keywords = prepared.schema.root().keywords;
  EXPECT_EQ(keywords.size(), 8);
  EXPECT_TRUE(std::ranges::is_sorted(keywords, {}, &Keyword::kind));
  EXPECT_EQ(prepared.schema.nodes().size(), 4);
}

TEST(Nodes, UnusedDefinitionsCanBeReadWithoutTheBrokenOnes) {
  const Prepared prepared(
      R"({"$defs": {"bad": {"type": 1}, "user": {"items": {"$ref": "#/$defs/bad"}},
      "loop": {"$ref": "#/$defs/loop"}, "good": {"definitions": {"inner": {"not": {}}}}}})",
      "{}", Reach::Definitions);
  std::vector<std::string> pointers;
  for (const Node* node : prepared.schema.nodes()) {
    EXPECT_EQ(node->id, pointers.size());
    pointers.push_back(Schema::pointer(*node));
  }
  EXPECT_EQ(pointers, (std::vector<std::string>{"", "/$defs/good", "/$defs/good/definitions/inner",
                                                "/$defs/good/definitions/inner/not"}));
}

}  // namespace
}  // namespace jsw::schema
