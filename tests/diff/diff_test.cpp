#include "base/hash.h"
#include "diff/checked.h"
#include "support/random_schema.h"

namespace jsw::diff {
namespace {

TEST(Diff, GivesEachChangeItsOwnRowAndExample) {
  const char* before = R"({"properties": {"name": {"type": "string", "maxLength": 64}}})";
  const char* after =
      R"({"properties": {"name": {"type": "string", "maxLength": 32}}, "required": ["email"]})";
  EXPECT_EQ(rows_of(before, after),
            (Rows{R"(-# #/required property "email" is now required)",
                  "-#/name #/properties/name/maxLength maxLength fell from 64 to 32"}));
  const Checked checked(before, after);
  const json::Value too_long = checked.rows.at(1).example.value();
  EXPECT_NE(too_long.find("email"), nullptr);
  EXPECT_GT(too_long.find("name")->string().size(), 32);
}

TEST(Diff, WordsEveryKeywordInBothDirections) {
  struct Case {
    std::string_view laxer, stricter, narrowed, widened;
  };
  const Case cases[] = {
      {"true", "false", "no value is allowed here any more", "values are now allowed here"},
      {"{}", R"({"type":"string"})", "type is now restricted to string",
       "type is no longer restricted to string"},
      {R"({"type":["null","string"]})", R"({"type":"string"})", "type no longer allows null",
       "type now allows null"},
      {R"({"type":"number"})", R"({"type":"integer"})", "type changed from number to integer",
       "type changed from integer to number"},
      {R"({"enum":[1,2,3]})", R"({"enum":[2]})", "enum values 1 and 3 were removed",
       "enum values 1 and 3 were added"},
      {"{}", R"({"enum":[1,2,3,4,5,6,7,8]})",
       "the value is now limited to 1, 2, 3, 4, 5, 6 or 2 more",
       "the value is no longer limited to 1, 2, 3, 4, 5, 6 or 2 more"},
      {R"({"minimum":1})", R"({"minimum":2})", "minimum rose from 1 to 2",
       "minimum fell from 2 to 1"},
      {R"({"maximum":1})", R"({"exclusiveMaximum":1})", "maximum 1 became exclusiveMaximum 1",
       "exclusiveMaximum 1 became maximum 1"},
      {R"({"multipleOf":2})", R"({"multipleOf":6})", "multipleOf changed from 2 to 6",
       "multipleOf changed from 6 to 2"},
      {"{}", R"({"pattern":"^a"})", R"(pattern "^a" was added)", R"(pattern "^a" was removed)"},
      {"{}", R"({"uniqueItems":true})", "items must now be unique",
       "items no longer need to be unique"},
      {"{}", R"({"prefixItems":[true],"items":false})",
       "items after the first 1 are no longer allowed", "items after the first 1 are now allowed"},
      {R"({"contains":{"minimum":1}})", R"({"contains":{"minimum":2}})",
       R"(minimum rose from 1 to 2 (in "contains"))",
       R"(minimum fell from 2 to 1 (in "contains"))"},
      {R"({"contains":true,"maxContains":3})", R"({"contains":true,"maxContains":2})",
       "maxContains fell from 3 to 2", "maxContains rose from 2 to 3"},
      {"{}", R"({"additionalProperties":false})", "undeclared properties are no longer allowed",
       "undeclared properties are now allowed"},
      {R"({"properties":{"a":{}},"additionalProperties":false})",
       R"({"additionalProperties":false})", R"(property "a" is no longer allowed)",
       R"(property "a" is now allowed)"},
      {R"({"patternProperties":{"^x":{}},"unevaluatedProperties":false})",
       R"({"unevaluatedProperties":false})", R"(properties matching "^x" are no longer allowed)",
       R"(properties matching "^x" are now allowed)"},
      {"{}", R"({"propertyNames":{"maxLength":2}})", "maxLength 2 was added (for property names)",
       "maxLength 2 was removed (for property names)"},
      {"{}", R"({"dependentRequired":{"a":["b"]}})",
       R"(property "b" is now required when "a" is present)",
       R"(property "b" is no longer required when "a" is present)"},
      {"{}", R"({"dependentSchemas":{"a":{"minProperties":2}}})",
       R"(minProperties 2 was added (when "a" is present))",
       R"(minProperties 2 was removed (when "a" is present))"},
      {"{}", R"({"not":{"const":7}})", "the value 7 is no longer allowed",
       "the value 7 is now allowed"},
      {R"({"anyOf":[{"type":"null"},{"type":"array"}]})", R"({"anyOf":[{"type":"array"}]})",
       R"(the anyOf branch {"type": "null"} was removed)",
       R"(the anyOf branch {"type": "null"} was added)"},
      {R"({"anyOf":[{"minimum":1},{"maximum":2}]})", R"({"oneOf":[{"minimum":1},{"maximum":2}]})",
       "anyOf became oneOf, so a value that matches two branches is no longer allowed",
       "oneOf became anyOf, so a value that matches two branches is now allowed"},
  };
  for (const Case& each : cases) {
    SCOPED_TRACE(each.stricter);
    const Checked forward(each.laxer, each.stricter);
    const Checked back(each.stricter, each.laxer);
    std::string messages;
    for (const Difference& row : forward.rows) messages += row.message + '\n';
    for (const Difference& row : back.rows) messages += row.message + '\n';
    EXPECT_EQ(messages, std::string(each.narrowed) + '\n' + std::string(each.widened) + '\n');
  }
}

TEST(Diff, IgnoresRespelling) {
  EXPECT_EQ(
      rows_of(R"({"properties": {"a": {"type": "string", "minLength": 1}}, "required": ["a"]})",
              R"({"allOf": [{"required": ["a"]}, {"properties": {"a": {"$ref": "#/$defs/s"}}}],
                        "$defs": {"s": {"type": "string", "not": {"const": ""}}}})"),
      Rows{});
}

TEST(Diff, ReportsASharedRecursiveDefinitionOnce) {
  const auto tree = [](const std::string& limit) {
    return R"({"properties": {"one": {"$ref": "#/$defs/t"}, "many": {"items": {"$ref": "#/$defs/t"}}},
               "$defs": {"t": {"properties": {"left": {"$ref": "#/$defs/t"},
                 "right": {"$ref": "#/$defs/t"}, "size": {"maximum": )" +
           limit + "}}}}}";
  };
  EXPECT_EQ(rows_of(tree("9"), tree("5")),
            Rows{"-#/one/size #/$defs/t/properties/size/maximum maximum fell from 9 to 5"});
}

TEST(Diff, LooksPastAUseWhereTheChangeCannotShow) {
  const auto schema = [](const std::string& limit) {
    return R"({"properties": {"a": {"$ref": "#/$defs/n"}, "b": {"$ref": "#/$defs/n"}},
               "not": {"required": ["a"]}, "$defs": {"n": {"maximum": )" +
           limit + "}}}";
  };
  EXPECT_EQ(rows_of(schema("9"), schema("5")),
            Rows{"-#/b #/$defs/n/maximum maximum fell from 9 to 5"});
}

TEST(Diff, PointsToTheOptionForANewPropertyOnAnOpenObject) {
  const Rows rows =
      rows_of(R"({"properties": {"a": {}}})",
              R"({"properties": {"a": {}, "b": {"type": "string", "minLength": 1}}})");
  ASSERT_EQ(rows.size(), 1);
  EXPECT_TRUE(rows[0].starts_with(R"(-#/b #/properties/b property "b" is new on an open object)"));
  EXPECT_NE(rows[0].find(R"("members": "declared")"), std::string::npos);
}

TEST(Diff, PairsBranchesThatMoved) {
  EXPECT_EQ(rows_of(R"({"type": "object", "required": ["k"], "oneOf": [
                        {"properties": {"k": {"const": "cat"}, "lives": {"maximum": 9}}},
                        {"properties": {"k": {"const": "dog"}, "bark": {"type": "string"}}}]})",
                    R"({"type": "object", "required": ["k"], "oneOf": [
                        {"properties": {"k": {"const": "eel"}, "volts": {"minimum": 0}}},
                        {"properties": {"k": {"const": "cat"}, "lives": {"maximum": 7}}}]})"),
            (Rows{R"(-# #/oneOf the oneOf branch in which "k" is "dog" was removed)",
                  "-#/lives #/oneOf/1/properties/lives/maximum maximum fell from 9 to 7",
                  R"(+# #/oneOf the oneOf branch in which "k" is "eel" was added)"}));
}

