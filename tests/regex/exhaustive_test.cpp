// Every small pattern on every small string, and random languages against brute force.
#include <gtest/gtest.h>

#include <array>
#include <deque>

#include "cross_check.h"
#include "random_patterns.h"
#include "regex/languages/pruner.h"
#include "regex/languages/search.h"

namespace jsw::regex {
namespace {

// All patterns of so many atoms and operators.
Strings patterns_of_size(size_t size) {
  if (size == 1) return {"a", "-", ".", "^", "$", "\\b"};
  Strings patterns;
  for (const std::string& body : patterns_of_size(size - 1)) {
    for (const char* quantifier : {")*", ")?", "){2}", "){2,3}"})
      patterns.push_back("(" + body + quantifier);
    for (const char* look : {"(?=", "(?!", "(?<=", "(?<!"}) patterns.push_back(look + body + ")");
  }
  for (size_t left_size = 1; left_size + 1 < size; ++left_size) {
    for (const std::string& left : patterns_of_size(left_size)) {
      for (const std::string& right : patterns_of_size(size - 1 - left_size)) {
        patterns.push_back(left + right);
        patterns.push_back(("(?:" + left).append("|").append(right).append(")"));
      }
    }
  }
  return patterns;
}

// Owns the patterns of a random language.
struct RandomLanguage {
  RandomLanguage(Random& random, const Vocabulary& vocabulary, int depth) {
    for (size_t count = 1 + random.below(3); count > 0; --count) {
      add(random.pattern(vocabulary, depth), random.below(2) == 0);
    }
  }

  void add(const std::string& source, bool wanted) {
    (wanted ? language.matching : language.avoiding).push_back(&patterns.emplace_back(source));
    text += (wanted ? " matching " : " avoiding ") + source;
  }

  std::string describe() const {
    return text + " from " + std::to_string(language.min_length) + " to " +
           std::to_string(language.max_length);
  }

