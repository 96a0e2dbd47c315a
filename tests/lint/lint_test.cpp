#include "lint/lint.h"

#include <gtest/gtest.h>

#include <map>

#include "json/pointer.h"
#include "schema/validation/validator.h"
#include "support/random_schema.h"

namespace jsw::lint {
namespace {

using json::Value;
using schema::Schema;
using Rows = std::vector<std::string>;

class Lint : public ::testing::Test {
 protected:
  std::vector<Finding> findings(std::string_view text, const schema::Options& options = {}) {
    return lint(json::parse(text, arena_), options, arena_, &warnings_);
  }

  // "kind path", and the example if there is one.
  Rows rows(std::string_view text, const schema::Options& options = {}) {
    Rows all;
    for (const Finding& finding : findings(text, options)) {
      all.push_back(std::string(finding.kind) + " " + finding.schema_path);
      if (finding.example) all.back() += " " + json::to_text(*finding.example);
    }
    return all;
  }

  std::string messages(std::string_view text, const schema::Options& options = {}) {
    std::string all;
    for (const Finding& finding : findings(text, options))
      all += (all.empty() ? "" : "; ") + finding.message;
    return all;
  }

  Arena arena_;
  Warnings warnings_;
};

TEST_F(Lint, ReportsAnEmptySubschemaAndNotItsAncestorsOrUses) {
  EXPECT_EQ(rows(R"({"type":"object","required":["a"],
      "properties":{"a":{"allOf":[{"$ref":"#/$defs/bad"}]},"b":{"not":{"not":{"$ref":"#/$defs/bad"}}},
                    "c":{"oneOf":[{"$ref":"#/$defs/bad"}],"default":1}},
      "$defs":{"bad":{"type":"string","minLength":3,"maxLength":2}}})"),
            Rows{"unsatisfiable /$defs/bad"});
}

TEST_F(Lint, ReportsAnAncestorThatHasACauseOfItsOwn) {
  EXPECT_EQ(rows(R"({"type":"object","required":["a"],"maxProperties":0,
                     "properties":{"a":{"type":"null","const":1}}})"),
            (Rows{"unsatisfiable ", "unsatisfiable /properties/a"}));
}

TEST_F(Lint, ReportsARecursionWithoutEndAtItsDefinition) {
  EXPECT_EQ(rows(R"({"items":{"$ref":"#/$defs/link"},"$defs":{"link":
      {"type":"object","required":["next"],"properties":{"next":{"$ref":"#/$defs/link"}}}}})"),
            Rows{"unsatisfiable /$defs/link"});
}

TEST_F(Lint, LooksAtUnusedDefinitionsAndNotIntoOtherDocuments) {
  const Value refs = json::parse(R"({"urn:other":{"type":"string","default":1}})", arena_);
  EXPECT_EQ(
      rows(R"({"$ref":"urn:other","$defs":{"spare":{"type":"null","const":0}}})", {.refs = refs}),
      Rows{"unsatisfiable /$defs/spare"});
}

TEST_F(Lint, PassesOverWhatIsForbiddenOnPurpose) {
  for (
      const char* text : {
          "false",
          R"({"properties":{"a":false,"b":{"not":{}},"c":{"type":"string","$ref":"#/properties/b"}}})",
          R"({"anyOf":[false,{"type":"null"}],"additionalProperties":false})",
          R"({"type":"string","not":{"anyOf":[{"type":"number"},{"const":""}]}})",
          R"({"properties":{"a":{"enum":[1,2]}},"if":{"properties":{"a":{"const":1}}},"then":false})",
          R"({"$ref":"#/$defs/base","not":{"required":["a"]},"properties":{"b":false},
               "$defs":{"base":{"properties":{"a":{},"b":{}}}}})",
          R"({"oneOf":[{"required":["a"]},{"required":["b"]}]})",
          R"({"$ref":"#/$defs/answer","const":"yes","$defs":{"answer":{"enum":["yes","no"]}}})",
          R"({"type":["string","null"],"if":{"type":"null"},"then":false})",
          R"({"properties":{"a":{"type":"string"}},"if":{"required":["b"]},
               "then":{"properties":{"a":{"type":"null"}}}})",
      }) {
    EXPECT_EQ(rows(text), Rows{}) << text;
  }
}

TEST_F(Lint, TellsASlipUnderNotFromARefusal) {
  EXPECT_EQ(rows(R"({"items":{"not":{"properties":{"a":{}}}}})"), Rows{"unsatisfiable /items"});
}

