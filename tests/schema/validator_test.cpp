// Validation, and the errors that explain it.
#include <gtest/gtest.h>

#include "json/jsonb.h"
#include "json/pointer.h"
#include "schema/texts.h"
#include "schema/validation/errors.h"
#include "support/random_schema.h"

namespace jsw::schema {
namespace {

struct Case {
  std::string_view schema;
  std::string_view valid;
  std::string_view invalid;
  std::string_view rows;  // for the invalid document
};

std::string rows_of(std::string_view text, std::string_view document) {
  Prepared prepared(text);
  std::string rows;
  for (const Violation& row : errors(prepared.schema, prepared.parse(document))) {
    rows +=
        (rows.empty() ? "" : "\n") + row.instance_path + '|' + row.schema_path + '|' + row.message;
  }
  return rows;
}

constexpr Case kCases[] = {
    {R"({"type": ["integer", "null"]})", "1.0", "1.5",
     "|/type|must be an integer or null, not 1.5"},
    {R"({"enum": [{"a": 1}, 2]})", R"({"a": 1.0})", "true",
     R"(|/enum|must be {"a": 1} or 2, not true)"},
    {R"({"minimum": 0.1})", "0.1", "0.09", "|/minimum|must be at least 0.1, not 0.09"},
    {R"({"exclusiveMaximum": 3})", "2.9999999999999999999999", "3",
     "|/exclusiveMaximum|must be less than 3, not 3"},
    {R"({"multipleOf": 0.01})", "19.99", "0.015",
     "|/multipleOf|must be a multiple of 0.01, not 0.015"},
    {R"({"maxLength": 1})", "\"😀\"", "\"ab\"", "|/maxLength|must have at most 1 character, not 2"},
    {R"({"minLength": 2})", "\"ab\"", "\"😀\"",
     "|/minLength|must have at least 2 characters, not 1"},
    {R"({"pattern": "b+"})", "\"abc\"", "\"a\"",
     R"(|/pattern|must match the pattern "b+", and "a" does not)"},
    {R"({"uniqueItems": true})", "[0, false, [0]]", "[1, 2, 3, 4, 5, 6, 7, 8, 9, 2.0]",
     "|/uniqueItems|items must be unique, and items 1 and 9 are equal"},
    {R"({"prefixItems": [{"type": "null"}], "items": false})", "[null]", "[0, 0]",
     "/0|/prefixItems/0/type|must be null, not a number\n/1|/items|item 1 is not allowed"},
    {R"({"contains": {"const": 1}})", "[0, 1]", "[]",
     R"(|/contains|must have an item that matches "contains")"},
    {R"({"contains": {"const": 1}, "minContains": 0, "maxContains": 1})", "[]", "[1, 1]",
     R"(|/maxContains|must have at most 1 item that matches "contains", not 2)"},
    {R"({"minProperties": 2})", "[]", "{}",
     "|/minProperties|must have at least 2 properties, not 0"},
    {R"({"required": ["a", "b", "a"]})", R"({"a": 0, "b": 0})", "{}",
     "|/required|property \"a\" is required\n|/required|property \"b\" is required"},
    {R"({"dependentRequired": {"a": ["b"]}})", R"({"b": 0})", R"({"a": 0})",
     R"(|/dependentRequired|property "b" is required when "a" is present)"},
    {R"({"properties": {"a": {}}, "patternProperties": {"^x": {}}, "additionalProperties": false})",
     R"({"a": 0, "xy": 0})", R"({"a/": 0})",
     R"(/a~1|/additionalProperties|property "a/" is not allowed)"},
    {R"({"propertyNames": {"maxLength": 1}})", R"({"a": "long"})", R"({"ab": 0})",
     R"(/ab|/propertyNames/maxLength|property name "ab": must have at most 1 character, not 2)"},
    {R"({"oneOf": [{"minimum": 0}, false, {"maximum": 5}]})", "6", "3",
     R"(|/oneOf|must match exactly one branch of "oneOf", and matches both 0 and 2)"},
    {R"({"not": {"type": "null"}})", "0", "null", R"(|/not|must not match {"type": "null"})"},
    {R"({"if": {"minimum": 0}, "then": {"maximum": 1}, "else": false})", "1", "2",
     "|/then/maximum|must be at most 1, not 2"},
    {R"({"dependentSchemas": {"a": {"$ref": "#/$defs/f"}}, "$defs": {"f": false}})", "{}",
     R"({"a": 0})", "|/$defs/f|no value is allowed here"},
    {R"({"anyOf": [{"properties": {"a": {"const": 1}}}, true], "unevaluatedProperties": false})",
     R"({"a": 1})", R"({"a": 2})", R"(/a|/unevaluatedProperties|property "a" is not allowed)"},
    {R"({"allOf": [{"properties": {"a": {"const": 1}}}], "unevaluatedProperties": false})",
     R"({"a": 1})", R"({"a": 2})", "/a|/allOf/0/properties/a/const|must be 1, not 2"},
    {R"({"properties": {"a": {}}, "allOf": [{"unevaluatedProperties": false}]})", "{}",
     R"({"a": 0})", R"(/a|/allOf/0/unevaluatedProperties|property "a" is not allowed)"},
    {R"({"if": {"prefixItems": [{"const": 0}]}, "contains": {"const": 1}, "unevaluatedItems": false})",
     "[0, 1]", "[2, 1]", "/0|/unevaluatedItems|item 0 is not allowed"},
};

TEST(Validator, AcceptsRejectsAndSaysWhy) {
  for (const Case& test : kCases) {
    EXPECT_EQ(Prepared(test.schema).verdicts({test.valid, test.invalid}), "yn") << test.schema;
    EXPECT_EQ(rows_of(test.schema, test.valid), "") << test.schema;
    EXPECT_EQ(rows_of(test.schema, test.invalid), test.rows);
  }
}

TEST(Validator, ContainsEvaluatesItemsOnlyFrom2020) {
  constexpr std::string_view kText = R"({"contains": true, "unevaluatedItems": false})";
  EXPECT_EQ(Prepared(kText, kDraft2019).verdicts({"[0]"}), "n");
  EXPECT_EQ(Prepared(kText, kDraft2020).verdicts({"[0]"}), "y");
}

TEST(Validator, AssertsFormatsOnlyWhenAsked) {
  constexpr std::string_view kText =
      R"({"format": "ipv4", "not": {"format": "mine", "type": "null"}})";
  EXPECT_EQ(Prepared(kText).verdicts({"\"x\""}), "y");
  EXPECT_EQ(Prepared(kText, R"({"formats": true})").verdicts({"\"x\"", "\"1.2.3.4\"", "0"}), "nyy");
}

TEST(Validator, FindsMembersOfLongListsBeforeAndAfterIndexing) {
  std::string values = "[0.5]";
  std::string properties = R"("": {})";
  for (int i = 0; i < 300; ++i) {
    values += ", " + std::to_string(2 * i);
    properties += ", \"p" + std::to_string(2 * i) + "\": {}";
  }
  Prepared listed("{\"enum\": [" + values + "]}");
  Prepared closed(R"({"additionalProperties": false, "properties": {)" + properties + "}}");
  for (int i = 0; i < 600; ++i) {
    const std::string expected = i % 2 == 0 ? "y" : "n";
    EXPECT_EQ(listed.verdicts({std::to_string(i) + ".0", "[0.50]"}), expected + 'y');
    EXPECT_EQ(closed.verdicts({R"({"p8": 0, "p)" + std::to_string(i) + "\": 0}"}), expected);
  }
}

// Each of these takes 2^200 steps unless results are remembered.
TEST(Validator, CrossesDiamondsOfReferences) {
  EXPECT_EQ(Prepared(chain(200, R"({"allOf": [@, @]})", R"({"minimum": 1})")).verdicts({"1", "0"}),
            "yn");
  std::string links = R"({"$ref": "#/0", "200": true)";
  for (int i = 0; i < 200; ++i) {
    const std::string own = '"' + std::to_string(i);
    const std::string next = R"({"minimum": 0, "$ref": "#/)" + std::to_string(i + 1) + "\"}";
    links += ',' + own + R"(": {"$ref": "#/both)" + std::to_string(i) + R"("}, "both)" +
             own.substr(1) + R"(": {"allOf": [)" + next + ',' + next + "]}";
  }
  EXPECT_EQ(Prepared(links + '}').verdicts({"1", "-1"}), "yn");
  const std::string choices = chain(200, R"({"anyOf": [@, @], "unevaluatedProperties": false})",
                                    R"({"properties": {"a": {}}})");
  EXPECT_EQ(Prepared(choices).verdicts({R"({"a": 0})", R"({"b": 0})"}), "yn");
  const std::string arrays =
      chain(200, R"({"allOf": [{"items": @}, {"items": @}]})", R"({"const": 1})");
  EXPECT_EQ(Prepared(arrays).verdicts({nested(200, "[", "1", "]")}), "y");
  EXPECT_EQ(rows_of(arrays, nested(200, "[", "0", "]")),
            nested(200, "/0", "|/$defs/d200/const|must be 1, not 0", ""));
}

