// Nothing checks "empty" and "included" at run time, so these tests do: whenever the validator
// accepts a document, the solver must find one.
#include <gtest/gtest.h>

#include <deque>

#include "algebra/translation.h"
#include "base/shortcuts.h"
#include "schema/validation/validator.h"
#include "support/prepared.h"
#include "support/random_schema.h"
#include "witness/containers/distinct_values.h"

namespace jsw::witness {
namespace {

using algebra::Pace;
using json::Value;
using testing::for_each_seed;
using testing::Prepared;
using testing::RandomSchemas;

const std::vector<Value>& universe() {
  static Arena arena;
  static const std::vector<Value> documents = testing::small_universe(arena);
  return documents;
}

testing::Extras extras_for(uint64_t seed) { return {true, true, seed % 8 < 2, seed % 3 == 0}; }

// While it lives, each shortcut is on or off as the seed has it.
struct RandomSwitches {
  explicit RandomSwitches(uint64_t seed) {
    is_switched_off = [seed](std::string_view name) { return mix(seed, hash_text(name)) % 3 == 0; };
  }
  ~RandomSwitches() { is_switched_off = nullptr; }
  RandomSwitches(const RandomSwitches&) = delete;
  RandomSwitches& operator=(const RandomSwitches&) = delete;
};

// A witness must pass `is_wanted`. Without one, no document of the universe may.
template <class IsWanted>
bool check_goal(Solver& solver, std::span<const Term> goal, IsWanted is_wanted) {
  const Goal& solved = solver.solve(goal);
  if (solved.populated()) {
    EXPECT_TRUE(solved.witness.has_value() && is_wanted(solved.witness.value))
        << "wrong witness " << json::to_text(solved.witness.value);
    return true;
  }
  const auto missed = std::ranges::find_if(universe(), is_wanted);
  EXPECT_TRUE(missed == universe().end()) << "said empty, but missed " << json::to_text(*missed);
  return false;
}

TEST(Property, TermsMeanWhatTheValidatorSays) {
  for_each_seed(1000, [](uint64_t seed) {
    RandomSchemas random(seed, 0, extras_for(seed));
    const std::string text = random.schema();
    const Prepared one(text, random.options());
    algebra::Translation translation(one.schema, nullptr,
                                     seed % 2 == 0 ? Pace::AtOnce : Pace::OnDemand);
    Evaluator evaluator(translation.terms());
    for (const Value document : universe()) {
      ASSERT_EQ(evaluator.holds(translation.root(0), document),
                truth_of(schema::validates(one.schema, document)))
          << text << "\n"
          << json::to_text(document);
    }
  });
}

TEST(Property, EmptyOnlyIfNoDocumentOfThatTypeIsValidOrInvalid) {
  uint64_t empty = 0;
  for_each_seed(4000, [&](uint64_t seed) {
    RandomSchemas random(seed, 0, extras_for(seed));
    const std::string text = random.schema();
    SCOPED_TRACE(text);
    const Prepared one(text, random.options());
    algebra::Translation translation(one.schema, nullptr, Pace::OnDemand);
    Solver solver(translation.terms());
    for (const json::Type type : json::kTypes) {
      for (const bool valid : {true, false}) {
        const std::array goal{translation.root(0).negated_if(!valid),
                              translation.terms().only(type)};
        const auto is_wanted = [&](Value document) {
          return document.is(type) && schema::validates(one.schema, document) == valid;
        };
        empty += check_goal(solver, goal, is_wanted) ? 0 : 1;
      }
    }
  });
  EXPECT_GT(empty, 4000U);
}

TEST(Property, IncludedOnlyIfNoDocumentTellsNearCopiesApart) {
  std::array<uint64_t, 2> verdicts{};
  for_each_seed(4000, [&](uint64_t seed) {
    RandomSchemas original(seed, 0, extras_for(seed));
    const std::string old_text = original.schema();
    const auto change = static_cast<int>(3 + mix(seed, 0) % original.choices());
    RandomSchemas changed(seed, change, extras_for(seed));
    const std::string new_text = changed.schema();
    SCOPED_TRACE(old_text + "\n" + new_text);
    const Prepared before(old_text, original.options());
    const Prepared after(new_text, changed.options());
    // Translated on demand the two share almost nothing, and the search has to prove it all.
    algebra::Translation translation(before.schema, &after.schema,
                                     seed % 2 == 0 ? Pace::AtOnce : Pace::OnDemand);
    Solver solver(translation.terms());
    for (const bool lost : {true, false}) {
      const std::array goal{translation.root(0).negated_if(!lost),
                            translation.root(1).negated_if(lost)};
      const auto is_wanted = [&](Value document) {
        return schema::validates(before.schema, document) == lost &&
               schema::validates(after.schema, document) != lost;
      };
      ++verdicts.at(check_goal(solver, goal, is_wanted) ? 1 : 0);
    }
  });
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 400U);
}

// The universe is too small for wide unions. But a witness that either run finds is checked, so a
// shortcut that wrongly concludes "empty" shows as a difference.
TEST(Property, ShortcutsChangeNoVerdict) {
  std::array<uint64_t, 2> verdicts{};
  for_each_seed(400, [&](uint64_t seed) {
    const testing::Extras extras{.drafts = true, .unions = true, .dialects = seed % 4 == 0};
    RandomSchemas original(seed, 0, extras);
    const std::string old_text = original.union_schema();
    RandomSchemas changed(seed, static_cast<int>(3 + mix(seed, 0) % original.choices()), extras);
    const std::string new_text = changed.union_schema();
    SCOPED_TRACE(old_text + "\n" + new_text + "\n" + original.options());
    const Prepared before(old_text, original.options());
    const Prepared after(new_text, changed.options());
    const auto has_counterexample = [&] {
      algebra::Translation translation(before.schema, &after.schema,
                                       seed % 4 == 1 ? Pace::OnDemand : Pace::AtOnce);
      Solver solver(translation.terms());
      return check_goal(solver, std::array{translation.root(0), !translation.root(1)},
                        [&](Value document) {
                          return schema::validates(before.schema, document) &&
                                 !schema::validates(after.schema, document);
                        });
    };
    const bool with_all = has_counterexample();
    const RandomSwitches switches(seed);
    EXPECT_EQ(has_counterexample(), with_all);
    ++verdicts.at(with_all ? 1 : 0);
  });
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 20U);
}

