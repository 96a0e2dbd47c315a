// Counts prefixes, a length at a time, on the deterministic automaton. Each prefix that can still
// be completed stands for a string of its own, so the cap is usually reached after a few
// characters. A finite language is counted to its end.
#include "regex/languages/cardinality.h"

#include <algorithm>

#include "base/stack.h"
#include "regex/languages/finder.h"

namespace jsw::regex {
namespace {

constexpr size_t kMostCountingSteps = 100'000;
constexpr size_t kStepsPerProbe = 50;
constexpr size_t kStepsPerFailedProbe = 5000;

class Counter {
 public:
  Counter(Derivatives& derivatives, Bound bound, const mpz_class& cap)
      : derivatives_(derivatives),
        alphabet_(derivatives.terms().alphabet()),
        is_upper_(bound == Bound::Upper),
        repertoire_(is_upper_ ? kEveryCharacter : kStorable),
        counted_(alphabet_.make(repertoire_)),
        cap_(cap) {}

  mpz_class run(const Term* suffix, Window window) {
    Frontier frontier;
    if (suffix->lengths.meets(window)) frontier.push_back({derivatives_.start(suffix), 1});
    tsl::robin_set<const Term*, MixHash> seen;
    for (size_t depth = 0; !frontier.empty() && total_ < cap_; ++depth) {
      if (steps_ > kMostCountingSteps) return is_upper_ ? cap_ : total_;
      const Window rest = window.after(depth);
      std::erase_if(frontier, [&](const Prefixes& prefixes) {
        if (prefixes.state->is_rigid) total_ += prefixes.count * count_rigid(prefixes.state);
        return prefixes.state->is_rigid;
      });
      // A path with more steps than there are states has a loop, which may be taken at will.
      const bool endless = window.max == kNoLimit && depth > seen.size();
      if (endless || total_with(frontier) >= cap_) {
        drop_dead_ends(frontier, rest);
        if (endless ? !frontier.empty() : total_with(frontier) >= cap_) return cap_;
      }
      for (const auto& [state, count] : frontier) {
        poll();
        seen.insert(state);
        steps_ += cost_of(state);
        if (rest.min == 0 && derivatives_.accepts(state)) total_ += count;
      }
      if (rest.max == 0) break;
      frontier = next_frontier(frontier, rest.after(1));
    }
    return std::min(total_, cap_);
  }

 private:
  struct Prefixes {
    const Term* state;
    mpz_class count;
  };
  using Frontier = std::vector<Prefixes>;

  mpz_class size_of(const CharClass& chars) {
    return alphabet_.size(alphabet_.intersect(chars, counted_));
  }

  mpz_class count_rigid(const Term* term) {
    if (stack_is_low()) return on_spare_stack([&] { return count_rigid(term); });
    poll();
    if (term->kind == Kind::Chars) return size_of(term->chars);
    if (term->kind == Kind::Empty) return 1;
    if (const auto known = rigid_counts_.find(term); known != rigid_counts_.end())
      return known->second;
    const mpz_class first = count_rigid(term->left);
    mpz_class count = term->kind == Kind::Concat ? first * count_rigid(term->right) : first;
    if (term->kind == Kind::Repeat && first > 1) {
      for (uint64_t round = 1; round < term->min && count < cap_; ++round, poll()) count *= first;
    }
    return rigid_counts_[term] = std::min(count, cap_);
  }

  mpz_class total_with(const Frontier& frontier) const {
    mpz_class total = total_;
    for (const Prefixes& prefixes : frontier) total += prefixes.count;
    return total;
  }

  // Where the search gives up, the state is dropped or kept as the bound requires.
  void drop_dead_ends(Frontier& frontier, Window rest) {
    std::erase_if(frontier, [&](const Prefixes& prefixes) {
      if (steps_ > kMostCountingSteps) return !is_upper_;
      const auto status = probe(derivatives_, prefixes.state, {rest, repertoire_, 0}).status;
      steps_ += status == Outcome::Status::GaveUp ? kStepsPerFailedProbe : kStepsPerProbe;
      return is_upper_ ? status == Outcome::Status::None : status != Outcome::Status::Found;
    });
  }

  Frontier next_frontier(const Frontier& frontier, Window rest) {
    Frontier next;
    tsl::robin_map<const Term*, size_t, MixHash> places;
    for (const auto& [state, count] : frontier) {
      for (const Edge& edge : derivatives_.edges(state)) {
        poll();
        if (edge.best >= repertoire_ || !edge.target->lengths.meets(rest)) continue;
        const auto [place, fresh] = places.try_emplace(edge.target, next.size());
        if (fresh) next.push_back({edge.target, 0});
        next[place->second].count += count * size_of(edge.chars);
      }
    }
    return next;
  }

  Derivatives& derivatives_;
  Alphabet& alphabet_;
  bool is_upper_;
  Repertoire repertoire_;
  CharClass counted_;
  const mpz_class& cap_;
  mpz_class total_;
  size_t steps_ = 0;
  tsl::robin_map<const Term*, mpz_class, MixHash> rigid_counts_;
};

}  // namespace

mpz_class count_strings(Derivatives& derivatives, const Term* suffix, Window window, Bound bound,
                        const mpz_class& cap) {
  return Counter(derivatives, bound, cap).run(suffix, window);
}

}  // namespace jsw::regex
