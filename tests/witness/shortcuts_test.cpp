// One test for each shortcut that can conclude "empty" or "included", with the schemas most likely
// to fool it. Each pairs a case where the shortcut must not fire with one where it may.
#include "base/shortcuts.h"
#include "witness/ask.h"

namespace jsw::testing {
namespace {

TEST(Shortcuts, EqualTermsAreNotMerelyAlike) {
  EXPECT_EQ(counterexample(R"({"const":"1"})", R"({"const":1})"), R"("1")");
  EXPECT_EQ(counterexample(R"({"enum":[[0],{"0":0}]})", R"({"enum":[[0]]})"), R"({"0":0})");
  EXPECT_EQ(counterexample(R"({"type":"number","minimum":1})", R"({"exclusiveMinimum":1})"), "1");
  EXPECT_FALSE(includes(R"({"maxLength":1e31})", R"({"maxLength":1e30})"));
  EXPECT_TRUE(includes(R"({"const":{"a":[1.0]}})", R"({"enum":[{"a":[1]}]})"));
}

TEST(Shortcuts, OneOfKeepsRepeatedArmsAndValues) {
  EXPECT_EQ(counterexample(R"({"enum":[1,2]})", R"({"oneOf":[{"enum":[1,2]},{"enum":[2,3]}]})"),
            "2");
  EXPECT_FALSE(includes(R"({"minimum":1})", R"({"oneOf":[{"minimum":1},{"minimum":1}]})"));
  EXPECT_FALSE(includes(R"({"type":"number"})",
                        R"({"oneOf":[{"minimum":1},{"exclusiveMaximum":1},{"const":5}]})"));
}

TEST(Shortcuts, FactoringKeepsTheArmThatHasNothingElse) {
  const std::string arms = numbered(20, R"({"required":["k","j","f@"]})");
  const std::string wide = R"({"type":"object","anyOf":[{"required":["k","j"]},)" + arms + "]}";
  EXPECT_EQ(witness_of(wide), R"({"j":null,"k":null})");
  EXPECT_FALSE(includes(wide, R"({"anyOf":[)" + arms + "]}"));
}

// Without instantiation these take 2^40 conflicts.
TEST(Shortcuts, InstantiationKeepsEveryNameAndPosition) {
  const auto object = [](const std::string& more) {
    return R"({"type":"object","unevaluatedProperties":false,"anyOf":[)" +
           numbered(40, R"({"required":["k@"],"properties":{"k@":{"type":"integer"}}})") + more +
           "]}";
  };
  const std::string integers = R"({"additionalProperties":{"type":"integer"}})";
  EXPECT_TRUE(includes_within(5000, object(""), integers));
  for (const char* more :
       {R"(,{"required":["z"],"properties":{"k7":{"const":0.5},"z":{"const":1}}})",
        R"(,{"minProperties":30,"patternProperties":{"^k1.$":{"minimum":0}}})"}) {
    EXPECT_FALSE(includes(object(more), integers)) << more;
  }

  const auto array = [](int length) {
    std::string text = R"({"type":"array","allOf":[{"maxItems":)" + std::to_string(length) + "}";
    for (std::string before; before.size() < 40 * std::size("true"); before += "true,") {
      text.append(R"(,{"anyOf":[{"prefixItems":[)").append(before).append(R"({"const":1}]},)");
      text.append(R"({"minItems":1,"prefixItems":[)").append(before).append(R"({"const":2}]}]})");
    }
    return text + "]}";
  };
  EXPECT_TRUE(includes_within(5000, array(40), R"({"items":{"type":"integer"}})"));
  EXPECT_FALSE(includes(array(41), R"({"items":{"type":"integer"}})"));
}

TEST(Shortcuts, ArmsThatWereRuledOutAskNothingOfTheRest) {
  const auto variants = [](const std::string& more) {
    return R"({"type":"object","oneOf":[)" +
           numbered(300,
                    R"({"required":["k@"],"properties":{"k@":{}},"additionalProperties":false})") +
           more + "]}";
  };
  const auto has_one_member = [&] {
    return includes_within(18000, variants(""), R"({"maxProperties":1})");
  };
  EXPECT_TRUE(has_one_member());
  is_switched_off = [](std::string_view name) { return name == "relevant facts"; };
  EXPECT_THROW(has_one_member(), Error);
  is_switched_off = nullptr;
  EXPECT_FALSE(includes(
      variants(R"(,{"required":["z"],"properties":{"z":{},"k9":{}},"additionalProperties":false})"),
      R"({"maxProperties":1})"));
}

// The arms differ by a tag, yet two of them can hold at once.
TEST(Shortcuts, TagsSeparateOnlyArmsThatCannotBothHold) {
  const auto is_disjoint = [](const std::string& arms) {
    return includes(R"({"type":"object","anyOf":[)" + arms + "]}", R"({"oneOf":[)" + arms + "]}");
  };
  const std::string tagged = numbered(3, R"({"required":["k"],"properties":{"k":{"const":@}}})");
  EXPECT_TRUE(is_disjoint(tagged));
  EXPECT_FALSE(is_disjoint(numbered(3, R"({"properties":{"k":{"const":@}}})")));
  for (const std::string other :
       {R"({"const":1.0,"minimum":0})", R"({"enum":[7,2]})", R"({"not":{"enum":[0,1]}})",
        R"({"anyOf":[{"const":9},{"maximum":0,"type":"number"}]})"}) {
    EXPECT_FALSE(is_disjoint(tagged + R"(,{"required":["k"],"properties":{"k":)" + other + "}}"))
        << other;
  }
  EXPECT_FALSE(is_disjoint(tagged + R"(,{"required":["other"]})"));
  EXPECT_FALSE(is_disjoint(
      tagged + "," + numbered(2, R"({"required":["k"],"properties":{"k":{"enum":[null,"@"]}}})")));
}

TEST(Shortcuts, NamesSeparateOnlyClosedArmsThatCannotBothHold) {
  const std::string closed =
      numbered(5, R"({"required":["f@"],"properties":{"f@":true},"additionalProperties":false})");
  const auto is_disjoint = [&](const std::string& other) {
    const std::string arms = closed + "," + other;
    return includes(R"({"type":"object","anyOf":[)" + arms + "]}", R"({"oneOf":[)" + arms + "]}");
  };
  EXPECT_TRUE(is_disjoint(R"({"properties":{"g":true},"additionalProperties":false})"));
  EXPECT_FALSE(is_disjoint(R"({"properties":{"f3":true},"additionalProperties":false})"));
  EXPECT_FALSE(is_disjoint(R"({"patternProperties":{"3":true},"additionalProperties":false})"));
  EXPECT_FALSE(is_disjoint(R"({"properties":{"g":true},"additionalProperties":{"type":"null"}})"));
  EXPECT_FALSE(is_disjoint(R"({"propertyNames":{"not":{"enum":["f0","g"]}},"minProperties":1})"));
}

// A ring of definitions that look alike, with the one difference further away than refinement goes.
TEST(Shortcuts, VariablesMergeOnlyIfNoDepthTellsThemApart) {
  const auto ring = [](int size, const std::string& last) {
    std::string text = R"({"$ref":"#/$defs/0","$defs":{)";
    for (int at = 0; at < size; ++at) {
      text += "\"" + std::to_string(at) + R"(":{"type":"array","items":{"$ref":"#/$defs/)";
      text += std::to_string((at + 1) % size) + "\"}" + (at + 1 < size ? "}," : last + "}}}");
    }
    return text;
  };
  for (const int size : {2, 7, 300}) {
    EXPECT_FALSE(includes(ring(size, ""), ring(size, R"(,"maxItems":1)"))) << size;
    EXPECT_TRUE(includes(ring(size, ""), ring(2 * size, ""))) << size;
  }
  EXPECT_FALSE(includes(R"({"items":{"$ref":"#"},"maxItems":1})",
                        R"({"items":{"not":{"$ref":"#"}},"maxItems":1})"));
}

// While `p` is Open, `q` looks empty. `p` then finds a witness another way, and `q` is needed
// again.
TEST(Shortcuts, WhatACycleConcludedIsForgottenWhenItFindsAWitness) {
  const std::string definitions = R"("$defs":{
    "p":{"type":"object","anyOf":[{"required":["q"],"properties":{"q":{"$ref":"#/$defs/q"}}},
                                  {"required":["way"],"properties":{"way":{"minLength":900,"type":"string"}},"minProperties":30}]},
    "q":{"type":"object","required":["r"],"properties":{"r":{"$ref":"#/$defs/r"}}},
    "r":{"type":"object","anyOf":[{"required":["q"],"properties":{"q":{"$ref":"#/$defs/q"}}},
                                  {"required":["p"],"properties":{"p":{"$ref":"#/$defs/p"}}}]}})";
  for (const std::string second :
       {R"({"$ref":"#/$defs/q"})", R"({"$ref":"#/$defs/r","maxProperties":1})"}) {
    EXPECT_FALSE(is_empty(R"({"type":"array","minItems":2,"prefixItems":[{"$ref":"#/$defs/p"},)" +
                          second + "]," + definitions + "}"));
  }
}

// The inner goal is a superset of the outer one, which is Open; a smaller witness must serve first.
TEST(Shortcuts, ASupersetOfAnOpenGoalIsEmptyOnlyForNow) {
  const std::string list = R"("$defs":{"list":{"type":"array","anyOf":[
      {"minItems":1,"items":{"$ref":"#/$defs/list"},"contains":{"minItems":1}},
      {"minItems":40,"items":{"type":"null"}}]}})";
  EXPECT_FALSE(is_empty(R"({"type":"array","minItems":2,"prefixItems":[{"$ref":"#/$defs/list"},
      {"$ref":"#/$defs/list","maxItems":1}],)" +
                        list + "}"));
}