  std::deque<Pattern> patterns;
  Language language;
  std::string text;
};

Vocabulary small_vocabulary() {
  return {{"a", "b", "-", "[ab]", "[^a]", ".", "[\\s\\S]"},
          {"^", "$", "\\b", "\\B"},
          {"*", "+", "?", "{2}", "{2,}", "{0,2}", "{1,3}", "{2,3}"}};
}

TEST(Exhaustive, MatchersAgreeOnEverySmallPattern) {
  const Strings texts = all_strings({"a", "-"}, 3);
  for (size_t size = 1; size <= 4; ++size) {
    for (const std::string& body : patterns_of_size(size)) {
      const Pattern pattern(size == 4 ? "^" + body + "a?$" : body);
      Matchers matchers(pattern);
      for (const std::string& text : texts) {
        ASSERT_EQ(matchers.dissenter(text, pattern.match(text) == Truth::Yes), "")
            << pattern.source() << " on " << text;
      }
    }
  }
}

TEST(Exhaustive, TheMatcherMayForgetItsDerivativesAtAnyTime) {
  Random random;
  for (size_t i = 0; i < scaled(300); ++i) {
    const Pattern pattern(random.pattern(small_vocabulary(), 2) + "(?:a.{0,90}b){2}.{20}-");
    const std::string text = random.joined({"a", "b", "ab", "aab", "bbb-"}, 60);
    ASSERT_EQ(match_by_derivatives(pattern.syntax(), text, 0),
              match_by_derivatives(pattern.syntax(), text))
        << pattern.source();
  }
}

TEST(Exhaustive, FiniteLanguagesAreListedExactly) {
  const Strings universe = all_strings({"a", "b", "-"}, 4);
  Random random;
  for (size_t i = 0; i < scaled(1500); ++i) {
    RandomLanguage made(random, small_vocabulary(), 2);
    made.add("^[ab-]*$", true);
    made.language.min_length = random.below(4);
    made.language.max_length = 2 + random.below(3);
    ASSERT_EQ(fault_in_listing(made.language, SIZE_MAX, universe), "") << made.describe();
    const auto count = std::ranges::count_if(
        universe, [&](const auto& text) { return belongs(made.language, text); });
    ASSERT_EQ(Languages().count_at_least(made.language, 1000), count) << made.describe();
    ASSERT_EQ(Languages().count_at_most(made.language, 1000), count) << made.describe();
  }
}

TEST(Exhaustive, PatternsThatMatchOneStringShareAGroup) {
  const Strings universe = all_strings({"a", "b", "-", "é"}, 4);
  Random random;
  size_t thinned = 0;
  for (size_t i = 0; i < scaled(300); ++i) {
    std::deque<Pattern> owned;
    std::vector<const Pattern*> patterns;
    std::string sources;
    for (int count = 0; count < 5; ++count) {
      const std::string body = "(?:" + random.pattern(small_vocabulary(), 2) + ")";
      patterns.push_back(
          &owned.emplace_back(random.pick({"^", ""}) + body + random.pick({"$", "a$"})));
      sources.append(" ").append(owned.back().source());
    }
    const auto groups = overlapping_patterns(patterns);
    if (!groups) continue;
    thinned +=
        std::ranges::all_of(*groups, [](const auto& each) { return each.size() < 4; }) ? 1 : 0;
    for (const std::string& text : universe) {
      std::vector<uint32_t> matching;
      for (uint32_t at = 0; at < patterns.size(); ++at) {
        if (patterns[at]->match(text) == Truth::Yes) matching.push_back(at);
      }
      ASSERT_TRUE(matching.size() < 2 || std::ranges::count(*groups, matching) == 1)
          << text << " in" << sources;
    }
  }
  EXPECT_GT(thinned, 50U);
}

TEST(Exhaustive, OpenLanguagesAreNeverWronglyExhausted) {
  const Strings universe = all_strings({"a", "b", "-", "\n"}, 4);
  Vocabulary with_references = small_vocabulary();
  with_references.atoms.insert(with_references.atoms.end(), {"(a|b)", "(.+)", "\\1", "\\1"});
  Random random;
  for (size_t i = 0; i < scaled(2000); ++i) {
    RandomLanguage made(random, i % 10 == 0 ? with_references : small_vocabulary(), 2);
    made.language.min_length = random.below(3);
    ASSERT_EQ(fault_in_listing(made.language, 5, universe), "") << made.describe();
  }
}

// Strings of the form a…ab…b are few enough to try at lengths where counts are taken for lengths.
TEST(Exhaustive, LargeCountsAreExact) {
  constexpr size_t kLongest = 64;
  Strings universe;
  for (size_t length = 0; length <= kLongest; ++length) {
    for (size_t as = 0; as <= length; ++as)
      universe.push_back(std::string(as, 'a').append(length - as, 'b'));
  }
  const Vocabulary vocabulary{
      {"a", "b", ".", "(?:aa)", "(?:..)", "(?:a|bbb)"},
      {},
      {"*", "{2}", "{25}", "{26,}", "{0,27}", "{1,30}", "{25,28}", "?", "?"},
      {}};
  Random random;
  for (size_t i = 0; i < scaled(100); ++i) {
    RandomLanguage made(random, vocabulary, 0);
    made.language.matching.insert(made.language.matching.begin(),
                                  &made.patterns.emplace_back("^a*b*$"));
    made.language.min_length = random.below(kLongest);
    made.language.max_length =
        std::min<uint64_t>(made.language.min_length + random.below(12), kLongest);
    ASSERT_EQ(fault_in_listing(made.language, SIZE_MAX, universe), "") << made.describe();
  }
}

TEST(Exhaustive, LargeUnionsAreFactoredExactly) {
  const Strings universe = all_strings({"a", "b", "-"}, 5);
  const Strings atoms{"a", "b", "-", "a", "b", "-", "[ab]", "a+", "b?", "$", "\\b", "(?!a)"};
  Random random;
  for (size_t i = 0; i < scaled(40); ++i) {
    RandomLanguage made(random, small_vocabulary(), 0);
    std::string choice = "--a";
    for (int j = 0; j < 20; ++j) {
      choice += "|" + random.pick({"", "^"}) + "a" + random.joined(atoms, 4);
      made.add(random.pick({"", "^"}) + "b-" + random.pick(atoms) + random.joined(atoms, 3) + "a",
               false);
    }
    made.add("(?:" + choice + ")" + random.pick({"", "$", "b"}), i % 2 == 0);
    made.add("^[ab-]{0,5}$", true);
    ASSERT_EQ(fault_in_listing(made.language, SIZE_MAX, universe), "") << made.describe();
  }
}

TEST(Exhaustive, ManyRequiredSubstringsAreListedExactly) {
  const Strings universe = all_strings({"a", "b"}, 9);
  const Strings atoms{"a", "b", "a", "b", ".", "(?:a|bb)", "a+", "(?!aa)"};
  Random random;
  for (size_t i = 0; i < scaled(20); ++i) {
    RandomLanguage made(random, small_vocabulary(), 0);
    for (int j = 0; j < 12; ++j) {
      made.add(random.pick({"", "", "^.+", "^[ab]*"}) + random.pick(atoms) +
                   random.joined(atoms, 2) + random.pick({"", "", ".*$", "b*$"}),
               true);
    }
    made.add("^[ab]{0,9}$", true);
    ASSERT_EQ(fault_in_listing(made.language, SIZE_MAX, universe), "") << made.describe();
  }
}

// The long prefix makes the searches prune by the time it is read. The breadth-first one never
// does.
TEST(Exhaustive, PruningLosesNoString) {
  Random random;
  for (size_t i = 0; i < scaled(1000); ++i) {
    const auto prefixed = [&] {
      const std::string rest = random.pattern(small_vocabulary(), 2);
      return rest.starts_with('^') ? "^x{100}(?:" + rest.substr(1) + ")"
                                   : "^x{100}.*(?:" + rest + ")";
    };
    const Pattern wanted(prefixed());
    const Pattern avoided(prefixed());
    Engine engine;
    const Term* start = engine.derivatives.start(
        engine.terms.both(engine.term_of(wanted), engine.terms.negate(engine.term_of(avoided))));
    const Query query{{100 + random.below(3), i % 3 == 0 ? 103 : kNoLimit}, kStorable, 0};
    const auto expected = search_breadth_first(engine.derivatives, start, query, SIZE_MAX).status;
    for (const auto search : {search_best_first, search_depth_first}) {
      ASSERT_EQ(search(engine.derivatives, start, query, SIZE_MAX).status, expected)
          << wanted.source() << " avoiding " << avoided.source();
    }
  }
}

TEST(Exhaustive, InclusionByStructureIsSound) {
  const Strings universe = all_strings({"a", "b", "-"}, 5);
  const Strings marks{"", "", "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"};
  const Strings atoms{"a", "[ab]", ".", "b"};
  const Strings looks{"(?=", "(?!"};
  const Strings outlines{"^@#@#$",    "^(@#@#)#$",   "^(@#|@@#)#@#$",
                         "@#(@#-)#$", "^%@#-)@#@#$", "^@#(%@)@#)#$"};
  Random random;
  size_t proofs = 0;
  for (size_t i = 0; i < scaled(3000); ++i) {
    std::array<std::string, 2> sources;
    for (const char c : random.pick(outlines)) {
      const Strings& choices =
          c == '@' ? atoms : (c == '#' ? marks : (c == '%' ? looks : Strings{{c}}));
      const std::string& common = random.pick(choices);
      for (std::string& source : sources)
        source += random.below(3) == 0 ? random.pick(choices) : common;
    }
    const Pattern large(sources[0]);
    const Pattern small(sources[1]);
    Engine engine;
    if (!Pruner(engine.terms).includes(engine.term_of(large), engine.term_of(small))) continue;
    ++proofs;
    for (const std::string& text : universe) {
      ASSERT_FALSE(belongs({{&small}, {&large}}, text))
          << sources[1] << " in " << sources[0] << " on " << text;
    }
  }
  EXPECT_GT(proofs, 500);
}

// The lengths of a pattern over one letter are known to the matcher.
TEST(Exhaustive, BothSearchesFindExactlyTheLengthsThatMatch) {
  const Vocabulary vocabulary{{"a", "(?:aa)", "(?:aaa)", "a", "(?:a{5})"},
                              {},
                              {"*", "+", "?", "{2}", "{3,}", "{0,2}", "{2,3}", "{3,4}"},
                              {}};
  Random random;
  for (size_t i = 0; i < scaled(600); ++i) {
    std::string body = random.pattern(vocabulary, 2);
    std::erase_if(body, [](char c) { return c == '^' || c == '$'; });
    const Pattern pattern("^(?:" + body + ")$");
    Engine engine;
    const Term* start = engine.term_of(pattern);
    for (size_t length = random.below(3); length < 60; length += 1 + random.below(4)) {
      const std::string text(length, 'a');
      for (const auto search : {search_best_first, search_breadth_first}) {
        const Outcome outcome =
            search(engine.derivatives, start, {{length, length}, kStorable, length}, SIZE_MAX);
        ASSERT_EQ(outcome.status == Outcome::Status::Found, pattern.match(text) == Truth::Yes)
            << body << " at " << length;
        ASSERT_TRUE(outcome.status == Outcome::Status::None || outcome.text == text)
            << body << " at " << length;
      }
    }
  }
}

}  // namespace
}  // namespace jsw::regex
