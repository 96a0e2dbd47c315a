#include "algebra/unions/case_split.h"

#include <tsl/robin_set.h>

#include "algebra/unions/axis_finder.h"
#include "base/stack.h"

namespace jsw::algebra {
namespace {

// Sizes count the arguments of And and OneOf. The search is quicker than a split of a smaller one.
constexpr size_t kSmallestSplit = 24;
// Splitting stops after this much work for each unit of size, since cases can multiply.
constexpr size_t kWorkForSize = 256;
constexpr int kAxesTried = 3;

// The conjuncts of an And, and of those that it was too long to absorb.
std::vector<Formula> flat_conjuncts(const Terms& terms, Formula formula) {
  std::vector<Formula> pending{formula};
  std::vector<Formula> conjuncts;
  tsl::robin_set<uint64_t, MixHash> seen;
  while (!pending.empty()) {
    poll();
    const Formula next = pending.back();
    pending.pop_back();
    if (next.negated() || terms[next].op != Op::And) {
      conjuncts.push_back(next);
    } else if (seen.insert(next.index()).second) {
      pending.insert(pending.end(), terms[next].args.begin(), terms[next].args.end());
    }
  }
  return conjuncts;
}

}  // namespace

Formula CaseSplit::operator()(Formula formula) {
  most_work_ = work() + kWorkForSize * size_of(formula);
  return split(formula);
}

Formula CaseSplit::split(Formula formula) {
  if (const auto known = known_.find(formula.bits()); known != known_.end()) return known->second;
  if (work() > most_work_ || size_of(formula) < kSmallestSplit) return formula;
  if (stack_is_low()) return on_spare_stack([&] { return split(formula); });
  std::optional<Formula> result;
  AxisFinder finder(terms_, {&formula, 1}, AxisFinder::kLongestPath);
  for (int tried = 0; tried < kAxesTried && !result; ++tried) {
    const auto axis = finder.next();
    if (axis) result = split_along(*axis, formula);
  }
  counted_ += finder.work();
  if (!result) result = split_args(formula);
  known_.emplace(formula.bits(), *result);
  return *result;
}

// The sign goes down to the leaves, so that a tree is a disjunction of cases under negation too.
Formula CaseSplit::split_args(Formula formula) {
  const Node& node = terms_[formula];
  if (node.op != Op::And) return formula;
  std::vector<Formula> args(node.args.begin(), node.args.end());
  for (Formula& arg : args)
    arg = split(arg.negated_if(formula.negated())).negated_if(formula.negated());
  return std::ranges::equal(args, node.args) ? formula
                                             : terms_.conjoin(args).negated_if(formula.negated());
}

std::optional<Formula> CaseSplit::split_along(const Axis& axis, Formula formula) {
  // Conjuncts that the axis says nothing about stay outside the tree.
  std::vector<Formula> unrelated = flat_conjuncts(terms_, formula.positive());
  std::vector<Formula> related;
  for (const Cell& half : axis.whole().halves()) {
    restriction_.enter(axis, half);
    std::erase_if(unrelated, [&](Formula conjunct) {
      const bool is_related = restriction_.simplify(conjunct) != conjunct;
      if (is_related) related.push_back(conjunct);
      return is_related;
    });
  }
  const Formula inside = terms_.conjoin(related).negated_if(formula.negated());
  const std::vector<Case> cases = bisect(axis, inside);
  const size_t size = size_of(inside);
  const auto stays_large = [&](const Case& each) {
    return each.halves == 0 && 4 * each.size > 3 * size;
  };
  if (size < kSmallestSplit || std::ranges::any_of(cases, stays_large)) return {};

  std::vector<Formula> ways{join(axis, cases, 0)};
  for (const Cell& cell : axis.outside()) {
    const Case rest = case_of(axis, cell, inside);
    if (rest.formula == kFalse) continue;
    ways.push_back(terms_.conjoin(
        {axis.formula(terms_, cell), rest.size < size ? split(rest.formula) : rest.formula}));
  }
  const Formula tree = terms_.disjoin(ways);
  const Formula outside = split(terms_.conjoin(unrelated).negated_if(formula.negated()));
  return formula.negated() ? terms_.disjoin({tree, outside}) : terms_.conjoin({tree, outside});
}

// Halves the axis as long as the two halves together are not much larger than the whole.
std::vector<CaseSplit::Case> CaseSplit::bisect(const Axis& axis, Formula formula) {
  std::vector<Case> cases{case_of(axis, axis.whole(), formula)};
  for (size_t at = 0; at < cases.size() && work() <= most_work_; ++at) {
    const Case whole = cases[at];
    if (whole.size < kSmallestSplit || whole.cell.width() < 2) continue;
    const Case left = case_of(axis, whole.cell.halves()[0], whole.formula);
    const Case right = case_of(axis, whole.cell.halves()[1], whole.formula);
    if (left.size + right.size > whole.size + whole.size / 2 + kSmallestSplit / 2) continue;
    cases[at].halves = cases.size();
    cases.insert(cases.end(), {left, right});
  }
  return cases;
}

// The recursion is as deep as the logarithm of the axis's length.
Formula CaseSplit::join(const Axis& axis, std::span<const Case> cases, size_t at) {
  const Case& own = cases[at];
  const Formula within =
      own.halves == 0
          ? split(own.formula)
          : terms_.disjoin({join(axis, cases, own.halves), join(axis, cases, own.halves + 1)});
  return within == kFalse ? kFalse : terms_.conjoin({axis.formula(terms_, own.cell), within});
}

CaseSplit::Case CaseSplit::case_of(const Axis& axis, const Cell& cell, Formula formula) {
  restriction_.enter(axis, cell);
  const Formula simpler = restriction_.simplify(formula);
  return {cell, simpler, size_of(simpler)};
}

size_t CaseSplit::size_of(Formula formula) {
  if (counted_in_.size() < terms_.size()) counted_in_.resize(2 * terms_.size());
  ++counts_;
  size_t size = 0;
  for (std::vector<Formula> pending{formula}; !pending.empty();) {
    const Formula next = pending.back();
    pending.pop_back();
    const Node& node = terms_[next];
    if (node.op != Op::And && node.op != Op::OneOf) continue;
    if (std::exchange(counted_in_[next.index()], counts_) == counts_) continue;
    poll(std::ssize(node.args));
    size += node.args.size();
    pending.insert(pending.end(), node.args.begin(), node.args.end());
  }
  counted_ += size;
  return size;
}

}  // namespace jsw::algebra
