// The flavours re2 and pcre, against the real libraries: what is a pattern, what it matches, and
// which strings its language lists.
#include <gtest/gtest.h>
#include <re2/re2.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <functional>
#include <memory>

#include "cross_check.h"
#include "json/text.h"
#include "random_patterns.h"

namespace jsw::regex {
namespace {

// A pattern as a library compiled it.
struct Oracle {
  std::function<Truth(const std::string&)> match;  // null if it was rejected
  bool may_differ = false;                         // rejected, and documented as accepted here
};

Oracle real_re2(const std::string& source) {
  const auto re2 = std::make_shared<RE2>(source, RE2::Quiet);
  if (!re2->ok()) {
    // Go takes (?<name>…), names that repeat, and larger programs.
    return {nullptr, re2->error_code() == RE2::ErrorBadNamedCapture ||
                         re2->error_arg().starts_with("(?<") ||
                         re2->error_code() == RE2::ErrorPatternTooLarge};
  }
  // RE2's own search finds \B inside a character, and Go's does not.
  return {[=](const std::string& text) {
    for (size_t at = 0;; read_code_point(text, at)) {
      if (re2->Match(text, at, text.size(), RE2::ANCHOR_START, nullptr, 0)) return Truth::Yes;
      if (at == text.size()) return Truth::No;
    }
  }};
}

Oracle real_pcre2(const std::string& source) {
  const auto bytes = [](const std::string& text) {
    return reinterpret_cast<PCRE2_SPTR>(text.data());
  };
  int error = 0;
  size_t offset = 0;
  // These optimizations are meant to change nothing, and have had bugs.
  constexpr uint32_t kOptions =
      PCRE2_UTF | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR;
  const std::shared_ptr<pcre2_code> code(
      pcre2_compile(bytes(source), source.size(), kOptions, &error, &offset, nullptr),
      pcre2_code_free);
  if (!code) {
    return {nullptr, error == PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH ||
                         error == PCRE2_ERROR_CLASS_INVALID_RANGE ||
                         error == PCRE2_ERROR_BACKSLASH_K_IN_LOOKAROUND};
  }
  return {[=](const std::string& text) {
    const std::shared_ptr<pcre2_match_data> data(pcre2_match_data_create(1, nullptr),
                                                 pcre2_match_data_free);
    const int found = pcre2_match(code.get(), bytes(text), text.size(), 0, 0, data.get(), nullptr);
    return found < PCRE2_ERROR_NOMATCH ? Truth::Unknown : truth_of(found >= 0);
  }};
}

class Comparison {
 public:
  explicit Comparison(Flavor flavor) : flavor_(flavor) {}

  void run(const std::string& source, const Strings& texts) {
    const Oracle oracle = flavor_ == Flavor::Re2 ? real_re2(source) : real_pcre2(source);
    std::optional<Pattern> pattern;
    const auto fault = fault_of([&] { pattern.emplace(source, flavor_); });
    if (!oracle.match) {
      EXPECT_TRUE(fault || oracle.may_differ) << source << " is rejected by the library";
      return;
    }
    EXPECT_NE(fault, Fault::Invalid) << source << " is accepted by the library";
    ++(pattern ? compared : refused);
    if (!pattern) return;
    for (const Language& language : {Language{{&*pattern}}, Language{{}, {&*pattern}}}) {
      const Listing listing = list(language, 2, 100);
      const Truth wrong = truth_of(language.matching.empty());
      for (const std::string& text : listing.strings) {
        if (text.find('\xED') != std::string::npos) continue;  // a lone surrogate is not UTF-8
        EXPECT_NE(oracle.match(text), wrong) << source << " lists " << json::quoted(text);
      }
      if (listing.end != End::Exhausted) continue;
      for (const std::string& text : texts) {
        EXPECT_TRUE(oracle.match(text) != !wrong || std::ranges::count(listing.strings, text) > 0)
            << source << " misses " << json::quoted(text);
      }
    }
    const Pattern plain(pattern->source());
    Matchers matchers(*pattern);
    for (const std::string& text : texts) {
      const Truth match = oracle.match(text);
      if (match == Truth::Unknown) continue;
      ASSERT_EQ(plain.match(text), match)
          << source << " as " << plain.source() << " on " << json::quoted(text);
      ASSERT_EQ(matchers.dissenter(text, match == Truth::Yes), "")
          << source << " on " << json::quoted(text);
    }
  }

