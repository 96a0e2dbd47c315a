// Random cases of the shapes that general random schemas seldom take, each against an oracle that
// is complete for its shape.
#include <random>

#include "base/shortcuts.h"
#include "support/random_schema.h"
#include "witness/ask.h"
#include "witness/containers/cardinality.h"
#include "witness/containers/distinct_values.h"

namespace jsw::testing {
namespace {

class Dice {
 public:
  explicit Dice(uint64_t seed) : random_(seed) {}
  int below(int limit) { return static_cast<int>(random_() % limit); }
  std::string number(int limit) { return std::to_string(below(limit)); }

  // Some of the numbers below `limit`, at least one.
  std::string subset(int limit) {
    std::string text = number(limit);
    for (int each = 0; each < limit; ++each)
      text += below(3) == 0 ? "," + std::to_string(each) : "";
    return R"({"enum":[)" + text + "]}";
  }

  // Replaces each `N` with a number below 4, each `S` with a subset, and each `K` with a name.
  std::string fill(std::initializer_list<std::string_view> patterns) {
    std::string text;
    for (const char c : patterns.begin()[below(static_cast<int>(patterns.size()))]) {
      if (c == 'N') {
        text += number(4);
      } else if (c == 'S') {
        text += subset(3);
      } else {
        text += c == 'K' ? static_cast<char>('a' + below(3)) : c;
      }
    }
    return text;
  }

