#include "questions/hints/completion.h"

#include <gtest/gtest.h>

#include "json/pointer.h"
#include "questions/decide.h"
#include "schema/texts.h"
#include "support/random_schema.h"

namespace jsw::questions {
namespace {

using json::Value;
using testing::Prepared;

// A witness of `text` that is not one of `other`, completed without the validator's help.
struct Completed {
  explicit Completed(std::string_view text, std::string_view other = "false",
                     std::string_view options = "{}")
      : first(text, options),
        second(other),
        translation(first.schema, &second.schema, algebra::Pace::AtOnce) {
    const Verdict verdict = decide({&first.schema, &second.schema}, first.arena);
    witness = verdict.candidate;
    if (!witness) return;
    const auto goal =
        translation.terms().all_of(std::array{translation.root(0), !translation.root(1)});
    Completer completer(first.schema, translation, &warnings);
    document = completer.fullest(goal, *witness, first.arena);
    for (const Value value : {document, completer.extended(goal, *witness, first.arena)}) {
      EXPECT_TRUE(answers({&first.schema, &second.schema}, value))
          << text << other << json::to_text(value);
    }
  }
  std::string text() const { return json::to_text(document); }

  Prepared first;
  Prepared second;
  algebra::Translation translation;
  Warnings warnings;
  std::optional<Value> witness;
  Value document;
};

TEST(Completion, ReachesMembersInArraysAndBehindNull) {
  EXPECT_EQ(
      Completed(
          R"({"properties": {"no": false, "a": {"type": ["null", "string"]}, "b": {"anyOf": [{"type": "null"},
      {"type": "array", "items": {"properties": {"c": {"const": 1}}}}]}}})")
          .text(),
      R"({"a":"","b":[{"c":1}]})");
}

TEST(Completion, TakesTheLargestBranchAndWhatMembersBringIn) {
  EXPECT_EQ(
      Completed(
          R"({"required": ["t"], "oneOf": [{"properties": {"t": {"const": 1}, "x": {"const": 1}}},
      {"properties": {"t": {"const": 2}, "y": {"const": 2}, "z": {"const": 3}}}]})")
          .text(),
      R"({"t":2,"y":2,"z":3})");
  EXPECT_EQ(Completed(R"({"properties": {"a": {"const": 1}, "k": {"type": "string"}},
      "dependentSchemas": {"a": {"properties": {"b": {"const": 2}}}},
      "if": {"properties": {"k": {"const": "on"}}}, "then": {"properties": {"c": {"const": 3}}}})")
                .text(),
            R"({"a":1,"b":2,"c":3,"k":"on"})");
}

TEST(Completion, KeepsAsManyMembersAsGoTogether) {
  EXPECT_EQ(Completed(R"({"additionalProperties": false, "not": {"required": ["a", "b"]},
      "properties": {"a": {"const": 1}, "b": {"const": 2}, "c": {"const": 3}}})")
                .text(),
            R"({"a":1,"c":3})");
  const Completed set(R"({"type": "array", "uniqueItems": true, "minItems": 2,
      "items": {"type": "object", "properties": {"a": {"const": 1}}, "additionalProperties": false}})");
  EXPECT_EQ(set.document.items().size(), 2);
}

TEST(Completion, KeepsWhatMakesACounterexample) {
  EXPECT_EQ(
      Completed(R"({"type": "object", "properties": {"a": {"const": 1}, "b": {"type": "object",
      "properties": {"c": {"const": 2}, "d": {"const": 3}}}}})",
                R"({"properties": {"b": {"required": ["c"]}}})")
          .text(),
      R"({"a":1,"b":{"d":3}})");
}

TEST(Completion, BoundsRecursionButNotDepth) {
  EXPECT_EQ(
      Completed(R"({"type": "object", "properties": {"n": {"const": 0}, "next": {"$ref": "#"}}})")
          .text(),
      R"({"n":0,"next":{"n":0,"next":{}}})");
  EXPECT_EQ(Completed(schema::chain(100, R"({"properties": {"a": @}})", R"({"const": 1})")).text(),
            schema::nested(100, R"({"a":)", "1", "}"));
}

TEST(Completion, WarnsWhenSharedDefinitionsMultiply) {
  const Completed tree(
      schema::chain(16, R"({"properties": {"a": @, "b": @, "c": @, "d": @}})", "true"));
  EXPECT_EQ(tree.warnings.size(), 1);
  EXPECT_NE(json::follow(tree.document, "/d/d/d/d"), nullptr);
}

TEST(Completion, AvoidsMembersUnderARule) {
  EXPECT_EQ(Completed(R"({"type": "object", "properties": {"a": {"enum": [1]},
      "b": {"type": "string", "x-kubernetes-validations": [{"rule": "self != 'x'"}]}}})",
                      "false", R"({"draft": "kubernetes"})")
                .text(),
            R"({"a":1})");
}

TEST(Completion, KeepsWitnessesOfRandomSchemasValid) {
  size_t grown = 0;
  for (uint64_t i = 0; i < testing::scaled(600) && !HasFailure(); ++i) {
    const uint64_t seed = testing::first_seed() + i;
    const Completed some(testing::RandomSchemas(seed).schema(),
                         i % 2 == 0 ? "false" : testing::RandomSchemas(~seed).schema());
    grown += some.witness && *some.witness != some.document ? 1 : 0;
  }
  EXPECT_GT(grown, 0);
}

}  // namespace
}  // namespace jsw::questions