TEST(Diff, SkipsAChangeThatAnotherBranchMakesUpFor) {
  EXPECT_EQ(rows_of(R"({"anyOf": [{"maximum": 5}, {"minimum": 3}], "maxLength": 2})",
                    R"({"anyOf": [{"maximum": 4}, {"minimum": 3}], "maxLength": 1})"),
            Rows{"-# #/maxLength maxLength fell from 2 to 1"});
}

TEST(Diff, FollowsLooseningsThatNarrow) {
  EXPECT_EQ(rows_of(R"({"not": {"enum": [1]}})", R"({"not": {"enum": [1, 2]}})"),
            Rows{R"(-# #/not/enum enum value 2 was added (inside "not"))"});
  EXPECT_EQ(rows_of(R"({"if": {"minimum": 5}, "then": {"multipleOf": 2}})",
                    R"({"if": {"minimum": 3}, "then": {"multipleOf": 2}})"),
            Rows{R"(-# #/if/minimum minimum fell from 5 to 3 (in the condition of "if"))"});
  EXPECT_EQ(
      rows_of(R"({"type": "integer", "oneOf": [{"maximum": 0}, {"minimum": 1}]})",
              R"({"type": "integer", "oneOf": [{"maximum": 2}, {"minimum": 1}]})"),
      Rows{"-# #/oneOf/0/maximum maximum rose from 0 to 2 (so two branches of oneOf now overlap)"});
}

