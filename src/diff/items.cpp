// Changes in the items of arrays.
#include "diff/walk.h"

namespace jsw::diff {
namespace {

using algebra::kFalse;
using algebra::kTrue;
using schema::Keyword;
using schema::Kind;
using schema::Node;

size_t longest_prefix(schema::NodeSpan nodes) {
  size_t longest = 0;
  for (const Node* node : nodes) {
    poll();
    const Keyword* prefix = node->find(Kind::PrefixItems);
    if (prefix != nullptr) longest = std::max(longest, prefix->edges.size());
  }
  return longest;
}

}  // namespace

void Walk::examine_items(Clause clause) {
  const Keyword& keyword = *clause.keyword;
  for (size_t at = 0; at < keyword.edges.size(); ++at) {
    examine_item(Move::item(at), *keyword.edges[at].schema, kTrue);
  }
  if (keyword.kind == Kind::PrefixItems) return;

  const bool is_unevaluated = keyword.kind == Kind::UnevaluatedItems;
  const Term condition = is_unevaluated ? !rejecting(clause) : kTrue;
  const size_t first = longest_prefix(is_unevaluated ? schema::with_in_place({&clause.node, 1})
                                                     : schema::NodeList{clause.node});
  if (rejecting(*keyword.schema) == kFalse) {
    accuse({clause, is_unevaluated ? words().closed(keyword) : words().items_from(first), condition,
            Move::some_item(first), kTrue});
    return;
  }
  const size_t tail =
      std::max({first, longest_prefix(firm_nodes()), longest_prefix(site_->branches)});
  examine_item(Move::some_item(tail), *keyword.schema, condition);
  for (size_t at = first; at < tail; ++at) examine_item(Move::item(at), *keyword.schema, condition);
}

void Walk::examine_item(const Move& move, const Node& schema, Term condition) {
  if (rejecting(schema) == kFalse) {
    accuse({{&schema}, words().items_from(move.key), condition, move, kTrue});
    return;
  }
  schema::NodeList accepting = schema::item_schemas(firm_nodes(), move.key);
  if (accepting.empty()) accepting = schema::item_schemas(site_->branches, move.key);
  for (const Clause other : unmatched(site_->near, {Kind::UnevaluatedItems})) {
    accepting.push_back(other.keyword->schema);
  }
  descend_to_part(move, schema, std::move(accepting), condition);
}

// Either the count changed, or an item is counted by one version and not by the other.
void Walk::examine_contains(Clause clause) {
  const Keyword& keyword = *clause.keyword;
  const Term fails = !rejecting(clause);
  const Node& counted = *clause.node->find(Kind::Contains)->schema;
  const auto others =
      unmatched(site_->near, {Kind::Contains, Kind::MinContains, Kind::MaxContains});
  const auto has_same = [&](const Node* node) {
    const Keyword* contains = node->find(Kind::Contains);
    return contains != nullptr && accepting(*contains->schema) == rejecting(counted);
  };
  if (others.empty() || std::ranges::any_of(site_->near, has_same)) {
    return examine_assertion(clause);
  }
  const Node& other = *others[0].node->find(Kind::Contains)->schema;
  const bool counts_more = keyword.kind == Kind::MaxContains;
  const Move move = Move::some_item(0);
  const Term held = counts_more ? rejecting(counted) : accepting(other);
  descend({.rejecting = counts_more ? &other : &counted,
           .accepting = {counts_more ? &counted : &other},
           .held = all_of({held, move.project(solver_, held_)}),
           .move = move,
           .condition = fails,
           .aside = R"( (in "contains"))",
           .swaps_sides = counts_more});

  const Term recounted = all_of({held, !(counts_more ? accepting(other) : rejecting(counted))});
  examine_assertion(clause, !move.reach(terms_, recounted));
}

}  // namespace jsw::diff
