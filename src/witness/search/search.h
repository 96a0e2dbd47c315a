// The disjunctive normal form, unfolded only as far as the question needs. The search holds one
// typed group and the disjunctions still pending. It generates a candidate for the group, tests the
// disjunctions on it, and branches on one that the candidate violates. So ¬(A1 ∨ … ∨ An) costs the
// few branches that a candidate falls into, not the product of their sizes.
//
// Opaque rules are atoms of the circuit that no group sees. They are checked on the last candidate.
#pragma once

#include <array>
#include <memory>

#include "algebra/rule_elimination.h"
#include "witness/search/circuit.h"
#include "witness/search/typed_group.h"

namespace jsw::witness {

class Search {
 public:
  explicit Search(Solver& solver) : solver_(solver), without_rules_(solver.terms()) {}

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

  void start(std::span<const Term> schemas, json::Type type);
  std::optional<Witness> search(bool trust_candidates);
  std::optional<Witness> generate();
  std::optional<Witness> confirm_rules(const Witness& candidate);
  void reject_candidate();
  void update_group();
  void find_violated(size_t wanted);
  std::optional<Signal> next_violated();
  Truth test(Signal signal);
  Truth test_inputs(Signal gate);

  Solver& solver_;
  algebra::RuleElimination without_rules_;
  Circuit circuit_;
  std::array<std::unique_ptr<TypedGroup>, std::size(json::kTypes)> groups_;
  TypedGroup* group_ = nullptr;
  std::vector<Formula> roots_;
  std::vector<size_t> fact_positions_;  // where each fact of the group is on the trail
  std::vector<size_t> rule_positions_;  // and where each rule is
  Blame blame_;
  std::vector<Signal> conflict_;

  std::optional<json::Value> candidate_;
  uint64_t candidates_ = 0;
  std::vector<Tested> tested_;
  std::vector<Signal> violated_;  // the most urgent last
};

}  // namespace jsw::witness