TEST_F(Lint, FindsATypeThatNoValueHas) {
  EXPECT_EQ(rows(R"({"type":["string","null"],"enum":["a","b"]})"), Rows{"dead_type /type"});
  EXPECT_EQ(rows(R"({"required":["b"],"properties":{"a":{}},"additionalProperties":false})"),
            Rows{"dead_type "});
}

TEST_F(Lint, FindsDeadBranches) {
  EXPECT_EQ(rows(R"({"type":"string","anyOf":[{"minLength":1},{"type":"number","enum":[1,2]}]})"),
            Rows{"dead_branch /anyOf/1"});
  EXPECT_EQ(rows(R"({"type":"object","properties":{"kind":{"enum":["cat","dog"]}},"allOf":[
      {"if":{"required":["kind"],"properties":{"kind":{"const":"dgo"}}},"then":{"required":["a"]}}]})"),
            Rows{"dead_branch /allOf/0/then"});
}

TEST_F(Lint, GivesPropertiesThatOneKeywordShutsOutOneFinding) {
  const auto found = findings(R"({"allOf":[{"properties":{"a":{}},"additionalProperties":false},
      {"properties":{"a":{},"b":{"enum":[1,2]},"c":{}},"anyOf":[{"required":["a"]},{"required":["b"],"type":"object"}]}]})");
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].schema_path, "/allOf/1/properties/b");
  EXPECT_EQ(
      found[0].message,
      R"(the properties "b" and "c" can never occur, because of "/allOf/0/additionalProperties")");
}

TEST_F(Lint, FindsAChoiceOfMembersThatShadowsABranch) {
  EXPECT_EQ(rows(R"({"type":"object","oneOf":[{"required":["a"]},{"required":["a","b"]}]})"),
            Rows{R"(overlap /oneOf {"a":null,"b":null})"});
}

TEST_F(Lint, FindsDeadEnumValues) {
  EXPECT_EQ(rows(R"({"type":"string","maxLength":1,"enum":["a",1,"bc"]})"),
            (Rows{"dead_enum_value /enum/1 1", R"(dead_enum_value /enum/2 "bc")"}));
  EXPECT_EQ(rows(R"({"properties":{"k":{"enum":[1,2,3]}},
      "anyOf":[{"properties":{"k":{"const":1}}},{"properties":{"k":{"const":3}}}]})"),
            Rows{"dead_enum_value /properties/k/enum/1 2"});
  EXPECT_EQ(rows(R"({"propertyNames":{"enum":["a",1]}})"),
            Rows{"dead_enum_value /propertyNames/enum/1 1"});
}

TEST_F(Lint, CallsAPartOfADefinitionDeadOnlyIfNoUseHasIt) {
  const std::string start = R"({"$defs":{"base":{"properties":{"a":{}}}},"properties":{
      "x":{"$ref":"#/$defs/base","additionalProperties":false},"y":{"$ref":"#/$defs/base")";
  EXPECT_EQ(rows(start + "}}}"), Rows{});
  EXPECT_EQ(rows(start + R"(,"additionalProperties":false}}})"),
            Rows{"dead_property /$defs/base/properties/a"});
}

TEST_F(Lint, ShowsAValueInTwoBranchesThatTheSiblingsAllow) {
  const std::string branches = R"("oneOf":[{"maximum":5},{"minimum":5}])";
  EXPECT_EQ(rows("{" + branches + "}"), Rows{"overlap /oneOf 5"});
  EXPECT_EQ(rows(R"({"multipleOf":2,)" + branches + "}"), Rows{});
  EXPECT_EQ(rows(R"({"multipleOf":2,"allOf":[{)" + branches + "}]}"), Rows{});
}

TEST_F(Lint, BlamesTheOverlapWhereItLeavesNothingValid) {
  EXPECT_EQ(rows(R"({"items":{"oneOf":[{"type":"null"},{"const":null}]}})"),
            Rows{"overlap /items/oneOf null"});
}

TEST_F(Lint, KeepsTheOverlapsOfAWideOneOfFew) {
  std::string text = R"({"type":"number","oneOf":[{"minimum":0})";
  for (int bound = 1; bound < 60; ++bound) text += R"(,{"minimum":)" + std::to_string(bound) + "}";
  const size_t count = findings(text + "]}").size();
  EXPECT_GE(count, 1);
  EXPECT_LE(count, 5);
}

