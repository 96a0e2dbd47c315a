// Building the circuit, and propagating through it.
#include "witness/search/circuit.h"

#include "algebra/one_of.h"
#include "base/invariant.h"
#include "base/stack.h"

namespace jsw::witness {

using algebra::Op;

void Circuit::load(Loader& loader, std::span<const Formula> roots) {
  terms_ = &loader.terms_;
  wires_.clear();
  inputs_.clear();
  uses_.clear();
  roots_.clear();
  relevant_.clear();
  trail_.clear();
  levels_.clear();
  disjunctions_.clear();
  clauses_.clear();
  clause_signals_.clear();
  watches_.clear();
  propagated_ = unchanged_ = 0;
  has_conflict_ = false;
  holds_.clear();
  reported_.clear();
  queue_.clear();
  conflicts_ = restarts_ = restarted_at_ = deletions_ = deletable_ = 0;
  propositional_share_ = 0;
  if (kChecksInvariants) checker_ = std::make_unique<ClauseChecker>();

  ++loader.circuits_;
  for (size_t at = 0; at < roots.size() && !has_conflict_; ++at) {
    if (roots[at] == algebra::kTrue) continue;
    const Signal root = add(loader, roots[at]);
    roots_.push_back(root);
    const uint64_t bit = uint64_t{1} << root_bit(at, roots.size());
    if (kChecksInvariants) checker_->assume(std::array{!root}, bit);
    if (holds(root)) continue;
    imply(root, {});
    (has_conflict_ ? conflict_roots_ : wire(root).roots) |= bit;
  }
}

void Circuit::add_wire(const Wire& wire) {
  wires_.push_back(wire);
  holds_.push_back(0);
  holds_.push_back(0);
}

void Circuit::mark_relevant() {
  std::vector<bool> relevant(holds_.size());
  for (std::vector<Signal> pending = roots_; !pending.empty();) {
    poll();
    const Signal signal = pending.back();
    pending.pop_back();
    if (relevant[signal.bits()]) continue;
    relevant[signal.bits()] = true;
    for (const Signal input : inputs(signal)) pending.push_back(input.negated_if(signal.negated()));
  }
  relevant_ = std::move(relevant);
}

Signal Circuit::add(Loader& loader, Formula formula) {
  auto& loaded = loader.loaded_;
  if (formula.index() >= loaded.size()) loaded.resize(2 * terms_->size());
  if (loaded[formula.index()].circuit == loader.circuits_) {
    return loaded[formula.index()].signal.negated_if(formula.negated());
  }
  if (stack_is_low()) return on_spare_stack([&] { return add(loader, formula); });
  poll();
  const algebra::Node& node = (*terms_)[formula];
  Signal signal = Signal::of_node(static_cast<uint32_t>(wires_.size()));
  if (node.op == Op::OneOf) {
    auto known = loader.expansions_.find(formula.index());
    if (known == loader.expansions_.end()) {
      known = loader.expansions_.emplace(formula.index(), expand_one_of(loader.terms_, node)).first;
    }
    signal = add(loader, known->second);
  } else if (node.op == Op::And || node.op == Op::True) {
    const auto first = static_cast<uint32_t>(inputs_.size());
    const auto count = static_cast<uint32_t>(node.args.size());
    add_wire({formula.positive(), true});
    wire(signal).first_input = first;
    wire(signal).input_count = count;
    inputs_.resize(first + count);
    for (uint32_t at = 0; at < count; ++at) {
      const Signal input = add(loader, node.args[at]);
      inputs_[first + at] = input;
      uses_.push_back({signal.negated_if(input.negated()), wire(input).first_use});
      wire(input).first_use = static_cast<uint32_t>(uses_.size() - 1);
    }
    if (kChecksInvariants) checker_->assume_gate(signal, inputs(signal));
    if (count == 0) imply(signal, {});
  } else {
    add_wire({formula.positive()});
  }
  loaded[formula.index()] = {loader.circuits_, signal};
  return signal.negated_if(formula.negated());
}

void Circuit::imply(Signal signal, Reason reason) {
  if (has_conflict_ || holds(signal)) return;
  Wire& own = wire(signal);
  if (holds(!signal)) {
    has_conflict_ = true;
    conflict_ = {!signal};
    conflict_roots_ = explain(signal, reason, [&](Signal cause) { conflict_.push_back(cause); });
    return;
  }
  holds_[signal.bits()] = 1;
  own.level = static_cast<uint32_t>(levels_.size());
  own.reason = reason;
  trail_.push_back(signal);
  if (own.level > 0) return;
  uint64_t roots = 0;
  const uint64_t more = explain(signal, reason, [&](Signal cause) { roots |= wire(cause).roots; });
  own.roots = roots | more;
}

bool Circuit::propagate() {
  while (!has_conflict_ && propagated_ < trail_.size()) {
    poll();
    const Signal signal = trail_[propagated_++];
    if (is_gate(signal) && signal.negated()) {
      propagate_gate(!signal);
    } else {
      for (const Signal input : inputs(signal)) imply(input, {Reason::Kind::Neighbour, signal});
    }
    propagate_uses(signal);
    if (!watches_.empty()) propagate_clauses(signal);
  }
  return !has_conflict_;
}

// Draws what follows when the gate became false, or one more of its inputs true.
void Circuit::propagate_gate(Signal gate) {
  const size_t live = live_arms(gate);
  if (live == 0) return imply(gate, {Reason::Kind::Gate, gate});
  if (!is_pending(gate)) return;
  if (live > 1) return disjunctions_.push_back(gate);
  // Another input may be true already, and wait its turn to be counted.
  const auto all = inputs(gate);
  const auto last = std::ranges::find_if_not(all, [&](Signal input) { return holds(input); });
  if (last != all.end()) imply(!*last, {Reason::Kind::Gate, gate});
}

// Keeps counting after a conflict, so that backtrack can take every count back.
void Circuit::propagate_uses(Signal signal) {
  for (uint32_t at = wire(signal).first_use; at != kNone; at = uses_[at].next) {
    const Signal gate = uses_[at].gate.positive();
    if (uses_[at].gate.negated() == signal.negated()) {
      ++wire(gate).true_inputs;
      propagate_gate(gate);
    } else {
      ++wire(gate).false_inputs;
      imply(!gate, {Reason::Kind::Neighbour, signal});
    }
  }
}

void Circuit::propagate_clauses(Signal signal) {
  std::vector<Watch>& watches = watches_[signal.bits()];
  poll(std::ssize(watches) / 4);
  size_t kept = 0;
  for (Watch watch : watches) {
    if (!has_conflict_ && !holds(!watch.other)) {
      const auto signals = signals_of(watch.clause);
      if (signals[0] == signal) std::swap(signals[0], signals[1]);
      watch.other = signals[0];
      if (!holds(!signals[0])) {
        const auto spare = std::find_if_not(signals.begin() + 2, signals.end(),
                                            [&](Signal s) { return holds(s); });
        if (spare != signals.end()) {
          std::swap(signals[1], *spare);
          watches_[signals[1].bits()].push_back(watch);
          continue;
        }
        imply(!signals[0], {Reason::Kind::Clause, {}, watch.clause});
      }
    }
    watches[kept++] = watch;
  }
  watches.resize(kept);
}

void Circuit::backtrack(size_t level) {
  if (level >= levels_.size()) return;
  const Level start = levels_[level];
  for (; trail_.size() > start.trail; trail_.pop_back()) {
    const Signal signal = trail_.back();
    holds_[signal.bits()] = 0;
    wire(signal).was_false = signal.negated();
    queue_.push(signal.index());
    if (trail_.size() > propagated_) continue;
    for (uint32_t at = wire(signal).first_use; at != kNone; at = uses_[at].next) {
      Wire& gate = wire(uses_[at].gate);
      --(uses_[at].gate.negated() == signal.negated() ? gate.true_inputs : gate.false_inputs);
    }
  }
  propagated_ = start.trail;
  unchanged_ = std::min(unchanged_, start.trail);
  disjunctions_.resize(start.disjunctions);
  levels_.resize(level);
}

}  // namespace jsw::witness
