#include "witness/solver.h"

#include "base/error.h"
#include "base/invariant.h"
#include "base/shortcuts.h"
#include "base/stack.h"
#include "witness/containers/distinct_values.h"
#include "witness/search/search.h"

namespace jsw::witness {

using State = Goal::State;

namespace {

// That of a subset has no other bits.
uint64_t signature(std::span<const Term> terms) {
  uint64_t bits = 0;
  for (const Term term : terms) bits |= uint64_t{1} << (MixHash{}(term.bits()) % 64);
  return bits;
}

}  // namespace

// Keeps a goal Open while it lives. If an exception ends it, what was concluded on the assumption
// that the goal is empty is forgotten.
class Solver::OpenGoal {
 public:
  OpenGoal(Solver& solver, Goal& goal)
      : solver_(solver),
        goal_(goal),
        first_(solver.provisional_.size()),
        outer_earliest_(solver.earliest_) {
    JSW_ASSERT(goal.state == State::Unvisited);
    solver.list_as_empty(goal);
    solver.earliest_ = kNoDependency;
    goal.state = State::Open;
    goal.order = ++solver.opened_;
    goal.core = goal.terms;
    goal.counted_as_empty = false;
  }
  OpenGoal(const OpenGoal&) = delete;
  OpenGoal& operator=(const OpenGoal&) = delete;

  ~OpenGoal() {
    if (goal_.state == State::Open) {
      goal_.state = State::Unvisited;
      settle(State::Unvisited);
    }
    solver_.earliest_ = std::min(solver_.earliest_, outer_earliest_);
  }

  void close_populated(const Witness& witness) {
    JSW_ASSERT(goal_.state == State::Open);
    JSW_ASSERT(witness.existence != Existence::Built ||
               std::ranges::all_of(goal_.terms, [&](Term t) {
                 return solver_.evaluator_.holds(t, witness.value) != Truth::No;
               }));
    goal_.witness = witness;
    goal_.witness.goal = goal_.id;
    goal_.state = State::Populated;
    if (goal_.counted_as_empty || solver_.provisional_.size() == first_) settle(State::Unvisited);
  }

  void close_empty(std::span<const Term> core) {
    // The core is remembered as a goal of its own, which every later superset finds.
    Goal& smaller = solver_.goal_of(core);
    JSW_ASSERT(goal_.state == State::Open && std::ranges::includes(goal_.terms, core));
    solver_.list_as_empty(smaller);
    if (smaller.state == State::Unvisited) assume_empty(smaller, core);
    assume_empty(goal_, core);
    if (solver_.earliest_ >= goal_.order) settle(State::Empty);
  }

 private:
  void assume_empty(Goal& goal, std::span<const Term> core) {
    solver_.provisional_.push_back(&goal);
    goal.state = State::Provisional;
    goal.order = goal_.order;
    goal.core = core;
  }

  // Gives a state to every goal that became Provisional while this one was Open.
  void settle(State state) {
    const auto pending = std::span(solver_.provisional_).subspan(first_);
    JSW_ASSERT(
        std::ranges::all_of(pending, [](Goal* g) { return g->state == State::Provisional; }));
    for (Goal* goal : pending) goal->state = state;
    solver_.provisional_.resize(first_);
    solver_.earliest_ = kNoDependency;
  }

