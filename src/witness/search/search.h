// The disjunctive normal form, unfolded only as far as the question needs. The search holds one
// typed group and the disjunctions still pending. It generates a candidate for the group, tests the
// disjunctions on it, and branches on one that the candidate violates. So ¬(A1 ∨ … ∨ An) costs the
// few branches that a candidate falls into, not the product of their sizes.
//
// A search that takes long changes its ways: wide unions are split into cases, "some member" into
// its names, and a problem whose conflicts are propositional is searched by activity, with few
// candidates, as a SAT solver would.
//
// Opaque rules are atoms of the circuit that no group sees. They are checked on the last candidate.
#pragma once

#include <array>
#include <map>
#include <memory>

#include "algebra/instantiation.h"
#include "algebra/rule_elimination.h"
#include "witness/search/circuit.h"
#include "witness/search/typed_group.h"

namespace jsw::witness {

class Search {
 public:
  explicit Search(Solver& solver)
      : solver_(solver), without_rules_(solver.terms()), instantiation_(solver.terms()) {}

  // A witness of one type for all the schemas. Failing that, marks the schemas that are to blame.
  std::optional<Witness> run(std::span<const Term> schemas, json::Type type,
                             std::vector<bool>& blamed);

  // A typed group that has a witness, until the next call. If `whole`, every value of the group
  // meets the schemas; if not, the group may be wider.
  TypedGroup* find_group(std::span<const Term> schemas, json::Type type, bool whole);

 private:
  struct Tested {
    uint64_t candidate = 0;  // the number of the candidate that `truth` is about
    uint64_t listed = 0;     // that of the last one for which this disjunction was looked at
    Truth truth = Truth::Unknown;
  };

  // How many decisions are taken between two candidates.
  struct Pacing {
    // The longer no conflict occurs, the more. Otherwise each of many independent disjunctions
    // would cost a candidate.
    size_t decisions_for_a_candidate() const { return 1 + run / 8; }
    // In a propositional search, fewer candidates as long as the generator finds no conflict.
    void note_candidate(bool found) {
      constexpr size_t kMostUnchecked = 256;
      unchecked = 0;
      check_after = found ? std::min(check_after + 1, kMostUnchecked) : check_after / 2;
    }

    size_t run = 0;  // decisions since the last conflict
    size_t unchecked = 0;
    size_t check_after = 0;
  };

  void start(std::span<const Term> schemas, json::Type type);
  std::optional<Witness> search(bool trust_candidates);
  void reformulate_if_due();
  void note_conflict();
  bool branch_without_candidate();
  bool branch_on_violated();
  std::optional<Witness> generate();
  std::optional<Witness> confirm_rules(const Witness& candidate);
  void reject_candidate();
  void update_group();
  void find_violated(size_t wanted);
  Truth test(Signal signal);
  Truth test_inputs(Signal gate);

  Solver& solver_;
  algebra::RuleElimination without_rules_;
  algebra::Instantiation instantiation_;
  Circuit circuit_;
  std::array<std::unique_ptr<TypedGroup>, std::size(json::kTypes)> groups_;
  TypedGroup* group_ = nullptr;
  std::vector<Formula> roots_;
  bool is_container_ = false;
  Pacing pacing_;
  std::optional<Formula> reformulated_;  // if the circuit holds this in place of all the roots
  bool has_merged_ = false;
  uint64_t work_ = 0;  // signals and facts looked at, since the start
  uint64_t split_after_ = 0;
  std::map<Formula, uint64_t> long_conflicts_;  // for each fact that can be instantiated
  uint64_t instantiate_after_ = 0;
  std::vector<Formula> to_instantiate_;  // the facts of a conflict, until the next step
  std::vector<size_t> fact_positions_;   // where each fact of the group is on the trail
  std::vector<size_t> rule_positions_;   // and where each rule is
  Blame blame_;
  std::vector<Signal> conflict_;

  std::optional<json::Value> candidate_;
  uint64_t candidates_ = 0;
  std::vector<Tested> tested_;
  std::vector<Signal> violated_;  // the most urgent last
};

}  // namespace jsw::witness