// Many subschemas, each negated or not so that one chosen document meets them all: tight goals that
// are known to be populated. One solver takes them in turn, so a wrong entry in its memo shows too.
TEST(Property, FindsAPlantedDocument) {
  for_each_seed(300, [](uint64_t seed) {
    constexpr int kSchemas = 4;
    algebra::Terms terms;
    std::deque<Prepared> schemas;
    std::deque<algebra::Translator> translators;
    std::string texts;
    for (int at = 0; at < kSchemas; ++at) {
      const std::string text =
          RandomSchemas(seed * kSchemas + at, 0, {.drafts = true, .unions = at == 0}).schema();
      texts += text + "\n";
      translators.emplace_back(terms, schemas.emplace_back(text).schema,
                               seed % 2 == 0 ? Pace::AtOnce : Pace::OnDemand);
    }
    SCOPED_TRACE(texts);
    const RandomSwitches switches(seed);
    Solver solver(terms);
    std::mt19937_64 random(seed);
    for (int round = 0; round < 8; ++round) {
      const Value planted = universe()[random() % universe().size()];
      std::vector<Term> goal{terms.only(planted.type())};
      std::vector<std::pair<const schema::Schema*, const schema::Node*>> chosen;
      for (int at = 0; at < kSchemas; ++at) {
        const schema::Schema& schema = schemas[at].schema;
        for (const schema::Node* node : schema.nodes()) {
          if (random() % 3 == 0) continue;
          chosen.emplace_back(&schema, node);
          const bool valid = schema::validates(schema, *node, planted);
          goal.push_back(translators[at].term(*node).negated_if(!valid));
        }
      }
      check_goal(solver, goal, [&](Value document) {
        return document.is(planted.type()) && std::ranges::all_of(chosen, [&](const auto& each) {
                 return schema::validates(*each.first, *each.second, document) ==
                        schema::validates(*each.first, *each.second, planted);
               });
      });
    }
  });
}

TEST(Property, DistinctValuesRunOutOnlyWhenAllAreListed) {
  uint64_t finite = 0;
  for_each_seed(2000, [&](uint64_t seed) {
    constexpr size_t kWanted = 12;
    RandomSchemas random(seed, 0, extras_for(seed));
    const std::string text = random.schema();
    SCOPED_TRACE(text);
    const Prepared one(text, random.options());
    algebra::Translation translation(one.schema, nullptr, Pace::OnDemand);
    Solver solver(translation.terms());
    for (const json::Type type : json::kTypes) {
      const Demand demand{{translation.root(0)}, {translation.terms().only(type)}};
      const auto is_wanted = [&](Value d) {
        return d.is(type) && schema::validates(one.schema, d);
      };
      std::vector<Value> listed;
      const auto is_listed = [&](Value d) { return std::ranges::count(listed, d) > 0; };
      Blame blame;
      while (listed.size() < kWanted) {
        const auto next = solver.distinct().nth(demand, listed.size(), blame);
        if (!next) break;
        ASSERT_TRUE(is_wanted(next->value) && !is_listed(next->value))
            << json::to_text(next->value);
        listed.push_back(next->value);
      }
      if (listed.size() == kWanted) continue;
      finite += type >= json::Type::Array && !listed.empty() ? 1 : 0;
      for (const Value document : universe()) {
        ASSERT_TRUE(!is_wanted(document) || is_listed(document)) << json::to_text(document);
      }
    }
  });
  EXPECT_GT(finite, 20U);
}

}  // namespace
}  // namespace jsw::witness
