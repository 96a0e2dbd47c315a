// The integer solver and the matching, each against trying every assignment.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "support/random_schema.h"
#include "witness/arrays/integer_program.h"
#include "witness/containers/matching.h"

namespace jsw::testing {
namespace {

using witness::Existence;
using witness::IntegerProgram;
using witness::Witness;

struct Sum {
  std::vector<size_t> unknowns;
  uint64_t least = 0;
  uint64_t most = UINT64_MAX;
};

// The first `given` unknowns are there from the start, and the others are added by pricing.
std::optional<std::vector<uint64_t>> solve_sums(size_t unknowns, const std::vector<Sum>& sums,
                                                size_t given = 0) {
  IntegerProgram program;
  std::vector<std::vector<IntegerProgram::Id>> sums_of(unknowns);
  for (const Sum& sum : sums) {
    const auto most = sum.most == UINT64_MAX ? std::nullopt : std::optional<mpz_class>(sum.most);
    const IntegerProgram::Id id = program.add_sum(sum.least, most);
    for (const size_t unknown : sum.unknowns) sums_of[unknown].push_back(id);
  }
  std::map<size_t, IntegerProgram::Id> added;
  for (size_t at = 0; at < given; ++at) added[at] = program.add_unknown(sums_of[at]);
  const auto price = [&](const IntegerProgram::Weights& weights) {
    for (size_t at = 0; at < unknowns; ++at) {
      mpq_class weight;
      for (const auto id : sums_of[at]) weight += weights.contains(id) ? weights.at(id) : 0;
      if (weight <= 0 || added.contains(at)) continue;
      added[at] = program.add_unknown(sums_of[at]);
      return true;
    }
    return false;
  };
  if (!program.solve(price)) return {};
  std::vector<uint64_t> values(unknowns);
  for (const auto& [at, id] : added) values[at] = program.value(id).get_ui();
  return values;
}

bool meets_sums(const std::vector<uint64_t>& values, const std::vector<Sum>& sums) {
  return std::ranges::all_of(sums, [&](const Sum& sum) {
    uint64_t total = 0;
    for (const size_t unknown : sum.unknowns) total += values[unknown];
    return sum.least <= total && total <= sum.most;
  });
}

// Whether the unknowns after `values` can be chosen so that all add up to `left` at most.
bool can_meet_sums(std::vector<uint64_t> values, size_t unknowns, uint64_t left,
                   const std::vector<Sum>& sums) {
  if (values.size() == unknowns) return meets_sums(values, sums);
  for (values.push_back(0); values.back() <= left; ++values.back()) {
    if (can_meet_sums(values, unknowns, left - values.back(), sums)) return true;
  }
  return false;
}

TEST(IntegerProgram, AgreesWithTryingEveryAssignment) {
  std::array<int, 2> verdicts{};
  for_each_seed(600, [&](uint64_t seed) {
    std::mt19937_64 random(seed);
    const size_t unknowns = 1 + random() % 5;
    std::vector<Sum> sums(2 + random() % 4);
    for (Sum& sum : sums) {
      for (size_t terms = random() % 6; terms > 0; --terms) {
        sum.unknowns.push_back(random() % unknowns);
      }
      sum.least = random() % 4;
      if (random() % 3 > 0) sum.most = sum.least + random() % 3;
    }
    sums[0] = {.most = 5};
    for (size_t at = 0; at < unknowns; ++at) sums[0].unknowns.push_back(at);
    const auto values = solve_sums(unknowns, sums, random() % unknowns);
    ASSERT_EQ(values.has_value(), can_meet_sums({}, unknowns, 5, sums));
    EXPECT_TRUE(!values || meets_sums(*values, sums));
    ++verdicts.at(values ? 1 : 0);
  });
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 100);
}

// Three unknowns, summed in pairs, are each half of the total.
TEST(IntegerProgram, LargeSumsMustBeMetByWholeNumbers) {
  const auto pairs = [](uint64_t n) {
    return solve_sums(3, {{{0, 1}, n, n}, {{1, 2}, n, n}, {{0, 2}, n, n}});
  };
  constexpr uint64_t kHalf = uint64_t{1} << 60;
  EXPECT_EQ(pairs(2 * kHalf), std::vector<uint64_t>(3, kHalf));
  EXPECT_FALSE(pairs(2 * kHalf + 1));
}

witness::Matching::Candidates candidates_of(const std::vector<int>& numbers) {
  return [numbers](size_t index) -> std::optional<Witness> {
    if (index == numbers.size()) return {};
    return Witness::of_scalar(json::Value::of_number(json::Number::of(numbers[index])));
  };
}

// By Hall's theorem, requests can be met unless some of them want more than they list together.
bool meets_hall(const std::vector<std::vector<int>>& lists, const std::vector<size_t>& counts) {
  for (size_t subset = 0; subset < size_t{1} << lists.size(); ++subset) {
    std::set<int> listed;
    size_t wanted = 0;
    for (size_t at = 0; at < lists.size(); ++at) {
      if ((subset >> at & 1) == 0) continue;
      listed.insert(lists[at].begin(), lists[at].end());
      wanted += counts[at];
    }
    if (wanted > listed.size()) return false;
  }
  return true;
}

TEST(Matching, AgreesWithHallsTheorem) {
  for_each_seed(600, [](uint64_t seed) {
    std::mt19937_64 random(seed);
    witness::Matching matching;
    std::vector<std::vector<int>> lists;
    std::vector<size_t> counts;
    for (bool met = true; met;) {
      std::set<int> held;
      for (size_t at = 0; at < lists.size(); ++at) {
        ASSERT_EQ(matching.held_by(at).size(), counts[at]);
        for (const size_t index : matching.held_by(at)) {
          ASSERT_TRUE(held.insert(lists[at][index]).second);
        }
      }
      std::vector<int>& list = lists.emplace_back();
      for (int step = 0; step < 7; ++step) {
        if (random() % 2 == 0) list.push_back((step * 3 + static_cast<int>(lists.size())) % 7);
      }
      counts.push_back(1 + random() % 2);
      met = matching.add(counts.back(), candidates_of(list));
      ASSERT_EQ(met, meets_hall(lists, counts));
    }
  });
}

TEST(Matching, AnUnbuiltCandidateStandsForAnyNumber) {
  witness::Matching matching;
  EXPECT_TRUE(matching.add(1, candidates_of({1})));
  EXPECT_EQ(matching.doubt(), Existence::Built);
  EXPECT_TRUE(matching.add(uint64_t{1} << 60,
                           [](size_t /*index*/) { return Witness::opaque(Existence::Uncounted); }));
  EXPECT_EQ(matching.doubt(), Existence::Uncounted);
  EXPECT_FALSE(matching.add(1, candidates_of({1})));
}

}  // namespace
}  // namespace jsw::testing
