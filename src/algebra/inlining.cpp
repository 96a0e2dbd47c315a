#include "algebra/inlining.h"

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "base/stack.h"

namespace jsw::algebra {
namespace {

constexpr uint32_t kInlinedLevels = 3;

class Inlining {
 public:
  explicit Inlining(Terms& terms) : terms_(terms) {}

  // `level` counts the typed operators above the term.
  Term inline_variables(Term term, uint32_t level) {
    if (level > kInlinedLevels || !terms_[term].recursive) return term;
    term = terms_.unfold(term);
    const uint64_t key = uint64_t{level} << 32 | term.index();
    if (const auto known = known_.find(key); known != known_.end())
      return known->second.negated_if(term.negated());
    if (stack_is_low()) return on_spare_stack([&] { return inline_variables(term, level); });
    const Node& node = terms_[term];
    poll(std::ssize(node.args));
    const bool is_atom = node.op != Op::And && node.op != Op::OneOf && node.op != Op::Typed;
    std::vector<Term> args(node.args.begin(), node.args.end());
    for (Term& arg : args) arg = inline_variables(arg, is_atom ? level + 1 : level);
    const Term result = terms_.with_args(node, args);
    if (is_atom && level == 0) has_merged_ |= !atoms_.insert(result.index()).second;
    known_.emplace(key, result);
    return result.negated_if(term.negated());
  }

  bool has_merged() const { return has_merged_; }

 private:
  Terms& terms_;
  tsl::robin_map<uint64_t, Term, MixHash> known_;
  tsl::robin_set<uint64_t, MixHash> atoms_;
  bool has_merged_ = false;
};

}  // namespace

Formula merge_equal_atoms(Terms& terms, Formula formula) {
  Inlining inlining(terms);
  const Formula inlined = inlining.inline_variables(formula, 0);
  return inlining.has_merged() ? inlined : formula;
}

}  // namespace jsw::algebra
