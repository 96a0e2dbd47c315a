// Changes in `anyOf` and `oneOf`. A value that matches no branch is followed into the partner of
// the branch that it matches in the other version. One that matches two is followed, with the sides
// swapped, into the branch that it did not match there.
#include "diff/keywords/keywords.h"
#include "diff/pairing.h"

namespace jsw::diff {
namespace {

std::vector<Branch> branches_of(Comparison& at, int side, KeywordAt choice) {
  std::vector<Branch> branches;
  for (const Edge& edge : choice.keyword->edges) {
    poll();
    branches.push_back({edge.schema, at.translation.term(side, *edge.schema)});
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

bool describes_members(NodeSpan nodes) {
  return std::ranges::any_of(nodes, [](const Node* node) { return node->has(Kind::Properties); });
}

struct Union {
  KeywordAt keyword;
  KeywordAt counterpart;
  std::vector<Branch> own;
  std::vector<Branch> others;
  Term none;      // no own branch holds
  Term accepted;  // the counterpart
};

// The union with the most branches in common, unless it has more in common with another.
KeywordAt counterpart_of_union(Comparison& at, KeywordAt choice) {
  const auto affinity = [&](KeywordAt own, KeywordAt other) {
    std::vector<Branch> left = branches_of(at, at.site.side, own);
    std::vector<Branch> right = branches_of(at, 1 - at.site.side, other);
    pair_branches(at.solver, left, right);
    int score = is_same_place(*own.node, *other.node) ? 1 : 0;
    for (const Branch& branch : left) {
      if (branch.partner) score += branch.term == right[*branch.partner].term ? 3 : 2;
    }
    return score;
  };
  for (const Node* node : at.site.accepting) {
    const KeywordAt same{node, node->find(choice.keyword->kind)};
    if (same.keyword != nullptr && at.accepting(same) == at.rejecting(choice)) return same;
  }
  KeywordAt best;
  int best_score = 0;
  for (const NodeList* nodes : {&at.site.accepting, &at.site.branches}) {
    const std::vector<KeywordAt> others = at.unmatched(*nodes, {Kind::AnyOf, Kind::OneOf});
    if (others.size() == 1 && is_same_place(*choice.node, *others[0].node)) return others[0];
    for (const KeywordAt other : others) {
      const int score = affinity(choice, other);
      if (score > best_score) std::tie(best, best_score) = std::pair(other, score);
    }
    if (best) break;
  }
  if (!best || is_same_place(*choice.node, *best.node)) return best;
  for (const Node* node : at.site.rejecting) {
    const Keyword* rival = node->find(best.keyword->kind);
    if (rival != nullptr && affinity({node, rival}, best) > best_score) return {};
  }
  return best;
}

Union pair_union(Comparison& at, KeywordAt choice) {
  Union both{choice, counterpart_of_union(at, choice), branches_of(at, at.site.side, choice)};
  both.none = !any_of(at.terms, both.own);
  if (both.counterpart) {
    both.others = branches_of(at, 1 - at.site.side, both.counterpart);
    both.accepted = at.accepting(both.counterpart);
    pair_branches(at.solver, both.own, both.others);
  }
  return both;
}

// What is accepted within one branch. The union itself is left out, which saves carrying all its
// branches into each, and lets unions that share a branch share its site.
Term within_branch(Comparison& at, const Union& both, const Branch& branch) {
  algebra::Terms::Parts parts;
  for (const Type type : json::kTypes) {
    const algebra::Formula all = at.terms.part(at.accepted, type);
    const algebra::Formula choice = at.terms.part(both.accepted, type);
    std::vector<algebra::Formula> kept{at.terms.part(branch.term, type)};
    if (all != choice) {
      std::ranges::set_difference(at.terms.conjuncts_of(all), at.terms.conjuncts_of(choice),
                                  std::back_inserter(kept));
    }
    parts[static_cast<size_t>(type)] = all == kFalse ? kFalse : at.terms.conjoin(kept);
  }
  return at.terms.typed(parts);
}

// That no other branch takes the value in. Asking again that this one fail would give an example a
// second failing item or member, but is the price of having one term for all of a wide union.
Term none_but(Comparison& at, const Union& both, const Branch& failing) {
  if (both.own.size() > WideTerms::kWide) return both.none;
  std::vector<Branch> rest = both.own;
  rest.erase(rest.begin() + (&failing - both.own.data()));
  return !any_of(at.terms, rest);
}

void compare_lost_branches(Comparison& at, const Union& both) {
  std::vector<const Branch*> new_unions;
  for (const Branch& own : both.own) {
    if (!own.partner && is_union(*own.node)) new_unions.push_back(&own);
  }
  // A value that also matches a branch which was edited is lost through that edit.
  std::vector<Branch> edited;
  std::ranges::copy_if(both.others, std::back_inserter(edited), [&](const Branch& other) {
    return other.partner && both.own[*other.partner].term != other.term;
  });
  const Term unexplained = at.all_of({both.none, !any_of(at.terms, edited)});
  for (size_t i = 0; i < both.others.size(); ++i) {
    poll();
    const Branch& other = both.others[i];
    const Branch* partner = other.partner ? &both.own[*other.partner] : nullptr;
    if (partner != nullptr && partner->term == other.term) continue;
    // A branch may have moved into a union of its own.
    for (const Branch* own : new_unions) {
      if (partner == nullptr && at.possible({own->term, other.term})) partner = own;
    }
    if (partner != nullptr) {
      at.descend({.rejecting = partner->node,
                  .accepting = {other.node},
                  .accepted = within_branch(at, both, other),
                  .condition = none_but(at, both, *partner)});
    } else {
      at.report({.cause = both.keyword,
                 .message = at.words.lost_branch(*both.counterpart.keyword, other),
                 .condition = at.all_of({other.term, unexplained}),
                 .detail = Wording::label(other) + std::to_string(i),
                 .counterpart = {other.node}});
    }
  }
}

// The branch that the accepting subschema became, if a union was made of it.
const Node* likest_branch(Comparison& at, NodeSpan nodes) {
  const auto same = std::ranges::find_if(
      nodes, [&](const Node* node) { return is_same_place(*node, *at.site.nearest); });
  if (same != nodes.end()) return *same;
  if (nodes.size() == 1) return nodes[0];
  if (nodes.empty() || at.site.accepting.empty()) return nullptr;
  std::vector<Branch> own;
  for (const Node* node : nodes) own.push_back({node, at.rejecting(*node)});
  Branch other{at.site.accepting[0], at.accepting(*at.site.accepting[0])};
  if (!describes_members(at.site.accepting)) return nullptr;
  pair_branches(at.solver, own, {&other, 1});
  return other.partner ? nodes[*other.partner] : nullptr;
}

// For values that no branch of the other version accounts for: each type goes to the branch that
// suits it best.
void compare_new_union(Comparison& at, KeywordAt choice, Term none) {
  if (!at.possible({at.accepted, none})) return;
  std::vector<Term> wrong_types;
  std::vector<Term> unexplained;
  for (const Type type : json::kTypes) {
    const Term accepted = at.all_of({at.accepted, at.terms.only(type)});
    if (!at.possible({accepted, none})) continue;
    NodeList of_type;
    for (const Edge& edge : choice.keyword->edges) {
      poll();
      if (at.terms.part(at.rejecting(*edge.schema), type) != kFalse) of_type.push_back(edge.schema);
    }
    if (const Node* branch = likest_branch(at, of_type)) {
      at.descend({.rejecting = branch,
                  .accepting = at.site.accepting,
                  .accepted = accepted,
                  .condition = none});
    } else {
      (of_type.empty() ? wrong_types : unexplained).push_back(at.terms.only(type));
    }
  }
  if (!wrong_types.empty())
    report_type(at, choice, at.all_of({none, at.terms.any_of(wrong_types)}));
  at.report({.cause = choice,
             .message = at.words.new_union(*choice.keyword),
             .condition = at.all_of({none, at.terms.any_of(unexplained)}),
             .detail = "none"});
}

void compare_overlaps(Comparison& at, const Union& both) {
  const Term two = at.all_of({at.accepted, !both.none, !at.rejecting(both.keyword)});
  if (!at.possible({two})) return;
  const bool was_exclusive = both.counterpart && both.counterpart.keyword->kind == Kind::OneOf;
  at.report({.cause = both.keyword,
             .message = at.words.overlap(both.counterpart && !was_exclusive),
             .condition = was_exclusive ? at.all_of({two, !at.accepting(both.counterpart)}) : two,
             .detail = "two",
             .counterpart = both.counterpart});
  if (!was_exclusive) return;
  for (const Branch& own : both.own) {
    if (!own.partner) {
      at.report({.cause = {own.node},
                 .message = at.words.overlapping_branch(own),
                 .condition = at.all_of({two, own.term}),
                 .detail = "two",
                 .counterpart = both.counterpart});
    } else if (const Branch& other = both.others[*own.partner];
               other.term != own.term && at.possible({two, own.term, !other.term})) {
      at.descend({.rejecting = other.node,
                  .accepting = {own.node},
                  .accepted = own.term,
                  .condition = two,
                  .suffix = at.words.overlap_suffix(),
                  .swaps_sides = true});
    }
  }
}

}  // namespace

void compare_union(Comparison& at, KeywordAt choice) {
  const Union both = pair_union(at, choice);
  compare_lost_branches(at, both);
  compare_new_union(at, choice, at.all_of({both.none, !any_of(at.terms, both.others)}));
  if (choice.keyword->kind == Kind::OneOf) compare_overlaps(at, both);
}

// Keyword by keyword, the branches that are gone would each look like an edit of the one that is
// left.
bool compare_with_branches(Comparison& at) {
  const Site& site = at.site;
  if (!describes_members(site.rejecting) || describes_members(site.accepting)) return false;
  if (std::ranges::any_of(site.rejecting, [](const Node* node) { return is_union(*node); }))
    return false;
  const std::vector<KeywordAt> unions = at.unmatched(site.accepting, {Kind::AnyOf, Kind::OneOf});
  if (unions.size() != 1) return false;
  const Node& own = *site.rejecting[0];
  Union both{.keyword = {&own},
             .counterpart = unions[0],
             .own = {{&own, at.rejecting(own)}},
             .others = branches_of(at, 1 - site.side, unions[0]),
             .none = !at.rejecting(own),
             .accepted = at.accepting(unions[0])};
  std::erase_if(both.others, [&](const Branch& other) {
    return at.all_of({at.accepted, other.term}) == kFalse;
  });
  if (both.others.size() < 2) return false;
  pair_branches(at.solver, both.own, both.others);
  const std::optional<size_t> partner = both.own[0].partner;
  if (!partner || within_branch(at, both, both.others[*partner]) == site.accepted) return false;
  compare_lost_branches(at, both);
  return true;
}

Term compare_evaluating_branches(Comparison& at, KeywordAt choice, Term condition) {
  const Union both = pair_union(at, choice);
  std::vector<Term> kept;
  for (const Branch& own : both.own) {
    if (!own.partner || both.others[*own.partner].term == own.term) continue;
    const Branch& other = both.others[*own.partner];
    at.descend({.rejecting = own.node,
                .accepting = {other.node},
                .accepted = at.all_of({at.accepted, other.term}),
                .condition = condition});
    kept.push_back(!at.all_of({other.term, !own.term}));
  }
  return at.terms.all_of(kept);
}

}  // namespace jsw::diff
