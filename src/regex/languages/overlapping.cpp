// Runs the automata of all the patterns side by side. A pattern drops out once it has failed, and a
// run ends when one is left, so patterns that soon tell themselves apart cost about their length.
#include <algorithm>
#include <set>

#include "base/budget.h"
#include "regex/automata/translation.h"
#include "regex/languages.h"
#include "regex/languages/finder.h"
#include "regex/matching/dfa_matcher.h"

namespace jsw::regex {
namespace {

constexpr size_t kStepsPerNode = 64;
constexpr size_t kBytesPerStep = 64;  // of new derivatives

class Product {
 public:
  Product(Derivatives& derivatives, size_t most_steps)
      : derivatives_(derivatives),
        terms_(derivatives.terms()),
        most_steps_(most_steps + terms_.arena().bytes() / kBytesPerStep) {}

  std::optional<PatternGroups> run(const std::vector<const Term*>& suffixes) {
    State start;
    for (uint32_t at = 0; at < suffixes.size(); ++at)
      start.emplace_back(at, derivatives_.start(suffixes[at]));
    reach(std::move(start));
    for (size_t next = 0; next < reached_.size();) {  // it grows meanwhile
      const State& state = *reached_[next++];
      note_accepting(state);
      if (!follow_edges(state)) return {};
    }
    return PatternGroups(groups_.begin(), groups_.end());
  }

 private:
  using State = std::vector<std::pair<uint32_t, const Term*>>;  // the patterns that may still match

  bool spend(size_t steps) {
    poll(static_cast<int64_t>(steps));
    steps_ += steps;
    return steps_ + terms_.arena().bytes() / kBytesPerStep <= most_steps_;
  }

  void reach(State state) {
    if (state.size() < 2) return;
    const auto [known, is_new] = seen_.insert(std::move(state));
    if (is_new) reached_.push_back(&*known);
  }

  void note_accepting(const State& state) {
    std::vector<uint32_t> group;
    for (const auto& [pattern, term] : state) {
      if (derivatives_.accepts(term)) group.push_back(pattern);
    }
    if (group.size() > 1) groups_.insert(std::move(group));
  }

  // False if that passes the budget.
  bool follow_edges(const State& state) {
    Alphabet& alphabet = terms_.alphabet();
    std::vector<CharClass> distinct;
    std::vector<CharClass> minterms{~CharClass()};
    for (const auto& [pattern, term] : state) {
      for (const Edge& edge : derivatives_.edges(term)) {
        if (!spend(1 + distinct.size() / 16)) return false;
        if (std::ranges::find(distinct, edge.chars) != distinct.end()) continue;
        distinct.push_back(edge.chars);
        for (size_t at = minterms.size(); at-- > 0;) {
          const CharClass inside = alphabet.intersect(minterms[at], edge.chars);
          const CharClass outside = alphabet.intersect(minterms[at], ~edge.chars);
          if (inside.empty() || outside.empty()) continue;
          minterms[at] = inside;
          minterms.push_back(outside);
        }
      }
    }
    for (const CharClass& minterm : minterms) {
      if (!spend(state.size())) return false;
      const char32_t point = alphabet.member(minterm);
      State next;
      for (const auto& [pattern, term] : state) {
        const Term* target = derivatives_.follow(derivatives_.edges(term), point);
        if (target != terms_.nothing()) next.emplace_back(pattern, target);
      }
      reach(std::move(next));
    }
    return true;
  }

  Derivatives& derivatives_;
  Terms& terms_;
  size_t most_steps_;
  size_t steps_ = 0;
  std::set<State> seen_;  // looked up, never listed
  std::vector<const State*> reached_;
  std::set<std::vector<uint32_t>> groups_;
};

}  // namespace

std::optional<PatternGroups> overlapping_patterns(std::span<const Pattern* const> patterns) {
  Alphabet alphabet;
  Terms terms(alphabet);
  Derivatives derivatives(terms);
  std::vector<const Term*> suffixes;
  size_t most_steps = 0;
  for (const Pattern* pattern : patterns) {
    if (!DfaMatcher::can_take(pattern->syntax())) return {};
    suffixes.push_back(translate(terms, pattern->syntax(), Bound::Upper));
    most_steps += kStepsPerNode * pattern->syntax().nodes.size();
  }
  if (auto groups = Product(derivatives, most_steps).run(suffixes)) return groups;
  // Patterns that differ at the end never drop out going forward.
  for (const Term*& suffix : suffixes) {
    suffix = reversed(terms, suffix);
    if (suffix == nullptr) return {};
  }
  return Product(derivatives, most_steps).run(suffixes);
}

}  // namespace jsw::regex
