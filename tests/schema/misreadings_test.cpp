// Warnings about a schema: that they come, and that they stay away where nothing is misread.
#include <gtest/gtest.h>

#include "schema/texts.h"

namespace jsw::schema {
namespace {

// The pointer of each warning, in brackets.
std::string warned(std::string_view text, std::string_view options = "{}") {
  const Prepared prepared(text, options);
  std::string pointers;
  for (const Warning& warning : prepared.schema.warnings()) {
    pointers += '[' + warning.report.pointer.value_or("none") + ']';
  }
  return pointers;
}

TEST(Misreadings, NameAnIgnoredKeywordOfAnotherDialect) {
  EXPECT_EQ(warned(R"({"items": {"type": "string", "x-nullable": true}})"), "[/items/x-nullable]");
  EXPECT_EQ(warned(R"({"type": "string", "nullable": true})", R"({"draft": "openapi-3.1"})"),
            "[/nullable]");
  EXPECT_EQ(warned(R"({"x-kubernetes-list-type": "set"})"), "[/x-kubernetes-list-type]");
  EXPECT_EQ(warned(R"({"bsonType": ["int", "long"]})"), "[/bsonType]");
  EXPECT_EQ(warned(R"({"const": 1})", kDraft4), "[/const]");
  EXPECT_EQ(warned(R"({"unevaluatedProperties": false})", kDraft7), "[/unevaluatedProperties]");
}

TEST(Misreadings, PassOverWhatWouldAssertNothing) {
  for (const char* text :
       {R"({"type": "string", "nullable": false})",
        R"({"type": ["string", "null"], "nullable": true})",
        R"({"properties": {"nullable": true, "bsonType": {}}, "enum": [{"nullable": true}]})",
        R"({"x-kubernetes-list-type": "atomic", "x-kubernetes-patch-strategy": "merge"})",
        R"({"type": "object", "$defs": {"unused": {"type": "string", "nullable": true}}})",
        R"({"title": "anything", "default": {"type": "string"}, "$defs": {}})"}) {
    EXPECT_EQ(warned(text), "") << text;
  }
}

TEST(Misreadings, NameAPatternOfAnotherEngineUnlessTheOptionDoes) {
  const std::string_view text = R"({"patternProperties": {"\\Aa": {"pattern": "[[:alpha:]]"}}})";
  EXPECT_EQ(warned(text), "[/patternProperties]");
  EXPECT_EQ(warned(text, R"({"regex": "ecma"})"), "");
  EXPECT_EQ(warned(text, R"({"regex": "pcre"})"), "");
}

TEST(Misreadings, NameARootThatOnlyHoldsSchemas) {
  for (const char* text : {R"({"definitions": {"a": {}}})", R"({"swagger": "2.0"})",
                           R"({"name": "tool", "inputSchema": {"type": "object"}})",
                           R"({"validator": {"$jsonSchema": {"bsonType": "object"}}})"}) {
    EXPECT_EQ(warned(text), "[]") << text;
  }
  EXPECT_EQ(warned(R"({"$ref": "api"})", R"({"refs": {"api": {"openapi": "3.1.0"}}})"), "[api#]");
}

}  // namespace
}  // namespace jsw::schema
