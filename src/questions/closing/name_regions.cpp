#include "questions/closing/name_regions.h"

#include <algorithm>

#include "base/budget.h"
#include "base/error.h"
#include "base/limits.h"

namespace jsw::questions {

using regex::Language;
using regex::Pattern;

bool may_have_names(const Language& language, std::span<const std::string_view> except,
                    regex::Languages& languages) {
  constexpr uint64_t kLongestTried = 256;
  const auto is_listed = [&](std::string_view name) {
    poll(std::ssize(except));
    return std::ranges::find(except, name) != except.end();
  };
  return languages.enumerate(language, kLongestTried, false, is_listed) != regex::End::Exhausted;
}

std::vector<Language> name_regions(std::span<const Pattern* const> patterns,
                                   regex::Languages& languages) {
  std::vector<Language> regions(1);
  for (const Pattern* pattern : patterns) {
    std::vector<Language> split;
    for (Language& region : regions) {
      poll();
      Language inside = region;
      inside.matching.push_back(pattern);
      if (may_have_names(inside, {}, languages)) {
        split.push_back(std::move(inside));
        region.avoiding.push_back(pattern);
        if (!may_have_names(region, {}, languages)) continue;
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
      return !may_have_names(both, {}, languages);
    });
  }
  return regions;
}

}  // namespace jsw::questions