 private:
  std::mt19937_64 random_;
};

// The bounds must hold the number of documents, and a list must end after just so many.
void check_count(const Prepared& prepared, size_t documents, bool lists) {
  using witness::Cardinality;
  algebra::Translation translation(prepared.schema, nullptr, algebra::Pace::OnDemand);
  witness::Solver solver(translation.terms());
  const witness::Demand demand{{translation.root(0)}};
  EXPECT_LE(Cardinality(solver, Cardinality::Side::Lower, documents + 1).of(demand), documents);
  EXPECT_GE(Cardinality(solver, Cardinality::Side::Upper, documents + 1).of(demand), documents);
  if (!lists) return;
  witness::Blame blame;
  size_t listed = 0;
  while (const auto next = solver.distinct().nth(demand, listed, blame)) {
    ASSERT_TRUE(next->has_value() && schema::validates(prepared.schema, next->value));
    ++listed;
  }
  EXPECT_EQ(listed, documents);
}

// The frame admits only documents of the universe, so the verdict must be the validator's exactly.
// Every other case has some shortcuts switched off.
template <class Part>
void check_against_all(const std::string& frame, const std::vector<std::string>& universe,
                       Part part) {
  Arena arena;
  std::vector<json::Value> documents;
  documents.reserve(universe.size());
  for (const std::string& text : universe) documents.push_back(json::parse(text, arena));
  std::array<uint64_t, 2> verdicts{};
  for_each_seed(2000, [&](uint64_t seed) {
    Dice dice(seed);
    std::string text = frame;
    for (int parts = 2 + dice.below(5); parts > 0; --parts) {
      const bool negated = dice.below(3) == 0;
      text += negated ? R"(,{"not":)" + part(dice) + "}" : "," + part(dice);
    }
    text += "]}";
    SCOPED_TRACE(text);
    const Prepared prepared(text);
    const auto is_valid = [&](json::Value each) {
      return schema::validates(prepared.schema, each);
    };
    const bool empty = std::ranges::none_of(documents, is_valid);
    is_switched_off = [seed](std::string_view name) {
      return seed % 2 == 0 && mix(seed, hash_text(name)) % 2 == 0;
    };
    EXPECT_EQ(is_empty(text), empty);
    is_switched_off = nullptr;
    if (!empty && seed % 8 == 1) {
      check_count(prepared, std::ranges::count_if(documents, is_valid), seed % 32 == 1);
    }
    ++verdicts.at(empty ? 1 : 0);
  });
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 200U);
}

std::vector<std::string> small_arrays(size_t longest) {
  std::vector<std::string> arrays{"[]"};
  for (size_t at = 0; arrays[at].size() < 2 * longest; ++at) {
    for (const char* item : {"0]", "1]", "2]", "3]"}) {
      arrays.push_back(arrays[at].substr(0, arrays[at].size() - 1) + (at > 0 ? "," : "") + item);
    }
  }
  return arrays;
}

TEST(Families, CountsAndUniquenessOverFewValues) {
  const auto keyword = [](Dice& dice) {
    return dice.fill({R"({"contains":S,"minContains":N})",
                      R"({"contains":S,"minContains":0,"maxContains":N})", R"({"contains":S})",
                      R"({"uniqueItems":true})", R"({"minItems":N})",
                      R"({"prefixItems":[S,true,S]})", R"({"prefixItems":[true,S],"items":S})"});
  };
  check_against_all(
      R"({"type":"array","allOf":[{"maxItems":5,"items":{"enum":[0,1,2,3]}})", small_arrays(5),
      [&](Dice& dice) {
        std::string first = keyword(dice);
        return dice.below(3) > 0 ? first : R"({"oneOf":[)" + first + "," + keyword(dice) + "]}";
      });
}

TEST(Families, UnevaluatedItemsOverContains) {
  const auto keyword = [](Dice& dice) {
    std::string text = dice.fill({R"({"anyOf":[false)", R"({"oneOf":[false)", R"({"allOf":[true)"});
    for (int arms = 2 + dice.below(6); arms > 0; --arms) {
      std::string arm = dice.fill({R"({"contains":{"const":N})", R"({"contains":{"const":N})",
                                   R"({"contains":S)", R"({"contains":{"minimum":N})"});
      arm += dice.fill({"}", R"(,"minContains":N})", R"(,"maxContains":1})", R"(,"minItems":N})",
                        R"(,"prefixItems":[S]})", R"(,"oneOf":[{"contains":S},{"contains":S}]})"});
      text += dice.below(3) > 0
                  ? "," + arm
                  : R"(,{"if":)" + arm + dice.fill({"}", R"(,"else":{"contains":S}})"});
    }
    return text + dice.fill({R"(],"unevaluatedItems":false})", R"(],"unevaluatedItems":S})"});
  };
  // Each array is asked about alone, since a verdict on all of them would hide most mistakes.
  const std::vector<std::string> arrays = small_arrays(3);
  for_each_seed(1000, [&](uint64_t seed) {
    Dice dice(seed);
    const std::string text = keyword(dice);
    Prepared prepared(text);
    algebra::Translation translation(
        prepared.schema, nullptr, seed % 2 == 0 ? algebra::Pace::AtOnce : algebra::Pace::OnDemand);
    witness::Evaluator evaluator(translation.terms());
    for (const std::string& array : arrays) {
      const json::Value document = prepared.parse(array);
      ASSERT_EQ(evaluator.holds(translation.root(0), document),
                truth_of(schema::validates(prepared.schema, document)))
          << array << " under " << text;
    }
  });
}

std::vector<std::string> small_objects() {
  std::vector<std::string> objects{""};
  for (const std::string name : {"a", "b", "c", "ab"}) {
    for (const std::string& before : std::vector(objects)) {
      for (const char* value : {"\":0", "\":1", "\":2"}) {
        objects.push_back(before + (before.empty() ? "\"" : ",\"") + name + value);
      }
    }
  }
  for (std::string& object : objects) object.insert(0, "{").append("}");
  return objects;
}

const std::string kObjectFrame = R"({"type":"object","allOf":[
    {"propertyNames":{"pattern":"^([abc]|ab)$"},"additionalProperties":{"enum":[0,1,2]}})";

TEST(Families, RequirementsCompeteForFewNames) {
  const auto keyword = [](Dice& dice) {
    return dice.fill({R"({"not":{"patternProperties":{"K":S}}})",
                      R"({"not":{"additionalProperties":{"not":S}}})",
                      R"({"not":{"properties":{"K":true},"additionalProperties":S}})",
                      R"({"required":["K"]})", R"({"properties":{"K":S}})",
                      R"({"maxProperties":N})", R"({"patternProperties":{"^K":S}})"});
  };
  check_against_all(kObjectFrame, small_objects(), [&](Dice& dice) {
    std::string first = keyword(dice);
    return dice.below(3) > 0 ? first : R"({"oneOf":[)" + first + "," + keyword(dice) + "]}";
  });
}

