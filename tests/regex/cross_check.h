// The matchers and Languages share nothing but the parser, or little more, so each checks the
// others.
#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/utf8.h"
#include "regex/automata/derivatives.h"
#include "regex/automata/translation.h"
#include "regex/languages.h"
#include "regex/matching/backtracker.h"
#include "regex/matching/derivative_matcher.h"
#include "regex/matching/dfa_matcher.h"

namespace jsw::regex {

using Strings = std::vector<std::string>;

template <class Call>
std::optional<Fault> fault_of(Call call) {
  try {
    call();
  } catch (const Error& error) {
    return error.fault;
  }
  return std::nullopt;
}

// Every string of the letters, up to a length.
inline Strings all_strings(const Strings& letters, size_t longest) {
  Strings strings{""};
  for (size_t i = 0; count_code_points(strings[i]) < longest; ++i) {
    for (const std::string& letter : letters) strings.push_back(strings[i] + letter);
  }
  return strings;
}

inline bool belongs(const Language& language, std::string_view text) {
  const auto gives = [&](Truth wanted) {
    return [=](const Pattern* pattern) { return pattern->match(text) == wanted; };
  };
  const size_t length = count_code_points(text);
  return language.min_length <= length && length <= language.max_length &&
         std::ranges::all_of(language.matching, gives(Truth::Yes)) &&
         std::ranges::all_of(language.avoiding, gives(Truth::No));
}

struct Listing {
  Strings strings;
  End end;
};

inline Listing list(const Language& language, size_t most, uint64_t longest = 10'000'000) {
  Listing listing;
  listing.end = Languages().enumerate(language, longest, false, [&](std::string_view text) {
    listing.strings.emplace_back(text);
    return listing.strings.size() < most;
  });
  return listing;
}

struct Engine {
  const Term* term_of(const Pattern& pattern, Bound bound = Bound::Upper) {
    return translate(terms, pattern.syntax(), bound);
  }

  Alphabet alphabet;
  Terms terms{alphabet};
  Derivatives derivatives{terms};
};

// Every way of matching one pattern.
class Matchers {
 public:
  explicit Matchers(const Pattern& pattern) : pattern_(pattern) {
    if (DfaMatcher::can_take(pattern.syntax())) dfa_.emplace(pattern.syntax());
  }

  // The name of one that does not give the expected answer, or empty.
  std::string dissenter(std::string_view text, bool expected) {
    constexpr int64_t kSteps = 100'000;
    const Syntax& syntax = pattern_.syntax();
    const Truth wrong = expected ? Truth::No : Truth::Yes;
    const bool exact = pattern_.is_regular();
    const Truth match = pattern_.match(text);
    if (match == wrong || (exact && match == Truth::Unknown)) return "Pattern";
    int64_t steps = kSteps;
    if (backtrack(syntax, text, steps) == wrong) return "backtracker";
    steps = kSteps;
    if (dfa_ && dfa_->match(text, steps) == wrong) return "DFA";
    if (expected || exact) {
      if (match_by_derivatives(syntax, text) != expected) return "derivatives";
      if (derives(upper_, text) != expected) return "upper bound";
    }
    if ((!expected || exact) && derives(lower_, text) != expected) return "lower bound";
    return "";
  }

 private:
  bool derives(const Term* suffix, std::string_view text) {
    Derivatives& derivatives = engine_.derivatives;
    const Term* state = derivatives.start(suffix);
    for (size_t at = 0; at < text.size();)
      state = derivatives.follow(derivatives.edges(state), read_code_point(text, at));
    return derivatives.accepts(state);
  }

  const Pattern& pattern_;
  std::optional<DfaMatcher> dfa_;
  Engine engine_;
  const Term* upper_ = engine_.term_of(pattern_, Bound::Upper);
  const Term* lower_ = engine_.term_of(pattern_, Bound::Lower);
};

// What is wrong with a listing of the language, going by the matcher and a universe; or empty.
inline std::string fault_in_listing(const Language& language, size_t most,
                                    const Strings& universe) {
  const Listing listing = list(language, most, 2000);
  const std::set<std::string> listed(listing.strings.begin(), listing.strings.end());
  if (listed.size() != listing.strings.size()) return "a string is listed twice";
  for (const std::string& text : listed) {
    if (!belongs(language, text)) return "lists the outsider '" + text + "'";
  }
  const auto regular = [](const auto& patterns) {
    return std::ranges::all_of(patterns, &Pattern::is_regular);
  };
  if (listing.end == End::Unknown && regular(language.matching) && regular(language.avoiding)) {
    return "gives up on regular patterns";
  }
  if (listing.end != End::Exhausted) return "";
  for (const std::string& text : universe) {
    if (!listed.contains(text) && belongs(language, text)) return "misses '" + text + "'";
  }
  if (Languages().count_at_most(language, listed.size()) < listed.size()) return "counts too few";
  return Languages().count_at_least(language, listed.size() + 1) > listed.size() ? "counts too many"
                                                                                 : "";
}

}  // namespace jsw::regex