// Each schema excludes some types, so the blame for all six must name them all.
TEST(Shortcuts, ARememberedClashNamesEveryTermThatItNeeds) {
  const std::string clashing = R"({"properties":{"k":{"type":["string","number"]}}},
      {"properties":{"k":{"minLength":2,"minimum":2}}})";
  const std::string third = R"({"properties":{"k":{"maxLength":1,"maximum":1}}})";
  EXPECT_EQ(witness_of(R"({"type":"object","required":["k"],"allOf":[)" + third +
                       R"(],"anyOf":[{"allOf":[)" + clashing +
                       R"(]},{"required":["z"],"properties":{"k":{"minLength":2,"minimum":2}},
                       "not":{"properties":{"k":{"type":"null"}}}}]})"),
            R"({"k":false,"z":null})");
}

// With more than 64 terms in a goal, the search blames them in batches.
TEST(Shortcuts, BlameInALargeGoalMissesNoTerm) {
  const auto excluding = [](int count) {
    return R"({"type":"object","required":["k"],"properties":{"k":{"type":"integer","minimum":0,"maximum":99}},"allOf":[)" +
           numbered(count, R"({"properties":{"k":{"not":{"const":@}}}})") + R"(],"anyOf":[)" +
           numbered(100, R"({"properties":{"k":{"minimum":@,"maximum":@}}})") + "]}";
  };
  EXPECT_EQ(witness_of(excluding(99)), R"({"k":99})");
  EXPECT_TRUE(is_empty(excluding(100)));
}

