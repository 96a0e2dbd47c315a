#include "algebra/unions/overlaps.h"

#include <numeric>

#include "algebra/unions/axis_finder.h"
#include "algebra/unions/restriction.h"
#include "base/shortcuts.h"
#include "regex/languages.h"

namespace jsw::algebra {
namespace {

// In a narrower union, reading the arms deeper costs more than searching their pairs.
constexpr size_t kFewestReadDeep = 16;
constexpr int kAxesCompared = 3;

size_t pairs_of(size_t arms) { return arms * (arms - 1) / 2; }

// A pattern that a formula asks of the string at the end of the path, if there is such a string.
const regex::Pattern* pattern_at(Terms& terms, Formula formula, std::span<const Axis::Step> path) {
  for (const Formula conjunct : terms.conjuncts_of(formula)) {
    poll();
    const Node& atom = terms[conjunct];
    if (path.empty()) {
      if (atom.op == Op::Pattern && !conjunct.negated()) return &terms.pattern_of(atom);
    } else if (atom.op == path[0].op && Axis::Step::of(atom) == path[0]) {
      const auto rest = path.subspan(1);
      const Type type =
          rest.empty() ? Type::String : (rest[0].op == Op::Property ? Type::Object : Type::Array);
      const Formula part = terms.part(atom.args[0].negated_if(conjunct.negated()), type);
      if (const regex::Pattern* pattern = pattern_at(terms, part, rest)) return pattern;
    }
  }
  return nullptr;
}

class OverlapFinder {
 public:
  OverlapFinder(Terms& terms, std::span<const Formula> arms, Axis axis)
      : homes_(arms.size()), restriction_(terms), result_{std::move(axis)} {
    for (const Formula& arm : arms) {
      poll(1 + std::ssize(terms.conjuncts_of(arm)) / 8);
      std::ranges::copy_if(terms.conjuncts_of(arm), std::back_inserter(conjuncts_),
                           [&](Formula each) { return result_.axis.may_decide(terms[each]); });
      starts_.push_back(conjuncts_.size());
    }
    Arms all(arms.size());
    std::iota(all.begin(), all.end(), 0);
    // An arm that may hold at both ends of the axis, or off its list, would be in most groups.
    const Cell whole = result_.axis.whole();
    result_.untagged = result_.axis.scale == Op::In
                           ? possible({Cell::Kind::Unlisted, whole.depth}, all)
                           : possible({whole.kind, whole.depth, whole.high - 1, whole.high},
                                      possible({whole.kind, whole.depth, 0, 1}, all));
    Arms tagged;
    std::ranges::set_difference(all, result_.untagged, std::back_inserter(tagged));
    spared_ = static_cast<int64_t>(pairs_of(tagged.size()));
    if (result_.axis.scale == Op::In && arms.size() >= kFewestReadDeep) {
      for (const uint32_t arm : tagged) homes_[arm] = only_position(terms, arm);
    }
    bisect(whole, tagged);
    add_outside(tagged);
  }

  // Groups the arms by their whole patterns instead of their prefixes, if that spares more.
  void try_automata(Terms& terms, std::span<const Formula> arms) {
    Arms tagged;
    Arms untagged;
    std::vector<const regex::Pattern*> patterns;
    for (uint32_t arm = 0; arm < arms.size(); ++arm) {
      const regex::Pattern* pattern = pattern_at(terms, arms[arm], result_.axis.path);
      (pattern != nullptr ? tagged : untagged).push_back(arm);
      if (pattern != nullptr) patterns.push_back(pattern);
    }
    auto spared = static_cast<int64_t>(pairs_of(tagged.size()));
    auto groups = spared > spared_ ? regex::overlapping_patterns(patterns) : std::nullopt;
    if (!groups) return;
    for (const Arms& group : *groups) spared -= static_cast<int64_t>(pairs_of(group.size()));
    if (spared <= spared_) return;
    spared_ = spared;
    result_.untagged = std::move(untagged);
    result_.groups.clear();
    for (Arms& group : *groups) {
      for (uint32_t& arm : group) arm = tagged[arm];
      result_.groups.push_back({result_.axis.whole(), std::move(group)});
    }
    add_outside(tagged);
  }

  int64_t spared_pairs() const { return spared_; }
  Overlaps take() { return std::move(result_); }

 private:
  // These cells have conditions that one conflict can refute, however many pairs they hold.
  void add_outside(const Arms& tagged) {
    for (const Cell& cell : result_.axis.outside()) {
      if (cell.kind == Cell::Kind::Unlisted) continue;
      if (Arms group = possible(cell, tagged); group.size() > 1)
        result_.groups.push_back({cell, std::move(group)});
    }
  }

  bool fails(uint32_t arm) {
    return std::any_of(conjuncts_.data() + starts_[arm], conjuncts_.data() + starts_[arm + 1],
                       [&](Formula each) { return restriction_.decide(each) == Truth::No; });
  }

