// Questions to the solver, by the text of the schemas. Each is asked at both paces of translation,
// which must agree, and each witness is checked by the validator.
#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string>

#include "algebra/translation.h"
#include "schema/validation/validator.h"
#include "support/prepared.h"
#include "witness/solver.h"

namespace jsw::testing {

// The text of a document under `subschema` and not under `superschema`; "?" if it was not built.
inline std::optional<std::string> counterexample(std::string_view subschema,
                                                 std::string_view superschema) {
  const BudgetScope budget({});
  const Prepared first(subschema);
  const Prepared second(superschema);
  std::array<std::optional<std::string>, 2> answers;
  for (const algebra::Pace pace : {algebra::Pace::OnDemand, algebra::Pace::AtOnce}) {
    algebra::Translation translation(first.schema, &second.schema, pace);
    witness::Solver solver(translation.terms());
    solver.allow_steps(2'000'000);
    const witness::Goal& goal = solver.solve(std::array{translation.root(0), !translation.root(1)});
    if (!goal.populated()) continue;
    const json::Value document = goal.witness.value;
    const bool built = goal.witness.has_value();
    EXPECT_LE(goal.witness.existence, witness::Existence::Unbuilt) << subschema;
    EXPECT_TRUE(!built || (schema::validates(first.schema, document) &&
                           !schema::validates(second.schema, document)))
        << subschema << "\n"
        << superschema << "\n"
        << json::to_text(document);
    answers.at(static_cast<size_t>(pace)) = built ? json::to_text(document) : "?";
  }
  EXPECT_EQ(answers[0].has_value(), answers[1].has_value()) << subschema << "\n" << superschema;
  return answers[0];
}

inline bool includes(std::string_view subschema, std::string_view superschema) {
  return !counterexample(subschema, superschema);
}

// Throws if the solver needs more steps.
inline bool includes_within(int steps, std::string_view subschema, std::string_view superschema) {
  const BudgetScope budget({});
  const Prepared first(subschema);
  const Prepared second(superschema);
  algebra::Translation translation(first.schema, &second.schema, algebra::Pace::AtOnce);
  witness::Solver solver(translation.terms());
  solver.allow_steps(steps);
  return !solver.solve(std::array{translation.root(0), !translation.root(1)}).populated();
}

inline std::string witness_of(std::string_view schema) {
  return counterexample(schema, "false").value_or("none");
}

inline bool is_empty(std::string_view schema) { return includes(schema, "false"); }

// `count` copies of a text with commas between, each with its number in place of every `@`.
inline std::string numbered(int count, std::string_view pattern) {
  std::string text;
  for (int number = 0; number < count; ++number) {
    if (number > 0) text += ',';
    for (const char c : pattern) text += c == '@' ? std::to_string(number) : std::string(1, c);
  }
  return text;
}

}  // namespace jsw::testing
