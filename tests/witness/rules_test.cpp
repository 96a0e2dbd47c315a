// Opaque rules: they settle what equality settles, and leave the rest Undecided.
#include <gtest/gtest.h>

#include "json/text.h"
#include "witness/solver.h"

namespace jsw::witness {
namespace {

using algebra::kFalse;
using algebra::kTrue;
using json::Type;
using schema::Rule;

class Rules : public ::testing::Test {
 protected:
  Formula rule(std::string_view text, Rule::Form form = Rule::Form::Cel) {
    return terms_.rule({form, json::parse(text, terms_.arena())});
  }
  Term everywhere(Formula f) { return terms_.typed({f, f, f, f, f, f}); }
  Formula has(std::string_view name) { return terms_.required(terms_.name(name)); }

  // What the exact solver says, and what the strict one finds.
  std::string ask(std::initializer_list<Term> goal) {
    Solver exact(terms_);
    const Goal& solved = exact.solve(std::span(goal));
    if (!solved.populated()) return "empty";
    if (solved.witness.has_value()) return json::to_text(solved.witness.value);
    Solver strict(terms_, {.strict = true});
    const Goal& second = strict.solve(std::span(goal));
    if (second.populated()) return json::to_text(second.witness.value);
    return "depends on " + json::to_text(exact.undecided_rule().value_or(Rule{}).text);
  }

  BudgetScope budget_{{}};
  algebra::Terms terms_;
};

TEST_F(Rules, OnlyAnEqualRuleSettlesOne) {
  const Term both = everywhere(terms_.conjoin({rule(R"("a")"), rule(R"("b")")}));
  EXPECT_EQ(ask({both, !everywhere(rule(R"("a")"))}), "empty");
  EXPECT_EQ(ask({everywhere(rule(R"("a")"))}), R"(depends on "a")");
  EXPECT_EQ(ask({everywhere(rule(R"("a")")), !both}).substr(0, 7), "depends");
}

TEST_F(Rules, AStrictSearchFindsTheWayAroundThem) {
  const Formula r = rule(R"("r")");
  const Formula heavy = terms_.min_size(algebra::Op::MinProperties, json::Number::of(500));
  const Formula arms = terms_.disjoin({r, terms_.conjoin({!r, has("a")}), heavy});
  EXPECT_EQ(ask({terms_.only(Type::Object, arms)}).front(), '{');
  EXPECT_EQ(ask({terms_.typed({r, !r, kTrue, kFalse, kFalse, kFalse})}), "0");
  const Formula guarded = terms_.property(terms_.name("a"), everywhere(r));
  EXPECT_EQ(ask({terms_.only(Type::Object,
                             terms_.conjoin({guarded, terms_.disjoin({has("a"), has("b")})}))}),
            R"({"b":null})");
}

TEST_F(Rules, OneThatCanBeCheckedIsCheckedOnTheCandidate) {
  const Formula keys = rule(R"(["k"])", Rule::Form::UniqueKeys);
  EXPECT_EQ(ask({terms_.only(Type::Array, keys)}), "[]");
  EXPECT_EQ(ask({terms_.only(Type::Array, !keys)}), R"(depends on ["k"])");
}

}  // namespace
}  // namespace jsw::witness
