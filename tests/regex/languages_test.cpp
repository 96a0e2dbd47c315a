#include "regex/languages.h"

#include <gtest/gtest.h>

#include <deque>

#include "base/budget.h"
#include "base/error.h"
#include "cross_check.h"
#include "random_patterns.h"
#include "regex/formats.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kBillion = 1'000'000'000;

class LanguagesTest : public testing::Test {
 protected:
  // A source that names a format stands for it.
  Language language(const Strings& matching, const Strings& avoiding = {}, uint64_t min = 0,
                    uint64_t max = kUnbounded) {
    const auto patterns_of = [&](const Strings& sources) {
      std::vector<const Pattern*> made;
      for (const std::string& source : sources) {
        const Pattern* format = format_pattern(source);
        made.push_back(format != nullptr ? format : &patterns_.emplace_back(source));
      }
      return made;
    };
    return {patterns_of(matching), patterns_of(avoiding), min, max};
  }

  static std::string first(const Language& language) {
    const Listing listing = list(language, 1);
    if (listing.strings.empty()) return "(none)";
    EXPECT_TRUE(belongs(language, listing.strings[0]));
    return listing.strings[0];
  }

  // Stopped if the language has a string that can be built.
  static End end(const Language& language) { return list(language, 1).end; }

  bool includes(const std::string& large, const std::string& small) {
    return end(language({small}, {large})) == End::Exhausted;
  }

  static void expect_many(const Language& language, size_t count) {
    EXPECT_EQ(list(language, count).strings.size(), count);
    EXPECT_EQ(fault_in_listing(language, count, {}), "");
  }

 private:
  std::deque<Pattern> patterns_;
};

TEST_F(LanguagesTest, PrefersShortAndReadableStrings) {
  EXPECT_EQ(list({}, 3).strings, (Strings{"", "a", "b"}));
  EXPECT_EQ(first(language({R"(^\d{3}-[A-Z]+(\.x)?$)"})), "000-A");
  EXPECT_EQ(first(language({}, {"^.*$"})), "\n");
  EXPECT_EQ(list(language({R"(^[\0\x01é!5Zz]$)"}), 9).strings,
            (Strings{"z", "Z", "5", "!", "é", "\1", std::string(1, '\0')}));
}

TEST_F(LanguagesTest, KnowsStringsThatJsonbCannotHold) {
  const auto refuse = [](std::string_view) { return false; };
  EXPECT_EQ(Languages().enumerate(language({R"(\0|\ud800)"}), 10, true, refuse), End::Exhausted);
  EXPECT_EQ(first(language({R"(^\ud800$)"})), "\xED\xA0\x80");
  EXPECT_EQ(end(language({R"([\ud800-\udbff][\udc00-\udfff])"})), End::Exhausted);
  EXPECT_EQ(end(language({R"([\udc00-\udfff][\ud800-\udbff])"})), End::Stopped);
  EXPECT_FALSE(includes(R"(^[^\0]*$)", "^.*$"));
  EXPECT_FALSE(includes(R"(^\P{Cs}{0,300}$)", "^.{0,300}$"));
}

TEST_F(LanguagesTest, DecidesAssertions) {
  EXPECT_EQ(first(language({R"(^(?=.*[a-z])(?=.*[A-Z])(?=.*\d).{6,9}$)"})).size(), 6);
  for (const char* source :
       {R"(a\bb)", "a^", "$a", "(?<=a)(?<!.)", "(?<=(?=b)a)", "^((?!ab).)*$(?<=ab.*)"}) {
    EXPECT_EQ(end(language({source})), End::Exhausted) << source;
  }
  EXPECT_TRUE(includes("^((?!ab)[^])*$", "^(?![^]*ab)"));
  EXPECT_TRUE(includes("^(?![^]*ab)", "^((?!ab)[^])*$"));
  EXPECT_EQ(first(language({"^((?!a|$)[^])+$"})), "b");
}