  template <class Source>
  void run_random(size_t count, const Strings& letters, Source source) {
    Random random;
    for (size_t i = 0; i < scaled(count) && !testing::Test::HasFailure(); ++i) {
      Strings texts;
      for (size_t j = 0; j < 12; ++j) texts.push_back(random.joined(letters, 1 + j / 2));
      run(source(random), texts);
    }
    EXPECT_GT(compared, scaled(count) / 10);
    EXPECT_LT(refused, compared);
  }

  size_t compared = 0;
  size_t refused = 0;

 private:
  Flavor flavor_;
};

// We follow PCRE2 10.42. Later ones changed `{,n}`, `\w` after (*UCP), and `(?i)\p{Lu}`.
bool is_newer_than_ours(Flavor flavor) { return flavor == Flavor::Pcre && PCRE2_MINOR > 42; }

class Flavors : public testing::TestWithParam<Flavor> {};
INSTANTIATE_TEST_SUITE_P(Libraries, Flavors, testing::Values(Flavor::Re2, Flavor::Pcre));

TEST_P(Flavors, ReadTokenSoupAlike) {
  if (is_newer_than_ours(GetParam())) GTEST_SKIP() << "this PCRE2 is newer than 10.42";
  Strings tokens = words(
      R"(a b k 0 1 8 _ - - , ^ $ . * + ? | ( ( ) ) ) [ [ [^ ] ] ] { } : # \ \\ (?: (?= (?<! (?> (?| (?# (?P<n> )"
      R"((?<m> (?'o' (?P=n) (?i) (?-i) (?i: (?x) (?xx) (?^) (?n) (?U) (?s) (?m) (?) (?i-) (?(1) (?1) {1} {1,} {,1} )"
      R"({2,1} {01} {0,2} {600} \b \B \A \z \Z \G \K \d \W \s \h \v \R \N \Q \Q \E \E \- \_ \é \0 \1 \8 \12 )"
      R"(\141 \400 \a \e \ca \c[ \x6 \x61 \x{61} \x{} \o{141} \N{U+61} \g1 \g{-1} \k<n> \pL \p{^Lu} [:alpha:] )"
      R"([:^upper:] [:no:] [.a.] [[:<:]] é)");
  tokens.insert(tokens.end(), {" ", "\n"});
  Strings letters = words(R"(a a a b A k 0 1 8 _ - , \ { } [ ] : # ^ é)");
  letters.insert(letters.end(), {"\n", "\r", "\v", "\b", " ", "\1"});
  Comparison(GetParam()).run_random(3000, letters, [&](Random& random) {
    const std::string middle = random.joined(tokens, 5);
    return random.below(3) == 0 ? "^[" + middle + "]" + random.joined(tokens, 1) : middle;
  });
}

TEST_P(Flavors, MatchAnchorsAndFlagsAlike) {
  const Vocabulary vocabulary{words(R"(a b \n \n . [^a] \s \W)"),
                              words(R"(^ $ ^ $ \A \z \b \B (?m) (?s) (?-m))"),
                              words("* + ? *? {2} {0,2}"),
                              {},
                              words("( (?m: (?s: (?i:")};
  Comparison(GetParam())
      .run_random(400, {"a", "a", "b", "A", "\n", "\n", "\r"},
                  [&](Random& random) { return random.pattern(vocabulary, 2); });
}

TEST_P(Flavors, AgreeOnEachClass) {
  if (is_newer_than_ours(GetParam())) GTEST_SKIP() << "this PCRE2 is newer than 10.42";
  Strings texts = words(
      "\u212a ſ σ ς Σ ǅ ǆ ß ẞ İ ı µ é É ٣ ½ 中 ー ひ \u0301 \u0345 \u0378 \ue000 😀 𐐀 𐐨 § ¿ \u061c "
      "\u00ad");
  texts.insert(texts.end(), {"\u0085", "\u00a0", "\u180e", "\u2003", "\u2028", "\ufeff"});
  for (int c = 0; c < 128; ++c) texts.emplace_back(1, static_cast<char>(c));
  Strings classes = words(
      R"(k S σ ǅ ß İ µ 𐐀 [j-t] [^k] . \d \s \S \w \W [^\W] \b \pL \PL \pC \pN \p{Lu} \P{Lu} [^\P{Ll}] \p{Lt} \p{Any} \p{Greek} \p{^Hiragana} \p{Common})");
  for (const std::string& name : words("alnum alpha ascii blank cntrl digit graph lower ^lower "
                                       "print punct space upper word ^word xdigit")) {
    classes.push_back("[[:" + name + ":]]");
  }
  Strings modes{"", "(?i)"};
  if (GetParam() == Flavor::Pcre) {
    modes.emplace_back("(*UCP)");
    for (
        const std::string& more : words(
            R"(\h \H \v \R \N \p{L&} \p{Xan} \p{Xsp} \p{Xwd} \p{Xuc} \p{sc:Hira} \p{scx=Hira} \p{g_reek} \p{Inherited} \p{Alpha} \p{Lower} \p{Emoji} \p{bc:AL} \p{Cn})")) {
      classes.push_back(more);
    }
  }
  for (const std::string& source : classes) {
    for (const std::string& mode : modes) {
      const std::string whole = mode + source;
      const Oracle oracle = GetParam() == Flavor::Re2 ? real_re2(whole) : real_pcre2(whole);
      ASSERT_TRUE(oracle.match) << whole;
      const Pattern pattern(whole, GetParam());
      std::string differing;
      for (const std::string& text : texts) {
        if (pattern.match(text) != oracle.match(text)) differing += json::quoted(text);
      }
      EXPECT_EQ(differing, "") << whole;
    }
  }
}

TEST(Pcre, AtomicGroupsKeepTheFirstMatch) {
  const Vocabulary vocabulary{words(R"(a a b ab [ab] . \R)"), words(R"($ \b)"),
                              words("* + ? *? +? ?? *+ ++ ?+ {2} {0,2} {1,3}? {2,3}+ {2,}+"),
                              words("(?= (?! (?(?=a)"), words("(?> (?> (?:")};
  Comparison comparison(Flavor::Pcre);
  comparison.run_random(500, {"a", "a", "a", "b", "b", "\r", "\n"},
                        [&](Random& random) { return random.pattern(vocabulary, 2); });
  EXPECT_LT(comparison.refused, comparison.compared / 4);
}

TEST(Pcre, ReferencesConditionsAndCallsMatchAlike) {
  const Vocabulary vocabulary{
      words(R"(a b . (a) (.) (a*) (b|) \1 \1 \2 (?i:\1) (?1) (?(1)a|b) (?(2)b))"), words("$"),
      words("* ? ? ? ?? ?+ {2} {0}"), words("(?= (?! (?(1)"), words("( (?: (?: (?|")};
  const Strings openings = words("^(a)? ^(?:(a)|b) (a|b) ^(a*) (?(DEFINE)(ab?))");
  Comparison(Flavor::Pcre).run_random(500, words("a a b b A"), [&](Random& random) {
    const std::string opening = random.pick(openings);
    const std::string rest = random.pattern(vocabulary, 1);
    return opening + rest.substr(rest.starts_with('^') ? 1 : 0);
  });
}

}  // namespace
}  // namespace jsw::regex
