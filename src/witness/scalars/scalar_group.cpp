#include "witness/scalars/scalar_group.h"

#include <numeric>

namespace jsw::witness {

using algebra::Op;

std::optional<Witness> ScalarGroup::generate(Blame& blame) {
  list_ = kNoFact;
  exclusions_.clear();
  for (FactId fact = 0; fact < fact_count(); ++fact) {
    if (node(fact).op != Op::In) continue;
    if (facts_[fact].negated()) {
      exclusions_.push_back(fact);
    } else if (list_ == kNoFact || terms_.set(node(fact)).size() < terms_.set(node(list_)).size()) {
      list_ = fact;
    }
  }
  return list_ == kNoFact ? generate_unlisted(blame) : pick_listed(blame);
}

std::optional<Witness> ScalarGroup::pick_listed(Blame& blame) {
  // Facts already blamed are asked first, which keeps the blame small.
  std::vector<FactId> order(fact_count());
  std::iota(order.begin(), order.end(), 0);
  order.erase(order.begin() + list_);
  auto unblamed = order.begin();
  std::optional<Witness> best;
  for (const algebra::Literal literal : terms_.set(node(list_))) {
    Witness witness = Witness::of_scalar(terms_.value(literal));
    const auto is_broken = [&](FactId fact) {
      if (node(fact).op == Op::In) {
        poll();
        return std::ranges::binary_search(terms_.set(node(fact)), literal) ==
               facts_[fact].negated();
      }
      const Truth truth = solver_.evaluator().atom_holds(facts_[fact], witness.value);
      if (truth == Truth::Unknown) {
        witness.existence = Existence::Undecided;
        solver_.note_undecided(terms_.pattern_of(node(fact)));
      }
      return truth == Truth::No;
    };
    const auto broken = std::ranges::find_if(order, is_broken);
    if (broken == order.end()) {
      if (witness.existence == Existence::Built) return witness;
      if (!best || witness.existence < best->existence) best = witness;
    } else if (broken >= unblamed) {
      std::iter_swap(unblamed++, broken);
    }
  }
  blame.push_back(list_);
  blame.insert(blame.end(), order.begin(), unblamed);
  return best;
}

void ScalarGroup::enumerate(const Visitor& visit) {
  if (list_ == kNoFact) return enumerate_unlisted(visit);
  for (const algebra::Literal literal : terms_.set(node(list_))) {
    const json::Value value = terms_.value(literal);
    const auto holds = [&](Formula fact) { return solver_.evaluator().atom_holds(fact, value); };
    if (all_hold(facts_, holds) == Truth::Yes && !visit(value)) return;
  }
}

std::optional<mpz_class> ScalarGroup::count(Cardinality& bound) {
  // How many of the values meet the facts, the exclusions aside if `are_excluded`.
  const auto meeting = [&](std::span<const algebra::Literal> values, bool are_excluded) {
    return std::ranges::count_if(values, [&](algebra::Literal literal) {
      const Truth truth = all_hold(facts_, [&](Formula fact) {
        if (are_excluded && terms_[fact].op == Op::In) return Truth::Yes;
        return solver_.evaluator().atom_holds(fact, terms_.value(literal));
      });
      return truth == Truth::Unknown ? bound.is_upper() != are_excluded : truth == Truth::Yes;
    });
  };
  if (list_ != kNoFact) return meeting(terms_.set(node(list_)), false);
  const mpz_class all = bound.capped(count_unlisted(bound));
  if (bound.is_upper() && all == bound.cap()) return all;
  std::vector<algebra::Literal> excluded;
  for (const FactId fact : exclusions_) {
    const auto values = terms_.set(node(fact));
    poll(4 * std::ssize(values));
    excluded.insert(excluded.end(), values.begin(), values.end());
  }
  std::ranges::sort(excluded);
  excluded.erase(std::unique(excluded.begin(), excluded.end()), excluded.end());
  return std::max<mpz_class>(all - meeting(excluded, true), 0);
}

FactId ScalarGroup::first_broken(std::span<const FactId> facts, json::Value value) {
  const auto broken = std::ranges::find_if(facts, [&](FactId fact) {
    return solver_.evaluator().atom_holds(facts_[fact], value) == Truth::No;
  });
  return broken == facts.end() ? kNoFact : *broken;
}

}  // namespace jsw::witness