  // Most arms have one constant. Guessing it, and testing both sides, spares a test for each
  // halving.
  std::optional<uint32_t> only_position(const Terms& terms, uint32_t arm) {
    const Axis& axis = result_.axis;
    const auto fails_in = [&](uint32_t low, uint32_t high) {
      restriction_.enter(axis, {Cell::Kind::Range, axis.whole().depth, low, high});
      return low == high || fails(arm);
    };
    const uint32_t end = axis.whole().high;
    restriction_.enter(axis, {Cell::Kind::Unlisted, axis.whole().depth});
    if (!fails(arm) || restriction_.last_set() == nullptr) return {};
    const auto guess = axis.positions.find(terms.set(*restriction_.last_set())[0]);
    if (guess == axis.positions.end() || !fails_in(0, guess->second) ||
        !fails_in(guess->second + 1, end))
      return {};
    return guess->second;
  }

  Arms possible(const Cell& cell, const Arms& candidates) {
    restriction_.enter(result_.axis, cell);
    poll(std::ssize(candidates) / 8);
    Arms arms = candidates;
    std::erase_if(arms, [&](uint32_t arm) {
      const auto home = cell.kind == Cell::Kind::Range ? homes_[arm] : std::nullopt;
      return home ? *home < cell.low || *home >= cell.high : fails(arm);
    });
    return arms;
  }

  // Whether each arm is known to have a position of its own.
  bool are_apart(const Arms& arms) const {
    if (!std::ranges::all_of(arms, [&](uint32_t arm) { return homes_[arm].has_value(); }))
      return false;
    poll(std::ssize(arms));
    std::vector<std::optional<uint32_t>> homes;
    homes.reserve(arms.size());
    for (const uint32_t arm : arms) homes.push_back(homes_[arm]);
    std::ranges::sort(homes);
    return std::ranges::adjacent_find(homes) == homes.end();
  }

  // The recursion is as deep as the logarithm of the axis's length.
  void bisect(const Cell& cell, const Arms& arms) {
    if (arms.size() < 2 || are_apart(arms)) return;
    if (cell.width() > 1) {
      const auto [left, right] = cell.halves();
      const Arms in_left = possible(left, arms);
      // An arm that is not in the left half goes to the right one untested.
      const Arms in_both = possible(right, in_left);
      Arms only_left;
      Arms in_right;
      std::ranges::set_difference(in_left, in_both, std::back_inserter(only_left));
      std::ranges::set_difference(arms, only_left, std::back_inserter(in_right));
      if (pairs_of(in_left.size()) + pairs_of(in_right.size()) <= pairs_of(arms.size()) * 3 / 2) {
        bisect(left, in_left);
        return bisect(right, in_right);
      }
    }
    spared_ -= static_cast<int64_t>(pairs_of(arms.size()));
    result_.groups.push_back({cell, arms});
  }

  std::vector<Formula> conjuncts_;  // those that the axis may decide, arm after arm
  std::vector<size_t> starts_{0};
  std::vector<std::optional<uint32_t>> homes_;  // by arm: its only position, if that is known
  Restriction restriction_;
  Overlaps result_;
  int64_t spared_ = 0;
};

}  // namespace

std::optional<Overlaps> find_overlaps(Terms& terms, std::span<const Formula> arms) {
  if (arms.size() < 2 || !may_use("union index")) return {};
  const bool is_wide = arms.size() >= kFewestReadDeep;
  const bool uses_automata = is_wide && may_use("automata side by side");
  AxisFinder axes(terms, arms, is_wide ? AxisFinder::kLongestPath : 1, uses_automata);
  std::optional<Overlaps> best;
  int64_t most_spared = 0;
  // One that spares half of the pairs is good enough: its groups are indexed in turn.
  const auto enough = static_cast<int64_t>(pairs_of(arms.size()) + 1) / 2;
  for (int tried = 0; tried < kAxesCompared && most_spared < enough; ++tried) {
    auto axis = axes.next();
    if (!axis) break;
    const bool has_patterns = axis->scale == Op::Pattern;
    OverlapFinder finder(terms, arms, std::move(*axis));
    if (has_patterns && uses_automata && finder.spared_pairs() < enough)
      finder.try_automata(terms, arms);
    if (finder.spared_pairs() <= most_spared) continue;
    most_spared = finder.spared_pairs();
    best = finder.take();
  }
  return best;
}

std::vector<Arms> overlapping_groups(Terms& terms, std::span<const Formula> arms) {
  Arms all(arms.size());
  std::iota(all.begin(), all.end(), 0);
  const auto overlaps = find_overlaps(terms, arms);
  if (!overlaps) return {all};
  std::vector<Arms> groups{overlaps->untagged};
  for (const auto& group : overlaps->groups) groups.push_back(group.arms);
  for (const uint32_t arm : all) {
    if (overlaps->untagged.empty() || std::ranges::binary_search(overlaps->untagged, arm)) continue;
    poll(std::ssize(overlaps->untagged));
    Arms& group = groups.emplace_back(overlaps->untagged);
    group.insert(std::ranges::lower_bound(group, arm), arm);
  }
  return groups;
}

}  // namespace jsw::algebra