// A clash on an optional member must not rule out the arm in which it is absent.
TEST(Shortcuts, BlameIncludesWhatMadeAPartNecessary) {
  EXPECT_EQ(
      witness_of(
          R"({"type":"object","properties":{"a":{"type":"string"}},"allOf":[{"properties":{"a":{"type":"null"}}}],
      "anyOf":[{"required":["a"]},{"required":["b","c"]}]})"),
      R"({"b":null,"c":null})");
  EXPECT_EQ(
      witness_of(
          R"({"type":"array","prefixItems":[true,{"type":"string"}],"allOf":[{"items":{"type":"number"}}],
      "anyOf":[{"minItems":2},{"contains":{"minimum":1000,"multipleOf":7,"not":{"const":1001}}}]})"),
      "[1008]");
  EXPECT_EQ(witness_of(R"({"type":"array","prefixItems":[{"const":1}],"contains":{"const":2},
      "anyOf":[{"maxItems":1},{"minItems":3}]})"),
            "[1,2,null]");
  EXPECT_EQ(witness_of(R"({"type":"object","required":["a"],"properties":{"a":{"type":"null"}},
      "not":{"patternProperties":{"":{"type":"null"}}},"anyOf":[{"maxProperties":1},{"required":["b"]}]})"),
            R"({"a":null,"b":false})");
}

