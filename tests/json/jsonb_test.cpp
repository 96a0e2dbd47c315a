// jsonb's binary form. That it is the server's own is checked by the regression test `jsonb`.
#include "json/jsonb.h"

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/error.h"
#include "json/text.h"

namespace jsw::json {
namespace {

class Jsonb : public testing::Test {
 protected:
  Value number(std::string_view text) { return Value::of_number(Number::parse(text, arena)); }

  bool survives(Value value) { return read_jsonb(write_jsonb(value, arena), arena) == value; }

  // Why it cannot be written, or empty.
  std::string refusal(Value value) {
    try {
      write_jsonb(value, arena);
    } catch (const Error& error) {
      EXPECT_EQ(error.fault, Fault::TooLarge);
      return error.message;
    }
    return "";
  }

  Value array_of(size_t count, Value item) {
    return Value::of_array(arena.copy(std::vector(count, item)));
  }

  Arena arena;
};

TEST_F(Jsonb, EveryKindOfValueSurvives) {
  for (const char* text : {"null", "true", "false", "0", R"("")", R"("é😀")", "[]", "{}", "[[]]",
                           "[null]", R"(["a", 1, "bc", [2], "def", {"": -0.5}, false])"}) {
    EXPECT_TRUE(survives(parse(text, arena))) << text;
  }
}

TEST_F(Jsonb, ContainersSurvivePastTheEntriesThatHoldAnEnd) {
  std::string members = R"("": 0)";
  for (int size = 1; size < 100; ++size) {
    members += ", \"" + std::string(size, 'k') + "\": [\"" + std::string(size % 5, 'v') + "\", 7]";
    const Value object = parse("{" + members + "}", arena);
    ASSERT_TRUE(survives(object)) << size;
    ASSERT_TRUE(survives(array_of(size, object))) << size;
  }
}

TEST_F(Jsonb, NumbersSurviveAtEveryLengthAndScale) {
  std::mt19937 random(1);
  for (int length = 1; length <= 26; ++length) {
    for (int exponent = -300; exponent <= 300; ++exponent) {
      std::string text = random() % 2 == 0 ? "-" : "";
      for (int i = 0; i < length; ++i) text += "0019"[random() % 4];
      const Value original = number(text + "e" + std::to_string(exponent));
      const Value read = read_jsonb(write_jsonb(original, arena), arena);
      ASSERT_EQ(to_text(read), to_text(original));
      ASSERT_EQ(hash(read), hash(original)) << to_text(original);
    }
  }
}

TEST_F(Jsonb, ReadsUnalignedBytes) {
  const Value value = parse(R"({"a": [1.5, "b", {"c": 1e100}]})", arena);
  const std::string shifted = " " + std::string(write_jsonb(value, arena));
  EXPECT_TRUE(read_jsonb(std::string_view(shifted).substr(1), arena) == value);
}

TEST_F(Jsonb, NumbersEndWhereNumericDoes) {
  EXPECT_TRUE(survives(number("9e131071")));
  EXPECT_TRUE(survives(number("-1e-16383")));
  EXPECT_TRUE(survives(number(std::string(131072, '7') + "." + std::string(16383, '3'))));
  EXPECT_TRUE(refusal(number("1e131072")).starts_with("jsonb cannot hold a number"));
  EXPECT_TRUE(refusal(number("1e-16384")).starts_with("jsonb cannot hold a number"));
}

TEST_F(Jsonb, RefusesWhatIsNotText) {
  EXPECT_EQ(refusal(parse(R"(["a\u0000"])", arena)), "jsonb cannot hold a string with U+0000");
  EXPECT_EQ(refusal(parse(R"({"\u0000": 1})", arena)), "jsonb cannot hold a string with U+0000");
  EXPECT_EQ(refusal(Value::of_string("a\xED\xA0\x80")),
            "jsonb cannot hold a string with a lone surrogate");
  EXPECT_TRUE(survives(Value::of_string("\xED\x9F\xBF")));  // U+D7FF
}

TEST_F(Jsonb, RefusesAHugeValueOfSharedPartsWithoutBuildingIt) {
  Value value = number("1");
  for (int level = 0; level < 100; ++level) value = array_of(2, value);
  const size_t before = arena.bytes();
  EXPECT_EQ(refusal(value), "jsonb cannot hold a document of more than 268435455 bytes");
  EXPECT_EQ(arena.bytes(), before);
}

TEST_F(Jsonb, DepthNeedsNoStackOfTheCallers) {
  Value value;
  for (int level = 0; level < 5'000; ++level) value = array_of(1, value);
  const BudgetScope scope({.stack = 10'000});
  EXPECT_TRUE(survives(value));
}

}  // namespace
}  // namespace jsw::json
