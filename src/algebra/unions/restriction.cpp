#include "algebra/unions/restriction.h"

#include "algebra/kleene.h"
#include "base/stack.h"

namespace jsw::algebra {

void Restriction::enter(const Axis& axis, const Cell& cell) {
  axis_ = &axis;
  cell_ = cell;
  last_set_ = nullptr;
  ++cells_;
}

Formula Restriction::simplify(Formula formula) {
  const Node& node = terms_[formula];
  if (node.op != Op::And && node.op != Op::OneOf) {
    const Truth truth = decide(formula);
    return truth == Truth::Unknown ? formula : kTrue.negated_if(truth == Truth::No);
  }
  if (known(formula).simplified_in != cells_) {
    if (stack_is_low()) return on_spare_stack([&] { return simplify(formula); });
    std::vector<Formula> args;
    for (const Formula arg : node.args) {
      const Formula simpler = simplify(arg);
      if (simpler == kFalse && node.op == Op::And) {
        args.assign(1, kFalse);
        break;
      }
      args.push_back(simpler);
    }
    const bool is_same = std::ranges::equal(args, node.args);
    const Formula result = is_same ? formula.positive() : terms_.with_args(node, args);
    known(formula).simplified = result;
    known(formula).simplified_in = cells_;
  }
  return known(formula).simplified.negated_if(formula.negated());
}

// The formula speaks of the value after `depth` steps, which has the type that the path needs.
Truth Restriction::decide(Formula formula, uint32_t depth) {
  poll();
  ++work_;
  const Node& node = terms_[formula];
  if (node.op != Op::And && node.op != Op::OneOf)
    return negated_if(decide_atom(node, depth), formula.negated());
  if (const auto entry = known_.find(formula.index());
      entry != known_.end() && entry->second.decided_in == cells_ && entry->second.depth == depth) {
    return negated_if(entry->second.truth, formula.negated());
  }
  if (stack_is_low()) return on_spare_stack([&] { return decide(formula, depth); });
  const size_t before = work_;
  const auto decide_arg = [&](Formula arg) { return decide(arg, depth); };
  const Truth truth = node.op == Op::And ? all_hold(node.args, decide_arg)
                                         : holds_times(node.args, 1, 1, decide_arg);
  constexpr size_t kWorthRemembering = 32;
  if (work_ - before > kWorthRemembering) {
    Known& entry = known(formula);
    entry.decided_in = cells_;
    entry.depth = static_cast<uint16_t>(depth);
    entry.truth = truth;
  }
  return negated_if(truth, formula.negated());
}

Truth Restriction::decide_atom(const Node& atom, uint32_t depth) {
  if (atom.op == Op::True) return Truth::Yes;
  if (depth == axis_->path.size()) {
    if (atom.op == Op::In) last_set_ = &atom;
    return axis_->decide(terms_, atom, cell_);
  }
  const auto [op, key] = axis_->path[depth];
  const bool is_absent = cell_.kind == Cell::Kind::Absent && cell_.depth == depth;
  if (Axis::Step::of(atom) == axis_->path[depth]) {
    return is_absent ? Truth::Yes : decide_schema(atom.args[0], depth + 1);
  }
  if (op != Op::Item || atom.op != Op::MinItems) return Truth::Unknown;
  if (is_absent) return atom.count > key ? Truth::No : Truth::Unknown;
  return atom.count <= uint64_t{key} + 1 ? Truth::Yes : Truth::Unknown;
}

Truth Restriction::decide_schema(Term schema, uint32_t depth) {
  const bool is_other = cell_.kind == Cell::Kind::OtherType && cell_.depth == depth;
  std::optional<Truth> agreed;
  for (const json::Type type : json::kTypes) {
    if (axis_->admits(depth, type) == is_other) continue;
    const Formula part = terms_.part(schema, type);
    const Truth truth = is_other && part.positive() != kTrue ? Truth::Unknown : decide(part, depth);
    if (truth != agreed.value_or(truth)) return Truth::Unknown;
    agreed = truth;
  }
  return agreed.value_or(Truth::Unknown);
}

}  // namespace jsw::algebra
