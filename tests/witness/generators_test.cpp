// The generator of each type: what it finds, and where it must find nothing.
#include "witness/ask.h"

namespace jsw::testing {
namespace {

struct Case {
  std::string keywords;
  std::string witness;  // "none" if it is empty, "?" if it is too large to build
};

void expect_witnesses(const std::string& type, const std::vector<Case>& cases) {
  for (const Case& each : cases) {
    EXPECT_EQ(witness_of(R"({"type":")" + type + "\"," + each.keywords + "}"), each.witness)
        << each.keywords;
  }
}

TEST(Generators, Booleans) {
  expect_witnesses("boolean",
                   {{R"("not":{"const":false})", "true"},
                    {R"("oneOf":[{"const":true},{"const":false},true])", "none"},
                    {R"("oneOf":[{"const":true},{"const":false},{"const":true}])", "false"}});
}

TEST(Generators, NumbersAreThePlainestThatFit) {
  expect_witnesses(
      "number",
      {{R"("exclusiveMinimum":0)", "1"},
       {R"("exclusiveMaximum":-2.5)", "-3"},
       {R"("minimum":0.31,"maximum":0.47)", "0.4"},
       {R"("multipleOf":0.05,"minimum":0.5)", "1"},
       {R"("allOf":[{"multipleOf":0.4},{"multipleOf":0.06}],"minimum":1,"maximum":2)", "1.2"},
       {R"("not":{"multipleOf":0.01},"minimum":7)", "7.001"},
       {R"("multipleOf":1,"minimum":3,"not":{"enum":[3,4,6]})", "5"},
       {R"("exclusiveMinimum":1e30,"multipleOf":7)", "1000000000000000000000000000006"},
       {R"("exclusiveMinimum":0,"exclusiveMaximum":1e-40)", "1e-41"},
       {R"("multipleOf":6,"not":{"multipleOf":1.5})", "none"},
       {R"("minimum":2,"exclusiveMaximum":2)", "none"},
       {R"("minimum":2,"maximum":2,"not":{"multipleOf":0.5})", "none"},
       {R"("multipleOf":1,"minimum":24,"maximum":28,
          "not":{"anyOf":[{"multipleOf":2},{"multipleOf":3},{"multipleOf":5}]})",
        "none"}});
}

TEST(Generators, StringsMeetPatternsAndLengthsTogether) {
  expect_witnesses(
      "string",
      {{R"("minLength":3)", R"("aaa")"},
       {R"("pattern":"^x[0-9]*y$","minLength":4,"not":{"pattern":"[0-6]"})", R"("x77y")"},
       {R"("pattern":"^[ab]$","not":{"enum":["a"]})", R"("b")"},
       {R"("enum":["one","three"],"minLength":4)", R"("three")"},
       {R"("pattern":"^[a-d]$","not":{"anyOf":[{"pattern":"a"},{"pattern":"c"},{"pattern":"b"}]})",
        R"("d")"},
       {R"("pattern":"^[ab]$","not":{"enum":["a","b"]})", "none"},
       {R"("pattern":"^(abc)*$","minLength":4,"maxLength":5)", "none"},
       {R"("minLength":1e12)", "?"},
       {R"("minLength":1e30,"maxLength":1e30)", "?"},
       {R"("minLength":1000000000000000000000000000001,"maxLength":1e30)", "none"}});
}

TEST(Generators, AStringTooLongToBuildMayStillBeExcluded) {
  for (const size_t excluded : {199, 200}) {
    const Prepared one(R"({"type":"string","pattern":"^a{200}$","not":{"const":")" +
                       std::string(excluded, 'a') + "\"}}");
    algebra::Translation translation(one.schema, nullptr, algebra::Pace::OnDemand);
    witness::Solver solver(translation.terms(), {.largest = 100});
    EXPECT_EQ(solver.solve(std::array{translation.root(0)}).populated(), excluded == 199);
  }
}

