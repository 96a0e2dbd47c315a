#include "algebra/one_of.h"

#include <map>

#include "algebra/unions/overlaps.h"
#include "base/budget.h"
#include "base/shortcuts.h"

namespace jsw::algebra {
namespace {

// The only names that an object may have, if the formula plainly lists them.
std::optional<std::span<const Literal>> allowed_names(Terms& terms, const Formula& formula) {
  for (const Formula conjunct : terms.conjuncts_of(formula)) {
    const Node& node = terms[conjunct];
    if (node.op != Op::Members || conjunct.negated() || node.args[0] != kFalse) continue;
    const Formula forbidden = terms.part(node.args[1], Type::String);
    if (terms[forbidden].op == Op::In && forbidden.negated()) return terms.set(terms[forbidden]);
  }
  return {};
}

class Pairs {
 public:
  explicit Pairs(Terms& terms) : terms_(terms) {}

  // Two of the arms hold. They are sorted. An axis that thins them well is not counted.
  Formula two_of(std::span<const Formula> arms, int axes_left) {
    const auto overlaps = axes_left > 0 ? find_overlaps(terms_, arms) : std::nullopt;
    if (!overlaps) return by_names(arms);
    const auto pick = [&](const Arms& indices) {
      std::vector<Formula> picked;
      for (const uint32_t index : indices) picked.push_back(arms[index]);
      return picked;
    };
    std::vector<Formula> ways;
    for (const auto& [cell, group] : overlaps->groups) {
      // Outside the range, the same axis would be found again and tell nothing.
      const bool is_range = cell.kind == Cell::Kind::Range;
      const int left =
          3 * group.size() <= 2 * arms.size() ? axes_left : (is_range ? axes_left - 1 : 0);
      const Formula two = two_of(pick(group), left);
      if (two == kFalse) continue;
      ways.push_back(is_range ? two : terms_.conjoin({overlaps->axis.formula(terms_, cell), two}));
    }
    const std::vector<Formula> untagged = pick(overlaps->untagged);
    std::vector<Formula> tagged;
    std::ranges::set_difference(arms, untagged, std::back_inserter(tagged));
    ways.push_back(two_of(untagged, axes_left - 1));
    ways.push_back(one_of_each(tagged, untagged));
    return terms_.disjoin(ways);
  }

 private:
  Formula one_of_each(std::span<const Formula> left, std::span<const Formula> right) {
    if (left.empty() || right.empty()) return kFalse;
    return terms_.conjoin({terms_.disjoin(left), terms_.disjoin(right)});
  }

  // A closed object that requires a name can hold together only with the closed ones that allow it.
  Formula by_names(std::span<const Formula> arms) {
    constexpr size_t kFewestIndexed = 4;
    if (arms.size() < kFewestIndexed || !may_use("closed names")) return by_halves(arms);
    std::vector<Formula> open;
    std::vector<Formula> closed;
    std::map<Literal, std::vector<Formula>> allowing;
    for (const Formula arm : arms) {
      const auto names = allowed_names(terms_, arm);
      (names ? closed : open).push_back(arm);
      if (!names) continue;
      poll(std::ssize(*names));
      for (const Literal name : *names) allowing[name].push_back(arm);
    }
    std::vector<Formula> ways{by_halves(open), one_of_each(open, closed)};
    std::vector<Formula> unindexed;
    for (const Formula& arm : closed) {
      const std::vector<Formula>* fewest = nullptr;
      for (const Formula conjunct : terms_.conjuncts_of(arm)) {
        if (terms_[conjunct].op != Op::Property || !conjunct.negated()) continue;
        const std::vector<Formula>& rivals = allowing[terms_[conjunct].key];
        if (fewest == nullptr || rivals.size() < fewest->size()) fewest = &rivals;
      }
      if (fewest == nullptr || fewest->size() > kFewestIndexed) {
        unindexed.push_back(arm);
        continue;
      }
      for (const Formula rival : *fewest) {
        if (rival != arm) ways.push_back(terms_.conjoin({arm, rival}));
      }
    }
    ways.push_back(by_halves(unindexed));
    return terms_.disjoin(ways);
  }

  Formula by_halves(std::span<const Formula> arms) {
    if (arms.size() < 2) return kFalse;
    const auto left = arms.first(arms.size() / 2);
    const auto right = arms.subspan(left.size());
    return terms_.disjoin({by_halves(left), by_halves(right), one_of_each(left, right)});
  }

  Terms& terms_;
};

}  // namespace

Formula expand_one_of(Terms& terms, const Node& one_of) {
  constexpr int kMostAxes = 2;
  const Formula two = Pairs(terms).two_of(one_of.args, kMostAxes);
  return terms.conjoin({terms.disjoin(one_of.args), !two});
}

}  // namespace jsw::algebra