  Solver& solver_;
  Goal& goal_;
  size_t first_;
  uint32_t outer_earliest_;
};

Solver::Solver(algebra::Terms& terms, Standard standard)
    : terms_(terms),
      standard_(standard),
      evaluator_(terms),
      loader_(std::make_unique<Loader>(terms)) {}

Solver::~Solver() = default;

Search& Solver::next_search() {
  if (searches_in_use_ == searches_.size()) searches_.push_back(std::make_unique<Search>(*this));
  return *searches_[searches_in_use_++];
}

DistinctValues& Solver::distinct() {
  if (!distinct_) distinct_ = std::make_unique<DistinctValues>(*this);
  return *distinct_;
}

void Solver::take_step() {
  poll(4);
  if (steps_left_ == 0) throw Error(Fault::TooLarge, "the search takes too many steps");
  --steps_left_;
}

Goal& Solver::goal_of(std::span<const Term> schemas) {
  scratch_.assign(schemas.begin(), schemas.end());
  return intern_scratch();
}

Goal& Solver::goal_of(const Demand& demand) {
  scratch_.clear();
  for (const Obligation& obligation : demand) scratch_.push_back(obligation.schema);
  return intern_scratch();
}

Goal& Solver::intern_scratch() {
  constexpr size_t kWide = 16;
  poll(1 + std::ssize(scratch_));
  if (scratch_.size() > kWide) wide_goal_terms_ += scratch_.size();
  for (Term& term : scratch_) term = terms_.unfold(term);
  std::erase(scratch_, kTrue);
  std::ranges::sort(scratch_);
  scratch_.erase(std::unique(scratch_.begin(), scratch_.end()), scratch_.end());
  // All goals that hold false, or one pair S and ¬S, become that smallest goal.
  const auto clash = std::ranges::adjacent_find(scratch_, [](Term a, Term b) { return a == !b; });
  if (!scratch_.empty() && scratch_[0] == kFalse) {
    scratch_.resize(1);
  } else if (clash != scratch_.end()) {
    scratch_ = {clash[0], clash[1]};
  }
  const GoalId id =
      goal_numbers_.intern(scratch_, [&](auto terms) { return terms_.arena().copy(terms); });
  while (goals_.size() <= id) {
    const auto next = static_cast<GoalId>(goals_.size());
    goals_.push_back(terms_.arena().make(Goal{.terms = goal_numbers_[next], .id = next}));
  }
  return *goals_[id];
}

std::optional<Witness> Solver::meet(const Demand& demand, Blame& blame) {
  const Goal& goal = solve(goal_of(demand));
  if (goal.populated()) return goal.witness;
  blame_core(demand, goal.core, blame);
  return {};
}

void Solver::blame_core(const Demand& demand, std::span<const Term> core, Blame& blame) {
  // Of two facts that ask for the same schema, the older is enough.
  const size_t first = blame.size();
  blame.resize(first + core.size(), kNoFact);
  for (const Obligation& obligation : demand) {
    const Term term = terms_.unfold(obligation.schema);
    const auto at = std::ranges::lower_bound(core, term);
    if (at == core.end() || *at != term) continue;
    FactId& fact = blame[first + (at - core.begin())];
    fact = std::min(fact, obligation.fact);
  }
}

const Goal& Solver::solve(Goal& goal) {
  if (goal.state != State::Unvisited) {
    depend_on(goal);
    return goal;
  }
  if (stack_is_low()) return *on_spare_stack([&] { return &solve(goal); });
  if (inherit_emptiness(goal)) return goal;
  OpenGoal open(*this, goal);
  std::vector<bool> blamed(goal.terms.size());
  if (const auto witness = try_types(goal, blamed)) {
    open.close_populated(*witness);
  } else {
    open.close_empty(core_of(goal, blamed));
  }
  JSW_ASSERT(searches_in_use_ > 0 || goal.state != State::Provisional || earliest_ < goal.order);
  return goal;
}

// Notes that the Open goal's result will rest on this goal's, which may yet be overturned.
void Solver::depend_on(Goal& goal) {
  if (goal.state == State::Open) goal.counted_as_empty = true;
  if (goal.state == State::Open || goal.state == State::Provisional) {
    earliest_ = std::min(earliest_, goal.order);
  }
}

// A goal that holds all the terms of an empty one is empty, on the same assumptions. It stays
// Unvisited unless there are none.
bool Solver::inherit_emptiness(Goal& goal) {
  if (goal.terms.size() < 2 || !may_use("remembered cores")) return false;
  if (asked_in_.size() < 2 * terms_.size()) asked_in_.resize(4 * terms_.size());
  ++askings_;
  for (const Term term : goal.terms) asked_in_[term.bits()] = askings_;
  const uint64_t own = signature(goal.terms);
  Goal* found = nullptr;
  const auto is_final = [&] { return found != nullptr && found->state == State::Empty; };
  for (const Term term : goal.terms) {
    const auto listed = empty_goals_.find(term.bits());
    if (listed == empty_goals_.end()) continue;
    poll(std::ssize(listed->second) / 16);
    for (const auto& [other, bits, second] : listed->second) {
      if ((bits & ~own) != 0 || asked_in_[second.bits()] != askings_ || other->populated())
        continue;
      poll();
      const bool is_better = found == nullptr || other->state == State::Empty;
      if (other->state == State::Unvisited || !is_better) continue;
      if (std::ranges::includes(goal.terms, other->terms)) found = other;
      if (is_final()) break;
    }
    if (is_final()) break;
  }
  if (found == nullptr) return false;
  depend_on(*found);
  goal.core = found->core;
  if (found->state == State::Empty) goal.state = State::Empty;
  return true;
}

// Files a goal that is or may be empty under its least used term, for inherit_emptiness.
void Solver::list_as_empty(Goal& goal) {
  if (goal.listed || goal.terms.empty()) return;
  const auto listed = [&](Term term) {
    const auto known = empty_goals_.find(term.bits());
    return known == empty_goals_.end() ? 0 : known->second.size();
  };
  const Term first = std::ranges::min(goal.terms, {}, listed);
  auto& list = empty_goals_[first.bits()];
  if (list.size() == list.capacity())
    std::erase_if(list, [](const Filed& each) { return each.goal->populated(); });
  const Term second = first == goal.terms.back() ? goal.terms.front() : goal.terms.back();
  list.push_back({&goal, signature(goal.terms), second});
  goal.listed = true;
}

// Tries each type, cheapest first. If none has a witness, marks the terms that are to blame.
std::optional<Witness> Solver::try_types(const Goal& goal, std::vector<bool>& blamed) {
  const auto terms = goal.terms;
  if (terms.size() == 2 && terms[0] == !terms[1]) {
    blamed.flip();
    return {};
  }
  const auto excludes = [&](json::Type type) {
    return [this, type](Term term) { return terms_.part(term, type) == kFalse; };
  };
  for (const json::Type type : json::kTypes) {
    if (std::ranges::any_of(terms, excludes(type))) continue;
    const auto is_free = [&](Term term) { return terms_.part(term, type) == kTrue; };
    if (type == json::Type::Null && std::ranges::all_of(terms, is_free))
      return Witness::of_scalar({});
    auto witness = with_search([&](Search& search) { return search.run(terms, type, blamed); });
    if (witness) return witness;
  }
  // Types that one term excludes outright come last, so that a term already blamed can serve.
  for (const json::Type type : json::kTypes) {
    std::optional<size_t> culprit;
    for (size_t at = 0; at < terms.size(); ++at) {
      if (excludes(type)(terms[at]) && (!culprit || blamed[at])) culprit = at;
    }
    if (culprit) blamed[*culprit] = true;
  }
  return {};
}

std::span<const Term> Solver::core_of(const Goal& goal, const std::vector<bool>& blamed) {
  std::vector<Term> core;
  for (size_t at = 0; at < goal.terms.size(); ++at) {
    if (blamed[at]) core.push_back(goal.terms[at]);
  }
  Goal& smaller = goal_of(core);
  // In a large goal several terms share one bit of blame. Solving the core again narrows it.
  if (goal.terms.size() > Circuit::kRootBits && core.size() <= goal.terms.size() / 2 &&
      !solve(smaller).populated()) {
    return smaller.core;
  }
  return smaller.terms;
}

}  // namespace jsw::witness
