#include "questions/clash.h"

#include <gtest/gtest.h>

#include "questions/decide.h"
#include "support/random_schema.h"

namespace jsw::questions {
namespace {

std::string explained(std::string_view text) {
  Arena arena;
  return explain_emptiness(schema::Schema(json::parse(text, arena), {}));
}

TEST(Clash, LeavesOutTheKeywordsThatPlayNoPart) {
  EXPECT_EQ(explained(R"({"type":"number","minimum":5,"maximum":2,"multipleOf":2,"minLength":1})"),
            R"(these keywords clash: "/type", "/minimum" and "/maximum")");
  EXPECT_EQ(explained(R"({"enum":[],"type":"string"})"), R"("/enum" rejects every value)");
  EXPECT_EQ(explained("false"), "the schema is false");
}

TEST(Clash, NamesTheInnermostKeywords) {
  EXPECT_EQ(explained(R"({"type":"object","required":["a"],"$defs":{"text":{"type":"string"}},
      "properties":{"a":{"$ref":"#/$defs/text","const":1},"b":{"enum":[]}}})"),
            R"(these keywords clash: "/type", "/required", "/properties/a/const" and )"
            R"("/$defs/text/type")");
  EXPECT_EQ(explained(R"({"type":"object","required":["a"],"additionalProperties":false})"),
            R"(these keywords clash: "/type", "/required" and "/additionalProperties")");
}

TEST(Clash, LooksIntoBranchesUnlessTheirOverlapIsTheCause) {
  EXPECT_EQ(explained(R"({"type":"null","oneOf":[{"type":"string","minLength":1},{"const":1}]})"),
            R"(these keywords clash: "/type", "/oneOf/0/type" and "/oneOf/1/const")");
  EXPECT_EQ(explained(R"({"type":"integer","oneOf":[{"type":"number"},{"maxLength":1}]})"),
            R"(these keywords clash: "/type" and "/oneOf")");
}

TEST(Clash, TakesANotAndAnIfAsAWhole) {
  EXPECT_EQ(explained(R"({"$ref":"#/$defs/a","not":{"$ref":"#/$defs/a"},
                          "$defs":{"a":{"type":"string"}}})"),
            R"(these keywords clash: "/$defs/a/type" and "/not")");
  EXPECT_EQ(explained(R"({"const":1,"if":{"minimum":0},"then":{"maximum":0}})"),
            R"(these keywords clash: "/const", "/if" and "/then/maximum")");
}

TEST(Clash, NamesTheReferenceOfARecursionWithoutEnd) {
  EXPECT_EQ(explained(R"({"type":"array","minItems":1,"items":{"$ref":"#"}})"),
            R"(these keywords clash: "/type", "/minItems" and "/items/$ref")");
}

TEST(Clash, FindsAFewKeywordsAmongThousands) {
  std::string text = R"({"type":"number","maximum":4998.5,"allOf":[true)";
  for (int bound = 0; bound < 5000; ++bound)
    text += R"(,{"minimum":)" + std::to_string(bound) + "}";
  EXPECT_EQ(explained(text + "]}"),
            R"(these keywords clash: "/type", "/maximum" and "/allOf/5000/minimum")");
}

TEST(Clash, IsEmptyAndNeedsEachOfItsKeywords) {
  Arena arena;
  const auto always = [](const auto&) { return true; };
  int clashes = 0;
  for (uint64_t at = 0; at < testing::scaled(1000); ++at) {
    const std::string text = testing::RandomSchemas(testing::first_seed() + at).schema();
    const schema::Schema schema(json::parse(text, arena), {});
    algebra::Translation translation(schema, nullptr, algebra::Pace::OnDemand);
    Context context(translation);
    BoundedSolver solver(translation.terms(), {1'000'000, 10'000'000});
    Clashes finder(schema, context, solver);
    const auto root = [&](Relaxation& relaxation) { return relaxation.term(schema.root()); };
    const std::optional<Clash> clash = finder.find(root, {always, always});
    ASSERT_NE(clash.has_value(), decide({&schema}, arena).populated) << text;
    if (!clash) continue;
    ++clashes;
    const auto is_clash_without = [&](uint64_t left_out) {
      const auto keeps = [&](const Assertion& each) {
        return each.key() != left_out &&
               std::ranges::count(clash->assertions, each.key(), &Assertion::key) > 0;
      };
      return finder.find(root, {always, keeps}).has_value();
    };
    ASSERT_TRUE(is_clash_without(UINT64_MAX)) << text;
    ASSERT_TRUE(std::ranges::none_of(clash->assertions, is_clash_without, &Assertion::key)) << text;
  }
  EXPECT_GT(clashes, 20);
}

}  // namespace
}  // namespace jsw::questions
