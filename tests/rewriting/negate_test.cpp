#include <gtest/gtest.h>

#include "questions/decide.h"
#include "rewriting/negate.h"
#include "schema/validation/validator.h"
#include "support/fault.h"
#include "support/random_schema.h"

namespace jsw::rewriting {
namespace {

using json::Value;
using schema::Schema;

class Negate : public ::testing::Test {
 protected:
  Value parse(std::string_view text) { return json::parse(text, arena_); }
  Value negation(Value document, const schema::Options& options = {}) {
    return negate(Schema(document, options), arena_);
  }

  void expect_negation(std::string_view text, const std::string& members) {
    const std::string expected =
        R"({"$schema":"https://json-schema.org/draft/2020-12/schema",)" + members + "}";
    EXPECT_EQ(json::to_text(negation(parse(text))), json::to_text(parse(expected)));
  }

  void expect_complement(std::string_view text, std::span<const Value> documents,
                         const schema::Options& options = {}) {
    const Schema original(parse(text), options);
    const Schema negated(negate(original, arena_), {});
    for (const Value document : documents) {
      ASSERT_NE(validates(original, document), validates(negated, document))
          << text << "\n"
          << json::to_text(negated.document()) << "\n"
          << json::to_text(document);
    }
  }

  Arena arena_;
};

TEST_F(Negate, SwapsTrueAndFalse) {
  EXPECT_EQ(json::to_text(negation(parse("{}"))), "false");
  EXPECT_EQ(json::to_text(negation(parse("false"))), "true");
}

TEST_F(Negate, TurnsBoundsAround) {
  expect_negation(R"({"minimum":3})", R"("type":"number","exclusiveMaximum":3)");
  expect_negation(R"({"type":"string","maxLength":4})", R"("minLength":5)");
  expect_negation(R"({"minItems":1e20})", R"("type":"array","maxItems":99999999999999999999)");
}

TEST_F(Negate, MergesKeywordsIntoOneObject) {
  const std::string members = R"("type":"object","required":["id"],"additionalProperties":false,
      "properties":{"id":{"type":"integer","minimum":1},"tag":{"enum":["a","b",null]}})";
  expect_negation(R"({"not":{)" + members + "}}", members);
}

TEST_F(Negate, KeepsNotOnlyAroundLeaves) {
  expect_negation(R"({"items":{"pattern":"^a"}})",
                  R"("type":"array","contains":{"type":"string","not":{"pattern":"^a"}})");
  expect_negation(R"({"prefixItems":[true],"items":{"minimum":0}})", R"("type":"array","anyOf":[
      {"contains":{"type":"number","exclusiveMaximum":0},"minContains":2},
      {"contains":{"type":"number","exclusiveMaximum":0},"prefixItems":[{"minimum":0}]}])");
}

TEST_F(Negate, RefersToItselfWhereTheSchemaDoes) {
  expect_negation(R"({"properties":{"next":{"$ref":"#"}}})",
                  R"("type":"object","required":["next"],"properties":{"next":{"$ref":"#"}})");
}

TEST_F(Negate, KeepsBackReferencesAndGrammarsApart) {
  expect_complement(R"({"unevaluatedProperties":false,"anyOf":[
      {"patternProperties":{"(a)\\1":{"type":"null"}}},
      {"patternProperties":{"(b)\\1\\_?":{"type":"number"}}},
      {"patternProperties":{"^\\p{Lu}":{"type":"string"}}}]})",
                    parse(R"([{"aa":null},{"aa":1},{"bb":1},{"aabb":1},{"aabb":""},{"Aaa":""},
                              {"ab":1},{"aa":null,"bb":1},{"É":""},{"Ébb":null}])")
                        .items());
}

TEST_F(Negate, WritesAFormatAsAPatternOrRefuses) {
  expect_complement(R"({"format":"date"})", parse(R"(["2024-02-29","2023-02-29",1])").items(),
                    {.formats = true});
  EXPECT_EQ(fault_of([&] { negation(parse(R"({"format":"regex"})"), {.formats = true}); }),
            Fault::Unsupported);
}

TEST_F(Negate, CountsPastALongTuple) {
  std::string nulls = "null";
  for (int more = 0; more < 19; ++more) nulls += ",null";
  std::string text = R"({"items":{"type":"string"},"prefixItems":[true)";
  for (int more = 0; more < 19; ++more) text += ",true";
  expect_complement(text + "]}",
                    parse("[[" + nulls + "],[" + nulls + ",1],[" + nulls + R"(,""]])").items());
}

TEST_F(Negate, StaysLinearAndShallowOnAChainOfDiamonds) {
  constexpr size_t kLinks = 300;
  std::string text = R"({"$ref":"#/$defs/0","$defs":{)";
  for (size_t link = 0; link < kLinks; ++link) {
    const std::string next = R"({"$ref":"#/$defs/)" + std::to_string(link + 1) + "\"}";
    text += "\"" + std::to_string(link) + R"(":{"properties":{"a":)" + next +
            (link < kLinks / 2 ? R"(,"b":)" + next : "") + "}},";
  }
  text += "\"" + std::to_string(kLinks) + R"(":{"type":"null"}}})";
  const std::string written = json::to_text(negation(parse(text)));
  EXPECT_LT(written.size(), 4 * text.size());
  EXPECT_EQ(written.find(std::string(64, '}')), std::string::npos);
}

TEST_F(Negate, DisagreesWithTheValidatorOnEveryDocument) {
  const std::vector<Value> universe = testing::small_universe(arena_);
  for (uint64_t at = 0; at < testing::scaled(500) && !HasFailure(); ++at) {
    expect_complement(testing::RandomSchemas(testing::first_seed() + at).schema(), universe);
  }
}

TEST_F(Negate, TwiceIsTheSchemaAgain) {
  for (uint64_t at = 0; at < testing::scaled(300); ++at) {
    const std::string text = testing::RandomSchemas(testing::first_seed() + at).schema();
    const Schema original(parse(text), {});
    const Schema twice(negation(negate(original, arena_)), {});
    ASSERT_FALSE(questions::decide({&original, &twice}, arena_).populated) << text;
    ASSERT_FALSE(questions::decide({&twice, &original}, arena_).populated) << text;
  }
}

}  // namespace
}  // namespace jsw::rewriting
