// The circuit by itself, against truth tables. A list of forbidden pairs stands in for a generator.
#include "witness/search/circuit.h"

#include <gtest/gtest.h>

#include "support/random_schema.h"

namespace jsw::witness {
namespace {

class Propositional {
 public:
  static constexpr unsigned kAtoms = 9;

  explicit Propositional(uint64_t seed) : random_(seed) {
    for (unsigned at = 0; at < kAtoms; ++at) {
      atoms_.push_back(terms.compared(algebra::Op::MultipleOf, json::Number::of(at + 1)));
    }
    for (uint64_t count = 3 + random_() % 12; count > 0; --count) roots.push_back(!gate(2));
    for (int count = 0; count < 4; ++count) forbidden_.push_back({gate(0), gate(0)});
  }

  // Whether some assignment meets the roots in the mask and agrees with the trail of `partial`.
  bool is_satisfiable(uint64_t mask, const Circuit* partial = nullptr) const {
    for (unsigned values = 0; values < 1U << kAtoms; ++values) {
      const auto holds = [&](Formula formula) { return evaluate(formula, values); };
      bool fits =
          std::ranges::none_of(forbidden_, [&](auto p) { return holds(p[0]) && holds(p[1]); });
      for (size_t at = 0; at < roots.size(); ++at)
        fits = fits && ((mask >> at & 1) == 0 || holds(roots[at]));
      if (partial != nullptr) {
        for (const Signal signal : partial->trail()) fits = fits && holds(partial->formula(signal));
      }
      if (fits) return true;
    }
    return false;
  }

  // Reports a forbidden pair that holds, if there is one.
  bool is_consistent(Circuit& circuit) const {
    for (const auto& pair : forbidden_) {
      std::vector<Signal> held;
      for (const Formula atom : pair) {
        const auto found =
            std::ranges::find(circuit.trail(), atom, [&](Signal s) { return circuit.formula(s); });
        if (found != circuit.trail().end()) held.push_back(*found);
      }
      if (held.size() < 2) continue;
      circuit.report_conflict(held);
      return false;
    }
    return true;
  }

  algebra::Terms terms;
  std::vector<Formula> roots;

 private:
  // A forbidden pair is of positive atoms, so atoms left unassigned can always be false.
  Formula gate(int depth) {
    if (depth == 0) return atoms_[random_() % kAtoms];
    std::vector<Formula> args(2 + random_() % 2);
    for (Formula& arg : args) {
      arg = gate(static_cast<int>(random_() % depth));
      arg = arg.negated_if(random_() % 2 == 0);
    }
    return random_() % 5 == 0 ? terms.one_of(args) : terms.conjoin(args);
  }

  bool evaluate(Formula formula, unsigned values) const {
    const algebra::Node& node = terms[formula];
    const auto held =
        std::ranges::count_if(node.args, [&](Formula f) { return evaluate(f, values); });
    bool holds = held == (node.op == algebra::Op::OneOf ? 1 : std::ssize(node.args));
    if (node.op == algebra::Op::MultipleOf) {
      holds = (values >> (formula.index() - atoms_[0].index()) & 1) != 0;
    }
    return holds != formula.negated();
  }

  std::mt19937_64 random_;
  std::vector<Formula> atoms_;
  std::vector<std::array<Formula, 2>> forbidden_;
};

TEST(Circuit, AgreesWithTruthTablesAndBlamesEnoughRoots) {
  std::array<int, 2> verdicts{};
  testing::for_each_seed(300, [&](uint64_t seed) {
    Propositional problem(seed);
    Loader loader(problem.terms);
    Circuit circuit;
    circuit.load(loader, problem.roots);
    for (;;) {
      if (circuit.propagate() && problem.is_consistent(circuit)) {
        const auto all = circuit.disjunctions();
        const auto next =
            std::ranges::find_if(all, [&](Signal s) { return circuit.is_pending(s); });
        if (next == all.end()) break;
        circuit.branch(*next);
      } else if (!circuit.learn()) {
        ++verdicts[0];
        ASSERT_FALSE(problem.is_satisfiable(circuit.blamed_roots()));
        return;
      }
    }
    ++verdicts[1];
    ASSERT_TRUE(problem.is_satisfiable(UINT64_MAX, &circuit));
  });
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 20);
}

TEST(ClauseChecker, RejectsWhatDoesNotFollow) {
  const Signal a = Signal::of_node(0);
  const Signal b = Signal::of_node(1);
  ClauseChecker checker;
  checker.assume(std::array{a, b}, 1);
  checker.assume(std::array{a, !b}, 2);
  EXPECT_FALSE(ClauseChecker(checker).derive(std::array{b}, 3));
  EXPECT_TRUE(checker.derive(std::array{a}, 3));
  EXPECT_FALSE(checker.refutes(3));
  checker.assume(std::array{!a}, 4);
  EXPECT_TRUE(checker.refutes(7));
  EXPECT_FALSE(checker.refutes(6));
}

}  // namespace
}  // namespace jsw::witness
