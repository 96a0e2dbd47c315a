// Changes in the items of arrays.
#include "diff/keywords/keywords.h"

namespace jsw::diff {
namespace {

size_t longest_prefix(NodeSpan nodes) {
  size_t longest = 0;
  for (const Node* node : nodes) {
    poll();
    const Keyword* prefix = node->find(Kind::PrefixItems);
    if (prefix != nullptr) longest = std::max(longest, prefix->edges.size());
  }
  return longest;
}

void compare_item(Comparison& at, const Selector& selector, const Node& schema, Term condition) {
  if (at.rejecting(schema) == kFalse) {
    at.report({{&schema}, at.words.items_from(selector.key), condition, selector, kTrue});
    return;
  }
  NodeList accepting = schema::item_schemas(at.site.certain, selector.key);
  if (accepting.empty()) accepting = schema::item_schemas(at.site.branches, selector.key);
  for (const KeywordAt other : at.unmatched(at.site.accepting, {Kind::UnevaluatedItems})) {
    accepting.push_back(other.keyword->schema);
  }
  at.descend_to_part(selector, schema, std::move(accepting), condition);
}

}  // namespace

void compare_items(Comparison& at, KeywordAt own) {
  const Keyword& keyword = *own.keyword;
  for (size_t i = 0; i < keyword.edges.size(); ++i) {
    compare_item(at, Selector::item(i), *keyword.edges[i].schema, kTrue);
  }
  if (keyword.kind == Kind::PrefixItems) return;

  const bool is_unevaluated = keyword.kind == Kind::UnevaluatedItems;
  const Term condition = is_unevaluated ? !at.rejecting(own) : kTrue;
  const size_t first =
      longest_prefix(is_unevaluated ? schema::with_in_place({&own.node, 1}) : NodeList{own.node});
  if (at.rejecting(*keyword.schema) == kFalse) {
    at.report({own, is_unevaluated ? at.words.closed(keyword) : at.words.items_from(first),
               condition, Selector::some_item(first), kTrue});
    return;
  }
  const size_t tail =
      std::max({first, longest_prefix(at.site.certain), longest_prefix(at.site.branches)});
  compare_item(at, Selector::some_item(tail), *keyword.schema, condition);
  for (size_t i = first; i < tail; ++i)
    compare_item(at, Selector::item(i), *keyword.schema, condition);
}

// Either the count changed, or an item is counted by one version and not by the other.
void compare_contains(Comparison& at, KeywordAt own) {
  const Keyword& keyword = *own.keyword;
  const Term fails = !at.rejecting(own);
  const Node& counted = *own.node->find(Kind::Contains)->schema;
  const auto others =
      at.unmatched(at.site.accepting, {Kind::Contains, Kind::MinContains, Kind::MaxContains});
  const auto has_same = [&](const Node* node) {
    const Keyword* contains = node->find(Kind::Contains);
    return contains != nullptr && at.accepting(*contains->schema) == at.rejecting(counted);
  };
  if (others.empty() || std::ranges::any_of(at.site.accepting, has_same)) {
    return compare_assertion(at, own);
  }
  const Node& other = *others[0].node->find(Kind::Contains)->schema;
  const bool counts_more = keyword.kind == Kind::MaxContains;
  const Selector selector = Selector::some_item(0);
  const Term accepted = counts_more ? at.rejecting(counted) : at.accepting(other);
  at.descend({.rejecting = counts_more ? &other : &counted,
              .accepting = {counts_more ? &counted : &other},
              .accepted = at.all_of({accepted, at.projected(selector)}),
              .selector = selector,
              .condition = fails,
              .suffix = R"( (in "contains"))",
              .swaps_sides = counts_more});

  const Term recounted =
      at.all_of({accepted, !(counts_more ? at.accepting(other) : at.rejecting(counted))});
  compare_assertion(at, own, !selector.reach(at.terms, recounted));
}

}  // namespace jsw::diff