TEST(Families, UnionsWithTagsAndClosedArms) {
  check_against_all(kObjectFrame, small_objects(), [](Dice& dice) {
    std::string text = dice.below(4) > 0 ? R"({"oneOf":[false)" : R"({"anyOf":[false)";
    const std::string common = dice.fill({",{", ",{", R"(,{"minProperties":N,)"});
    for (int arms = dice.below(5) > 0 ? 2 + dice.below(5) : 20; arms > 0; --arms) {
      text += common;
      text += dice.fill({R"("properties":{"a":{"const":N}})",
                         R"("properties":{"K":S,"K":{"const":N}})", R"("properties":{"K":true})"});
      text += dice.fill({"", R"(,"required":["a"])", R"(,"required":["K"])"});
      text += dice.fill({"}", R"(,"additionalProperties":false})"});
    }
    return text + "]}";
  });
}

TEST(Families, CountsAgreeWithListing) {
  using witness::Cardinality;
  for_each_seed(300, [](uint64_t seed) {
    constexpr size_t kWanted = 24;
    const std::string text = RandomSchemas(seed).schema();
    SCOPED_TRACE(text);
    const Prepared one(text);
    algebra::Translation translation(one.schema, nullptr, algebra::Pace::OnDemand);
    witness::Solver solver(translation.terms());
    for (const json::Type type : std::span(json::kTypes).subspan(2)) {
      const witness::Demand demand{{translation.root(0)}, {translation.terms().only(type)}};
      witness::Blame blame;
      size_t listed = 0;
      while (listed < kWanted && solver.distinct().nth(demand, listed, blame)) ++listed;
      EXPECT_GE(Cardinality(solver, Cardinality::Side::Upper, kWanted).of(demand), listed);
      if (listed == kWanted) continue;
      EXPECT_LE(Cardinality(solver, Cardinality::Side::Lower, kWanted).of(demand), listed);
    }
  });
}

// A definition is populated if all the definitions that one of its arms requires are, which plain
// iteration decides. One solver is asked about each in turn, so its memo must be right about all.
TEST(Families, CyclesAgreeWithPlainIteration) {
  for_each_seed(2000, [](uint64_t seed) {
    Dice dice(seed);
    const int count = 3 + dice.below(10);
    std::vector<std::pair<int, std::vector<int>>> rules;
    std::string text = R"({"prefixItems":[true)";
    for (int definition = 1; definition <= count; ++definition) {
      text += R"(,{"type":"object","anyOf":[false)";
      for (int arms = 1 + dice.below(3); arms > 0; --arms) {
        std::vector<int>& needs = rules.emplace_back(definition, std::vector<int>()).second;
        // The way out is made to look dear, so that the cycles are tried first.
        const int size = dice.below(8) == 0 ? 0 : 1 + dice.below(2);
        text += size == 0 ? R"(,{"minProperties":30,"allOf":[true)" : R"(,{"allOf":[true)";
        for (int at = 0; at < size; ++at) {
          needs.push_back(1 + dice.below(count));
          const std::string name = "\"" + std::to_string(needs.back()) + "\"";
          text.append(R"(,{"required":[)").append(name).append(R"(],"properties":{)").append(name);
          text += R"(:{"$ref":"#/prefixItems/)" + std::to_string(needs.back()) + "\"}}}";
        }
        text += "]}";
      }
      text += "]}";
    }
    text += "]}";
    std::vector<bool> populated(count + 1);
    for (int pass = 0; pass < count; ++pass) {
      for (const auto& [definition, needs] : rules) {
        if (std::ranges::all_of(needs, [&](int need) { return populated[need]; }))
          populated[definition] = true;
      }
    }
    const Prepared prepared(text);
    algebra::Translation translation(
        prepared.schema, nullptr, seed % 2 == 0 ? algebra::Pace::AtOnce : algebra::Pace::OnDemand);
    witness::Solver solver(translation.terms());
    for (int definition = 1; definition <= count; ++definition) {
      const schema::Node& node = *prepared.schema.root().keywords[0].edges[definition].schema;
      EXPECT_EQ(solver.solve(std::array{translation.term(0, node)}).populated(),
                populated[definition])
          << definition << " of " << text;
    }
  });
}

}  // namespace
}  // namespace jsw::testing
