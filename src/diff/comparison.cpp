#include "diff/comparison.h"

#include <set>

#include "base/budget.h"

namespace jsw::diff {
namespace {

using schema::Schema;

std::string pointer_of(KeywordAt at) {
  return at.keyword != nullptr ? Schema::pointer(*at.node, *at.keyword) : Schema::pointer(*at.node);
}

std::vector<KeywordAt> keywords_in(NodeSpan nodes, std::initializer_list<Kind> kinds) {
  std::vector<KeywordAt> found;
  for (const Node* node : nodes) {
    poll();
    for (const Keyword& keyword : node->keywords) {
      if (std::ranges::count(kinds, keyword.kind) > 0) found.push_back({node, &keyword});
    }
  }
  return found;
}

}  // namespace

bool is_same_place(const Node& a, const Node& b) {
  return Schema::pointer(schema::behind_references(a)) ==
         Schema::pointer(schema::behind_references(b));
}

NodeList joined(NodeList nodes, NodeSpan more) {
  poll(std::ssize(nodes) + std::ssize(more));
  nodes.insert(nodes.end(), more.begin(), more.end());
  return nodes;
}

std::vector<KeywordAt> Comparison::unmatched(NodeSpan nodes, std::initializer_list<Kind> kinds) {
  // `if` asserts nothing by itself, so it is known by its subschema.
  const auto meaning = [&](int side, KeywordAt at) {
    return at.keyword->kind == Kind::If ? translation.term(side, *at.keyword->schema)
                                        : translation.term(side, *at.node, *at.keyword);
  };
  std::vector<KeywordAt> found = keywords_in(nodes, kinds);
  if (found.empty()) return found;
  std::set<Term> kept;
  for (const Site* at = &site; at != nullptr; at = at->around) {
    for (const KeywordAt own : keywords_in(at->rejecting, kinds))
      kept.insert(meaning(site.side, own));
  }
  std::erase_if(found, [&](KeywordAt its) { return kept.contains(meaning(1 - site.side, its)); });
  return found;
}

bool Comparison::report(Report report) {
  const Link link{&site, report.selector, all_of({accepted, report.condition})};
  if (link.selector.to != Selector::To::Itself && !possible({report.local})) return false;
  if (!possible({link.condition, link.selector.reach(terms, report.local)})) return false;
  std::string path = pointer_of(report.cause);
  const std::string place = report.is_by_counterpart
                                ? std::to_string(1 - site.side) + pointer_of(report.counterpart)
                                : std::to_string(site.side) + path;
  // Where the sides have changed places, the cause is in the schema that accepts the document.
  if (is_swapped)
    path = pointer_of(report.counterpart ? report.counterpart : KeywordAt{site.nearest});
  site.candidates.push_back({link, report.local, std::move(path),
                             report.message.append(site.suffix), place + ' ' + report.detail});
  return true;
}

void Comparison::descend(const Descent& descent) {
  const int side = descent.swaps_sides ? 1 - site.side : site.side;
  const Node& node = schema::behind_references(*descent.rejecting);
  const Term fails = !translation.term(side, node);
  if (!possible({descent.accepted, fails}) || walk.add(site, side, descent)) return;
  report({{descent.swaps_sides ? descent.accepting[0] : &node},
          "this subschema changed",
          descent.condition,
          descent.selector,
          all_of({descent.accepted, fails})});
}

void Comparison::descend_or_refer(const Descent& descent) {
  const Node& schema = *descent.rejecting;
  const Node& target = schema::behind_references(schema);
  bool has_subschemas = false;
  for_each_child(target, [&](const Keyword&, const Node&) { has_subschemas = true; });
  const auto says_more = [&](Type t) {
    return terms.part(descent.accepted, t).positive() != kTrue;
  };
  const auto is_target = [&](const Node* node) { return is_same_place(*node, target); };
  if (&target == &schema || !has_subschemas || std::ranges::any_of(json::kTypes, says_more) ||
      std::ranges::any_of(descent.accepting, is_target)) {
    return descend(descent);
  }
  report({{&schema, &schema.keywords[0]},
          words.reference(Schema::pointer(target)),
          descent.condition,
          descent.selector,
          all_of({descent.accepted, !rejecting(schema)})});
}

void Comparison::descend_to_part(const Selector& selector, const Node& schema, NodeList others,
                                 Term condition) {
  descend_or_refer(
      {&schema, std::move(others), selector.project(solver, accepted), selector, condition});
}

}  // namespace jsw::diff