TEST_F(LanguagesTest, KeepsLengthsAsNumbers) {
  EXPECT_EQ(end(language({"^(ab)+$"}, {}, 1001, 1001)), End::Exhausted);
  EXPECT_EQ(end(language({"^(ab)+$"}, {}, kCountLimit)), End::TooLong);
  EXPECT_EQ(end(language({"^[ab]*$"}, {"^(..)*$"}, kBillion, kBillion)), End::Exhausted);
  EXPECT_EQ(end(language({"^[ab]*$"}, {"^(..)*$"}, kBillion, kBillion + 1)), End::TooLong);
  EXPECT_EQ(first(language({"^(ab|cde)+$"}, {"abab", "cdecde"}, 100'002, 100'002)).size(), 100'002);
  EXPECT_EQ(first(language({"^[a-z]+$"}, {}, 1'000'011)).size(), 1'000'011);
}

TEST_F(LanguagesTest, KeepsCountsAsNumbers) {
  EXPECT_EQ(end(language({"a{1000000000}"})), End::TooLong);
  EXPECT_EQ(end(language({"a{1000000000}"}, {"b"})), End::TooLong);
  EXPECT_EQ(end(language({"a{999999999}"}, {"a{1000000000}"})), End::TooLong);
  EXPECT_EQ(end(language({"^((a{4000000000}){4000000000}){4000000000}$"})), End::TooLong);
  EXPECT_EQ(end(language({"^[a-z]{1,4096}$"}, {}, 4097)), End::Exhausted);
  EXPECT_EQ(first(language({"^x.{0,70000}$"}, {"^.{0,65535}$"})).size(), 65536);
  EXPECT_TRUE(includes("a{999999999}", "a{1000000000}"));
  EXPECT_TRUE(includes(R"(^\w+@.+$)", "^[a-z]{1,1000000}@[a-z]{1,1000000}$"));
}

TEST_F(LanguagesTest, RefusesWhatItCannotSearch) {
  try {
    end(language({"a{1000000000}", "b{1000000000}"}));
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.fault, Fault::TooLarge);
  }
}

TEST_F(LanguagesTest, VisitsWhatIsShortBeforeSayingTooLong) {
  const Listing listing = list(language({"^(é|a|b{1000000000})$"}), SIZE_MAX);
  EXPECT_EQ(listing.strings, (Strings{"a", "é"}));
  EXPECT_EQ(listing.end, End::TooLong);
}

TEST_F(LanguagesTest, ComparesPatternsWithHugeAutomata) {
  EXPECT_TRUE(includes(R"(^[\s\S]*(?:^x|a.{40}$))", "^x|a.{40}$"));
  EXPECT_TRUE(includes("(a|bb).{40}$", "a.{40}$"));
  EXPECT_TRUE(includes(R"(^(\w{1,63}\.){1,127}\w+$)", R"(^([a-z]{1,63}\.){1,127}[a-z]{2,63}$)"));
  EXPECT_FALSE(includes("^.{1,300}@.{1,299}$", "^.{1,300}@.{1,300}$"));
}

TEST_F(LanguagesTest, DoesNotPruneAStateByTheOneItWasSplitFrom) {
  EXPECT_FALSE(includes("^x{150}(?=.*a)(?=.*b)", "^x{150}c[ab]+$"));
}

TEST_F(LanguagesTest, MeetsAndAvoidsManyLiterals) {
  Strings literals;
  for (int i = 10; i < 70; ++i) literals.push_back("k" + std::to_string(i) + "z");
  EXPECT_EQ(first(language({R"(k\d\dz)"}, literals)), "k00z");
  EXPECT_EQ(end(language({R"(k[1-6]\dz)"}, literals)), End::Exhausted);
  EXPECT_EQ(first(language(literals)).size(), 240);
}

Strings numbered(const std::string& before, const std::string& after, int count) {
  Strings sources;
  for (int i = 0; i < count; ++i)
    sources.push_back(before + "k" + std::to_string(1000 + 7 * i) + after);
  return sources;
}

TEST_F(LanguagesTest, PutsManyRequiredSubstringsInOneOrder) {
  EXPECT_EQ(first(language(numbered("", "", 400))).size(), 2000);
  for (const Strings& sources : {numbered(R"(\b)", R"(\b)", 40), numbered("^.+", ".+$", 40),
                                 numbered("^(?=.*", ")", 40), numbered("", "|x", 40)}) {
    expect_many(language(sources, {R"(\dk)", "x"}), 3);
  }
  EXPECT_EQ(end(language(numbered("", "", 100), {"k1693|z"})), End::Exhausted);
  EXPECT_EQ(end(language(numbered("", "", 100), {}, 0, 150)), End::Exhausted);
  for (const char* order : {"k1000[^]*k1007", "k1007[^]*k1000"})
    EXPECT_EQ(end(language(numbered("", "", 40), {order})), End::Stopped);
  EXPECT_EQ(end(language(numbered("", "", 100), {}, kBillion)), End::TooLong);
}

TEST_F(LanguagesTest, LetsRequiredSubstringsOverlapIfTheyMust) {
  const Strings pairs{"ab", "bc", "cd", "de", "ef", "fg", "gh", "hi"};
  const Listing listing = list(language(pairs, {}, 0, 9), 5);
  EXPECT_EQ(listing.strings, Strings{"abcdefghi"});
  EXPECT_EQ(listing.end, End::Exhausted);
  EXPECT_EQ(end(language(pairs, {}, 0, 8)), End::Exhausted);
}

