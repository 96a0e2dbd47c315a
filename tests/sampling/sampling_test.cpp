#include "sampling/sampling.h"

#include <gtest/gtest.h>

#include <set>

#include "json/pointer.h"
#include "rewriting/negate.h"
#include "schema/validation/errors.h"
#include "schema/validation/validator.h"
#include "support/fault.h"
#include "support/prepared.h"
#include "support/random_schema.h"

namespace jsw::sampling {
namespace {

using json::Value;
using testing::Prepared;
using Texts = std::set<std::string>;

constexpr std::string_view kOrder = R"({
  "type": "object", "required": ["id", "payment"], "additionalProperties": false,
  "properties": {
    "id": {"type": "string", "format": "uuid"},
    "placed": {"type": "string", "format": "date-time"},
    "note": {"type": ["string", "null"], "minLength": 2, "maxLength": 40},
    "currency": {"type": "string", "pattern": "^[A-Z]{3}$", "examples": ["EUR"]},
    "state": {"enum": ["new", "paid", "sent", "lost"]},
    "lines": {"type": "array", "minItems": 1, "maxItems": 6, "items": {
      "type": "object", "required": ["count"],
      "properties": {"count": {"type": "integer", "minimum": 1, "exclusiveMaximum": 500},
                     "price": {"type": "number", "multipleOf": 0.05, "maximum": 99.99}}}},
    "payment": {"type": "object", "required": ["by"], "oneOf": [
      {"properties": {"by": {"const": "card"}, "cvv": {"type": "integer"}}},
      {"properties": {"by": {"const": "cash"}}}]}}})";

// Rows that are checked to be valid and distinct.
struct Sample {
  Sample(const schema::Schema& schema, uint64_t count, uint64_t seed = 0) {
    sample(schema, count, seed, [&](Value row) {
      EXPECT_TRUE(schema::validates(schema, row)) << json::to_text(row);
      EXPECT_TRUE(texts.insert(json::to_text(row)).second) << json::to_text(row);
      rows.push_back(json::deep_copy(row, arena));
    });
  }
  Sample(std::string_view text, uint64_t count, uint64_t seed = 0)
      : Sample(Prepared(text).schema, count, seed) {}

  // What the rows hold at a pointer, in which `*` stands for any of the first items.
  std::vector<Value> values_at(const std::string& pointer) const {
    std::vector<Value> values;
    const size_t star = pointer.find('*');
    for (int item = 0; item < (star == std::string::npos ? 1 : 10); ++item) {
      std::string exact = pointer;
      if (star != std::string::npos) exact.replace(star, 1, std::to_string(item));
      for (const Value& row : rows) {
        if (const Value* value = json::follow(row, exact)) values.push_back(*value);
      }
    }
    return values;
  }

  Texts at(const std::string& pointer) const {
    Texts found;
    for (const Value value : values_at(pointer)) found.insert(json::to_text(value));
    return found;
  }

  std::set<size_t> sizes_at(const std::string& pointer) const {
    std::set<size_t> sizes;
    for (const Value value : values_at(pointer)) {
      if (value.is(json::Type::String)) sizes.insert(value.string().size());
      if (value.is(json::Type::Array)) sizes.insert(value.items().size());
    }
    return sizes;
  }

  Arena arena;
  std::vector<Value> rows;
  Texts texts;
};

template <class Set>
bool includes(const Set& all, const Set& some) {
  return std::ranges::includes(all, some);
}

TEST(Sampling, FiftyRowsShowEveryChoiceAndBound) {
  const Prepared with_formats(kOrder, R"({"formats": true})");
  for (uint64_t seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Sample orders(kOrder, 50, seed);
    ASSERT_EQ(orders.rows.size(), 50);
    EXPECT_EQ(orders.at("/state").size(), 4);
    EXPECT_EQ(orders.at("/payment/by").size(), 2);
    EXPECT_FALSE(orders.at("/payment/cvv").empty());
    EXPECT_TRUE(orders.at("/note").contains("null"));
    EXPECT_TRUE(orders.at("/currency").contains(R"("EUR")"));
    EXPECT_TRUE(orders.at("/lines/*/price").contains("99.95"));
    EXPECT_TRUE(includes(orders.at("/lines/*/count"), {"1", "499"}));
    EXPECT_TRUE(includes(orders.sizes_at("/note"), {2, 40}));
    EXPECT_TRUE(includes(orders.sizes_at("/lines"), {1, 6}));
    EXPECT_LT(orders.values_at("/placed").size(), 50);
    for (const Value row : orders.rows) EXPECT_TRUE(schema::validates(with_formats.schema, row));
  }
}

TEST(Sampling, TheSeedAloneDecidesTheRows) {
  const Sample few(kOrder, 10, 7);
  const Sample more(kOrder, 30, 7);
  EXPECT_TRUE(std::ranges::equal(few.rows, std::span(more.rows).first(10)));
  EXPECT_NE(few.texts, Sample(kOrder, 10, 8).texts);
}