TEST_F(Lint, WarnsOfOverlapsThatItLeavesOut) {
  std::string text = R"({"oneOf":[{"type":"null"})";
  for (int at = 0; at < 12; ++at) text += R"(,{"const":)" + std::to_string(at / 2) + "}";
  EXPECT_EQ(findings(text + "]}").size(), 5);
  ASSERT_EQ(warnings_.size(), 1);
  EXPECT_EQ(warnings_[0].report.pointer, "/oneOf");
}

TEST_F(Lint, TellsAnEitherOrFromAnOverlap) {
  EXPECT_EQ(
      rows(R"({"type":"object","oneOf":[{"required":["url"],"properties":{"url":{"type":"string"}}},
                                             {"required":["path"],"properties":{"path":{"type":"string"}}}]})"),
      Rows{});
  EXPECT_EQ(
      rows(
          R"({"type":"object","oneOf":[{"additionalProperties":false,"properties":{"url":{"type":"string"}}},
                                             {"additionalProperties":false,"properties":{"path":{"type":"string"}}}]})"),
      Rows{});
  EXPECT_EQ(
      rows(R"({"type":"object","oneOf":[{"required":["url"],"properties":{"url":{"type":"string"}}},
                                             {"properties":{"path":{"type":"string"}}}]})"),
      Rows{R"(overlap /oneOf {"url":""})"});
}

TEST_F(Lint, ChecksDefaultsAndExamples) {
  EXPECT_EQ(
      rows(R"({"items":{"type":"integer","default":"1","examples":[1,1.5]}})"),
      (Rows{R"(invalid_default /items/default "1")", "invalid_example /items/examples/1 1.5"}));
}

TEST_F(Lint, MakesOneRowOfExamplesThatAreItems) {
  EXPECT_EQ(rows(R"({"type":"array","items":{"type":"string"},"examples":["a","b"]})"),
            Rows{R"(invalid_example /examples/0 "a")"});
}

TEST_F(Lint, LetsTheVariantsOfAPropertyShareTheirExamples) {
  EXPECT_EQ(
      rows(
          R"({"anyOf":[{"properties":{"a":{"const":1,"examples":[1,2]},"b":{"const":1,"examples":[1,2]}}},
                              {"properties":{"a":{"const":2,"examples":[1,2]}}}]})"),
      Rows{"invalid_example /anyOf/0/properties/b/examples/1 2"});
}

TEST_F(Lint, NeedsAFindingToHoldForEveryMeaningOfADynamicReference) {
  EXPECT_EQ(rows(R"({"$id":"urn:root","anyOf":[{"$ref":"urn:list"},{"$ref":"urn:texts"}],"$defs":{
      "list":{"$id":"urn:list","items":{"$dynamicRef":"#item"},"default":[1],"examples":[[null]],
              "$defs":{"item":{"$dynamicAnchor":"item","type":"number"}}},
      "texts":{"$id":"urn:texts","$ref":"urn:list",
               "$defs":{"item":{"$dynamicAnchor":"item","type":"string"}}}}})"),
            Rows{"invalid_example /$defs/list/examples/0 [null]"});
}

TEST_F(Lint, PointsOutIgnoredKeywords) {
  EXPECT_EQ(rows(R"({"const":1,"minlength":2,"items":{"$ref":"#","maxItems":1,"title":"a"}})",
                 {.draft = schema::Draft::D4}),
            (Rows{"ignored_keyword /const", "ignored_keyword /items/maxItems",
                  "ignored_keyword /minlength"}));
}

TEST_F(Lint, SaysWhyAKeywordIsIgnored) {
  const schema::Options draft7{.draft = schema::Draft::D7};
  EXPECT_EQ(messages(R"({"$ref":"#/x","x":{"minimum":1},"type":"number","maximum":2,"title":""})",
                     draft7),
            R"("type" and "maximum" are ignored beside "$ref" in draft 7)");
  EXPECT_EQ(messages(R"({"then":{}})", draft7), R"("then" is ignored without "if")");
  EXPECT_EQ(messages(R"({"items":{},"additionalItems":false})", draft7),
            R"("additionalItems" is ignored without an array in "items")");
  EXPECT_EQ(
      messages(R"({"max_length":1,"requierd":["a"]})", draft7),
      R"("max_length" is ignored: did you mean "maxLength"?; "requierd" is ignored: did you mean "required"?)");
  EXPECT_EQ(messages(R"({"$ref":"#/x/items","x":{"items":[{}]}})", draft7),
            R"("$ref" is ignored: it names an array of schemas, not a schema)");
}

TEST_F(Lint, LeavesExtensionsAndHarmlessKeywordsAlone) {
  EXPECT_EQ(
      messages(
          R"({"x-type":"string","note":{},"cost":3,"types":["cat"],"$defs":{},"_enum":[1],"patterns":["a"],
      "ref":"ISO 8601","deprecated":true,"examples":[],"minimum":0,"exclusiveMinimum":true,"example":1,
      "x-more":{"type":"string"},"format":"url","properties":{
        "a":{"$ref":"#/properties/b","type":"string","maxLength":3,"items":{"type":"null"}},
        "b":{"type":"string","maxLength":3,"additionalProperties":false,"required":[],"format":"uint32"},
        "line1":{},"min":{},"required":{"type":"boolean"}},"required":["line2","max"]})",
          {.draft = schema::Draft::D4}),
      "");
}

