#include "analysis/diff/pairing.h"

#include <map>

#include "analysis/applicable.h"
#include "base/budget.h"
#include "schema/schema.h"

namespace jsw::analysis::diffing {
namespace {

using algebra::Formula;
using algebra::Op;

constexpr size_t kMostComparisons = 1 << 14;

// The types of a branch, its conjuncts and the names that it speaks of.
using Traits = std::vector<std::pair<int, uint32_t>>;

Traits traits_of(algebra::Terms& terms, algebra::Term schema) {
  Traits traits;
  for (const json::Type type : json::kTypes) {
    const Formula part = terms.part(schema, type);
    if (part == algebra::kFalse) continue;
    traits.emplace_back(0, static_cast<uint32_t>(type));
    if (part == algebra::kTrue) continue;
    const bool is_and = terms[part].op == Op::And && !part.negated();
    for (const Formula conjunct : is_and ? terms[part].args : std::span(&part, 1)) {
      poll();
      traits.emplace_back(1, conjunct.bits());
      if (terms[conjunct].op == Op::Property) traits.emplace_back(2, terms[conjunct].key);
    }
  }
  std::ranges::sort(traits);
  traits.erase(std::unique(traits.begin(), traits.end()), traits.end());
  return traits;
}

// The share of traits in common, in percent.
size_t likeness(const Traits& a, const Traits& b) {
  Traits common;
  poll(std::ssize(a) + std::ssize(b));
  std::ranges::set_intersection(a, b, std::back_inserter(common));
  return 100 * common.size() / std::max<size_t>(1, a.size() + b.size() - common.size());
}

class Pairing {
 public:
  Pairing(std::span<Branch> left, std::span<Branch> right) : left_(left), right_(right) {}

  // Pairs the branches that have the same key.
  template <class KeyOf>
  void by_key(KeyOf key_of) {
    std::multimap<decltype(key_of(left_[0])), size_t> waiting;
    for (const size_t at : unpaired(right_)) {
      if (auto key = key_of(right_[at])) waiting.emplace(std::move(key), at);
    }
    for (const size_t at : unpaired(left_)) {
      const auto [first, last] = waiting.equal_range(key_of(left_[at]));
      if (first == last) continue;
      join(at, first->second);
      waiting.erase(first);
    }
  }

  void by_likeness(witness::Solver& solver) {
    const std::vector<size_t> lefts = unpaired(left_);
    const std::vector<size_t> rights = unpaired(right_);
    const bool compares_all = lefts.size() * rights.size() <= kMostComparisons;
    const bool are_last = lefts.size() == 1 && rights.size() == 1;
    std::vector<Traits> traits;
    traits.reserve(rights.size());
    for (const size_t at : rights) traits.push_back(traits_of(solver.terms(), right_[at].term));
    std::multimap<size_t, std::pair<size_t, size_t>, std::greater<>> pairs;
    for (size_t i = 0; i < lefts.size(); ++i) {
      const Branch& branch = left_[lefts[i]];
      const Traits own = traits_of(solver.terms(), branch.term);
      for (size_t j = compares_all ? 0 : i; j < rights.size() && (compares_all || j == i); ++j) {
        size_t score = likeness(own, traits[j]);
        const bool is_in_place = lefts[i] == rights[j];
        if ((score >= 20 || are_last || is_in_place) &&
            solver.solve(std::array{branch.term, right_[rights[j]].term}).populated()) {
          score += 50;
        }
        if (score < 50) continue;
        pairs.emplace(score + (is_in_place ? 10 : 0), std::pair(lefts[i], rights[j]));
      }
    }
    for (const auto& [score, pair] : pairs) join(pair.first, pair.second);
  }

 private:
  static std::vector<size_t> unpaired(std::span<const Branch> branches) {
    std::vector<size_t> indexes;
    poll(std::ssize(branches));
    for (size_t at = 0; at < branches.size(); ++at) {
      if (!branches[at].partner) indexes.push_back(at);
    }
    return indexes;
  }

  void join(size_t left, size_t right) {
    poll();
    if (left_[left].partner || right_[right].partner) return;
    left_[left].partner = right;
    right_[right].partner = left;
  }

  std::span<Branch> left_;
  std::span<Branch> right_;
};

}  // namespace

void pair_branches(witness::Solver& solver, std::span<Branch> left, std::span<Branch> right) {
  Pairing pairing(left, right);
  pairing.by_key([](const Branch& branch) { return std::optional(branch.term); });
  pairing.by_key([](const Branch& branch) -> std::optional<std::string> {
    const schema::Node& target = behind_references(*branch.node);
    if (&target == branch.node) return {};
    return schema::Schema::pointer(target);
  });
  pairing.by_likeness(solver);
}

}  // namespace jsw::analysis::diffing
