#include "algebra/rule_elimination.h"

#include "algebra/one_of.h"
#include "base/stack.h"

namespace jsw::algebra {

Formula RuleElimination::operator()(Formula formula) {
  const Node& node = terms_[formula];
  if (!node.has_rule) return formula;
  if (node.op == Op::Rule) {
    return terms_.rule_of(node).form == schema::Rule::Form::UniqueKeys ? formula : kFalse;
  }
  if (const auto known = known_.find(formula.bits()); known != known_.end()) return known->second;
  if (stack_is_low()) return on_spare_stack([&] { return (*this)(formula); });
  poll(std::ssize(node.args));
  Formula result;
  if (node.op == Op::OneOf) {
    result = (*this)(expand_one_of(terms_, node).negated_if(formula.negated()));
  } else {
    std::vector<Formula> args(node.args.begin(), node.args.end());
    for (Formula& arg : args) arg = (*this)(arg.negated_if(formula.negated()));
    result = formula.negated() ? terms_.disjoin(args) : terms_.conjoin(args);
  }
  known_.emplace(formula.bits(), result);
  return result;
}

}  // namespace jsw::algebra
