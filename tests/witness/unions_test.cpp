// Wide unions: that cells and decision trees keep the meaning, and that the work stays near linear.
#include "algebra/unions/axis_finder.h"
#include "algebra/unions/case_split.h"
#include "algebra/unions/overlaps.h"
#include "support/random_schema.h"
#include "witness/ask.h"

namespace jsw::testing {
namespace {

// The small universe, and values at and between the tags of RandomSchemas' unions, at each place.
const std::vector<json::Value>& tagged_documents() {
  static Arena arena;
  static const std::vector<json::Value> documents = [] {
    std::vector<json::Value> all = small_universe(arena);
    std::erase_if(all, [at = 0](json::Value) mutable { return ++at > 40 && at % 8 != 0; });
    for (int n = 0; n < 22; n += 1 + n % 3) {
      const std::string number = std::to_string(n);
      for (const std::string& tag :
           {number, number + ".5", '"' + std::string(n, 'a') + '"',
            '"' + std::string(n, 'a') + "b\"", "[" + numbered(n, "0") + "]",
            R"({"a":1,"b":)" + std::to_string(n / 4) + "}"}) {
        for (const std::string& text :
             {tag, "[" + tag + "]", R"({"a":)" + tag + "}", R"({"a":{"a":)" + tag + "}}"}) {
          all.push_back(json::parse(text, arena));
        }
      }
    }
    return all;
  }();
  return documents;
}

// The cells cover every value, and what a cell decides holds for its values.
void check_cells(algebra::Terms& terms, const algebra::Axis& axis, json::Type type,
                 algebra::Formula formula) {
  std::vector<algebra::Cell> cells = axis.outside();
  for (uint32_t at = 0; at < axis.whole().high; ++at)
    cells.push_back({algebra::Cell::Kind::Range, axis.whole().depth, at, at + 1});
  std::vector<std::array<algebra::Term, 2>> cases;
  algebra::Restriction restriction(terms);
  for (const algebra::Cell& cell : cells) {
    restriction.enter(axis, cell);
    cases.push_back({terms.when(type, axis.formula(terms, cell)),
                     terms.when(type, restriction.simplify(formula))});
  }
  witness::Evaluator evaluator(terms);
  for (const json::Value document : tagged_documents()) {
    if (!document.is(type)) continue;
    int homes = 0;
    for (const auto& [cell, within] : cases) {
      if (evaluator.holds(cell, document) == Truth::No) continue;
      ++homes;
      ASSERT_EQ(evaluator.holds(within, document),
                evaluator.holds(terms.when(type, formula), document))
          << json::to_text(document);
    }
    ASSERT_EQ(homes, 1) << json::to_text(document);
  }
}

TEST(Unions, CellsAndDecisionTreesKeepTheMeaning) {
  int split = 0;
  for_each_seed(150, [&](uint64_t seed) {
    const std::string text = RandomSchemas(seed).union_schema();
    SCOPED_TRACE(text);
    const Prepared one(text);
    algebra::Translation translation(one.schema, nullptr, algebra::Pace::AtOnce);
    algebra::Terms& terms = translation.terms();
    algebra::Terms::Parts trees;
    for (const json::Type type : json::kTypes) {
      const algebra::Formula formula =
          terms.part(translation.root(0), type).negated_if(seed % 2 == 0);
      algebra::AxisFinder finder(terms, {&formula, 1}, 3);
      if (const auto axis = finder.next()) check_cells(terms, *axis, type, formula);
      trees[static_cast<size_t>(type)] = algebra::CaseSplit(terms)(formula);
      split += trees[static_cast<size_t>(type)] != formula ? 1 : 0;
    }
    witness::Evaluator evaluator(terms);
    for (const json::Value document : tagged_documents()) {
      ASSERT_EQ(evaluator.holds(terms.typed(trees), document),
                truth_of(schema::validates(one.schema, document) != (seed % 2 == 0)))
          << json::to_text(document);
    }
  });
  EXPECT_GT(split, 60);
}

// Each list of arms is disjoint, and each intruder overlaps one arm where the axis is hardest to
// read.
TEST(Shortcuts, AnAxisSeparatesOnlyArmsThatCannotBothHold) {
  const auto nested = [](const std::string& tag) {
    return R"({"type":"object","required":["m"],"properties":{"m":{"type":"object","required":["k"],"properties":{"k":)" +
           tag + "}}}}";
  };
  const std::vector<std::pair<std::string, std::vector<std::string>>> families{
      {nested(R"({"const":"k@"})"),
       {nested(R"({"pattern":"^k7$","type":"string"})"), nested(R"({"enum":[null,3,"k19"]})")}},
      {R"({"type":"number","minimum":@,"exclusiveMaximum":@.5})",
       {R"({"type":"number","minimum":6.5,"maximum":7})", R"({"enum":[3.25]})"}},
      {R"({"type":"string","pattern":"^é@:"})",
       {R"({"type":"string","pattern":"^é1"})", R"({"const":"é11:x"})",
        R"({"type":"string","pattern":"^x|é3:"})", R"p({"type":"string","pattern":"^(?i:É)4:"})p"}},
      {nested(R"({"type":"string","pattern":"_@$"})"),
       {nested(R"({"pattern":"^x.*7$"})"), nested(R"({"const":"_3"})"),
        nested(R"({"not":{"pattern":"_1$"}})")}},
      {R"({"type":"string","pattern":"^[a-zé]+/@/"})",
       {R"({"type":"string","pattern":"^é/(?=12)1"})",
        R"({"type":"string","pattern":"^(.)\\1/4/"})"}},
      {R"({"type":"string","minLength":@,"maxLength":@})", {R"({"const":"ééé"})"}},
      {R"({"type":"array","minItems":2,"prefixItems":[true,{"const":@}]})",
       {R"({"type":"array","maxItems":2,"prefixItems":[true,{"const":4}]})"}}};
  const auto is_disjoint = [](const std::string& arms) {
    return includes(R"({"anyOf":[)" + arms + "]}", R"({"oneOf":[)" + arms + "]}");
  };
  for (const auto& [arm, intruders] : families) {
    EXPECT_TRUE(is_disjoint(numbered(20, arm))) << arm;
    for (const std::string& intruder : intruders) {
      EXPECT_FALSE(is_disjoint(numbered(20, arm).append(",").append(intruder))) << intruder;
    }
  }
  // Without the member, or with a scalar in place of the object, every arm holds.
  EXPECT_FALSE(is_disjoint(numbered(
      20,
      R"({"type":"object","required":["m"],"properties":{"m":{"type":"object","properties":{"k":{"const":@}}}}})")));
  EXPECT_FALSE(is_disjoint(numbered(
      20,
      R"({"type":"object","required":["m"],"properties":{"m":{"required":["k"],"properties":{"k":{"const":@}}}}})")));
}

TEST(Unions, OverlappingGroupsHoldEveryPairThatCanMeet) {
  const Prepared one(
      R"({"anyOf":[{"enum":[1,2]},{"enum":[3]},{"enum":[2,4]},{"multipleOf":3},{"enum":[5]}]})");
  algebra::Translation translation(one.schema, nullptr, algebra::Pace::AtOnce);
  std::vector<algebra::Formula> arms;
  for (const schema::Edge& edge : one.schema.root().keywords[0].edges) {
    arms.push_back(translation.terms().part(translation.term(0, *edge.schema), json::Type::Number));
  }
  const auto groups = algebra::overlapping_groups(translation.terms(), arms);
  const auto together = [&](algebra::Arms pair) {
    return std::ranges::any_of(
        groups, [&](const auto& group) { return std::ranges::includes(group, pair); });
  };
  EXPECT_TRUE(together({0, 2}) && together({1, 3}));
  EXPECT_FALSE(together({0, 1}) || together({1, 4}));
}

// Plain search takes some n² steps on these.
TEST(Unions, AListOfConditionsMeetsAUnionInFewSteps) {
  constexpr int kArms = 150;
  const auto conditions = [&](int tags) {
    return R"({"type":"object","required":["k"],"properties":{"k":{"enum":[)" +
           numbered(tags, R"("k@")") + R"(]}},"allOf":[)" +
           numbered(kArms,
                    R"({"if":{"properties":{"k":{"const":"k@"}}},"then":{"required":["f@"]}})") +
           "]}";
  };
  const std::string arms =
      R"({"oneOf":[)" +
      numbered(kArms, R"({"required":["k","f@"],"properties":{"k":{"const":"k@"}}})") + "]}";
  EXPECT_FALSE(includes(conditions(kArms + 1), arms));

  EXPECT_TRUE(includes_within(30 * kArms, conditions(kArms), arms));
}

TEST(Unions, PatternsWithoutAPrefixAreToldApartInFewSteps) {
  constexpr int kArms = 300;
  for (const std::string pattern : {"_@$", "^[a-z]+/@/", "^[Tt]@(:.*)?$"}) {
    const std::string arms = numbered(kArms, R"({"type":"string","pattern":")" + pattern + "\"}");
    EXPECT_TRUE(
        includes_within(10 * kArms, R"({"anyOf":[)" + arms + "]}", R"({"oneOf":[)" + arms + "]}"))
        << pattern;
  }
}

// So many suffixes are told apart only by the backward run. Each arm refers to the union.
TEST(Shortcuts, AutomataRunBackwardMissNoOverlapInACycle) {
  const auto tree = [](const std::string& keyword, const std::string& more) {
    const std::string arm =
        R"({"required":["k"],"properties":{"k":{"type":"string","pattern":"_@$"},"n":{"$ref":"#"}}})";
    return R"({"type":"object",")" + keyword + R"(":[)" + numbered(300, arm) + more + "]}";
  };
  EXPECT_TRUE(includes(tree("anyOf", ""), tree("oneOf", "")));
  for (const std::string pattern : {"x_17$", "_2[0-9]9$", "^_7$"}) {
    const std::string intruder =
        R"(,{"required":["k"],"properties":{"k":{"type":"string","pattern":")" + pattern + "\"}}}";
    EXPECT_FALSE(includes(tree("anyOf", intruder), tree("oneOf", intruder))) << pattern;
  }
}

// Enough conflicts for restarts and deletions. Each pigeon is a member, and its hole is the value.
TEST(Propositional, PigeonsNeedAHoleEach) {
  const auto pigeons = [](int count, int holes) {
    std::string text =
        R"({"type":"object","required":[)" + numbered(count, R"("p@")") + R"(],"allOf":[true)";
    for (int one = 0; one < count; ++one) {
      const std::string own = R"({"properties":{"p)" + std::to_string(one) + R"(":{"const":@})";
      text += R"(,{"anyOf":[)" + numbered(holes, own + "}}") + "]}";
      for (int other = 0; other < one; ++other) {
        text += "," + numbered(holes, R"({"not":)" + own + R"(,"p)" + std::to_string(other) +
                                          R"(":{"const":@}}}})");
      }
    }
    return text + "]}";
  };
  EXPECT_TRUE(is_empty(pigeons(7, 6)));
  EXPECT_FALSE(is_empty(pigeons(7, 7)));
}

}  // namespace
}  // namespace jsw::testing