TEST(Generators, ArraysCountTheirItems) {
  const std::string ones = R"({"contains":{"const":1},"minContains":2})";
  expect_witnesses(
      "array",
      {{R"("prefixItems":[{"const":1},{"const":2}],"contains":{"const":2})", "[1,2]"},
       {R"("maxItems":2,"allOf":[)" + ones + R"(,{"contains":{"type":"integer"}}])", "[1,1]"},
       {R"("maxItems":2,"allOf":[)" + ones + R"(,{"contains":{"const":2}}])", "none"},
       {R"("prefixItems":[true,false],"contains":true,"minContains":2)", "none"},
       {R"("items":{"enum":[1,2]},"minItems":3,"contains":{"const":1},"minContains":0,"maxContains":1,
          "not":{"contains":{"const":2},"minContains":2})",
        "none"},
       {R"("items":false,"contains":true,"minContains":0,"maxContains":2)", "[]"},
       {R"("minItems":1e12,"contains":{"const":1},"maxContains":5)", "?"},
       {R"("minItems":1e12,"items":{"const":1},"contains":{"type":"number"},"maxContains":999999999999)",
        "none"}});
}

// Each item is in two of the three counts, so they add up to an even number.
TEST(Generators, CountsNeedWholeItems) {
  const auto three_counts = [](const std::string& count) {
    const std::string bounds = R"(]},"minContains":)" + count + R"(,"maxContains":)" + count + "}";
    return R"({"type":"array","items":{"enum":[1,2,3]},"allOf":[{"contains":{"enum":[1,2)" +
           bounds + R"(,{"contains":{"enum":[2,3)" + bounds + R"(,{"contains":{"enum":[1,3)" +
           bounds + "]}";
  };
  EXPECT_TRUE(is_empty(three_counts("1000000001")));
  EXPECT_FALSE(is_empty(three_counts("1000000002")));
}

TEST(Generators, ManyCountsOfDifferentValuesMakeFewClasses) {
  const auto at_most = [](const std::string& count) {
    return R"({"type":"array","allOf":[)" +
           numbered(24, R"({"contains":{"const":@},"maxContains":)" + count + "}") + "]}";
  };
  EXPECT_TRUE(includes(at_most("2"), at_most("3")));
  EXPECT_FALSE(includes(at_most("3"), at_most("2")));
}

// Forty schemas that overlap make 2⁴⁰ classes.
TEST(Generators, ClassesOfItemsAreFormedOnDemand) {
  const auto each_once = [](const std::string& own) {
    return R"({"type":"array",)" + own + R"(,"allOf":[)" +
           numbered(40, R"({"contains":{"required":["k@"]},"maxContains":1})") + "]}";
  };
  const std::string objects = R"("items":{"type":"object"})";
  const std::string keyed =
      R"("items":{"type":"object","anyOf":[)" + numbered(40, R"({"required":["k@"]})") + "]}";
  EXPECT_FALSE(is_empty(each_once(objects)));
  EXPECT_FALSE(is_empty(each_once(objects + R"(,"maxItems":1)")));
  EXPECT_FALSE(is_empty(each_once(objects + R"(,"not":{"uniqueItems":true})")));
  EXPECT_FALSE(is_empty(each_once(keyed + R"(,"minItems":40)")));
  EXPECT_TRUE(is_empty(each_once(keyed + R"(,"minItems":41)")));
}

// Counts clash outright only if the lower one is about no more positions, and really is higher.
TEST(Generators, CountsOfOneSchemaNeedNotClash) {
  const auto between = [](const std::string& least, const std::string& most) {
    return R"({"type":"array","contains":{"const":1},"minContains":)" + least +
           R"(,"maxContains":)" + most + "}";
  };
  EXPECT_TRUE(is_empty(between("3", "2")));
  EXPECT_FALSE(is_empty(between("1e30", "1e30")));
  EXPECT_TRUE(is_empty(between("1000000000000000000000000000001", "1e30")));
  EXPECT_FALSE(includes(R"({"type":"array","contains":{"const":1},"minContains":2})",
                        R"({"not":{"prefixItems":[true,true],"items":{"not":{"const":1}}}})"));
}

