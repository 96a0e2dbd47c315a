// Changes in `anyOf` and `oneOf`. A value that matches no branch is followed into the partner of
// the branch that it matches in the other version. One that matches two is followed, with the sides
// swapped, into the branch that it did not match there.
#include "diff/pairing.h"
#include "diff/walk.h"

namespace jsw::diff {
namespace {

using algebra::kFalse;
using json::Type;
using schema::Edge;
using schema::Kind;
using schema::Node;

std::vector<Branch> branches_of(algebra::Translation& translation, int side, Clause clause) {
  std::vector<Branch> branches;
  for (const Edge& edge : clause.keyword->edges) {
    poll();
    branches.push_back({edge.schema, translation.term(side, *edge.schema)});
  }
  return branches;
}

Term any_of(algebra::Terms& terms, std::span<const Branch> branches) {
  std::vector<Term> arms;
  for (const Branch& branch : branches) arms.push_back(branch.term);
  return terms.any_of(arms);
}

bool is_union(const Node& node) {
  const Node& target = schema::behind_references(node);
  return target.find(Kind::AnyOf) != nullptr || target.find(Kind::OneOf) != nullptr;
}

}  // namespace

struct Walk::Union {
  Clause clause;
  Clause counterpart;
  std::vector<Branch> own;
  std::vector<Branch> others;
  Term none;  // no own branch holds
};

Walk::Union Walk::pair_union(Clause clause) {
  Union both{clause, counterpart_of_union(clause), branches_of(translation_, site_->side, clause)};
  both.none = !any_of(terms_, both.own);
  if (both.counterpart) {
    both.others = branches_of(translation_, 1 - site_->side, both.counterpart);
    pair_branches(solver_, both.own, both.others);
  }
  return both;
}

void Walk::examine_union(Clause clause) {
  const Union both = pair_union(clause);
  examine_lost_branches(both);
  examine_new_union(clause, all_of({both.none, !any_of(terms_, both.others)}));
  if (clause.keyword->kind == Kind::OneOf) examine_overlaps(both);
}

// The union with the most branches in common, unless it has more in common with another.
Clause Walk::counterpart_of_union(Clause clause) {
  const auto affinity = [&](Clause own, Clause other) {
    std::vector<Branch> left = branches_of(translation_, site_->side, own);
    std::vector<Branch> right = branches_of(translation_, 1 - site_->side, other);
    pair_branches(solver_, left, right);
    int score = is_same_place(*own.node, *other.node) ? 1 : 0;
    for (const Branch& branch : left) {
      if (branch.partner) score += branch.term == right[*branch.partner].term ? 3 : 2;
    }
    return score;
  };
  for (const Node* node : site_->near) {
    const Clause same{node, node->find(clause.keyword->kind)};
    if (same.keyword != nullptr && accepting(same) == rejecting(clause)) return same;
  }
  Clause best;
  int best_score = 0;
  for (const schema::NodeList* nodes : {&site_->near, &site_->branches}) {
    for (const Clause other : unmatched(*nodes, {Kind::AnyOf, Kind::OneOf})) {
      const int score = affinity(clause, other);
      if (score > best_score) std::tie(best, best_score) = std::pair(other, score);
    }
    if (best) break;
  }
  if (!best || is_same_place(*clause.node, *best.node)) return best;
  for (const Node* node : site_->rejecting) {
    const schema::Keyword* rival = node->find(best.keyword->kind);
    if (rival != nullptr && affinity({node, rival}, best) > best_score) return {};
  }
  return best;
}

void Walk::examine_lost_branches(const Union& both) {
  for (size_t at = 0; at < both.others.size(); ++at) {
    const Branch& other = both.others[at];
    const Branch* partner = other.partner ? &both.own[*other.partner] : nullptr;
    if (partner != nullptr && partner->term == other.term) continue;
    if (!possible({held_, other.term, both.none})) continue;
    // A branch may have moved into a union of its own.
    for (size_t i = 0; partner == nullptr && i < both.own.size(); ++i) {
      const Branch& own = both.own[i];
      if (!own.partner && is_union(*own.node) && possible({own.term, other.term})) partner = &own;
    }
    if (partner != nullptr) {
      descend({.rejecting = partner->node,
               .accepting = {other.node},
               .held = all_of({held_, other.term}),
               .condition = both.none});
    } else {
      accuse({.culprit = both.clause,
              .message = words().lost_branch(*both.counterpart.keyword, *other.node),
              .condition = all_of({other.term, both.none}),
              .detail = Wording::label(*other.node) + std::to_string(at),
              .counterpart = {other.node}});
    }
  }
}

// A branch that stops matching also stops evaluating members, even if another branch still matches.
// Returns the values for which no branch stops.
Term Walk::examine_evaluating_branches(Clause clause, Term condition) {
  const Union both = pair_union(clause);
  std::vector<Term> kept;
  for (const Branch& own : both.own) {
    if (!own.partner || both.others[*own.partner].term == own.term) continue;
    const Branch& other = both.others[*own.partner];
    descend({.rejecting = own.node,
             .accepting = {other.node},
             .held = all_of({held_, other.term}),
             .condition = condition});
    kept.push_back(!all_of({other.term, !own.term}));
  }
  return terms_.all_of(kept);
}

// For values that no branch of the other version accounts for: each type goes to the only branch
// that suits it, if there is one.
void Walk::examine_new_union(Clause clause, Term none) {
  if (!possible({held_, none})) return;
  std::vector<Term> wrong_types;
  std::vector<Term> unexplained;
  for (const Type type : json::kTypes) {
    const Term held = all_of({held_, terms_.only(type)});
    if (!possible({held, none})) continue;
    schema::NodeList of_type;
    for (const Edge& edge : clause.keyword->edges) {
      poll();
      if (terms_.part(rejecting(*edge.schema), type) != kFalse) of_type.push_back(edge.schema);
    }
    const auto same = std::ranges::find_if(
        of_type, [&](const Node* node) { return is_same_place(*node, *site_->anchor); });
    if (of_type.size() == 1 || same != of_type.end()) {
      const Node* branch = same != of_type.end() ? *same : of_type[0];
      descend_or_refer(
          {.rejecting = branch, .accepting = site_->near, .held = held, .condition = none});
    } else {
      (of_type.empty() ? wrong_types : unexplained).push_back(terms_.only(type));
    }
  }
  if (!wrong_types.empty()) accuse_type(clause, all_of({none, terms_.any_of(wrong_types)}));
  accuse({.culprit = clause,
          .message = words().new_union(*clause.keyword),
          .condition = all_of({none, terms_.any_of(unexplained)}),
          .detail = "none"});
}

void Walk::examine_overlaps(const Union& both) {
  const Term two = all_of({held_, !both.none, !rejecting(both.clause)});
  if (!possible({two})) return;
  const bool was_exclusive = both.counterpart && both.counterpart.keyword->kind == Kind::OneOf;
  accuse({.culprit = both.clause,
          .message = words().overlap(both.counterpart && !was_exclusive),
          .condition = was_exclusive ? all_of({two, !accepting(both.counterpart)}) : two,
          .detail = "two",
          .counterpart = both.counterpart});
  if (!was_exclusive) return;
  for (const Branch& own : both.own) {
    if (!own.partner) {
      accuse({.culprit = {own.node},
              .message = words().overlapping_branch(*own.node),
              .condition = all_of({two, own.term}),
              .detail = "two",
              .counterpart = both.counterpart});
    } else if (const Branch& other = both.others[*own.partner];
               other.term != own.term && possible({two, own.term, !other.term})) {
      descend({.rejecting = other.node,
               .accepting = {own.node},
               .held = own.term,
               .condition = two,
               .aside = words().overlap_aside(),
               .swaps_sides = true});
    }
  }
}

}  // namespace jsw::diff
