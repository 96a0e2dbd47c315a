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
    RowGenerator generator(schema, seed, &warnings);
    for (std::optional<Value> row; rows.size() < count && (row = generator.next());) {
      EXPECT_TRUE(schema::validates(schema, *row)) << json::to_text(*row);
      EXPECT_TRUE(texts.insert(json::to_text(*row)).second) << json::to_text(*row);
      rows.push_back(json::deep_copy(*row, arena));
    }
  }
  Sample(std::string_view text, uint64_t count, uint64_t seed = 0)
      : Sample(Prepared(text).schema, count, seed) {}
  Sample(std::string_view text, std::string_view options, uint64_t count)
      : Sample(Prepared(text, options).schema, count) {}

  // How many of the values at a pointer have text in which the pattern matches.
  size_t count_matching(const std::string& pointer, std::string_view pattern) const {
    const regex::Pattern wanted(pattern);
    return std::ranges::count_if(values_at(pointer), [&](Value value) {
      return wanted.match(json::to_text(value)) == Truth::Yes;
    });
  }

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
  Warnings warnings;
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

TEST(Sampling, DrawsFromTheWholeOfEachClass) {
  const Sample codes(R"({"type": "string", "pattern": "^(?:[A-F2-7]{6}|[_-]x)$"})", 100);
  for (const char* part : {"F", "7", "_x", "-x", "[A-F][2-7]"})
    EXPECT_GT(codes.count_matching("", part), 0) << part;
  EXPECT_GT(
      Sample(R"({"type": "string", "pattern": "^\\w+$"})", 100).count_matching("", "[A-Z].*[0-9]"),
      5);
  EXPECT_GT(Sample(R"({"type": "string", "pattern": "^[a-zñ]{4}$"})", 100).count_matching("", "ñ"),
            0);
  EXPECT_GT(
      Sample(R"({"type": "array", "items": {"type": "string", "pattern": "^(\\w+)=\\1$"}})", 30)
          .at("/*")
          .size(),
      5);
  const Sample numbers(R"({"type": "number"})", 100);
  for (const char* kind : {"^0$", "^-", "\\.", "^[0-9]{4}"})
    EXPECT_GT(numbers.count_matching("", kind), 0) << kind;
  const Sample wide(R"({"type": "integer", "minimum": 0, "maximum": 999999})", 100);
  EXPECT_GT(wide.count_matching("", "^[5-9][0-9]{5}$"), 25);
}

TEST(Sampling, FollowsNamesWhereTheSchemaAllows) {
  const Sample rows(
      R"({"required": ["contact_email", "updatedAt", "homeURLs", "age", "ip", "format", "phone"],
      "type": "object", "properties": {
        "contact_email": {"type": "string", "maxLength": 30}, "updatedAt": {"type": "string", "format": "date"},
        "homeURLs": {"type": "array", "minItems": 1, "maxItems": 1, "items": {"type": "string"}},
        "age": {"type": "integer"}, "ip": {"type": "string", "pattern": "^[a-c]+$"},
        "format": {"type": "string"}, "phone": {"type": "string"}}})",
      100);
  EXPECT_GT(rows.count_matching("/contact_email", "@example\\.(com|org|net).$"), 90);
  EXPECT_EQ(rows.count_matching("/updatedAt", "^.\\d{4}-\\d\\d-\\d\\d.$"), 100);
  EXPECT_EQ(rows.count_matching("/homeURLs/0", "^.https://"), 100);
  EXPECT_GT(rows.count_matching("/age", "^[1-9][0-9]$"), 90);
  EXPECT_EQ(rows.count_matching("/phone", "55501\\d\\d.$"), 100);
  EXPECT_EQ(rows.count_matching("/format", "\\d{4}-"), 0);
  EXPECT_GT(rows.at("/ip").size(), 50);
}

