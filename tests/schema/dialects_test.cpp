// OpenAPI and Kubernetes: what each dialect adds, how a document names it, and the option
// `direction`.
#include <gtest/gtest.h>

#include "schema/texts.h"

namespace jsw::schema {
namespace {

constexpr std::string_view kSwagger = R"({"draft": "swagger-2.0"})";
constexpr std::string_view kOpenApi3 = R"({"draft": "openapi-3.0"})";
constexpr std::string_view kOpenApi31 = R"({"draft": "openapi-3.1"})";
constexpr std::string_view kCrd = R"({"draft": "kubernetes"})";
constexpr std::string_view kRequest = R"({"draft": "openapi-3.0", "direction": "request"})";

TEST(Dialects, AddNullOnlyToATypeBesideTheirOwnFlag) {
  const std::string_view nullable = R"({"type": "integer", "nullable": true})";
  const std::string_view extension = R"({"type": "integer", "x-nullable": true})";
  for (const auto& [options, by_nullable, by_extension] :
       {std::tuple(kOpenApi3, "yyn", "nyn"), std::tuple(kCrd, "yyn", "nyn"),
        std::tuple(kSwagger, "nyn", "yyn"), std::tuple(kOpenApi31, "nyn", "nyn"),
        std::tuple(kDraft4, "nyn", "nyn")}) {
    EXPECT_EQ(Prepared(nullable, options).verdicts({"null", "1", "[]"}), by_nullable) << options;
    EXPECT_EQ(Prepared(extension, options).verdicts({"null", "1", "[]"}), by_extension) << options;
  }
  for (const char* powerless :
       {R"({"nullable": true, "allOf": [{"type": "integer"}]})",
        R"({"nullable": true, "type": "integer", "enum": [1]})",
        R"({"nullable": true, "type": "integer", "$ref": "#/a", "a": {"type": "integer"}})"}) {
    EXPECT_EQ(Prepared(powerless, kOpenApi3).verdicts({"null", "1"}), "ny") << powerless;
  }
  EXPECT_EQ(nullable_word(Prepared(extension, kSwagger).schema.root()), "x-nullable");
  EXPECT_EQ(nullable_word(Prepared(nullable).schema.root()), "");
  EXPECT_EQ(error_of(R"({"type": "integer", "nullable": "yes"})", kOpenApi3).pointer, "/nullable");
}

TEST(Dialects, OpenApi30HasOnlyAPartOfDraft4) {
  const std::string_view text = R"({"patternProperties": {"^a": false}})";
  EXPECT_EQ(Prepared(text, kOpenApi3).verdicts({R"({"a": 1})"}), "y");
  EXPECT_EQ(Prepared(text, kOpenApi3).schema.warnings().size(), 1U);
  EXPECT_EQ(Prepared(text, kSwagger).verdicts({R"({"a": 1})"}), "n");
  for (const std::string_view options : {kOpenApi3, kOpenApi31}) {
    const std::string_view bounds =
        R"({"minimum": 1, "exclusiveMinimum": true, "exclusiveMaximum": 3})";
    EXPECT_EQ(Prepared(bounds, options).verdicts({"1", "2", "3"}), "nyn");
  }
}

TEST(Dialects, SwaggerHasFilesAndParameters) {
  const std::string_view upload = R"({"in": "formData", "required": true, "type": "file"})";
  EXPECT_EQ(Prepared(upload, kSwagger).verdicts({R"("bytes")", "1"}), "yn");
  EXPECT_EQ(error_of(R"({"type": "file"})", kOpenApi3).pointer, "/type");
  EXPECT_EQ(error_of(R"({"required": true})", kSwagger).pointer, "/required");
}

TEST(Dialects, AssertTheFormatsOfOpenApi) {
  const std::string_view asserted = R"({"draft": "openapi-3.1", "formats": true})";
  EXPECT_EQ(Prepared(R"({"format": "int32", "multipleOf": 0.5})", asserted)
                .verdicts({"2147483647", "2147483648", "-2147483648", "-2147483649", "0.5", "[]"}),
            "ynynny");
  EXPECT_EQ(Prepared(R"({"format": "int64"})", asserted)
                .verdicts({"9223372036854775807", "9223372036854775808"}),
            "yn");
  EXPECT_EQ(Prepared(R"({"format": "byte"})", asserted).verdicts({R"("aGk=")", R"("aGk")"}), "yn");
  for (const std::string_view options : {kOpenApi31, std::string_view(R"({"formats": true})")}) {
    EXPECT_EQ(Prepared(R"({"format": "int32"})", options).verdicts({"1e12"}), "y");
    EXPECT_EQ(Prepared(R"({"format": "byte"})", options).verdicts({R"("!")"}), "y");
  }
}

TEST(Dialects, KubernetesLowersItsExtensions) {
  EXPECT_EQ(Prepared(R"({"x-kubernetes-int-or-string": true, "nullable": true,
                         "anyOf": [{"type": "integer"}, {"type": "string"}]})",
                     kCrd)
                .verdicts({"1", R"("a")", "null", "0.5", "{}"}),
            "yyynn");
  EXPECT_EQ(Prepared(R"({"x-kubernetes-list-type": "set"})", kCrd).verdicts({"[1, 2]", "[1, 1]"}),
            "yn");
  EXPECT_EQ(
      Prepared(R"({"x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["k"]})", kCrd)
          .verdicts({R"([{"k": 1}, {"k": 2}])", R"([{"k": 1}, {"k": 1, "v": 0}])",
                     R"([{"k": 1}, {}])", "[{}]"}),
      "yn?y");
  EXPECT_EQ(Prepared(R"({"x-kubernetes-embedded-resource": true, "required": ["spec"]})", kCrd)
                .verdicts({R"({"apiVersion": 1, "kind": 1, "spec": 1})", R"({"spec": 1})"}),
            "yn");
  EXPECT_EQ(Prepared(R"({"pattern": "^[[:digit:]]\\z"})", kCrd).verdicts({R"("7")", R"("d]z")"}),
            "yn");
  EXPECT_EQ(error_of(R"({"x-kubernetes-list-type": "map"})", kCrd).pointer,
            "/x-kubernetes-list-type");
}