TEST_F(Lint, FindsAKeywordForAnotherType) {
  EXPECT_EQ(
      messages(R"({"type":"string","maximum":9})"),
      R"("maximum" applies only to a number, and "type" is "string": did you mean "maxLength"?)");
  EXPECT_EQ(
      messages(R"({"type":"array","items":{"type":"object"},"required":["a"]})"),
      R"("required" applies only to an object, and "type" is "array": did you mean to put it inside "items"?)");
  EXPECT_EQ(rows(R"({"type":["integer","string"],"maximum":9,"pattern":"a"})"), Rows{});
}

TEST_F(Lint, FindsMembersOnTheWrongSideOfProperties) {
  EXPECT_EQ(
      rows(
          R"({"type":"object","title":{"type":"string"},"size":{"minimum":1},"shared":{"type":"null"},
      "properties":{"a":{"$ref":"#/shared"},"additionalProperties":false,"required":["a"]}})"),
      (Rows{"misplaced_keyword /properties/additionalProperties",
            "misplaced_keyword /properties/required", "misplaced_keyword /size",
            "misplaced_keyword /title"}));
}

TEST_F(Lint, FindsMisspeltNames) {
  EXPECT_EQ(
      messages(R"({"properties":{"userName":{}},"anyOf":[{"required":["other","user_name"]}]})"),
      R"(the required property "user_name" is not declared: did you mean "userName"?)");
  EXPECT_EQ(
      rows(
          R"({"properties":{"city":{"format":"datetime"},"zip":{"format":"emial"}},"dependentRequired":{"zip":["ctiy"]}})"),
      (Rows{"misspelt_name /dependentRequired/zip/0", "misspelt_name /properties/city/format",
            "misspelt_name /properties/zip/format"}));
}

TEST_F(Lint, GoesOnPastWhatItCannotRead) {
  EXPECT_EQ(
      rows(R"({"properties":{"a":{"$ref":"#/nowhere","default":1},"b":{"type":"null","const":1}},
                     "$defs":{"spare":{"minLength":"two"}}})"),
      (Rows{"invalid_schema /$defs/spare/minLength", "unresolved_reference /properties/a/$ref",
            "unsatisfiable /properties/b"}));
}

TEST_F(Lint, MakesOneRowOfAHabit) {
  const std::string each = R"({"type":"string","default":null})";
  const auto found =
      findings(R"({"prefixItems":[)" + each + ',' + each + ',' + each + ',' + each + "]}");
  ASSERT_EQ(found.size(), 1);
  EXPECT_TRUE(
      found[0].message.ends_with(R"(likewise at "/prefixItems/1/default" and 2 more places))"));
}

TEST_F(Lint, GivesEachWarningARow) {
  EXPECT_EQ(rows(R"({"type":"string","nullable":true,"pattern":"^a\\z"})"),
            (Rows{"ignored_keyword /nullable", "foreign_pattern /pattern"}));
  EXPECT_EQ(rows(R"({"name":"a","schema":{"type":"string"}})"), Rows{"idle_root "});
}

TEST_F(Lint, KnowsNullable) {
  const schema::Options api{.draft = schema::Draft::OpenApi30};
  EXPECT_EQ(rows(R"({"nullable":true,"allOf":[{"type":"string"}]})", api),
            Rows{"ignored_keyword /nullable"});
  EXPECT_EQ(rows(R"({"nullable":true,"type":"string","enum":["a"]})", api),
            Rows{"dead_type /nullable"});
  EXPECT_EQ(rows(R"({"nullable":true,"type":"string","default":null,"example":1})", api),
            Rows{"invalid_example /example 1"});
}