// Each has exactly that many values, so a set of them fits the number and not one less.
TEST(Generators, ValuesAreCountedWithoutListing) {
  const std::string word = R"({"type":"integer","minimum":1,"maximum":65536})";
  const std::vector<std::pair<std::string, uint64_t>> cases{
      {R"({"type":["integer","boolean"],"minimum":-2147483648,"maximum":2147483647})", 4294967298},
      {R"({"type":"integer","minimum":0,"maximum":9223372036854775807})", uint64_t{1} << 63},
      {R"({"type":"integer","minimum":1,"maximum":6e9,
          "not":{"anyOf":[{"multipleOf":2},{"multipleOf":3},{"enum":[1,2,-1]}]}})",
       1999999999},
      {R"({"type":"integer","anyOf":[{"minimum":1,"maximum":2e9},{"minimum":1e9,"maximum":3e9}]})",
       3000000000},
      {R"({"type":"string","pattern":"^[0-9a-f]{8}$","not":{"enum":["00000000","x"]}})",
       4294967295},
      {R"({"type":"array","maxItems":2,"items":)" + word + "}", 4295032833},
      {R"({"type":"array","maxItems":2,"minItems":2,"uniqueItems":true,"items":)" + word + "}",
       4294901760},
      {R"({"type":"object","required":["x"],"propertyNames":{"enum":["x","y"]},
          "additionalProperties":)" +
           word + "}",
       4295032832},
      {R"({"type":"object","minProperties":2,"maxProperties":2,"propertyNames":{"pattern":"^[xyz]$"},
          "additionalProperties":)" +
           word + "}",
       12884901888}};
  for (const auto& [items, count] : cases) {
    const std::string set = R"({"type":"array","uniqueItems":true,"items":)" + items + "}";
    EXPECT_TRUE(includes(set, R"({"maxItems":)" + std::to_string(count) + "}")) << items;
    EXPECT_FALSE(includes(set, R"({"maxItems":)" + std::to_string(count - 1) + "}")) << items;
  }
  const std::string names = R"({"type":"object","propertyNames":{"pattern":"^[0-9a-f]{8}$"},
      "patternProperties":{"^f":false},"properties":{"00000000":false,"00000001":true}})";
  EXPECT_TRUE(includes(names, R"({"maxProperties":4026531839})"));
  EXPECT_FALSE(includes(names, R"({"maxProperties":4026531838})"));
}

TEST(Generators, TheLargestIntegersAreLimitsLikeAnyOther) {
  for (const std::string most : {"2147483647", "9223372036854775807", "1.7e308"}) {
    for (const char* schema :
         {R"({"type":"object"})",
          R"({"type":"array","uniqueItems":true,"items":{"type":"string"}})",
          R"({"type":"array","uniqueItems":true,"items":{"$ref":"#"}})",
          R"({"type":"array","uniqueItems":true,"contains":{"type":"string"},"maxContains":1})"}) {
      EXPECT_FALSE(
          includes(schema, R"({"maxItems":)" + most + R"(,"maxProperties":)" + most + "}"));
    }
    EXPECT_TRUE(includes(
        R"({"type":"array","items":{"const":1},"contains":{"type":"number"},"maxContains":)" +
            most + "}",
        R"({"maxItems":)" + most + "}"));
  }
}