TEST(Sampling, FollowsOpenApi) {
  constexpr std::string_view kText = R"({"type": "object", "required": ["id", "n", "blob", "load"],
      "properties": {"id": {"type": "string", "readOnly": true}, "blob": {"type": "string", "format": "byte"},
        "n": {"type": "number", "format": "int32", "minimum": 2147480000}, "note": {"example": "fragile"},
        "load": {"oneOf": [{"$ref": "#/definitions/Box"}, {"$ref": "#/definitions/Bag"}],
                 "discriminator": {"propertyName": "is", "mapping": {"bag": "#/definitions/Bag"}}}},
      "definitions": {"Box": {"type": "object", "required": ["w"]}, "Bag": {"type": "object", "required": ["kg"]}}})";
  const Sample rows(kText, R"({"draft": "openapi-3.0", "direction": "request"})", 60);
  const Prepared asserted(kText,
                          R"({"draft": "openapi-3.0", "direction": "request", "formats": true})");
  for (const Value row : rows.rows) {
    EXPECT_TRUE(schema::validates(asserted.schema, row)) << json::to_text(row);
    EXPECT_EQ(json::follow(row, "/load/is")->string(),
              json::follow(row, "/load/w") != nullptr ? "Box" : "bag");
  }
  EXPECT_EQ(rows.at("/load/is").size(), 2);
  EXPECT_TRUE(rows.at("/id").empty());
  EXPECT_TRUE(rows.at("/note").contains(R"("fragile")"));
}

TEST(Sampling, AvoidsRulesAndRefusesWhenOnlyTheyAreLeft) {
  constexpr std::string_view kKubernetes = R"({"draft": "kubernetes"})";
  constexpr std::string_view kText =
      R"({"type": "object", "additionalProperties": false, "properties": {
      "on": {"type": "boolean"}, "n": {"type": "integer", "x-kubernetes-validations": [{"rule": "self > 0"}]}}})";
  EXPECT_EQ(Sample(kText, kKubernetes, 3).rows.size(), 3);
  EXPECT_EQ(fault_of([&] { const Sample rows(kText, kKubernetes, 4); }), Fault::Unsupported);
  const Sample maps(
      R"({"type": "array", "x-kubernetes-list-type": "map", "x-kubernetes-list-map-keys": ["k"],
      "items": {"type": "object", "required": ["k"], "properties": {"k": {"enum": [1, 2, 3]}, "v": {"type": "string"}}}})",
      kKubernetes, 50);
  EXPECT_TRUE(maps.sizes_at("").contains(3));
}

TEST(Sampling, GivesEveryOptionalMemberOnRequest) {
  constexpr std::string_view kAll = R"({"optional": "all"})";
  const Sample orders(kOrder, kAll, 50);
  for (const char* pointer : {"/placed", "/note", "/state", "/lines/0/price"}) {
    EXPECT_EQ(orders.values_at(pointer).size(), 50) << pointer;
  }
  EXPECT_EQ(orders.values_at("/payment/cvv").size(), orders.count_matching("/payment/by", "card"));
  EXPECT_EQ(orders.at("/payment/by").size(), 2);
  EXPECT_EQ(
      Sample(R"({"type": "object", "additionalProperties": false, "dependentRequired": {"a": ["b"]},
      "not": {"required": ["c", "d"]},
      "properties": {"a": {"const": 1}, "b": {"const": 2}, "c": {"const": 3}, "d": {"const": 4}}})",
             kAll, 9)
          .texts,
      (Texts{R"({"a":1,"b":2,"c":3})", R"({"a":1,"b":2,"d":4})"}));
  const Sample lists(
      R"({"type": "object", "properties": {"n": {"type": "integer"}, "next": {"$ref": "#"}}})",
      kAll, 20);
  EXPECT_EQ(lists.values_at("/next/n").size(), 20);
  EXPECT_TRUE(lists.values_at("/next/next/next").empty());
  EXPECT_TRUE(lists.warnings.empty());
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

TEST(Sampling, FullRowsOfRandomSchemasAreValidAndExistIfAnyRowDoes) {
  const uint64_t first = testing::first_seed();
  for (uint64_t seed = first; seed < first + testing::scaled(300) && !HasFailure(); ++seed) {
    const std::string text = testing::RandomSchemas(seed).schema();
    SCOPED_TRACE(text);
    EXPECT_EQ(Sample(text, R"({"optional": "all"})", 12).rows.empty(),
              Sample(text, 1).rows.empty());
  }
}

}  // namespace
}  // namespace jsw::sampling