TEST(Diff, BlamesTheBranchThatNoLongerEvaluatesAMember) {
  const auto schema = [](const std::string& limit) {
    return R"({"unevaluatedProperties": false, "anyOf": [{}, {"properties": {"a": {"maximum": )" +
           limit + "}}}]}";
  };
  EXPECT_EQ(rows_of(schema("9"), schema("5")),
            Rows{"-#/a #/anyOf/1/properties/a/maximum maximum fell from 9 to 5"});
}

TEST(Diff, NamesTheKeywordThatEmptiesAProperty) {
  EXPECT_EQ(rows_of(R"({"properties": {"v": {"const": 1}}})",
                    R"({"properties": {"v": {"const": 1, "minimum": 2}}})"),
            Rows{"-#/v #/properties/v/minimum minimum 2 was added"});
}

TEST(Diff, GivesNoExampleWhereNoneFits) {
  const Checked checked(R"({"properties": {"a": {}}})",
                        R"({"properties": {"a": {"maxItems": 1000000000}}})");
  ASSERT_EQ(checked.rows.size(), 1);
  EXPECT_EQ(checked.rows[0].instance_path, "/a");
  EXPECT_FALSE(checked.rows[0].example);
}

TEST(Diff, FollowsAReferenceThatWasExtracted) {
  EXPECT_EQ(rows_of(R"({"items": {"type": "object"}})",
                    R"({"items": {"$ref": "#/$defs/part"},
                        "$defs": {"part": {"type": "object", "required": ["id"], "properties": {"id": {}}}}})"),
            Rows{R"(-#/0 #/$defs/part/required property "id" is now required)"});
}

std::string message(const std::string& op, const std::string& version = "v1") {
  return R"({"type": "object", "required": ["at", "op"], "properties": {"at": {"const": ")" +
         version + R"("}, "op": {"const": ")" + op +
         R"("}, "id": {"type": "integer"}, "trace": {"type": "string"}}})";
}

TEST(Diff, NamesAndPairsBranchesByWhatTellsThemApart) {
  const auto any_of = [](const std::string& a, const std::string& b) {
    return R"({"anyOf": [)" + a + ',' + b + "]}";
  };
  EXPECT_EQ(
      rows_of(any_of(message("open"), message("close")), any_of(message("open"), message("flush"))),
      (Rows{R"(-# #/anyOf the anyOf branch in which "op" is "close" was removed)",
            R"(+# #/anyOf the anyOf branch in which "op" is "flush" was added)"}));
  // A constant that all the branches share can change in each.
  EXPECT_EQ(rows_of(any_of(message("open"), message("close")),
                    any_of(message("close", "v2"), message("open", "v2")))[0],
            R"(-#/at #/anyOf/1/properties/at/const const changed from "v1" to "v2")");
  const auto nested = [](const std::string& op) {
    return R"({"type": "object", "required": ["head"], "properties": {"head": )" + message(op) +
           "}}";
  };
  EXPECT_EQ(
      rows_of(any_of(nested("open"), nested("close")), any_of(nested("open"), nested("open"))),
      Rows{R"(-# #/anyOf the anyOf branch in which "head"."op" is "close" was removed)"});
}

TEST(Diff, SeesAUnionThatWasMadeOfOneSchema) {
  const std::string both = R"({"oneOf": [)" + message("close") + ',' + message("open") + "]}";
  EXPECT_EQ(rows_of(message("open"), both),
            Rows{R"(+# # the oneOf branch in which "op" is "close" was added)"});
  EXPECT_EQ(rows_of(both, message("open")),
            Rows{R"(-# # the oneOf branch in which "op" is "close" was removed)"});
}

