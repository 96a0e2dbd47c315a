#include "witness/search/search.h"

#include "base/stack.h"
#include "witness/containers/assembly.h"

namespace jsw::witness {
namespace {

std::unique_ptr<TypedGroup> make_group(json::Type type, Solver& solver) {
  switch (type) {
    case json::Type::Null:
      return make_null_group(solver);
    case json::Type::Boolean:
      return make_boolean_group(solver);
    case json::Type::Number:
      return make_number_group(solver);
    case json::Type::String:
      return make_string_group(solver);
    case json::Type::Array:
      return make_array_group(solver);
    case json::Type::Object:
      break;
  }
  return make_object_group(solver);
}

}  // namespace

std::optional<Witness> Search::run(std::span<const Term> schemas, json::Type type,
                                   std::vector<bool>& blamed) {
  start(schemas, type);
  if (const auto found = search(true)) return keep(*found, solver_.terms().arena());
  for (size_t at = 0; at < schemas.size(); ++at) {
    const bool in_conflict =
        (circuit_.blamed_roots() >> Circuit::root_bit(at, roots_.size()) & 1) != 0;
    if (in_conflict && roots_[at] != algebra::kTrue) blamed[at] = true;
  }
  return {};
}

TypedGroup* Search::find_group(std::span<const Term> schemas, json::Type type, bool whole) {
  start(schemas, type);
  const auto found = search(!whole);
  if (whole && !rule_positions_.empty()) return nullptr;
  const bool is_long_string =
      found && found->existence == Existence::Unbuilt && type == json::Type::String;
  return is_long_string || (found && found->has_value()) ? group_ : nullptr;
}

void Search::start(std::span<const Term> schemas, json::Type type) {
  auto& group = groups_[static_cast<size_t>(type)];
  if (!group) group = make_group(type, solver_);
  group_ = group.get();
  group_->truncate(0);
  fact_positions_.clear();
  rule_positions_.clear();
  roots_.clear();
  for (const Term schema : schemas) roots_.push_back(solver_.terms().part(schema, type));
  if (solver_.standard().strict) {
    for (Formula& root : roots_) root = without_rules_(root);
  }
  circuit_.load(solver_.loader(), roots_);
}

std::optional<Witness> Search::search(bool trust_candidates) {
  // The longer no conflict occurs, the more decisions are taken for one candidate. Otherwise each
  // of many independent disjunctions would cost a candidate.
  constexpr size_t kDecisionsForOneMore = 8;
  size_t run = 0;
  violated_.clear();
  for (;;) {
    solver_.take_step();
    if (circuit_.propagate()) {
      if (const auto disjunction = next_violated()) {
        circuit_.branch(*disjunction);
        ++run;
        continue;
      }
      if (const auto found = generate()) {
        candidate_.reset();
        if (trust_candidates && found->has_value()) candidate_ = found->value;
        find_violated(1 + run / kDecisionsForOneMore);
        if (!violated_.empty()) continue;
        if (const auto confirmed = confirm_rules(*found)) return confirmed;
      }
    }
    if (!circuit_.learn()) return {};
    // The next arm of a disjunction that has just failed is the most likely to fail too.
    violated_.assign(circuit_.last_failed().begin(), circuit_.last_failed().end());
    run = 0;
  }
}

std::optional<Signal> Search::next_violated() {
  while (!violated_.empty()) {
    const Signal disjunction = violated_.back();
    violated_.pop_back();
    if (circuit_.is_pending(disjunction)) return disjunction;
  }
  return {};
}

// A candidate for the facts asserted so far. Failing that, reports the conflict to the circuit.
std::optional<Witness> Search::generate() {
  update_group();
  blame_.clear();
  const auto found = group_->generate(blame_);
  if (found) {
    if (!solver_.standard().strict || found->existence == Existence::Built) return found;
    reject_candidate();
    return {};
  }
  conflict_.clear();
  for (const FactId fact : blame_) {
    if (fact != kNoFact) conflict_.push_back(circuit_.trail()[fact_positions_[fact]]);
  }
  circuit_.report_conflict(conflict_);
  return {};
}

// The candidate, or Undecided if a rule is not seen to agree with it. A strict search goes on
// instead.
std::optional<Witness> Search::confirm_rules(const Witness& candidate) {
  for (const size_t position : rule_positions_) {
    const Formula fact = circuit_.formula(circuit_.trail()[position]);
    if (candidate.has_value() &&
        solver_.evaluator().atom_holds(fact, candidate.value) == Truth::Yes)
      continue;
    if (solver_.standard().strict) {
      reject_candidate();
      return {};
    }
    solver_.note_undecided(solver_.terms().rule_of(solver_.terms()[fact]));
    return Witness::opaque(Existence::Undecided);
  }
  return candidate;
}

// Blames all facts, though they may have other values. That is why a strict search proves nothing.
void Search::reject_candidate() {
  conflict_.clear();
  for (const size_t position : fact_positions_) conflict_.push_back(circuit_.trail()[position]);
  for (const size_t position : rule_positions_) conflict_.push_back(circuit_.trail()[position]);
  circuit_.report_conflict(conflict_);
}

void Search::update_group() {
  const size_t unchanged = circuit_.take_unchanged();
  for (auto* positions : {&fact_positions_, &rule_positions_}) {
    while (!positions->empty() && positions->back() >= unchanged) positions->pop_back();
  }
  group_->truncate(fact_positions_.size());
  const auto trail = circuit_.trail();
  for (size_t at = unchanged; at < trail.size(); ++at) {
    if (circuit_.is_gate(trail[at])) continue;
    poll();
    const Formula fact = circuit_.formula(trail[at]);
    const bool is_rule = solver_.terms()[fact].has_rule;
    if (!is_rule) group_->add(fact);
    (is_rule ? rule_positions_ : fact_positions_).push_back(at);
  }
}

// Lists `wanted` disjunctions that the candidate violates, beginning with those that lost an arm
// last. A few more may replace the first: by their activity, then by having fewer live arms.
void Search::find_violated(size_t wanted) {
  constexpr size_t kCompared = 32;
  const auto disjunctions = circuit_.disjunctions();
  if (disjunctions.empty()) return;
  ++candidates_;
  if (tested_.size() < circuit_.size()) tested_.resize(circuit_.size());
  const auto urgency = [&](Signal gate) {
    double activity = circuit_.activity(gate);
    if (circuit_.inputs(gate).size() <= kCompared) {
      for (const Signal input : circuit_.inputs(gate)) {
        if (!circuit_.is_assigned(input)) activity = std::max(activity, circuit_.activity(input));
      }
    }
    return std::pair(activity, -static_cast<int64_t>(circuit_.live_arms(gate)));
  };
  size_t compared = 0;
  for (auto gate = disjunctions.rbegin(); gate != disjunctions.rend() && compared < kCompared;
       ++gate) {
    poll();
    if (!circuit_.is_pending(*gate)) continue;
    if (std::exchange(tested_[gate->index()].listed, candidates_) == candidates_) continue;
    const bool is_extra = violated_.size() == wanted;
    compared += is_extra ? 1 : 0;
    if (is_extra && urgency(*gate) <= urgency(violated_[0])) continue;
    if (candidate_ && test_inputs(*gate) == Truth::No) continue;
    if (is_extra) {
      violated_[0] = *gate;
    } else {
      violated_.push_back(*gate);
    }
  }
  std::ranges::reverse(violated_);
}

// An assigned signal needs no test: the candidate meets every fact, and every assigned gate
// is either implied by its inputs or a pending disjunction that is tested in its own turn.
Truth Search::test(Signal signal) {
  if (circuit_.is_assigned(signal)) return truth_of(circuit_.holds(signal));
  Tested& tested = tested_[signal.index()];
  if (tested.candidate != candidates_) {
    const Signal positive = signal.positive();
    tested.truth = circuit_.is_gate(signal)
                       ? test_inputs(positive)
                       : solver_.evaluator().atom_holds(circuit_.formula(positive), *candidate_);
    tested.candidate = candidates_;
  }
  return negated_if(tested.truth, signal.negated());
}

Truth Search::test_inputs(Signal gate) {
  if (stack_is_low()) return on_spare_stack([&] { return test_inputs(gate); });
  poll();
  return all_hold(circuit_.inputs(gate), [&](Signal input) { return test(input); });
}

}  // namespace jsw::witness
