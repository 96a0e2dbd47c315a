#include "witness/search/search.h"

#include "algebra/inlining.h"
#include "algebra/unions/case_split.h"
#include "base/shortcuts.h"
#include "base/stack.h"
#include "witness/containers/assembly.h"

namespace jsw::witness {
namespace {

// A search that is linear in its circuit is left alone. One that takes this much more is split.
constexpr uint64_t kWorkBeforeSplit = 8;
constexpr uint64_t kSmallCircuit = 2048;
constexpr size_t kLongConflict = 5;  // facts
constexpr uint64_t kLongConflictsBeforeInstantiation = 16;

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

// Whether it looks inside a member or an item. Such a fact is worth having even if it is not
// relevant, since equal terms then give short conflicts.
bool is_nested(algebra::Terms& terms, Formula fact) {
  const algebra::Node& atom = terms[fact];
  return (atom.op == algebra::Op::Property || atom.op == algebra::Op::Item) &&
         (terms.part(atom.args[0], Type::Array).positive() != kTrue ||
          terms.part(atom.args[0], Type::Object).positive() != kTrue);
}

}  // namespace

std::optional<Witness> Search::run(std::span<const Term> schemas, json::Type type,
                                   std::vector<bool>& blamed) {
  start(schemas, type);
  if (const auto found = search(true)) return keep(*found, solver_.terms().arena());
  for (size_t at = 0; at < schemas.size(); ++at) {
    const bool in_conflict =
        (circuit_.blamed_roots() >> Circuit::root_bit(at, roots_.size()) & 1) != 0;
    if ((in_conflict || reformulated_) && roots_[at] != algebra::kTrue) blamed[at] = true;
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
  is_container_ = type == json::Type::Array || type == json::Type::Object;
  group_->truncate(0);
  fact_positions_.clear();
  rule_positions_.clear();
  roots_.clear();
  for (const Term schema : schemas) roots_.push_back(solver_.terms().part(schema, type));
  if (solver_.standard().strict) {
    for (Formula& root : roots_) root = without_rules_(root);
  }
  circuit_.load(solver_.loader(), roots_);
  reformulated_.reset();
  has_merged_ = false;
  instantiation_.forget();
  to_instantiate_.clear();
  long_conflicts_.clear();
  instantiate_after_ =
      may_use("search before instantiation") ? kLongConflictsBeforeInstantiation : 0;
  work_ = 0;
  split_after_ = may_use("search before case split")
                     ? kWorkBeforeSplit * (circuit_.size() + kSmallCircuit)
                     : 0;
}

// A search that has turned out long starts again on a better formula, if there is one. Each way to
// get one is tried once, or at ever longer intervals.
void Search::reformulate_if_due() {
  const bool splits = work_ >= split_after_;
  const bool merges = !has_merged_ && (splits || circuit_.is_propositional());
  if (!splits && !merges && to_instantiate_.empty()) return;
  algebra::Terms& terms = solver_.terms();
  const Formula before = reformulated_ ? *reformulated_ : terms.conjoin(roots_);
  Formula after = instantiation_(before, std::exchange(to_instantiate_, {}));
  if (merges) {
    has_merged_ = true;
    if (may_use("merged atoms")) after = algebra::merge_equal_atoms(terms, after);
  }
  if (splits) {
    split_after_ = UINT64_MAX;
    if (may_use("case split")) after = algebra::CaseSplit(terms)(after);
  }
  if (after == before) return;
  reformulated_ = after;
  violated_.clear();
  circuit_.load(solver_.loader(), {&after, 1});
}

std::optional<Witness> Search::search(bool trust_candidates) {
  pacing_ = {};
  violated_.clear();
  for (;;) {
    solver_.take_step();
    reformulate_if_due();
    if (circuit_.propagate()) {
      circuit_.restart_if_due();
      if (branch_without_candidate()) continue;
      const auto found = generate();
      pacing_.note_candidate(found.has_value());
      if (found) {
        if (circuit_.is_propositional() && circuit_.branch_on_activity()) continue;
        candidate_.reset();
        if (trust_candidates && found->has_value()) candidate_ = found->value;
        find_violated(pacing_.decisions_for_a_candidate());
        if (branch_on_violated()) continue;
        if (const auto confirmed = confirm_rules(*found)) return confirmed;
      }
    }
    if (!circuit_.learn()) return {};
    // The next arm of a disjunction that has just failed is the most likely to fail too.
    violated_.assign(circuit_.last_failed().begin(), circuit_.last_failed().end());
    pacing_.run = 0;
  }
}

bool Search::branch_without_candidate() {
  if (!circuit_.is_propositional()) return branch_on_violated();
  violated_.clear();
  return pacing_.unchecked++ < pacing_.check_after && circuit_.branch_on_activity();
}

bool Search::branch_on_violated() {
  while (!violated_.empty()) {
    const Signal disjunction = violated_.back();
    violated_.pop_back();
    if (!circuit_.is_pending(disjunction)) continue;
    circuit_.branch(disjunction);
    ++pacing_.run;
    return true;
  }
  return false;
}

// A candidate for the facts asserted so far. Failing that, reports the conflict to the circuit.
std::optional<Witness> Search::generate() {
  update_group();
  blame_.clear();
  const uint64_t before = solver_.wide_goal_terms();
  const auto found = group_->generate(blame_);
  work_ += solver_.wide_goal_terms() - before;
  // A container's generator tries the newest facts first, so its failures are cheap.
  if (found || !is_container_) work_ += fact_positions_.size() / 4;
  if (found) {
    if (!solver_.standard().strict || found->existence == Existence::Built) return found;
    reject_candidate();
    return {};
  }
  conflict_.clear();
  for (const FactId fact : blame_) {
    if (fact != kNoFact) conflict_.push_back(circuit_.trail()[fact_positions_[fact]]);
  }
  note_conflict();
  circuit_.report_conflict(conflict_);
  return {};
}

void Search::note_conflict() {
  if (!is_container_ || (conflict_.size() < kLongConflict && instantiate_after_ > 0)) return;
  const auto is_due = [&](Signal signal) {
    const Formula fact = circuit_.formula(signal);
    return instantiation_.applies_to(fact) && ++long_conflicts_[fact] > instantiate_after_;
  };
  if (std::ranges::count_if(conflict_, is_due) == 0 || !may_use("instantiation")) return;
  instantiate_after_ *= 2;
  for (const Signal fact : conflict_) to_instantiate_.push_back(circuit_.formula(fact));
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
    // Otherwise each arm that was ruled out would burden every later candidate.
    if (is_container_ && !is_rule && !circuit_.is_relevant(trail[at]) &&
        !is_nested(solver_.terms(), fact) && may_use("relevant facts")) {
      continue;
    }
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
    ++work_;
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

// An assigned signal needs no test: the candidate meets every relevant fact, and every assigned
// gate is either implied by its inputs or a pending disjunction that is tested in its own turn.
Truth Search::test(Signal signal) {
  if (circuit_.is_assigned(signal)) return truth_of(circuit_.holds(signal));
  ++work_;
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
  if (!reformulated_) {
    return all_hold(circuit_.inputs(gate), [&](Signal input) { return test(input); });
  }
  // Atoms go first: in a decision tree, one of them spares the test of a whole subtree.
  const auto test_all = [&](bool gates) {
    return all_hold(circuit_.inputs(gate), [&](Signal input) {
      return circuit_.is_gate(input) == gates && !circuit_.is_assigned(input)
                 ? test(input)
                 : truth_of(!circuit_.holds(!input));
    });
  };
  const Truth atoms = test_all(false);
  return atoms == Truth::No ? atoms : atoms & test_all(true);
}

}  // namespace jsw::witness
