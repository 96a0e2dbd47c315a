#include "diff/arm_index.h"

#include <set>

#include "base/budget.h"

namespace jsw::diff {
namespace {

using algebra::Formula, algebra::Literal, algebra::Op;

// Calls visit(member, string) for each string of each list to which the arm keeps a member.
template <class Visit>
void for_each_listed(algebra::Terms& terms, Formula arm, Visit visit) {
  for (const Formula conjunct : terms.conjuncts_of(arm)) {
    poll();
    if (terms[conjunct].op != Op::Property || conjunct.negated()) continue;
    const Formula strings = terms.part(terms[conjunct].args[0], json::Type::String);
    if (terms[strings].op != Op::In || strings.negated()) continue;
    for (const Literal string : terms.set(terms[strings])) visit(terms[conjunct].key, string);
  }
}

}  // namespace

// The member is the one for which the arms list the most strings.
ArmIndex::ArmIndex(algebra::Terms& terms, std::vector<Formula> arms)
    : terms_(terms), arms_(std::move(arms)) {
  std::map<Literal, std::set<Literal>> strings;
  for (const Formula arm : arms_) {
    for_each_listed(terms, arm, [&](Literal member, Literal string) {
      poll();
      strings[member].insert(string);
    });
  }
  if (strings.empty()) return;
  member_ = std::ranges::max_element(strings, {}, [](const auto& each) {
              return each.second.size();
            })->first;
  for (const Formula arm : arms_) {
    std::set<Literal> own;
    for_each_listed(terms, arm, [&](Literal member, Literal string) {
      if (member == member_) own.insert(string);
    });
    for (const Literal string : own) by_string_.emplace(string, arm);
    if (own.empty()) unlisted_.push_back(arm);
  }
}

std::vector<Formula> ArmIndex::suiting(json::Value value) const {
  const json::Value* tag = member_ ? value.find(terms_.value(*member_).string()) : nullptr;
  if (tag == nullptr || !tag->is(json::Type::String)) return arms_;
  std::vector<Formula> found = unlisted_;
  if (const std::optional<Literal> string = terms_.find_literal(*tag)) {
    const auto [first, last] = by_string_.equal_range(*string);
    for (auto each = first; each != last; ++each) found.push_back(each->second);
  }
  return found;
}

}  // namespace jsw::diff
