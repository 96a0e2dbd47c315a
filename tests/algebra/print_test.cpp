#include "algebra/print.h"

#include <gtest/gtest.h>

#include "json/text.h"

namespace jsw::algebra {
namespace {

std::string printed(std::string_view text) {
  Arena arena;
  return print(schema::Schema(json::parse(text, arena), {}));
}

TEST(Print, GivesOneGroupForEachType) {
  EXPECT_EQ(printed("true"), "root = true");
  EXPECT_EQ(printed(R"({"not":{}})"), "root = false");
  EXPECT_EQ(printed(R"({"type":["null","integer"],"maximum":9})"),
            "root = type(Null) or (type(Num) and mulOf(1) and betw(-inf, 9))");
}

TEST(Print, UsesTheNegatedOperators) {
  EXPECT_EQ(printed(R"({"not":{"minimum":1,"multipleOf":2}})"),
            "root = type(Num) and (xBetw(-inf, 1) or notMulOf(2))");
  EXPECT_EQ(printed(R"({"not":{"maxLength":3,"pattern":"^a"}})"),
            R"(root = type(Str) and (len(4, inf) or notPattern("^a")))");
  EXPECT_EQ(printed(R"({"not":{"uniqueItems":true}})"), "root = type(Arr) and repeatedItems");
  EXPECT_EQ(printed(R"({"not":{"patternProperties":{"^x":{"not":{"type":"null"}}}}})"),
            R"(root = type(Obj) and pattReq(pattern("^x") : type(Null)))");
}

TEST(Print, CountsPositionsFromOne) {
  EXPECT_EQ(printed(R"({"type":"array","prefixItems":[{"type":"null"}],"items":{"const":true}})"),
            "root = type(Arr) and items(1-1 : type(Null)) and "
            "items(2-inf : type(Bool) and ifBoolThen(true))");
  EXPECT_EQ(printed(R"({"not":{"prefixItems":[true],"items":{"not":{"type":"null"}}}})"),
            "root = type(Arr) and #(1, inf from 2 : type(Null))");
}

TEST(Print, DefinesTheComplementOfARecursiveDefinition) {
  EXPECT_EQ(printed(R"({"type":"array","items":{"not":{"$ref":"#/$defs/list"}},
                        "$defs":{"list":{"properties":{"next":{"$ref":"#/$defs/list"}}}}})"),
            "root = type(Arr) and items(1-inf : not_list)\n"
            R"(not_list = type(Obj) and pattReq("next" : not_list))");
}

TEST(Print, KeepsADefinitionOnOneLine) {
  EXPECT_EQ(printed(R"({"type":"object","required":["a\nb"]})"),
            R"(root = type(Obj) and req("a\nb"))");
}

}  // namespace
}  // namespace jsw::algebra