// A set that must hold a set has no values at all, however many it is asked for.
TEST(Generators, CountsInsideACycle) {
  const auto sets = [](const std::string& items) {
    return R"({"type":"array","uniqueItems":true,"minItems":1e10,"items":)" + items + "}";
  };
  EXPECT_TRUE(is_empty(sets(R"({"$ref":"#"})")));
  EXPECT_TRUE(
      is_empty(sets(R"({"anyOf":[{"$ref":"#"},{"type":"integer","minimum":2,"maximum":1e10}]})")));
  EXPECT_FALSE(
      is_empty(sets(R"({"anyOf":[{"$ref":"#"},{"type":"integer","minimum":1,"maximum":1e10}]})")));
}

TEST(Generators, ManyDistinctContainersTakeFewSearches) {
  for (
      const std::string items :
      {R"({"type":"object","minProperties":1,"maxProperties":1,"additionalProperties":{"const":0}})",
       R"({"type":"array","uniqueItems":true,"items":{"$ref":"#/items"}})",
       R"({"type":"object","required":["c"],"maxProperties":1,
            "properties":{"c":{"type":"array","items":{"$ref":"#/items"}}}})"}) {
    const Prepared one(R"({"type":"array","uniqueItems":true,"minItems":1000,"items":)" + items +
                       "}");
    algebra::Translation translation(one.schema, nullptr, algebra::Pace::OnDemand);
    witness::Solver solver(translation.terms());
    solver.allow_steps(5000);
    const witness::Goal& goal = solver.solve(std::array{translation.root(0)});
    ASSERT_TRUE(goal.populated() && goal.witness.has_value()) << items;
    EXPECT_TRUE(schema::validates(one.schema, goal.witness.value));
  }
}

TEST(Generators, UnevaluatedItemsOverManyBranches) {
  for (const auto& [keyword, arm] : std::vector<std::pair<std::string, std::string>>{
           {"anyOf", R"({"contains":{"type":"object","required":["k@"]}})"},
           {"anyOf", R"({"contains":{"const":@},"minContains":2})"},
           {"oneOf", R"({"contains":{"type":"object","required":["k@"]},"maxContains":1})"}}) {
    const auto with_length = [&, keyword = keyword, arm = arm](const std::string& length) {
      return R"({"type":"array",")" + keyword + R"(":[)" + numbered(20, arm) +
             R"(],"unevaluatedItems":{"type":"string","maxLength":)" + length + "}}";
    };
    EXPECT_TRUE(includes(with_length("1"), with_length("2"))) << arm;
    EXPECT_FALSE(includes(with_length("2"), with_length("1"))) << arm;
  }
}

// Constants tell four of the schemas apart and not the bound. The item 2 meets three at once.
TEST(Generators, AnItemInSeveralContainsIsStillUnevaluated) {
  EXPECT_TRUE(is_empty(R"({"const":[2],"unevaluatedItems":false,"anyOf":[true,
      {"contains":{"enum":[1,2]},"minContains":2},{"contains":{"enum":[2,3]},"minContains":3},
      {"contains":{"minimum":0},"minContains":4},{"contains":{"const":7},"minContains":5},
      {"contains":{"const":8},"minContains":6}]})"));
}

// A rule on other names, even overlapping ones, leaves the requirement free.
TEST(Generators, RulesBindARequirementOnlyOnTheSameNames) {
  const auto rule = [](const std::string& names, const std::string& most) {
    return R"({"type":"object","patternProperties":{")" + names + R"(":{"maximum":)" + most + "}}}";
  };
  EXPECT_TRUE(includes(rule("^a", "1"), rule("^a", "2")));
  EXPECT_FALSE(includes(rule("^a", "2"), rule("^a", "1")));
  EXPECT_FALSE(includes(rule("^ab", "1"), rule("^a", "2")));
}

TEST(Generators, UniqueAndRepeatedItems) {
  const std::string unique = R"("uniqueItems":true,)";
  const std::string repeated = R"("not":{"uniqueItems":true},)";
  expect_witnesses(
      "array",
      {{unique + R"("minItems":3,"prefixItems":[{"enum":[1,2,3]},{"enum":[1,2]},{"const":1}])",
        "[3,2,1]"},
       {unique + R"("minItems":3,"prefixItems":[{"enum":[1,2]},{"enum":[1,2]},{"const":1}])",
        "none"},
       {unique + R"("items":{"type":"boolean"},"minItems":2,"contains":{"const":true})",
        "[true,false]"},
       {unique + R"("contains":{"enum":[1,2]},"minContains":3)", "none"},
       {unique +
            R"("minItems":6,"items":{"type":"array","uniqueItems":true,"items":{"type":"boolean"}})",
        "none"},
       {unique + R"("minItems":1e9,"items":{"type":"object"},"contains":{"const":{}})", "?"},
       {repeated + R"("prefixItems":[{"const":1},{"const":2}],"items":{"enum":[2,3]},"maxItems":3)",
        "[1,2,2]"},
       {repeated + R"("items":{"const":1},"contains":{"const":1},"maxContains":1)", "none"}});
  EXPECT_FALSE(
      is_empty(R"({"type":"array","uniqueItems":true,"minItems":20,"items":{"$ref":"#/$defs/set"},
      "$defs":{"set":{"type":"array","uniqueItems":true,"items":{"$ref":"#/$defs/set"}}}})"));
}

TEST(Generators, ContainersWithFewLeafValuesAreStillPlenty) {
  const auto unique = [](const std::string& items) {
    return R"({"type":"array","uniqueItems":true,"items":)" + items + "}";
  };
  for (const std::string items : {R"({"type":"array","items":{"type":"null"}})",
                                  R"({"type":"object","additionalProperties":{"type":"boolean"}})",
                                  R"({"anyOf":[{"const":"a"},{"type":"string","minLength":3}]})"}) {
    EXPECT_FALSE(includes(unique(items), R"({"maxItems":300})")) << items;
    EXPECT_FALSE(includes(unique(items), R"({"maxItems":1e9})")) << items;
  }
  for (
      const std::string items :
      {R"({"type":"array","items":{"type":"null"},"maxItems":40})",
       R"({"type":"array","prefixItems":[{"enum":[1,2]}],"items":false})",
       R"({"type":"object","propertyNames":{"enum":["a","b"]},"additionalProperties":{"const":1}})"}) {
    EXPECT_TRUE(includes(unique(items), R"({"maxItems":1e9})")) << items;
  }
}

// Each item holds a value twice, and the search alone would put the last item in that place.
TEST(Generators, DistinctValuesDoNotKeepDoubling) {
  EXPECT_NE(
      witness_of(
          R"({"type":"array","uniqueItems":true,"minItems":15,"items":{"$ref":"#/$defs/twins"},
      "$defs":{"twins":{"type":"array","not":{"uniqueItems":true},"prefixItems":[
        {"not":{"items":{"uniqueItems":true}}},
        {"oneOf":[{"$ref":"#/$defs/twins"},{"items":{"type":"number"}}]},{"contains":{"type":"string"}}]}}})"),
      "?");
}

TEST(Generators, ObjectsFindNamesForTheirMembers) {
  expect_witnesses(
      "object",
      {{R"("minProperties":1,"properties":{"id":{"type":"integer"}})", R"({"id":0})"},
       {R"("not":{"additionalProperties":false,"properties":{"a":true}})", R"({"b":null})"},
       {R"("minProperties":2,"propertyNames":{"enum":["","x"]})", R"({"":null,"x":null})"},
       {R"("minProperties":1,"patternProperties":{"^[^z]":false,"^$":false,"..":false})",
        R"({"z":null})"},
       {R"("required":["a"],"maxProperties":1,"not":{"additionalProperties":{"type":"null"}})",
        R"({"a":false})"},
       {R"("minProperties":3,"propertyNames":{"pattern":"^[abc]$"},"properties":{"b":false})",
        "none"},
       {R"("required":["long"],"propertyNames":{"maxLength":3})", "none"},
       {R"("minProperties":1e12)", "?"}});
}

// Every search for a further value asks for further values of other goals.
TEST(Search, RecursiveUniqueItemsComeToAnEnd) {
  const std::string nested = R"({"uniqueItems":true,"contains":{"contains":{"$ref":"#"}},
      "maxContains":1,"unevaluatedItems":)";
  EXPECT_FALSE(includes(nested + R"({"$ref":"#"}})", nested + R"({"items":{"$ref":"#"}}})") &&
               includes(nested + R"({"items":{"$ref":"#"}}})", nested + R"({"$ref":"#"}})"));
}

// Wide schemas that an eager normal form, or a clash for every pair of arms, could not finish
// within the steps that `counterexample` allows.
TEST(Search, WideUnionsTakeFewSteps) {
  for (
      const std::string arm :
      {R"({"required":["k"],"properties":{"k":{"const":@},"f@":{"maxLength":#}}})",
       R"({"required":["f@"],"additionalProperties":false,"properties":{"f@":{"maxLength":#}}})"}) {
    const auto with_length = [&](const char* length) {
      return R"({"type":"object","oneOf":[)" +
             numbered(400, std::string(arm).replace(arm.find('#'), 1, length)) + "]}";
    };
    EXPECT_TRUE(includes(with_length("1"), with_length("2")));
    EXPECT_FALSE(includes(with_length("2"), with_length("1")));
  }
  const std::string choices =
      R"({"type":"object","allOf":[)" +
      numbered(200, R"({"anyOf":[{"required":["a@","c@"]},{"required":["b@","c@"]}]})") + "]}";
  EXPECT_TRUE(includes(choices, R"({"required":[)" + numbered(200, R"("c@")") + "]}"));
  EXPECT_FALSE(includes(choices, R"({"required":[)" + numbered(200, R"("a@")") + "]}"));
}

}  // namespace
}  // namespace jsw::testing