// The first name fails by a rule on that very name, which says nothing of the other names.
TEST(Shortcuts, AFailedNameRulesOutOnlyItsOwnRegion) {
  const std::string wanted =
      R"("type":"object","not":{"patternProperties":{"^[ab]$":{"type":"null"}}},)";
  EXPECT_EQ(witness_of("{" + wanted + R"("properties":{"a":{"type":["null","string"]}},
      "patternProperties":{"":{"type":["null","boolean"]}}})"),
            R"({"b":false})");
  EXPECT_EQ(witness_of("{" + wanted +
                       R"("patternProperties":{"a":{"type":"string"},"":{"type":"boolean"}}})"),
            R"({"b":false})");
}

// The class that serves both counts has one value, so it cannot stand in for the others.
TEST(Shortcuts, ABetterClassOfItemsReplacesOthersOnlyIfItHasValuesEnough) {
  const std::string counts = R"({"type":"array","uniqueItems":true,"allOf":[
      {"contains":{"enum":[1,2]},"minContains":2},{"contains":{"enum":[2,3]},"minContains":2}],"maxItems":)";
  EXPECT_FALSE(is_empty(counts + "3}"));
  EXPECT_TRUE(is_empty(counts + "2}"));
}

// The cheap ways to more values find none here: each needs another shape or another arm.
TEST(Shortcuts, ValuesRunOutOnlyWhenTheSearchSaysSo) {
  const std::string items = R"({"type":"array","uniqueItems":true,"items":{"anyOf":[
      {"type":"integer","minimum":0,"maximum":1},{"type":"integer","minimum":1000,"maximum":1001},
      {"type":"object","propertyNames":{"enum":["a","b"]},"additionalProperties":{"const":0}}]},"minItems":)";
  EXPECT_FALSE(is_empty(items + "8}"));
  EXPECT_TRUE(is_empty(items + "9}"));
}

// A branch covers its names only where it holds, and `not` covers none.
TEST(Shortcuts, UnevaluatedCountsOnlyBranchesThatHold) {
  const std::string closed =
      R"({"unevaluatedProperties":false,"anyOf":[{"patternProperties":{"a":{"type":"null"}}},
      {"patternProperties":{"b":{"type":"null"}},"required":["b"]}],"not":{"not":{"properties":{"c":true}}}})";
  EXPECT_TRUE(includes(R"({"enum":[{"a":null,"b":null},{"ab":null}]})", closed));
  for (const std::string document :
       {R"({"a":1,"b":null})", R"({"a":null,"bb":null})", R"({"c":1})"}) {
    EXPECT_EQ(counterexample(R"({"const":)" + document + "}", closed), document);
  }
}

}  // namespace
}  // namespace jsw::testing