TEST_F(Lint, ChecksTheSchemasOfAnApiDocument) {
  EXPECT_EQ(
      rows(
          R"({"openapi":"3.0.3","paths":{"/a":{"get":{"parameters":[{"schema":{"type":"integer","maxLength":2}}]}}},
      "components":{"schemas":{"Cat":{"required":["kind"],"properties":{"kind":{"enum":["cat"]}}},"Eel":{},
        "Dog":{"type":"object"},
        "Pet":{"anyOf":[{"$ref":"#/components/schemas/Cat"},{"$ref":"#/components/schemas/Dog"}],
               "discriminator":{"propertyName":"kind","mapping":{"cat":"Cat","dog":"#/components/schemas/Dgo","eel":"Eel"}}}}}})"),
      (Rows{"idle_root ", "broken_discriminator /components/schemas/Pet/discriminator/mapping/dog",
            "broken_discriminator /components/schemas/Pet/discriminator/mapping/eel",
            "broken_discriminator /components/schemas/Pet/discriminator/propertyName",
            "inapplicable_keyword /paths/~1a/get/parameters/0/schema/maxLength"}));
}

TEST_F(Lint, SaysNothingThatDependsOnABackReference) {
  EXPECT_EQ(rows(R"({"type":"string","pattern":"^(a+)b\\1$","not":{"pattern":"^(a*)b\\1$"}})"),
            Rows{});
}

// The subschema that a path names, or that it names a keyword of, `levels` up.
const schema::Node& node_at(const Schema& schema, std::string path, int levels) {
  while (levels-- > 0) path.erase(path.rfind('/'));
  const auto is_there = [&](const schema::Node* node) { return Schema::pointer(*node) == path; };
  return **std::ranges::find_if(schema.nodes(), is_there);
}

// Tests a finding about the root's own keywords, or one that needs no context, against documents.
bool is_refuted(const Schema& schema, const Finding& finding, std::span<const Value> documents) {
  const std::string& path = finding.schema_path;
  const auto some_valid = [&](const schema::Node& node, auto shows) {
    return std::ranges::any_of(
        documents, [&](Value each) { return shows(each) && validates(schema, node, each); });
  };
  if (finding.kind == "unsatisfiable")
    return some_valid(node_at(schema, path, 0), [](Value) { return true; });
  if (std::ranges::count(path, '/') != 2) return false;
  if (finding.kind == "dead_enum_value") {
    return some_valid(schema.root(), [&](Value each) { return each == finding.example; });
  }
  if (finding.kind == "dead_property" && path.starts_with("/properties/")) {
    const std::string name = path.substr(path.rfind('/') + 1);
    return some_valid(schema.root(), [&](Value each) { return each.find(name) != nullptr; });
  }
  if (finding.kind != "dead_branch" || path.find("Of/") != 4) return false;
  return some_valid(node_at(schema, path, 0), [&](Value each) { return validates(schema, each); });
}

TEST_F(Lint, EveryFindingIsWhatItClaims) {
  const std::vector<Value> universe = testing::small_universe(arena_);
  std::map<std::string_view, int> seen;
  for (uint64_t at = 0; at < testing::scaled(1000); ++at) {
    const std::string text = testing::RandomSchemas(testing::first_seed() + at).schema();
    const Schema schema(json::parse(text, arena_), {}, schema::Reach::Definitions);
    for (const Finding& finding : lint(schema.document(), {}, arena_)) {
      SCOPED_TRACE(text + "\n" + finding.schema_path + ": " + finding.message);
      ++seen[finding.kind];
      ASSERT_NE(json::follow(schema.document(), finding.schema_path), nullptr);
      if (finding.kind == "overlap") {
        const auto matches = [&](const schema::Edge& branch) {
          return validates(schema, *branch.schema, finding.example.value());
        };
        const schema::Node holder = node_at(schema, finding.schema_path, 1);
        ASSERT_GE(std::ranges::count_if(holder.find(schema::Kind::OneOf)->edges, matches), 2);
      }
      ASSERT_FALSE(is_refuted(schema, finding, universe));
    }
  }
  for (const char* kind :
       {"unsatisfiable", "dead_branch", "dead_property", "dead_enum_value", "overlap"}) {
    EXPECT_GT(seen[kind], 0) << kind;
  }
}

}  // namespace
}  // namespace jsw::lint
