#include "questions/closing/outline.h"

#include <gtest/gtest.h>

#include "algebra/translation.h"
#include "questions/decide.h"
#include "support/prepared.h"
#include "support/random_schema.h"
#include "witness/solver.h"

namespace jsw::questions {
namespace {

// A letter for each document: whether the producer may send it, as the validator and the solver
// agree.
std::string produced(std::string_view text, std::string_view options,
                     std::initializer_list<std::string_view> documents) {
  testing::Prepared prepared(text, options);
  std::string letters;
  for (const std::string_view document : documents) {
    const testing::Prepared pinned(R"({"const":)" + std::string(document) + "}");
    const Question question{&prepared.schema, &pinned.schema, true, true};
    const bool is_sent = answers(question, prepared.parse(document));
    EXPECT_EQ(decide(question, prepared.arena).populated, is_sent) << document;
    letters += is_sent ? 'y' : 'n';
  }
  return letters;
}

TEST(Outline, HoldsOnlyDeclaredMembersAtEveryDepth) {
  EXPECT_EQ(
      produced(
          R"({"properties": {"next": {"$ref": "#"}}, "patternProperties": {"^x": {"items": {"required": ["a"]}}}})",
          R"({"members": "declared"})",
          {R"({"next": {"x": [{"a": 0}]}})", R"({"next": {"y": 0}})",
           R"({"x": [{"a": 0, "b": 0}]})"}),
      "ynn");
}

TEST(Outline, LeavesOpenWhatKubernetesDoesNotPrune) {
  EXPECT_EQ(
      produced(
          R"({"properties": {"a": {"properties": {"b": {}}}, "r": {"properties": {"spec": {}}, "x-kubernetes-embedded-resource": true}},
                         "x-kubernetes-preserve-unknown-fields": true})",
          R"({"members": "declared", "draft": "kubernetes"})",
          {R"({"z": {"y": 0}})", R"({"a": {"z": 0}})",
           R"({"r": {"apiVersion": "v1", "kind": "K", "metadata": {"name": "n"}}})"}),
      "yny");
}

TEST(Outline, LeavesOutWhatTheDirectionWithholds) {
  constexpr std::string_view kRequest = R"({"direction": "request"})";
  const auto verdicts = [&](std::string_view text) {
    return produced(text, kRequest, {R"({"id": 1})", R"({"other": 1})"});
  };
  EXPECT_EQ(verdicts(R"({"properties": {"id": {"readOnly": true}}, "required": ["id"]})"), "ny");
  EXPECT_EQ(verdicts(R"({"properties": {"id": {"writeOnly": true}}})"), "yy");
  EXPECT_EQ(
      verdicts(
          R"({"allOf": [{"properties": {"id": {"readOnly": true}}}, {"properties": {"id": {"minimum": 0}}}]})"),
      "ny");
  EXPECT_EQ(
      verdicts(
          R"({"anyOf": [{"properties": {"id": {"readOnly": true}}}, {"properties": {"id": {"minimum": 0}}}]})"),
      "yy");
  EXPECT_EQ(
      verdicts(R"({"properties": {"id": {"readOnly": true}}, "dependentRequired": {"z": ["id"]}})"),
      "ny");
  EXPECT_EQ(verdicts(R"({"properties": {"id": {"readOnly": true}},
                         "oneOf": [{"required": ["id"]}, {"required": ["other"]}]})"),
            "yy");
}

TEST(Outline, IsTheSameAsATermAndInTheValidator) {
  Arena arena;
  const std::vector<json::Value> universe = testing::small_universe(arena);
  size_t rejected = 0;
  testing::for_each_seed(60, [&](uint64_t seed) {
    const testing::Prepared prepared(testing::RandomSchemas(seed).schema());
    algebra::Terms terms;
    Outline outline(terms, prepared.schema, true);
    witness::Solver solver(terms);
    const schema::Node& node =
        *prepared.schema.nodes()[seed % 2 == 0 ? 0 : seed % prepared.schema.nodes().size()];
    for (const json::Value document : universe) {
      const bool meets = meets_outline(node, document, true);
      ASSERT_EQ(solver.evaluator().holds(outline.term(node), document), truth_of(meets))
          << json::to_text(document);
      rejected += meets ? 0 : 1;
    }
  });
  EXPECT_GT(rejected, 0);
}

}  // namespace
}  // namespace jsw::questions
