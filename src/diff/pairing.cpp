#include "diff/pairing.h"

#include <map>
#include <set>

#include "base/budget.h"
#include "base/limits.h"
#include "schema/applicable.h"
#include "schema/schema.h"

namespace jsw::diff {
namespace {

using algebra::Formula;
using algebra::Op;

// In percent of likeness. Branches that share a value are alike if they are plausibly so.
constexpr size_t kAlike = 50;
constexpr size_t kPlausible = 20;
constexpr size_t kInPlace = 10;  // the bonus for the same index

// What a branch is known by.
struct Traits {
  enum class Sort : uint8_t { Types, Conjunct, Name };
  std::set<std::pair<Sort, uint32_t>> all;
  std::map<algebra::Literal, Formula> tags;  // members that must be one string
};

void add_conjunct(algebra::Terms& terms, Formula conjunct, Traits& traits) {
  poll();
  traits.all.emplace(Traits::Sort::Conjunct, conjunct.bits());
  const algebra::Node& node = terms[conjunct];
  if (node.op != Op::Property) return;
  traits.all.emplace(Traits::Sort::Name, node.key);
  const Formula strings = terms.part(node.args[0], json::Type::String);
  if (terms[strings].op == Op::In && terms.set(terms[strings]).size() == 1) {
    traits.tags.emplace(node.key, strings);
  }
}

Traits traits_of(algebra::Terms& terms, algebra::Term schema) {
  Traits traits;
  uint32_t types = 0;
  for (const json::Type type : json::kTypes) {
    const Formula part = terms.part(schema, type);
    if (part != algebra::kFalse) types |= schema::type_bit(type);
    if (part.positive() == algebra::kTrue) continue;
    for (const Formula conjunct : terms.conjuncts_of(part)) add_conjunct(terms, conjunct, traits);
  }
  traits.all.emplace(Traits::Sort::Types, types);
  return traits;
}

// The share of traits in common, in percent.
size_t likeness(const Traits& a, const Traits& b) {
  poll(std::ssize(a.all));
  const size_t common = std::ranges::count_if(a.all, [&](auto one) { return b.all.contains(one); });
  return 100 * common / (a.all.size() + b.all.size() - common);
}

bool differ_in_tag(const Traits& a, const Traits& b) {
  return std::ranges::any_of(a.tags, [&](const auto& tag) {
    const auto other = b.tags.find(tag.first);
    return other != b.tags.end() && other->second != tag.second;
  });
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
    const bool compares_all = lefts.size() * rights.size() <= limits::kBranchComparisons;
    const bool are_last = lefts.size() == 1 && rights.size() == 1;
    std::vector<Traits> traits;
    traits.reserve(rights.size());
    for (const size_t at : rights) traits.push_back(traits_of(solver.terms(), right_[at].term));
    std::multimap<size_t, std::pair<size_t, size_t>, std::greater<>> pairs;
    for (size_t i = 0; i < lefts.size(); ++i) {
      const Branch& branch = left_[lefts[i]];
      const Traits own = traits_of(solver.terms(), branch.term);
      for (size_t j = compares_all ? 0 : i; j < rights.size() && (compares_all || j == i); ++j) {
        const algebra::Term other = right_[rights[j]].term;
        const bool is_in_place = lefts[i] == rights[j];
        size_t score = likeness(own, traits[j]);
        const bool is_plausible =
            (score >= kPlausible || are_last || is_in_place) && !differ_in_tag(own, traits[j]);
        // A branch that accepts nothing can only be known by its place.
        const bool is_dead = branch.term == algebra::kFalse || other == algebra::kFalse;
        if (is_dead ? is_in_place
                    : is_plausible && solver.solve(std::array{branch.term, other}).populated()) {
          score += kAlike;
        }
        if (score < kAlike) continue;
        pairs.emplace(score + (is_in_place ? kInPlace : 0), std::pair(lefts[i], rights[j]));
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
    const schema::Node& target = schema::behind_references(*branch.node);
    if (&target == branch.node) return {};
    return schema::Schema::pointer(target);
  });
  pairing.by_likeness(solver);
}

}  // namespace jsw::diff