TEST(Dialects, ACelRuleSpoilsOnlyWhatDependsOnIt) {
  Prepared prepared(R"({"properties": {"n": {"maximum": 9, "x-kubernetes-validations": [
                          {"rule": "self > 0"}, {"rule": "self != 4"}]}}})",
                    kCrd);
  EXPECT_EQ(prepared.verdicts({"{}", R"({"n": 1})", R"({"n": 10})", R"({"n": null})"}), "y?ny");
}

TEST(Dialects, ADocumentNamesItsDialectForTheFilesThatItRefersTo) {
  const auto accepts_null = [](const std::string& marker) {
    return Prepared(R"({"$ref": "api#/x"})",
                    R"({"draft": "7", "refs": {"part": {"type": "string", "nullable": true},
                        "api": {"x": {"$ref": "part"}, )" +
                        marker + "}}}")
        .verdicts({"null"});
  };
  EXPECT_EQ(accepts_null(R"("openapi": "3.0.1")"), "y");
  EXPECT_EQ(accepts_null(R"("openapi": 3.0)"), "y");
  EXPECT_EQ(accepts_null(R"("kind": "CustomResourceDefinition")"), "y");
  EXPECT_EQ(accepts_null(R"("openapi": "3.1.1")"), "n");
  EXPECT_EQ(accepts_null(R"("swagger": "2.0")"), "n");
  EXPECT_EQ(accepts_null(R"("kind": "Pod")"), "n");
}

TEST(Direction, FindsWithheldMembersThroughReferencesAndBranches) {
  const std::string definitions = R"("Id": {"readOnly": true, "type": "integer"},
      "Base": {"properties": {"id": {"allOf": [{"$ref": "#/Id"}]}}}, "Needs": {"required": ["id", "a"]}})";
  Prepared prepared(R"({"properties": {
      "with": {"allOf": [{"$ref": "#/Base"}], "anyOf": [{"$ref": "#/Needs"}]},
      "without": {"$ref": "#/Needs"}}, )" +
                        definitions,
                    kRequest);
  EXPECT_EQ(prepared.verdicts({R"({"with": {"a": 1}})", R"({"with": {"id": 1}})",
                               R"({"with": {"a": 1, "id": 1}})", R"({"with": {"a": 1, "id": "1"}})",
                               R"({"without": {"a": 1}})"}),
            "ynynn");
}