TEST_F(LanguagesTest, ComparesAUnionOfWordsWithEachOfThem) {
  Strings words = numbered("", "", 300);
  std::string any = words[0];
  for (size_t i = 1; i < 299; ++i) any += "|" + words[i];
  EXPECT_EQ(end(language({any}, words)), End::Exhausted);
  words.erase(words.begin() + 100);
  EXPECT_EQ(first(language({any}, words)), "k1700");
}

TEST_F(LanguagesTest, ListsLongRunsExactly) {
  const Listing listing = list(language({"^(ab){100000}[cd]e{70,71}$"}), 9);
  EXPECT_EQ(listing.strings.size(), 4);
  EXPECT_EQ(listing.end, End::Exhausted);
  expect_many(language({"^[ab]{100}$"}), 300);
  EXPECT_EQ(list(language({"^[aé]{100}$"}, {"aa", "éé"}), 9).strings.size(), 2);
  EXPECT_EQ(list(language({"^(?=a)[ab]{2}é?$"}), 9).strings.size(), 4);
}

TEST_F(LanguagesTest, SearchesBackwardFromAnAnchoredEnd) {
  EXPECT_EQ(count_code_points(first(language({"é[éb]{30}é$"}, {"é[éb]{9,31}b$"}, 90, 90))), 90);
  EXPECT_EQ(end(language({"a[ab]{30}$", "b[ab]{30}$"})), End::Exhausted);
  EXPECT_EQ(end(language({"a[ab]{30}$"}, {"a[ab]{10}a[ab]{19}$", "a[ab]{10}b[ab]{19}$"})),
            End::Exhausted);
}

