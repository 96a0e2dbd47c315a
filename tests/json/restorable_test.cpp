// The bounds of what a dump restores. tests/server/restore.pl holds them against the server's
// parser.
#include "json/restorable.h"

#include <gtest/gtest.h>

#include <vector>

#include "json/jsonb.h"

namespace jsw::json {
namespace {

std::string obstacle(Value value) {
  Arena arena;
  return obstacle_to_restoring(value, write_jsonb(value, arena).size());
}

TEST(Restorable, EndsAtTenThousandLevels) {
  const BudgetScope budget(Limits{});
  std::vector<Value> levels(10'002);
  for (size_t i = 1; i < levels.size(); ++i) levels[i] = Value::of_array({&levels[i - 1], 1});
  EXPECT_EQ(obstacle(levels[10'000]), "");
  EXPECT_EQ(obstacle(levels[10'001]), "more than 10000 levels");
}

TEST(Restorable, CountsTheZerosThatTheServerPrints) {
  const std::vector<Value> numbers(8000, Value::of_number(Number::of(1, 131'000)));
  EXPECT_EQ(obstacle(Value::of_array(std::span(numbers).first(7600))), "");
  EXPECT_EQ(obstacle(Value::of_array(numbers)), "more than 1000000000 bytes as text");
}

}  // namespace
}  // namespace jsw::json
