// Counts prefixes, a length at a time, on the deterministic automaton. Each prefix that can still
// be completed stands for a string of its own, so the count is usually reached after a few
// characters.
#include <algorithm>

#include "base/budget.h"
#include "regex/languages/enumeration.h"
#include "regex/languages/finder.h"

namespace jsw::regex {
namespace {

constexpr size_t kMostCountingSteps = 100'000;
constexpr size_t kStepsPerProbe = 100;

struct Prefixes {
  const Term* state;
  uint64_t count;
};
using Frontier = std::vector<Prefixes>;

uint64_t total_of(const Frontier& frontier) {
  uint64_t total = 0;
  for (const Prefixes& prefixes : frontier) total = saturating_add(total, prefixes.count);
  return total;
}

// Only storable strings are counted, which leaves no surrogates to pair up.
Frontier next_frontier(Derivatives& derivatives, const Frontier& frontier, Window rest) {
  Alphabet& alphabet = derivatives.terms().alphabet();
  const CharClass storable = alphabet.make(kStorable);
  Frontier next;
  tsl::robin_map<const Term*, size_t, MixHash> places;
  for (const auto& [state, count] : frontier) {
    for (const Edge& edge : derivatives.edges(state)) {
      poll();
      if (edge.best >= kStorable || !edge.target->lengths.meets(rest)) continue;
      const auto [place, fresh] = places.try_emplace(edge.target, next.size());
      if (fresh) next.push_back({edge.target, 0});
      const uint64_t characters = alphabet.size(alphabet.intersect(edge.chars, storable));
      uint64_t& sum = next[place->second].count;
      sum = saturating_add(sum, saturating_multiply(count, characters));
    }
  }
  return next;
}

}  // namespace

bool has_strings(Derivatives& derivatives, const Term* suffix, Window window, uint64_t count) {
  Frontier frontier{{derivatives.start(suffix), 1}};
  tsl::robin_set<const Term*, MixHash> seen;
  for (size_t depth = 0, steps = 0; count > 0 && !frontier.empty() && steps < kMostCountingSteps;
       ++depth) {
    const Window rest = window.after(depth);
    // A path with more steps than there are states has a loop, which may be taken any number of
    // times.
    const bool endless = window.max == kNoLimit && depth > seen.size();
    if (endless || total_of(frontier) >= count) {
      steps += kStepsPerProbe * frontier.size();
      std::erase_if(frontier, [&](const Prefixes& prefixes) {
        return probe(derivatives, prefixes.state, {rest, kStorable, 0}).status !=
               Outcome::Status::Found;
      });
      if (total_of(frontier) >= (endless ? 1 : count)) return true;
    }
    for (const Prefixes& prefixes : frontier) {
      poll();
      seen.insert(prefixes.state);
      if (rest.min == 0 && derivatives.accepts(prefixes.state))
        count -= std::min(count, prefixes.count);
    }
    if (rest.max == 0) break;
    steps += frontier.size();
    frontier = next_frontier(derivatives, frontier, rest.after(1));
  }
  return count == 0;
}

}  // namespace jsw::regex