TEST(Sampling, MeetsConditionsBothWays) {
  const Sample rows(R"({"type": "object", "required": ["kind"],
      "properties": {"kind": {"type": "string"}},
      "if": {"properties": {"kind": {"const": "rare"}}}, "then": {"required": ["why"]}})",
                    10);
  EXPECT_TRUE(rows.at("/kind").contains(R"("rare")"));
  EXPECT_GT(rows.at("/kind").size(), 1);
}

TEST(Sampling, FollowsBranchesThatAssertNothing) {
  const Sample names(R"({"anyOf": [{"enum": ["tab", "space"]}, {"type": "string"}]})", 5);
  EXPECT_TRUE(includes(names.texts, {R"("tab")", R"("space")"}));
  const Sample objects(R"({"type": "object", "anyOf": [{"properties": {"a": {"type": "array"}}},
                                                     {"properties": {"b": {"type": "string"}}}]})",
                       30);
  ASSERT_FALSE(objects.values_at("/a").empty());
  for (const Value value : objects.values_at("/a")) EXPECT_TRUE(value.is(json::Type::Array));
}

TEST(Sampling, GivesAllThatExistAndNoMore) {
  const std::pair<std::string_view, size_t> cases[] = {
      {"false", 0},
      {R"({"enum": [1, 1.0, [1], {"a": null}]})", 3},
      {R"({"type": "integer", "minimum": -200, "maximum": 299})", 500},
      {R"({"type": "string", "pattern": "^(?:[a-e]-?){2}$"})", 100},
      {R"({"type": "array", "items": {"enum": [1, 2, 3, 4]}, "uniqueItems": true})", 65},
      {R"({"type": "array", "items": {"type": "null"}, "maxItems": 300})", 301},
      {R"({"type": "object", "propertyNames": {"enum": ["a", "b", "c", "d", "e"]},
           "additionalProperties": {"type": "boolean"}})",
       243},
  };
  for (const auto& [text, total] : cases) EXPECT_EQ(Sample(text, 1000).rows.size(), total) << text;
}

TEST(Sampling, NeverRunsOutOfAnEndlessSchema) {
  for (const std::string_view text : {
           kOrder,
           std::string_view(R"({"type": "string"})"),
           std::string_view(R"({"type": "number", "minimum": 0, "maximum": 0.001})"),
           std::string_view(R"({"type": "object", "properties": {"on": {"type": "boolean"}}})"),
           std::string_view(R"({"type": "array", "items": {"$ref": "#"}, "maxItems": 2})"),
       }) {
    EXPECT_EQ(Sample(text, 2000).rows.size(), 2000) << text;
  }
}

TEST(Sampling, RaisesWhenTheRestCannotBeStored) {
  const auto fault = [](std::string_view text) {
    return fault_of([&] { const Sample rows(text, 2); });
  };
  EXPECT_EQ(fault(R"({"type": "string", "pattern": "^\\u0000?$"})"), Fault::TooLarge);
  EXPECT_EQ(fault(R"({"type": "array", "minItems": 1e9})"), Fault::TooLarge);
}

TEST(Sampling, ANegationGivesNearMissesOfEveryRule) {
  const Prepared order(kOrder);
  Arena arena;
  const schema::Schema negation(rewriting::negate(order.schema, arena), {});
  const Sample misses(negation, 100);
  Texts broken;
  size_t single = 0;
  for (const Value row : misses.rows) {
    const auto errors = schema::errors(order.schema, row);
    if (errors.size() == 1) broken.insert(errors[0].schema_path);
    single += errors.size() == 1 ? 1 : 0;
  }
  EXPECT_GE(single, 90);
  for (const char* rule :
       {"/type", "/required", "/additionalProperties", "/properties/note/minLength",
        "/properties/note/maxLength", "/properties/currency/pattern", "/properties/state/enum",
        "/properties/lines/maxItems", "/properties/lines/items/required"}) {
    EXPECT_TRUE(broken.contains(rule)) << rule;
  }
}

TEST(Sampling, RowsOfRandomSchemasAreValidDistinctAndComplete) {
  constexpr size_t kCount = 24;
  Arena arena;
  const std::vector<Value> universe = testing::small_universe(arena);
  const uint64_t first = testing::first_seed();
  for (uint64_t seed = first; seed < first + testing::scaled(1500) && !HasFailure(); ++seed) {
    const std::string text = testing::RandomSchemas(seed).schema();
    SCOPED_TRACE(text);
    const Prepared prepared(text);
    const Sample rows(prepared.schema, kCount, seed);
    if (rows.rows.size() == kCount) continue;
    for (const Value document : universe) {
      EXPECT_EQ(schema::validates(prepared.schema, document),
                rows.texts.contains(json::to_text(document)));
    }
  }
}

}  // namespace
}  // namespace jsw::sampling