// The second schema is new for each document, so it has no index either.
TEST(Validator, ReadsAJsonbLazilyWithTheSameResult) {
  Arena arena;
  const std::vector<json::Value> documents = testing::small_universe(arena);
  testing::for_each_seed(60, [&](uint64_t seed) {
    const std::string text = testing::RandomSchemas(seed).schema();
    const Prepared prepared(text);
    for (size_t at = seed % 5; at < documents.size(); at += 5) {
      Arena bytes;
      const Schema fresh(prepared.schema.document(), {});
      ASSERT_EQ(validates_jsonb(prepared.schema, json::write_jsonb(documents[at], bytes)),
                validates(fresh, documents[at]))
          << text << json::to_text(documents[at]);
    }
  });
}

TEST(Validator, RaisesOnlyIfAnUnknownMatchDecides) {
  const std::string hard = R"({"pattern": "^(a*)*(a*)*\\1\\2b\\1$"})";
  const std::string text = '"' + std::string(40, 'a') + 'b' + std::string(60, 'a') + '"';
  const auto verdict = [&](const std::string& before, const std::string& after) {
    return Prepared(before + hard + after).verdicts({text});
  };
  EXPECT_EQ(verdict(R"({"not": )", "}"), "?");
  EXPECT_EQ(verdict(R"({"anyOf": [)", ", true]}"), "y");
  EXPECT_EQ(verdict(R"({"allOf": [)", ", false]}"), "n");
  EXPECT_EQ(verdict(R"({"oneOf": [)", ", true]}"), "?");
  EXPECT_EQ(verdict(R"({"oneOf": [)", ", true, true]}"), "n");
  EXPECT_EQ(verdict(R"({"then": {"minLength": 1}, "if": )", "}"), "y");
}