TEST(Direction, DropsADependencyOnAWithheldMember) {
  EXPECT_EQ(
      Prepared(
          R"({"properties": {"id": {"readOnly": true}}, "dependentRequired": {"a": ["id", "b"]}})",
          R"({"direction": "request"})")
          .verdicts({R"({"a": 1, "b": 1})", R"({"a": 1})"}),
      "yn");
}

TEST(Direction, LeavesTestsForPresenceAlone) {
  const std::string start = R"({"properties": {"id": {"readOnly": true}}, )";
  EXPECT_EQ(Prepared(start + R"("not": {"required": ["id"]}})", kRequest).verdicts({"{}"}), "y");
  EXPECT_EQ(Prepared(start + R"("oneOf": [{"required": ["id"]}, {"required": ["a"]}]})", kRequest)
                .verdicts({R"({"a": 1})", "{}"}),
            "yn");
}

TEST(Base, PlacesTheSchemaAmongRelativeKeys) {
  const std::string options =
      R"({"base": "a/main.json", "refs": {"a/x.json": {"const": 1}, "x.json": {"const": 2}, "y.json": true}})";
  EXPECT_EQ(Prepared(R"({"$ref": "x.json"})", options).verdicts({"1", "2"}), "yn");
  EXPECT_EQ(Prepared(R"({"$ref": "../x.json"})", options).verdicts({"1", "2"}), "ny");
  EXPECT_EQ(Prepared(R"({"items": {"$ref": "../a/main.json"}, "maxItems": 1})", options)
                .verdicts({"[[1]]", "[[1, 2]]"}),
            "yn");
  EXPECT_EQ(error_of(R"({"$ref": "y.json"})", options).pointer, "/$ref");
}

TEST(Entries, AreSpoiltOnlyByWhatTheyReach) {
  Arena arena;
  const json::Value document = json::parse(R"([{"type": "null"}, {"type": "nil"},
      {"items": {"$ref": "#/1"}}, {"$ref": "#/3"}])",
                                           arena);
  const std::vector<std::string> entries = {"#/2", "#/9", "#/0", "#/3"};
  const Schema schema(document, {}, entries);
  EXPECT_EQ(schema.entry_error(0)->pointer, "/1/type");
  EXPECT_EQ(schema.entry_error(1)->message, "reference \"#/9\" does not resolve");
  EXPECT_EQ(schema.entry_error(3)->pointer, "/3/$ref");
  ASSERT_EQ(schema.entry_error(2), nullptr);
  EXPECT_FALSE(validates(schema, *schema.entry(2), document));
  EXPECT_EQ(schema.nodes().size(), 2U);
}

TEST(Everything, TakesAnUnresolvedReferenceForUnknown) {
  Prepared prepared(R"({"not": {"$ref": "gone"}, "maximum": 1})", "{}", Reach::Everything);
  EXPECT_EQ(prepared.verdicts({"1", "2"}), "?n");
  ASSERT_EQ(prepared.schema.unresolved().size(), 1U);
  EXPECT_EQ(prepared.schema.unresolved()[0].pointer, "/not/$ref");
  EXPECT_EQ(Prepared(R"({"$ref": "gone", "unevaluatedProperties": false})", "{}", Reach::Everything)
                .verdicts({R"({"a": 1})"}),
            "?");
}

TEST(Everything, ReachesTheSchemasOfAnApiDocument) {
  const Prepared prepared(R"({"openapi": "3.0.0", "components": {"schemas": {"A": {}}}, "paths": {
      "/a": {"parameters": [{"schema": {}, "example": {"schema": {}}}]}}})",
                          "{}", Reach::Everything);
  std::vector<std::string> pointers;
  for (const Node* node : prepared.schema.nodes()) pointers.push_back(Schema::pointer(*node));
  EXPECT_EQ(pointers, (std::vector<std::string>{"", "/paths/~1a/parameters/0/schema",
                                                "/components/schemas/A"}));
}

}  // namespace
}  // namespace jsw::schema