TEST(Diff, ReadsTheProducerAsClosedWithDeclaredMembers) {
  EXPECT_EQ(
      rows_of(
          R"({"properties": {"a": {"$ref": "#/$defs/a"}}, "$defs": {"a": {"properties": {"n": {"maximum": 9}}}}})",
          R"({"properties": {"a": {"properties": {"n": {"maximum": 5}, "m": {"type": "null"}}}}})",
          R"({"members": "declared"})"),
      Rows{"-#/a/n #/properties/a/properties/n/maximum maximum fell from 9 to 5"});
}

TEST(Diff, PassesOverAMemberThatIsNeverSent) {
  const auto schema = [](const std::string& limit) {
    return R"({"required": ["id"], "properties": {"id": {"readOnly": true, "maximum": )" + limit +
           "}}}";
  };
  EXPECT_EQ(rows_of(schema("9"), schema("5"), R"({"direction": "request"})"), Rows{});
  EXPECT_EQ(rows_of(schema("9"), schema("5"), R"({"direction": "response"})").size(), 1);
}

TEST(Diff, SpeaksOfADialectAsItIsWritten) {
  const auto narrowed = [](std::string_view before, std::string_view after) {
    return rows_of(before, after, R"({"draft": "kubernetes", "formats": true})").at(0);
  };
  EXPECT_EQ(narrowed(R"({"type": "string", "nullable": true})", R"({"type": "string"})"),
            "-# #/type the value is no longer nullable");
  EXPECT_EQ(narrowed(R"({"type": "integer", "format": "int64"})",
                     R"({"type": "integer", "format": "int32"})"),
            R"(-# #/format format changed from "int64" to "int32")");
  EXPECT_EQ(narrowed(R"({"type": "string", "format": "colour"})",
                     R"({"type": "string", "format": "date"})"),
            R"(-# #/format format changed from "colour" to "date")");
  EXPECT_EQ(narrowed(R"({"x-kubernetes-int-or-string": true})", R"({"type": "integer"})"),
            "-# #/type type no longer allows string (x-kubernetes-int-or-string was removed)");
  EXPECT_EQ(
      narrowed(R"({"type": "array"})", R"({"type": "array", "x-kubernetes-list-type": "set"})"),
      R"(-# #/x-kubernetes-list-type items must now be unique (x-kubernetes-list-type "set" was added))");
  EXPECT_EQ(narrowed("{}", R"({"pattern": "\\Aa"})"), R"(-# #/pattern pattern "\\Aa" was added)");
}

TEST(Diff, KeepsAnUndecidedChangeBesideTheOthers) {
  const char* before = R"({"properties": {"a": {"type": "integer"}, "b": {"maxLength": 9}}})";
  const std::string ruled =
      R"({"properties": {"a": {"type": "integer", "x-kubernetes-validations": [{"rule": "self > 1"}]})";
  const char* options = R"({"draft": "kubernetes"})";
  const Checked checked(before, ruled + R"(, "b": {"maxLength": 5}}})", options);
  ASSERT_EQ(checked.rows.size(), 2);
  EXPECT_EQ(checked.rows[0].basis, Difference::Basis::Undecided);
  EXPECT_EQ(checked.rows[0].instance_path, "/a");
  EXPECT_TRUE(checked.rows[0].message.starts_with(R"(the rule "self > 1" was added (undecided: )"));
  EXPECT_FALSE(checked.rows[0].example);
  EXPECT_TRUE(checked.rows[1].example);
  EXPECT_EQ(refusal_of([&] { rows_of(before, ruled + R"(, "b": {"maxLength": 9}}})", options); })
                .value()
                .fault,
            Fault::Unsupported);
}

TEST(Diff, KeepsItsPromisesOnRandomSchemas) {
  size_t rows = 0;
  size_t coarse = 0;
  const uint64_t first = testing::first_seed();
  for (uint64_t seed = first; seed < first + testing::scaled(800) && !HasFailure(); ++seed) {
    testing::RandomSchemas original(seed);
    const std::string old_text = original.schema();
    const auto change = static_cast<int>(3 + mix(seed, 0) % original.choices());
    const std::string new_text =
        testing::RandomSchemas(seed % 4 == 0 ? seed + 1 : seed, change).schema();
    SCOPED_TRACE(old_text + "\n" + new_text);
    const Checked checked(old_text, new_text);
    for (const Difference& row : checked.rows) {
      EXPECT_TRUE(row.example);
      coarse += row.message.find("schema rejects what") != std::string::npos ? 1 : 0;
    }
    rows += checked.rows.size();
  }
  EXPECT_LT(coarse * 200, rows);
}

}  // namespace
}  // namespace jsw::diff