TEST(Errors, ComeFromTheClosestBranch) {
  constexpr std::string_view kShapes = R"({"oneOf": [{"type": "string"},
      {"properties": {"kind": {"const": "dot"}}, "required": ["kind"]},
      {"properties": {"kind": {"const": "box"}, "w": {"minimum": 1}}, "required": ["kind", "h"]}]})";
  EXPECT_EQ(rows_of(kShapes, R"({"kind": "box", "w": 0})"),
            "|/oneOf/2/required|property \"h\" is required\n"
            "/w|/oneOf/2/properties/w/minimum|must be at least 1, not 0");
  EXPECT_EQ(rows_of(kShapes, R"({"kind": "dots"})"),
            R"(/kind|/oneOf|must be "dot" or "box", not "dots")");
  EXPECT_EQ(rows_of(R"({"anyOf": [{"type": "null"}, {"items": {"type": "null"}}]})", "[0]"),
            "/0|/anyOf/1/items/type|must be null, not a number");
  EXPECT_EQ(
      rows_of(R"({"anyOf": [{"required": ["a"]}, {"properties": {"b": {"required": ["c"]}}}]})",
              R"({"b": {}})"),
      R"(/b|/anyOf/1/properties/b/required|property "c" is required)");
}

TEST(Errors, ShortenLongValues) {
  const std::string row = rows_of(R"({"const": 0})", '"' + nested(500, "é", "", "") + '"');
  EXPECT_LT(row.size(), 200);
  EXPECT_TRUE(row.ends_with("é..."));
}

TEST(Errors, AreEmptyExactlyForValidDocumentsAndPointAtRealPlaces) {
  Arena arena;
  const std::vector<json::Value> universe = testing::small_universe(arena);
  for (uint64_t i = 0; i < testing::scaled(300); ++i) {
    const std::string text = testing::RandomSchemas(testing::first_seed() + i).schema();
    const Prepared prepared(text);
    const json::Value source = prepared.schema.document();
    for (size_t at = i % 5; at < universe.size(); at += 5) {
      const json::Value& document = universe[at];
      const std::vector<Violation> rows = errors(prepared.schema, document);
      ASSERT_EQ(rows.empty(), validates(prepared.schema, document))
          << text << json::to_text(document);
      for (const Violation& row : rows) {
        ASSERT_NE(json::follow(document, row.instance_path), nullptr) << text << row.instance_path;
        ASSERT_NE(json::follow(source, row.schema_path), nullptr) << text << row.schema_path;
      }
    }
  }
}

}  // namespace
}  // namespace jsw::schema
