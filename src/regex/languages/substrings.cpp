#include "regex/languages/substrings.h"

#include <algorithm>
#include <array>
#include <set>
#include <string>

#include "base/shortcuts.h"
#include "base/stack.h"
#include "regex/languages/finder.h"

namespace jsw::regex {
namespace {

// The search manages fewer, and lets them overlap.
constexpr size_t kFewestOrdered = 8;

bool starts_with_gap(const Link& link) {
  return link.max == kNoLimit && link.body->kind == Kind::Chars;
}

}  // namespace

RequiredSubstrings::RequiredSubstrings(Terms& terms, const Term* suffix)
    : terms_(terms), suffix_(suffix) {
  if (suffix->kind != Kind::And || suffix->items.size() < kFewestOrdered) return;
  for (const Term* conjunct : suffix->items) {
    poll();
    const Link link(conjunct, terms.empty());
    CharClass gap = terms.alphabet().intersect(gap_, link.body->chars);
    const Term* infix = starts_with_gap(link) ? before_gap(link.tail, gap) : terms.nothing();
    if (infix == terms.nothing()) {
      others_.push_back(conjunct);
    } else {
      gap_ = gap;
      substrings_.push_back(
          {conjunct, terms.concat(terms.repeat(link.body, link.min, link.min), infix)});
    }
  }
  if (substrings_.size() < kFewestOrdered) substrings_.clear();
}

// An infix after which any characters of the gap complete the chain, or nothing. Narrows the gap.
const Term* RequiredSubstrings::before_gap(const Term* chain, CharClass& gap) const {
  if (stack_is_low()) return on_spare_stack([&] { return before_gap(chain, gap); });
  poll();
  const Link link(chain, terms_.empty());
  if (starts_with_gap(link) && (link.tail == terms_.empty() ||
                                (link.tail->nullable && link.tail->lengths.max != kNoLimit))) {
    gap = terms_.alphabet().intersect(gap, link.body->chars);
    return terms_.repeat(link.body, link.min, link.min);
  }
  if (chain->kind == Kind::Concat) return terms_.concat(link.head, before_gap(link.tail, gap));
  if (chain->kind != Kind::Or) return terms_.nothing();
  std::vector<const Term*> alternatives;
  for (const Term* item : chain->items) alternatives.push_back(before_gap(item, gap));
  return terms_.any_of(alternatives);
}

const Term* RequiredSubstrings::in_one_order(bool reversed) const {
  if (substrings_.empty()) return suffix_;
  const Term* gap = terms_.repeat(terms_.chars(gap_), 0, kNoLimit);
  const Term* chain = gap;
  for (size_t i = 0; i < substrings_.size(); ++i) {
    // The links of an infix join the chain, so that a search does not copy them at each step.
    const auto links = links_of(substrings_[reversed ? substrings_.size() - 1 - i : i].infix);
    chain = terms_.concat(gap, chain_of(terms_, links, chain));
  }
  std::vector<const Term*> conjuncts = others_;
  conjuncts.insert(conjuncts.end(), {chain, gap});
  return terms_.all_of(conjuncts);
}

// A string of length n has at most n - k + 1 different substrings of length k.
uint64_t RequiredSubstrings::least_length() const {
  constexpr size_t kLongestCounted = 8;
  std::array<std::set<std::u32string>, kLongestCounted> by_length;
  for (const Substring& substring : substrings_) {
    std::u32string literal;  // the plain characters that came last
    for (const Term* link : links_of(substring.conjunct)) {
      poll(kLongestCounted);
      if (link->kind != Kind::Chars || terms_.alphabet().size(link->chars) != 1) {
        literal.clear();
        continue;
      }
      literal += point_of(link->worst_rank);
      for (size_t k = 1; k <= std::min(literal.size(), kLongestCounted); ++k)
        by_length[k - 1].insert(literal.substr(literal.size() - k));
    }
  }
  uint64_t least = 0;
  for (size_t k = 1; k <= kLongestCounted && !by_length[k - 1].empty(); ++k)
    least = std::max(least, by_length[k - 1].size() + k - 1);
  return least;
}

bool RequiredSubstrings::are_impossible(Derivatives& derivatives, const Query& query) const {
  if (query.window.max != kNoLimit && may_use("room for substrings") &&
      least_length() > query.window.max)
    return true;
  if (others_.empty() || !may_use("one required substring")) return false;
  const Term* rest = terms_.all_of(others_);
  const Query any_length{{0, query.window.max}, query.repertoire, 0};
  return std::ranges::any_of(substrings_, [&](const Substring& substring) {
    const Term* start = derivatives.start(terms_.both(rest, substring.conjunct));
    return probe(derivatives, start, any_length).status == Outcome::Status::None;
  });
}

}  // namespace jsw::regex