TEST_F(LanguagesTest, TakesPcresDollarInItsStride) {
  const Pattern name("^[a-z]{1,200000}$", Flavor::Pcre);
  const Pattern shorter("^.{1,199999}$", Flavor::Pcre);
  EXPECT_EQ(first({{&name}, {&shorter}}).size(), 200'000);
  EXPECT_EQ(first({{&name}, {}, 5}), "aaaaa");
  EXPECT_EQ(first({{&name}, {}, 200'001}).back(), '\n');
}

TEST_F(LanguagesTest, ListsManyDistinctStrings) {
  expect_many(language({"^x-[a-z]+$"}, {"b"}), 10'000);
  expect_many(language({"date-time"}), 1000);
}

TEST_F(LanguagesTest, MayBeReenteredAndKeepsNoHistory) {
  const Language outer = language({"^(ab|c|d+)+$"}, {"cc"});
  const Language inner = language({"^(d+|c)+$", "b|c"}, {}, 3);
  Languages languages;
  Strings strings;
  const auto ask_inner = [&] {
    return languages.enumerate(inner, 100, true, [](auto text) { return text.size() < 5; });
  };
  ask_inner();
  languages.enumerate(outer, 100, true, [&](std::string_view text) {
    EXPECT_EQ(ask_inner(), End::Stopped);
    strings.emplace_back(text);
    return strings.size() < 50;
  });
  EXPECT_EQ(strings, list(outer, 50).strings);
}

TEST_F(LanguagesTest, SurvivesACancel) {
  const Language hard = language({"^.{1,300}@.{1,300}$"}, {"^.{1,300}@.{1,299}$"});
  const auto stop = [](std::string_view) { return false; };
  Languages languages;
  {
    const BudgetScope budget({.interrupted = [] { return true; }});
    EXPECT_THROW(languages.enumerate(hard, 1000, true, stop), Error);
  }
  EXPECT_EQ(languages.enumerate(hard, 1000, true, stop), End::Stopped);
}

TEST_F(LanguagesTest, CountsWithoutListing) {
  const mpz_class cap = mpz_class(1) << 200;
  const auto expect_count = [&](const Language& counted, const mpz_class& count) {
    EXPECT_EQ(Languages().count_at_least(counted, cap), count);
    EXPECT_EQ(Languages().count_at_most(counted, cap), count);
  };
  expect_count(language({"^[ab]{1,2}$"}), 6);
  expect_count(language({"^[0-9a-f]{32}$"}), mpz_class(1) << 128);
  expect_count(language({R"(^\d{9}$)"}, {"0{9}"}), kBillion - 1);
  expect_count(language({"^[ab]a{1000000000}$"}), 2);
  expect_count(language({"^(a|b+)$"}, {"^bb+$"}), 2);
  expect_count(language({"^a*$"}), cap);
  expect_count(language({"^[a-z]+$"}, {}, kBillion), cap);
  expect_count(language({"^a$"}, {}, 2), 0);
  EXPECT_EQ(Languages().count_at_most(language({R"(^[\0a]$)"}), cap), 2);
  EXPECT_LE(Languages().count_at_least(language({R"(^(\w+)\1$)"}, {}, 0, 2), cap), 63);
  EXPECT_GE(Languages().count_at_most(language({R"(^(\w+)\1$)"}, {}, 0, 2), cap), 63);
}

TEST_F(LanguagesTest, DrawsFromAllOfALanguage) {
  Random random;
  Languages languages;
  const auto drawn = [&](const Language& from, uint64_t length, bool wide = false) {
    std::set<std::string> texts;
    for (int i = 0; i < 300; ++i) {
      const auto text = languages.random(
          from, length, [&](uint64_t n) { return random.below(n); }, wide);
      EXPECT_TRUE(text && belongs(from, *text)) << text.value_or("(none)");
      texts.insert(text.value_or(""));
    }
    return texts;
  };
  EXPECT_EQ(drawn(language({"^[0-9a-f]$"}), 8).size(), 16);
  EXPECT_EQ(drawn(language({"^(a|b{20})(-c)?$"}), 8).size(), 4);
  EXPECT_EQ(drawn(language({"^.$"}), 1).count("é"), 0);
  EXPECT_GT(drawn(language({"^.$"}), 1, true).rbegin()->size(), 1);
  EXPECT_GT(drawn(language({R"(^(?=.*\d)(?=.*[A-Z])\w+$)"}, {"a"}, 6, 7), 20).size(), 290);
  EXPECT_GT(drawn(language({"date"}), 0).size(), 290);
  for (const std::string& text : drawn(language({"^[a-z]+$"}), 30)) EXPECT_NEAR(text.size(), 34, 4);
  EXPECT_FALSE(languages.random(language({"a"}, {"."}), 5, [](uint64_t) { return 0; }));
}

TEST_F(LanguagesTest, FindsStringsForBackReferences) {
  EXPECT_EQ(first(language({R"(^(a+)b\1$)"})), "aba");
  EXPECT_EQ(first(language({R"(^(\w+)-\1$)", "^foo"})), "foo-foo");
  EXPECT_EQ(first(language({R"(^(\w+)-\1$)"}, {}, 41, 41)).size(), 41);
  EXPECT_EQ(first(language({R"(^<(\w+)>.*</\1>$)"}, {"a"})), "<b></b>");
  EXPECT_EQ(first(language({}, {R"(^(\w*)\1$)"})), "a");
  expect_many(language({R"(^(\w+)=\1$)"}), 300);
}

TEST_F(LanguagesTest, ProvesWhatItCanAboutBackReferences) {
  EXPECT_TRUE(includes("^a.*a$", R"(^(a+)b\1$)"));
  EXPECT_TRUE(includes(R"(^[\s\S]*(?:(?<n>[0-9]+)\k<n>))", R"((\d+)\1)"));
  EXPECT_TRUE(includes(R"(^(["']).*\1$)", R"(^(".*"|'.*')$)"));
  EXPECT_TRUE(includes(R"(^(".*"|'.*')$)", R"(^(["']).*\1$)"));
  EXPECT_EQ(end(language({R"(^(a+)\1$)"}, {}, 7, 7)), End::Exhausted);
  EXPECT_EQ(end(language({R"(^(a+)\1$)"}, {"^(aa)+$"})), End::Unknown);
  // The reference matches the empty string if its group is skipped, or comes later.
  EXPECT_EQ(first(language({R"(^(?:(a)|b)\1$)"}, {"a"})), "b");
  EXPECT_EQ(first(language({R"(^\1(a)$)"})), "a");
}

TEST_F(LanguagesTest, ComparesFormats) {
  EXPECT_TRUE(includes("uri-reference", "uri"));
  EXPECT_TRUE(includes("iri", "uri"));
  EXPECT_TRUE(includes("hostname", "ipv4"));
  EXPECT_TRUE(includes("idn-email", "email"));
  EXPECT_TRUE(includes("idn-hostname", "hostname"));
  EXPECT_TRUE(includes(R"(^\d{4}-\d\d-\d\d[Tt].*[\dZz]$)", "date-time"));
  EXPECT_EQ(first(language({"uri-reference"}, {"uri"})), "");
  EXPECT_EQ(first(language({"idn-hostname"}, {"hostname"})), "ß");
  EXPECT_EQ(first(language({}, {"regex"})), "(");
  EXPECT_EQ(end(language({"date", "^1900-02-29"})), End::Exhausted);
  EXPECT_EQ(end(language({"hostname"}, {}, 254)), End::Exhausted);
}

}  // namespace
}  // namespace jsw::regex
