// Numbers, values, and their text.
#include <gtest/gtest.h>

#include <random>
#include <string>

#include "json/rational.h"
#include "json/text.h"
#include "support/fault.h"

namespace jsw::json {
namespace {

class Json : public testing::Test {
 protected:
  Number number(std::string_view text) { return Number::parse(text, arena); }
  Value value(std::string_view text) { return parse(text, arena); }

  Arena arena;
};

TEST_F(Json, ANumberHasOneForm) {
  for (const char* spelling : {"100.0", "1e2", "1E+2", "0.1e3", "10000e-2", "00100"}) {
    EXPECT_EQ(number(spelling), Number::of(100)) << spelling;
    EXPECT_EQ(number(spelling).hash(), Number::of(100).hash()) << spelling;
    EXPECT_TRUE(number(spelling).is_integer()) << spelling;
  }
  EXPECT_EQ(number("-0.0").text(), "0");
  EXPECT_EQ(number("-0.00120").text(), "-0.0012");
  EXPECT_EQ(number("12e40").text(), "12e40");
}

TEST_F(Json, NumbersAreExactBeyondDoubles) {
  EXPECT_LT(number("9007199254740992"), number("9007199254740993"));
  EXPECT_LT(number("0.1"), number("0.10000000000000000000000000001"));
  EXPECT_TRUE(number("0.3").is_multiple_of(number("0.1")));
  EXPECT_FALSE(number("1e308").is_multiple_of(number("3")));
}

TEST_F(Json, NumbersAgreeWithRationals) {
  std::mt19937 random(1);
  const auto any = [&] {
    std::string text = random() % 2 == 0 ? "-" : "";
    for (auto left = 1 + random() % (random() % 2 == 0 ? 2 : 25); left > 0; --left) {
      text += static_cast<char>('0' + random() % 10);
    }
    return number(text + "e" + std::to_string(static_cast<int>(random() % 50) - 25));
  };
  for (int round = 0; round < 20'000; ++round) {
    const Number a = any();
    const Number b = any();
    SCOPED_TRACE(a.text() + " and " + b.text());
    ASSERT_EQ(a <=> b, cmp(to_rational(a), to_rational(b)) <=> 0);
    ASSERT_EQ(from_rational(to_rational(a), arena), a);
    ASSERT_EQ(number(a.text()), a);
    if (b.sign() <= 0) continue;
    const mpq_class quotient = to_rational(a) / to_rational(b);
    ASSERT_EQ(a.is_multiple_of(b), quotient.get_den() == 1);
  }
}

TEST_F(Json, CountsAreCapped) {
  EXPECT_EQ(number("12").count_up_to(100), 12);
  EXPECT_EQ(number("1e400").count_up_to(100), 100);
  EXPECT_EQ(number("1234567890123456789").count_up_to(UINT64_MAX), 1234567890123456789);
}

TEST_F(Json, AnAbsurdNumberIsRefused) {
  EXPECT_EQ(fault_of([&] { number("1e999999"); }), Fault::TooLarge);
  EXPECT_EQ(fault_of([&] { number("1e99999999999999999999"); }), Fault::TooLarge);
}

TEST_F(Json, EqualityIgnoresOrderOfMembersAndSpellingOfNumbers) {
  const Value a = value(R"({"b": [1.0, null], "aa": true})");
  const Value b = value(R"({"aa": true, "b": [1, null]})");
  EXPECT_TRUE(a == b);
  EXPECT_EQ(hash(a), hash(b));
  EXPECT_FALSE(value("[1, 2]") == value("[2, 1]"));
  EXPECT_FALSE(value("0") == value("false"));
  EXPECT_FALSE(value("[]") == value("{}"));
}

TEST_F(Json, MembersAreInTheOrderOfJsonbAndTheLastOfANameStays) {
  const Value object = value(R"({"aa": 1, "b": 2, "a": 3, "b": 4})");
  EXPECT_EQ(to_text(object), R"({"a":3,"b":4,"aa":1})");
  EXPECT_EQ(to_text(*object.find("aa")), "1");
  EXPECT_EQ(object.find("c"), nullptr);
}

TEST_F(Json, ACopyOutlivesItsOriginal) {
  const std::string text = R"({"a":["text",123456789012345678901234567890]})";
  Value copy;
  {
    Arena brief;
    copy = deep_copy(parse(text, brief), arena);
  }
  EXPECT_EQ(to_text(copy), text);
}

TEST_F(Json, QuotingLeavesNoControlCharacter) {
  using namespace std::string_view_literals;
  EXPECT_EQ(json::quoted("\"\\\n\0\x1b%é"sv), R"("\"\\\n\u0000\u001b%é")");
}

TEST_F(Json, MalformedTextIsInvalid) {
  for (const char* text : {"", "{", "[1,]", "nul", "1 2"}) {
    EXPECT_EQ(fault_of([&] { value(text); }), Fault::Invalid) << text;
  }
}

}  // namespace
}  // namespace jsw::json
