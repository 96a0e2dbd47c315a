// Witness generation. A goal is a set of schemas, read as a conjunction; each goal is one of the
// paper's variables, and is Open, Populated or Empty.
//
// The fixpoint is computed depth first. A goal met again while it is Open counts as empty, since a
// smallest witness does not contain another witness of its own goal. What is concluded from that is
// Provisional. It becomes Empty when the earliest goal that it depends on closes without a witness,
// as in Tarjan's components, and is forgotten if a goal that was counted as empty finds one.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "algebra/terms.h"
#include "regex/languages.h"
#include "witness/search/evaluator.h"
#include "witness/witness.h"

namespace jsw::witness {

class DistinctValues;
class Loader;
class Search;

// What counts as a witness. Only a solver that is not strict proves emptiness.
struct Standard {
  uint64_t largest = uint64_t{4} << 20;  // in bytes; a larger witness stays Unbuilt
  bool strict = false;                   // pass over every witness that is not Built
};

struct Goal {
  enum class State : uint8_t { Unvisited, Open, Provisional, Empty, Populated };

  bool populated() const { return state == State::Populated; }

  std::span<const Term> terms;  // unfolded and sorted
  std::span<const Term> core;   // if it is not populated, the terms that are to blame
  Witness witness;
  GoalId id = 0;
  uint32_t order = 0;  // when it was opened
  State state = State::Unvisited;
  bool counted_as_empty = false;  // it was met again while Open
  bool listed = false;            // in Solver::empty_goals_
};

// Holds the memo of one question. It stays usable after an exception.
class Solver {
 public:
  explicit Solver(algebra::Terms& terms, Standard standard = {});
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  // Witnesses live as long as the terms.
  const Goal& solve(std::span<const Term> schemas) { return solve(goal_of(schemas)); }
  const Goal& solve(Goal& goal);
  // A witness of the demand; failing that, adds the facts that are to blame.
  std::optional<Witness> meet(const Demand& demand, Blame& blame);

  Goal& goal_of(std::span<const Term> schemas);
  Goal& goal_of(const Demand& demand);
  Goal& goal(GoalId id) { return *goals_[id]; }
  void blame_core(const Demand& demand, std::span<const Term> core, Blame& blame);

  // Calls `use` with a search that no caller further up is running.
  template <class Use>
  auto with_search(Use use) {
    const Lease lease(*this);
    return use(lease.search);
  }

  // Past this many more steps of search, solving throws Fault::TooLarge.
  void allow_steps(uint64_t steps) { steps_left_ = steps; }
  uint64_t steps_left() const { return steps_left_; }
  void take_step();
  // The terms of all wide goals so far. A search that piles facts on one member makes it grow fast.
  uint64_t wide_goal_terms() const { return wide_goal_terms_; }

  // What left the latest Undecided witness so: a pattern or else a rule. Neither may be known.
  const regex::Pattern* undecided_pattern() const { return undecided_; }
  const std::optional<schema::Rule>& undecided_rule() const { return undecided_rule_; }
  void note_undecided(const regex::Pattern& pattern) {
    undecided_ = &pattern;
    undecided_rule_.reset();
  }
  void note_undecided(const schema::Rule& rule) {
    undecided_ = nullptr;
    undecided_rule_ = rule;
  }

  const Standard& standard() const { return standard_; }
  algebra::Terms& terms() { return terms_; }
  Evaluator& evaluator() { return evaluator_; }
  regex::Languages& languages() { return languages_ ? *languages_ : languages_.emplace(); }
  DistinctValues& distinct();
  Loader& loader() { return *loader_; }

 private:
  struct Lease {
    explicit Lease(Solver& solver) : solver(solver), search(solver.next_search()) {}
    ~Lease() { --solver.searches_in_use_; }
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    Solver& solver;
    Search& search;
  };
  class OpenGoal;
  static constexpr uint32_t kNoDependency = UINT32_MAX;

  Search& next_search();
  Goal& intern_scratch();
  void depend_on(Goal& goal);
  bool inherit_emptiness(Goal& goal);
  void list_as_empty(Goal& goal);
  std::optional<Witness> try_types(const Goal& goal, std::vector<bool>& blamed);
  std::span<const Term> core_of(const Goal& goal, const std::vector<bool>& blamed);

  algebra::Terms& terms_;
  Standard standard_;
  Evaluator evaluator_;
  std::unique_ptr<Loader> loader_;
  std::optional<regex::Languages> languages_;
  std::unique_ptr<DistinctValues> distinct_;
  std::vector<std::unique_ptr<Search>> searches_;
  size_t searches_in_use_ = 0;

  algebra::Sequences<Term> goal_numbers_;
  std::vector<Goal*> goals_;
  std::vector<Term> scratch_;
  // The last two show most goals to be no subset of another, without a look at their terms.
  struct Filed {
    Goal* goal;
    uint64_t signature;
    Term second;
  };
  // Goals that are or may be empty, each under one of its terms.
  tsl::robin_map<uint64_t, std::vector<Filed>, MixHash> empty_goals_;
  std::vector<uint64_t> asked_in_;  // by term: the last call of inherit_emptiness whose goal had it
  uint64_t askings_ = 0;

  std::vector<Goal*> provisional_;
  uint32_t opened_ = 0;
  uint32_t earliest_ = kNoDependency;  // the least order of a goal that the Open one depends on
  uint64_t wide_goal_terms_ = 0;
  uint64_t steps_left_ = UINT64_MAX;
  const regex::Pattern* undecided_ = nullptr;
  std::optional<schema::Rule> undecided_rule_;
};

}  // namespace jsw::witness
