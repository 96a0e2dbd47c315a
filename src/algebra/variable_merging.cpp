#include "algebra/variable_merging.h"

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "base/shortcuts.h"
#include "base/stack.h"

namespace jsw::algebra {
namespace {

uint64_t colour_of(Term term, const std::vector<uint64_t>& colours) {
  return term.negated() ? ~colours[term.index()] : colours[term.index()];
}

uint64_t colour_of(const Node& node, const std::vector<uint64_t>& colours) {
  const bool ordered = node.op != Op::And && node.op != Op::OneOf && node.op != Op::Deferred;
  uint64_t colour = 0;
  for (const Term arg : node.args) {
    const uint64_t next = colour_of(arg, colours);
    colour = ordered ? mix(colour, next) : colour + next;
  }
  return mix(colour + static_cast<uint64_t>(node.op), uint64_t{node.key} << 32 | node.position);
}

}  // namespace

VariableMerging::VariableMerging(Terms& terms) : terms_(terms) {
  // Defining one variable can make more.
  for (size_t at = 0; at < terms.variables().size(); ++at) terms.unfold(terms.variables()[at]);
  const auto colours = refine();
  if (!colours) return;

  merged_.resize(terms.size());
  tsl::robin_map<uint64_t, Term> leaders;
  for (const Term variable : terms.variables()) {
    const Term leader = leaders.try_emplace((*colours)[variable.index()], variable).first->second;
    merged_[variable.index()] = leader;
  }
  any_merged_ = true;
  const auto definition = [&](Term variable) { return (*this)(terms.unfold(variable)); };
  const auto agrees = [&](Term v) { return definition(v) == definition((*this)(v)); };
  any_merged_ = std::ranges::all_of(terms.variables(), agrees);
  if (!any_merged_) return;
  for (const Term variable : terms.variables()) terms.redefine(variable, definition(variable));
}

// A colour for each node, equal for the variables of one class. Nothing if no two variables are
// alike, or if telling them apart takes so many rounds that the search is the cheaper way.
std::optional<std::vector<uint64_t>> VariableMerging::refine() const {
  const auto variables = terms_.variables();
  if (variables.size() < 2 || !may_use("merged variables")) return {};
  std::vector<uint64_t> colours(terms_.size());
  std::vector<Term> dependent;
  for (uint32_t index = 0; index < colours.size(); ++index) {
    const Node& node = terms_[Term::of_node(index)];
    if (!node.recursive) colours[index] = mix(1, index);
    if (node.recursive && node.op != Op::Variable) dependent.push_back(Term::of_node(index));
  }
  constexpr size_t kMostRounds = 256;
  tsl::robin_set<uint64_t> classes;
  for (size_t round = 0, before = 1; round < kMostRounds; ++round) {
    for (const Term term : dependent) {
      poll();
      colours[term.index()] = colour_of(terms_[term], colours);
    }
    classes.clear();
    for (const Term variable : variables) {
      uint64_t& colour = colours[variable.index()];
      colour = mix(colour, colour_of(terms_.unfold(variable), colours));
      classes.insert(colour);
    }
    if (classes.size() == variables.size()) break;
    if (std::exchange(before, classes.size()) == classes.size()) return colours;
  }
  return {};
}

Term VariableMerging::operator()(Term term) {
  const Node& node = terms_[term];
  if (!any_merged_ || !node.recursive) return term;
  if (stack_is_low()) return on_spare_stack([&] { return (*this)(term); });
  if (term.index() >= merged_.size()) merged_.resize(terms_.size());
  std::optional<Term> merged = merged_[term.index()];
  if (!merged) {
    poll();
    std::vector<Term> args(node.args.begin(), node.args.end());
    for (Term& arg : args) arg = (*this)(arg);
    merged = std::ranges::equal(args, node.args) ? term.positive() : terms_.with_args(node, args);
    merged_[term.index()] = merged;
  }
  return merged->negated_if(term.negated());
}

}  // namespace jsw::algebra
