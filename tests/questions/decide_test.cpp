// Verdicts and documents where the first witness is not the last word.
#include "questions/decide.h"

#include <gtest/gtest.h>

#include "support/prepared.h"

namespace jsw::questions {
namespace {

// "empty", the document, or what was refused: the "verdict" or only the "document".
std::string outcome(std::string_view accepted, std::string_view rejected = "false") {
  const testing::Prepared first(accepted);
  const testing::Prepared second(rejected);
  const Question question{&first.schema, &second.schema};
  Arena arena;
  std::string stage = "verdict";
  try {
    const Verdict verdict = decide(question, arena);
    if (!verdict.populated) return "empty";
    stage = "document";
    return json::to_text(document_for(question, verdict, arena));
  } catch (const Error& error) {
    if (error.fault == Fault::Unsupported) return stage + " unsupported";
    if (error.fault == Fault::TooLarge) return stage + " too large";
    throw;
  }
}

TEST(Decide, PrefersADocumentThatJsonbHolds) {
  const std::string or_object = R"(,{"type":"object","required":["a","b","c"]}]})";
  for (const std::string unfit :
       {R"({"type":"string","pattern":"\\x00"})", R"({"type":"string","minLength":1e9})",
        R"({"type":"number","exclusiveMinimum":0,"exclusiveMaximum":1e-16383})",
        R"({"type":"array","minItems":1e9})"}) {
    EXPECT_EQ(outcome(unfit), "document too large") << unfit;
    EXPECT_EQ(outcome(R"({"anyOf":[)" + unfit + or_object), R"({"a":null,"b":null,"c":null})");
  }
}

TEST(Decide, BuildsALargeDocumentWhenAsked) {
  EXPECT_EQ(outcome(R"({"type":"string","minLength":5000000})").size(), 5000002U);
}

TEST(Decide, AnswersWhenSharingMakesEveryDocumentHuge) {
  std::string text = R"({"$ref":"#/$defs/0","$defs":{"80":true)";
  for (int at = 0; at < 80; ++at) {
    text +=
        ",\"" + std::to_string(at) + R"(":{"type":"array","minItems":2,"items":{"$ref":"#/$defs/)";
    text += std::to_string(at + 1) + "\"}}";
  }
  EXPECT_EQ(outcome(text + "}}"), "document too large");
}

TEST(Decide, RefusesABackReferenceOnlyWhereTheVerdictNeedsIt) {
  const std::string doubled = R"({"type":"string","pattern":"^(a+)\\1$"})";
  const std::string even = R"({"pattern":"^(aa)+$"})";
  EXPECT_EQ(outcome(doubled), R"("aa")");
  EXPECT_EQ(outcome(doubled, R"({"pattern":"^a"})"), "empty");
  EXPECT_EQ(outcome(doubled, even), "verdict unsupported");
  EXPECT_EQ(outcome(R"({"anyOf":[)" + doubled + R"(,{"const":[1]}]})",
                    R"({"maxItems":0,"allOf":[)" + even + "]}"),
            "[1]");
}

TEST(Decide, RefusesRatherThanGuessesAboutHugeCounts) {
  EXPECT_EQ(
      outcome(R"({"type":"string","pattern":"^(ab)+$","minLength":1000000000000000000000000000001,
                        "maxLength":1000000000000000000000000000001})"),
      "verdict too large");
  EXPECT_EQ(outcome(R"({"type":"array","uniqueItems":true,"minItems":1e9,
                        "items":{"type":"integer","minimum":0,"maximum":1e8}})"),
            "empty");
  EXPECT_EQ(
      outcome(R"({"type":"array","uniqueItems":true,"minItems":1e9,"items":{"type":"boolean"}})"),
      "empty");
}

TEST(Decide, CountedRepeatsDoNotMakeALanguageEndless) {
  EXPECT_EQ(
      outcome(R"({"type":"string","pattern":"^(a{1000000000}){10000000000}$","minLength":1e30})"),
      "verdict too large");
}

TEST(Decide, AnswersWhenANameOrAUniqueItemIsTooLargeToBuild) {
  const std::string short_names = R"({"propertyNames":{"maxLength":2147483647}})";
  EXPECT_EQ(outcome(R"({"type":"object"})", short_names), "document too large");
  EXPECT_EQ(outcome(R"({"properties":{"a":true},"additionalProperties":false})", short_names),
            "empty");
  EXPECT_EQ(outcome(R"({"type":"array","uniqueItems":true,"minItems":2})",
                    R"({"items":{"maxLength":1e9}})"),
            "document too large");
  EXPECT_EQ(outcome(R"({"type":"array","uniqueItems":true,"minItems":1000,
                        "items":{"type":"string","minLength":1e6}})"),
            "document too large");
}

TEST(Decide, ChecksTheDraftWithTheValidator) {
  testing::Prepared strings(R"({"type":"string"})");
  try {
    document_for({&strings.schema}, {true, strings.parse("1")}, strings.arena);
    FAIL() << "a wrong document was returned";
  } catch (const Error& error) {
    EXPECT_EQ(error.fault, Fault::Internal);
  }
}

}  // namespace
}  // namespace jsw::questions
