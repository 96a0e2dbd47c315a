#include "rewriting/closing/name_regions.h"

#include <algorithm>

#include "base/budget.h"
#include "base/error.h"
#include "base/limits.h"

namespace jsw::rewriting {
namespace {

using regex::Language;
using regex::Pattern;

bool may_have_names(const Language& language, regex::Languages& languages) {
  constexpr uint64_t kLongestTried = 256;
  return languages.enumerate(language, kLongestTried, false,
                             [](std::string_view) { return false; }) != regex::End::Exhausted;
}

std::string literal_pattern(std::string_view name) {
  constexpr std::string_view kSyntax = "^$\\.*+?()[]{}|";
  std::string pattern;
  for (const char c : name) {
    poll();
    if (kSyntax.find(c) != std::string_view::npos) pattern += '\\';
    pattern += c;
  }
  return pattern;
}

Error cannot_join() {
  return {Fault::Unsupported, "overlapping patterns of \"patternProperties\" cannot be told apart",
          "Write them without back-references and named groups."};
}

std::string lookahead(std::string_view opening, const Pattern& pattern) {
  if (!pattern.is_regular()) throw cannot_join();
  return std::string(opening) + "[\\s\\S]*?(?:" + std::string(pattern.source()) + "))";
}

}  // namespace

std::vector<Language> name_regions(std::span<const Pattern* const> patterns,
                                   regex::Languages& languages) {
  std::vector<Language> regions(1);
  for (const Pattern* pattern : patterns) {
    std::vector<Language> split;
    for (Language& region : regions) {
      poll();
      Language inside = region;
      inside.matching.push_back(pattern);
      if (may_have_names(inside, languages)) {
        split.push_back(std::move(inside));
        region.avoiding.push_back(pattern);
        if (!may_have_names(region, languages)) continue;
      }
      split.push_back(std::move(region));
    }
    regions = std::move(split);
    if (regions.size() > limits::kClosedNameRegions + patterns.size()) {
      throw Error(Fault::TooLarge, "the patterns of \"patternProperties\" overlap in more than " +
                                       std::to_string(limits::kClosedNameRegions) + " ways");
    }
  }
  std::erase_if(regions, [](const Language& region) { return region.matching.empty(); });
  for (Language& region : regions) {
    std::erase_if(region.avoiding, [&](const Pattern* avoided) {
      Language both{.matching = region.matching};
      both.matching.push_back(avoided);
      return !may_have_names(both, languages);
    });
  }
  return regions;
}

std::string region_pattern(const Language& region, std::span<const std::string_view> except) {
  if (region.matching.size() == 1 && region.avoiding.empty() && except.empty()) {
    return std::string(region.matching[0]->source());
  }
  std::string source = "^";
  for (const std::string_view name : except) source += "(?!" + literal_pattern(name) + "$)";
  for (const Pattern* pattern : region.matching) source += lookahead("(?=", *pattern);
  for (const Pattern* pattern : region.avoiding) source += lookahead("(?!", *pattern);
  try {
    return std::string(Pattern(source).source());
  } catch (const Error& error) {
    throw error.fault == Fault::Invalid ? cannot_join() : error;
  }
}

}  // namespace jsw::rewriting
