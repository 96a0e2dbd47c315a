// What summaries settle must be what the solver finds.
#include "questions/summary.h"

#include <gtest/gtest.h>

#include "support/prepared.h"
#include "support/random_schema.h"

namespace jsw::questions {
namespace {

// Whether a document is valid under the first and not the second, if summaries can tell.
std::optional<bool> settles_exclusion(std::string_view a, std::string_view b) {
  testing::Prepared first(a);
  const testing::Prepared second(b);
  const Summary of_second(second.schema);
  const auto verdict =
      Summary(first.schema).settle({&first.schema, &second.schema}, &of_second, first.arena);
  return verdict ? std::optional(verdict->populated) : std::nullopt;
}

TEST(Summary, SettlesSchemasThatDifferAtTheRoot) {
  constexpr auto kOpen = R"({"type": "object", "properties": {"a": {"type": "string"}}})";
  EXPECT_EQ(settles_exclusion(kOpen, R"({"required": ["b"]})"), true);
  EXPECT_EQ(settles_exclusion(kOpen, R"({"properties": {"b": {"type": "null"}}})"), true);
  EXPECT_EQ(settles_exclusion(R"({"properties": {"a": {}}, "additionalProperties": false})",
                              R"({"additionalProperties": false})"),
            true);
  EXPECT_EQ(settles_exclusion(kOpen, R"({"minLength": 1})"), false);
  EXPECT_EQ(settles_exclusion("false", kOpen), false);
}

TEST(Summary, TakesNoTypeForWholeOrEmptyOnAGuess) {
  EXPECT_NE(settles_exclusion(R"({"type": "number"})", R"({"type": "integer"})"), false);
  EXPECT_NE(settles_exclusion(R"({"type": "array", "minItems": 1e9})", "false"), false);
  EXPECT_NE(settles_exclusion(R"({"type": "string"})", R"({"not": {"pattern": "^(a+)b\\1$"}})"),
            false);
  EXPECT_NE(settles_exclusion(R"({"type": "array"})", R"({"items": {"not": {"$ref": "#"}}})"),
            false);
}

TEST(Summary, AgreesWithTheSolverOnRandomPairs) {
  int settled[2] = {};
  testing::for_each_seed(300, [&](uint64_t seed) {
    testing::RandomSchemas random(seed, 0, testing::kAllExtras);
    const std::string a = random.schema();
    const std::string b = random.schema();
    testing::Prepared first(a, random.options());
    const testing::Prepared second(b, random.options());
    const Summary of_first(first.schema);
    const Summary of_second(second.schema);
    for (const bool overlap : {false, true}) {
      const Question question{&first.schema, &second.schema, overlap};
      const auto verdict = of_first.settle(question, &of_second, first.arena);
      EXPECT_TRUE(verdict || !of_first.settle(question, nullptr, first.arena));
      if (!verdict) continue;
      ++settled[verdict->populated];
      EXPECT_EQ(verdict->populated, decide(question, first.arena).populated) << a << "\n" << b;
    }
  });
  EXPECT_GT(settled[0], 20);
  EXPECT_GT(settled[1], 200);
}

}  // namespace
}  // namespace jsw::questions
