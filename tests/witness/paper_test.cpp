// The worked examples of the paper, written as JSON Schemas.
#include "witness/ask.h"

namespace jsw::testing {
namespace {

bool equivalent(std::string_view a, std::string_view b) { return includes(a, b) && includes(b, a); }

// Some member whose name matches the pattern has a value of the schema.
std::string patt_req(const std::string& pattern, const std::string& schema) {
  return R"({"not":{"patternProperties":{")" + pattern + R"(":{"not":)" + schema + "}}}}";
}

TEST(Paper, TypesFollowFromAssertionsThatNoValueOfTheTypeMeets) {
  EXPECT_TRUE(equivalent(R"({"not":{"allOf":[{"pattern":"^$"},{"pattern":"[^]"}]}})",
                         R"({"type":"string"})"));
  EXPECT_TRUE(equivalent(R"({"not":{"maximum":0,"minimum":1}})", R"({"type":"number"})"));
  EXPECT_TRUE(
      equivalent(R"({"not":{"maxProperties":0,"minProperties":1}})", R"({"type":"object"})"));
  EXPECT_TRUE(
      equivalent(R"({"not":{"prefixItems":[false],"contains":true}})", R"({"type":"array"})"));
}

TEST(Paper, AVariableMayBeDefinedByItsOwnComplement) {
  const std::string x = R"({"properties":{"a":{"not":{"$ref":"#"}}}})";
  EXPECT_TRUE(equivalent(
      x,
      R"({"properties":{"a":{"type":"object","required":["a"],"properties":{"a":{"$ref":"#"}}}}})"));
  EXPECT_TRUE(includes(R"({"enum":[1,{"a":{"a":1}},{"a":{"a":{"a":{"a":1}}}}]})", x));
  EXPECT_FALSE(includes(R"({"const":{"a":{"a":{"a":1}}}})", x));
}

TEST(Paper, NegatedItemsInTheThreeCommonShapes) {
  EXPECT_TRUE(equivalent(R"({"not":{"items":{"type":"string"}}})",
                         R"({"type":"array","contains":{"not":{"type":"string"}}})"));
  const std::string head_fails = R"({"minItems":1,"prefixItems":[{"not":{"type":"null"}}]})";
  EXPECT_TRUE(equivalent(R"({"not":{"prefixItems":[{"type":"null"}],"items":false}})",
                         R"({"type":"array","anyOf":[{"minItems":2},)" + head_fails + "]}"));
  EXPECT_TRUE(equivalent(R"({"not":{"prefixItems":[{"type":"null"}]}})",
                         R"({"type":"array","allOf":[)" + head_fails + "]}"));
}

// An item after the first two is no string if more such items are counted than the first two hold.
TEST(Paper, ANegatedTailEqualsTheFormulaOverBitmaps) {
  const std::string by_bitmaps = R"({
    "$defs":{"s":{"type":"string"},"n":{"not":{"type":"string"}}},"type":"array","anyOf":[
      {"prefixItems":[{"$ref":"#/$defs/s"},{"$ref":"#/$defs/s"}],"contains":{"$ref":"#/$defs/n"}},
      {"prefixItems":[{"$ref":"#/$defs/s"},{"$ref":"#/$defs/n"}],"contains":{"$ref":"#/$defs/n"},"minContains":2},
      {"prefixItems":[{"$ref":"#/$defs/n"},{"$ref":"#/$defs/s"}],"contains":{"$ref":"#/$defs/n"},"minContains":2},
      {"prefixItems":[{"$ref":"#/$defs/n"},{"$ref":"#/$defs/n"}],"contains":{"$ref":"#/$defs/n"},"minContains":3}]})";
  EXPECT_TRUE(
      equivalent(R"({"not":{"prefixItems":[true,true],"items":{"type":"string"}}})", by_bitmaps));
  EXPECT_FALSE(
      equivalent(R"({"not":{"prefixItems":[true],"items":{"type":"string"}}})", by_bitmaps));
}

TEST(Paper, VariablesUnderBooleanOperatorsAreExpanded) {
  const std::string definitions = R"("$defs":{
    "x":{"anyOf":[{"type":"boolean"},{"$ref":"#/$defs/y",
         "prefixItems":[{"allOf":[{"$ref":"#/$defs/x"},{"$ref":"#/$defs/y"}]}]}]},
    "y":{"type":"array","prefixItems":[{"anyOf":[{"type":"number"},{"not":{"$ref":"#/$defs/x"}}]}]}})";
  // A first item would have to be an array, and both an x and not one.
  EXPECT_TRUE(
      equivalent(R"({"$ref":"#/$defs/x",)" + definitions + "}", R"({"enum":[true,false,[]]})"));
}

TEST(Paper, TwoRequirementsShareAMemberOrTakeOneEach) {
  const auto group = [](const std::string& x3, const std::string& more) {
    return R"({"type":"object","patternProperties":{"^a":{"type":"integer"},"^.b":{"minimum":5}},)" +
           more + R"("allOf":[)" + patt_req("^.d", "true") + "," + patt_req("^a", x3) + "]}";
  };
  EXPECT_EQ(witness_of(group(R"({"const":3})", R"("maxProperties":1,)")), R"({"ad":3})");
  EXPECT_EQ(witness_of(group(R"({"minimum":3})", R"("propertyNames":{"enum":["ab","cd"]},)")),
            R"({"ab":5,"cd":null})");
  EXPECT_TRUE(is_empty(group(R"({"const":3})", R"("propertyNames":{"enum":["ab","cd"]},)")));
  EXPECT_TRUE(
      is_empty(group("true", R"("propertyNames":{"enum":["ab","cd"]},"maxProperties":1,)")));
}

std::string object_with(const std::string& name, const std::string& variable) {
  return patt_req("^" + name, R"({"$ref":"#/$defs/)" + variable + "\"}");
}

TEST(Paper, TheFixpointPopulatesTheRootInTheThirdPass) {
  const std::string system =
      R"({"$ref":"#/$defs/x","$defs":{"x":{"anyOf":[)" + object_with("a", "l") + "," +
      object_with("b", "y") + R"(]},"y":{"anyOf":[)" + object_with("a", "z") + "," +
      object_with("b", "k") + R"(],"allOf":[)" + object_with("c", "m") + R"(]},"k":)" +
      object_with("a", "l") + R"(,"l":{"maxProperties":0,"allOf":[)" + object_with("a", "x") +
      R"(]},"z":{"anyOf":[{"type":"null"},)" + object_with("a", "x") + R"(]},"m":{"const":3}}})";
  EXPECT_EQ(witness_of(system), R"({"b":{"a":null,"c":3}})");
}

TEST(Paper, VariablesStillOpenAtTheFixpointAreEmpty) {
  const std::string definitions = R"("$defs":{"x":)" + object_with("a", "y") +
                                  R"(,"y":{"allOf":[)" + object_with("a", "z") + "," +
                                  object_with("b", "x") + R"(]},"z":{"anyOf":[{"type":"number"},)" +
                                  object_with("a", "y") + "]}}}";
  EXPECT_TRUE(is_empty(R"({"$ref":"#/$defs/x",)" + definitions));
  EXPECT_EQ(witness_of(R"({"$ref":"#/$defs/z",)" + definitions), "0");
}

}  // namespace
}  // namespace jsw::testing
