// Reading and matching single patterns, and the formats.
#include "regex/pattern.h"

#include <gtest/gtest.h>

#include <optional>

#include "base/budget.h"
#include "base/error.h"
#include "cross_check.h"
#include "random_patterns.h"
#include "regex/formats.h"

namespace jsw::regex {
namespace {

std::optional<Fault> fault_of_reading(const std::string& source, Flavor flavor = Flavor::Ecma) {
  return fault_of([&] { const Pattern pattern(source, flavor); });
}

void expect_language(const Pattern& pattern, const Strings& members, const Strings& outsiders) {
  const std::string_view name = pattern.format().empty() ? pattern.written() : pattern.format();
  Matchers matchers(pattern);
  for (const bool member : {true, false}) {
    for (const std::string& text : member ? members : outsiders) {
      EXPECT_EQ(pattern.match(text), member ? Truth::Yes : Truth::No) << name << " on " << text;
      if (!pattern.is_regular()) continue;
      EXPECT_EQ(matchers.dissenter(text, member), "") << name << " on " << text;
    }
  }
}

void expect_format(std::string_view name, Strings members, const Strings& outsiders) {
  members.emplace_back(format_example(name));
  expect_language(*format_pattern(name), members, outsiders);
}

std::string times(size_t count, std::string_view text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(Pattern, RefusesWhatNeitherGrammarReads) {
  for (const char* source : {"(", ")", "[a", "a**", "*", "{1}", "a{2,1}", "[b-a]", "\\", "a(?i)",
                             "(?ii:a)", "(?i-i:a)", "(?-:a)", "(?x:a)", "(?<=a)+", "(?<n>a)(?<n>b)",
                             "(?<n>a)\\k<m>", "a{30000000000000000000,20000000000000000000}"}) {
    EXPECT_EQ(fault_of_reading(source), Fault::Invalid) << source;
  }
}

TEST(Pattern, HoldsCountsExactlyOrRefusesThem) {
  expect_language(Pattern("^a{4294967297}$"), {}, {"a"});
  expect_language(Pattern("^(a{4294967296}){4294967296}$"), {}, {""});
  expect_language(Pattern("^a{0,4611686018427387903}$"), {"aaa"}, {"b"});
  EXPECT_EQ(fault_of_reading("a{4611686018427387904}"), Fault::TooLarge);
  EXPECT_EQ(fault_of_reading("a{1,99999999999999999999999}"), Fault::TooLarge);
}

TEST(Pattern, OneLenientPartMakesTheWholePatternLenient) {
  expect_language(Pattern(R"(^\p{L}\u{62}$)"), {"éb"}, {"p{L}b"});
  expect_language(Pattern(R"(^\p{L}\u{2}\_$)"), {"éuu_"}, {"é\2_", "p{L}uu_"});
  expect_language(Pattern(R"(^[\w-.]{\101$)"), {"-{A", ".{A"}, {",{A"});
}

TEST(Pattern, MatchesCodePointsInTheLenientGrammarToo) {
  expect_language(Pattern(R"(^\_.$)"), {"_😀"}, {"_ab"});
  expect_language(Pattern(R"(^\_\ud83d\ude00{2}[😎\ud83d\ude01]$)"), {"_😀😀😎", "_😀😀😁"}, {"_😀😎"});
}

TEST(Pattern, AnswersWhereBacktrackingExplodes) {
  const std::string as = times(200'000, "a");
  for (const char* source :
       {"^(a+)+$", "^(?=a)(a|aa)+$", "^(a*)*(?<!b)$", "^(a{1,9}a?){1,100000}$"}) {
    const Pattern pattern(source);
    EXPECT_EQ(pattern.match(as), Truth::Yes) << source;
    EXPECT_EQ(pattern.match(as + "b"), Truth::No) << source;
  }
  EXPECT_EQ(Pattern("a{100000}b").match(as + "b"), Truth::Yes);
  EXPECT_EQ(Pattern("(|a){1000000000}b").match("aab"), Truth::Yes);
}

TEST(Pattern, IsUnknownOnlyWhereABackReferenceMatters) {
  EXPECT_EQ(Pattern(R"(^(a+)+\1b$)").match(times(60, "a")), Truth::No);
  EXPECT_EQ(Pattern(R"(^(a+)+b\1$)").match(times(60, "a") + "b" + times(61, "a")), Truth::Unknown);
}

TEST(Pattern, CountsItsDfaOnceItIsHot) {
  const Pattern pattern("^[a-z]+-\\d{2}$");
  const size_t cold = pattern.bytes();
  for (int i = 0; i < 2000; ++i) ASSERT_EQ(pattern.match("ab-12"), Truth::Yes);
  EXPECT_GT(pattern.bytes(), cold + 2000);
  expect_language(pattern, {"z-00"}, {"", "ab-12\n", "é-12"});
}

TEST(Pattern, BoundsTheMemoryOfItsDfa) {
  const Pattern pattern("a[ab]{20}$");
  Random random;
  for (int i = 0; i < 2000; ++i) {
    const std::string text = random.joined({"a", "b"}, 60);
    ASSERT_EQ(pattern.match(text), truth_of(text.size() > 20 && text[text.size() - 21] == 'a'))
        << text;
  }
  EXPECT_GT(pattern.bytes(), 100'000);
  EXPECT_LT(pattern.bytes(), 500'000);
}

TEST(Pattern, CanBeCancelledAndUsedAgain) {
  const Pattern pattern("^(?=a)(a|aa)+$");
  const std::string text = times(100'000, "a") + "b";
  {
    const BudgetScope budget({.interrupted = [] { return true; }});
    EXPECT_EQ(fault_of([&] { pattern.match(text); }), Fault::Interrupted);
  }
  EXPECT_EQ(pattern.match(text), Truth::No);
}

TEST(Pattern, NestsAsDeepAsTheBudgetAllows) {
  const std::string source = times(3000, "(?=(") + "a" + times(3000, ")+)");
  {
    const BudgetScope budget({.stack = 64 << 10});
    const Pattern pattern(source);
    EXPECT_EQ(pattern.match("a"), Truth::Yes);
    EXPECT_FALSE(match_by_derivatives(pattern.syntax(), "b"));
    EXPECT_EQ(list({{&pattern}}, 1).strings, Strings{"a"});
  }
  const BudgetScope budget({.stack = 64 << 10, .spare_stack = 0});
  EXPECT_EQ(fault_of_reading(source), Fault::TooDeep);
}

TEST(Pattern, ModifiersEndWithTheirGroup) {
  expect_language(Pattern("^a(?i:b(?-i:c)d)e$"), {"aBcDe"}, {"Abcde", "abCde", "abcdE"});
  expect_language(Pattern("^(?s:.).(?m:$)"), {"\na\nb"}, {"a\n", "abc"});
  expect_language(Pattern("^(?i)(?P<n>[a-k]+)-\\k<n>$"), {"aK-A\u212a"}, {"ab-ba"});
  expect_language(Pattern(R"(^(a|b)(?i:\1)$)"), {"aA"}, {"AA", "aB"});
  const Pattern few(R"(^(a|b)(?i:\1)$)");
  EXPECT_EQ(list({{&few}}, 9).strings, (Strings{"aa", "aA", "bb", "bB"}));
}

TEST(Pattern, HasAPlainSource) {
  const auto source = [](std::string_view written, Flavor flavor) {
    return std::string(Pattern(written, flavor).source());
  };
  EXPECT_EQ(source(R"(^\_[b-da]$)", Flavor::Ecma), R"(^\_[b-da]$)");
  EXPECT_EQ(source("(?i)(?P<n>on)+", Flavor::Ecma), "(?:[Oo][Nn])+");
  EXPECT_EQ(source(R"([\p{L}\_])", Flavor::Ecma), R"([\p{L}_])");
  EXPECT_EQ(source(R"(^(x[-a-z]\d)*$)", Flavor::Re2), R"(^(x[-a-z]\d)*$)");
  EXPECT_EQ(source(R"(\A.[^\p{Han}]\z)", Flavor::Re2), R"(^[^\n][^\p{Script=Han}]$)");
  EXPECT_EQ(source(R"(^\d++$)", Flavor::Pcre), R"(^[0-9]+\n?$)");
  EXPECT_EQ(source(R"(^(<)?a(?(1)>)\z)", Flavor::Pcre), R"(^<a>$|^[^\s\S]?a$)");
  EXPECT_EQ(Pattern(R"(\_(?<n>\u{2}))").embeddable_source(), "_u{2}");
  EXPECT_NE(Pattern("a$"), Pattern("a$", Flavor::Pcre));
  EXPECT_EQ(Pattern("a$"), Pattern(R"(a\z)", Flavor::Pcre));
}

TEST(Pattern, PointsOutWhatOtherEnginesReadDifferently) {
  for (const std::string part : {R"(\A)", R"(\z)", R"(\Z)", R"(\h)", R"(\Q)", R"(\pL)",
                                 R"(\p{Alnum})", R"(\x{41})", "{,3}"}) {
    EXPECT_EQ(Pattern("^a" + part + "b").foreign_syntax(), part);
  }
  EXPECT_EQ(Pattern("[_[:^alpha:]]").foreign_syntax(), "[:^alpha:]");
  EXPECT_EQ(Pattern("[^]a]").foreign_syntax(), "[^]");
  EXPECT_EQ(Pattern("[a-z&&[^b]]").foreign_syntax(), "&&[");
  for (const char* source : {R"(\\A)", R"(\_\p{L})", R"([\A-\Z])", "[[:]x:]", "[:alpha:]", "{,}"}) {
    EXPECT_EQ(Pattern(source).foreign_syntax(), "") << source;
  }
  EXPECT_EQ(Pattern(R"(\A[[:alpha:]])", Flavor::Re2).foreign_syntax(), "");
}

TEST(Pattern, KnowsHowItsStringsBegin) {
  EXPECT_EQ(Pattern(R"(^(?=u)(urn):é\.x+y)").literal_prefix(), "urn:é.x");
  for (const char* source : {"ab", "^a?b", "^a|b", "(?i)^a", "(?m)^a", "(^a)*", "a^b"}) {
    EXPECT_EQ(Pattern(source).literal_prefix(), "") << source;
  }
}

TEST(Pattern, RefusesByNameWhatItCannotRewrite) {
  for (const char* source : {R"(\((?R)?\))", "(a(?1)?b)", "a(*SKIP)b", "(*CRLF)a", R"(\X)",
                             R"((?:(a)|b)+\1)", "(?>(?:a?)*)"}) {
    EXPECT_EQ(fault_of_reading(source, Flavor::Pcre), Fault::Unsupported) << source;
  }
  std::string doubling = "(a)";
  for (int i = 1; i < 40; ++i) doubling += "((?-2)(?-2))";
  EXPECT_EQ(fault_of_reading(doubling, Flavor::Pcre), Fault::TooLarge);
}

TEST(Pattern, ReadsJavaAndPythonWherePcre2HasNoReading) {
  expect_language(
      Pattern(R"(^[\w-.]\u00e9\U0001F600\p{Alnum}\p{IsLatin}\p{InGreek}$)", Flavor::Pcre),
      {"-é😀1éΩ"}, {",é😀1éΩ", "-é😀ééΩ", "-é😀1ΩΩ", "-é😀1éé"});
}

TEST(Formats, OnlyStandardNamesHavePatterns) {
  EXPECT_EQ(format_pattern("int32"), nullptr);
  EXPECT_EQ(format_example("int32"), "");
  EXPECT_TRUE(format_pattern("iri")->is_regular());
  EXPECT_FALSE(format_pattern("regex")->is_regular());
}

TEST(Formats, DatesFollowTheCalendar) {
  for (int year = 0; year <= 9999; ++year) {
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const std::string text = std::to_string(10000 + year).substr(1) + "-02-29";
    ASSERT_EQ(format_pattern("date")->match(text) == Truth::Yes, leap) << text;
  }
  const Pattern in_one_year("^2023");
  EXPECT_EQ(list({{format_pattern("date"), &in_one_year}}, SIZE_MAX).strings.size(), 365);
  expect_format("date", {"1999-12-31"}, {"1999-11-31", "1999-1-01", "1999-12-31\n"});
  expect_format("date-time", {"2016-12-31t23:59:60.5z"},
                {"2016-12-31 10:00:00Z", "2016-12-31T10:00:00"});
}

TEST(Formats, LeapSecondsFallAtTheEndOfTheUtcDay) {
  const Pattern leap(R"(:60[+-])");
  const Listing listing = list({{format_pattern("time"), &leap}}, SIZE_MAX);
  // Each local time has one offset of either sign.
  ASSERT_EQ(listing.strings.size(), 2 * 1440);
  for (const std::string& text : listing.strings) {
    const auto minutes = [&](size_t at) {
      return 60 * std::stoi(text.substr(at)) + std::stoi(text.substr(at + 3));
    };
    ASSERT_EQ((minutes(0) + (text[8] == '+' ? 1440 - minutes(9) : minutes(9))) % 1440, 1439)
        << text;
  }
  expect_format("time", {"05:29:60.25+05:30"}, {"05:29:60Z", "24:00:00Z", "10:00:00+24:00"});
}

TEST(Formats, Addresses) {
  expect_format("ipv4", {"0.0.0.0", "255.249.199.10"}, {"1.2.3", "1.2.3.256", "1.2.3.04"});
  expect_format("ipv6",
                {"::", "1::", "1:2:3:4:5:6:7::", "::2:3:4:5:6:7:8", "1:2:3:4:5::1.2.3.4",
                 "1:2:3:4:5:6:1.2.3.4"},
                {":::", "1::2::3", "1:2:3:4::5:6:7:8", "1:2:3:4:5:6::1.2.3.4", "::fffff"});
  const std::string labels = times(3, times(63, "a") + ".");
  expect_format("hostname", {"9", labels + times(61, "b")},
                {"a-", "a..b", times(64, "a"), labels + times(62, "b")});
  expect_format("email", {"a@b", R"("\""@b)", "a+b@[10.0.0.01]", "a@[ipv6:1::2]"},
                {"a", "a@b@c", "a.@b", "a@-b", "é@b"});
}

TEST(Formats, Identifiers) {
  expect_format("uri", {"a:", "a://u:p@[v1.x]:80/%2f?/?#/?"},
                {"/a", "a://[1]", "a:%2", "a:#b#", "a:é"});
  expect_format("uri-reference", {"", "../a:b", "//h"}, {":a", "a b", "//h:x"});
  expect_format("iri", {"a://é/😀?\ue000"}, {"é:a", "a:/\ue000", "a:\ufffe"});
  expect_format("iri-reference", {"é#é"}, {"é\\"});
  expect_format("uri-template", {"{/a.b,c*,%20:9999}"}, {"{a.}", "{a:1*}", "{", "%", "<"});
  expect_format("byte", {"", "a+/9", "abcdYQ==", "YWI="}, {"a", "YQ", "YQ=", "YQ==YQ==", "a-_9"});
  expect_format("uuid", {}, {"3f2b8c1e5a474d099e6c7b1d2a4f8c30"});
  expect_format("json-pointer", {"", "//~01\n"}, {"a", "/~", "/~a"});
  expect_format("relative-json-pointer", {"10#", "0"}, {"00", "#", "1a"});
  expect_format("duration", {"P3W", "P1M1DT1M1S"}, {"P", "P1DT", "P1Y1D", "P1W1D"});
}

TEST(Formats, ThoseThatAreNotRegular) {
  expect_format("regex", {"", "(?<a>b)\\k<a>", "\\_"}, {"(", "a{2,1}", "(?i)a", "(?P<n>a)"});
  expect_format(
      "idn-hostname",
      {"bücher.example", "xn--bcher-kva.example", "l·l", "例え。jp", "ß", "ab--c", "é.ab--c"},
      {"", "a·b", "\u0301a", "☃.net", "é.xn--n3h", "é.xn--a", "ab--é", "é.", "aא", times(60, "é")});
  expect_format("idn-email", {"zoë@bücher.example", "é@[10.0.0.1]"}, {"é", "a@\u0301a"});
}

TEST(Formats, CoresLieInsideTheirFormats) {
  const Strings texts = all_strings({"a", "-", ".", "@", "*", "?", "|", "^", "]"}, 5);
  for (const char* name : {"regex", "idn-hostname", "idn-email"}) {
    for (const std::string& text : texts) {
      if (format_core(name)->match(text) == Truth::No) continue;
      ASSERT_EQ(format_pattern(name)->match(text), Truth::Yes) << name << " on " << text;
    }
  }
}

}  // namespace
}  // namespace jsw::regex
