#include "diff/comparison.h"

#include <set>

#include "base/budget.h"

namespace jsw::diff {
namespace {

using schema::Schema;

constexpr std::string_view kChangedAsAWhole = "this subschema changed";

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
  for (const KeywordAt own : keywords_in(joined(site.rejecting, site.around), kinds)) {
    kept.insert(meaning(site.side, own));
  }
  std::erase_if(found, [&](KeywordAt its) { return kept.contains(meaning(1 - site.side, its)); });
  return found;
}

bool Comparison::possible(std::initializer_list<Term> goal) {
  WideTerms& wide = versions.wide;
  bool is_populated = true;
  refusal_of([&] {
    const bool is_wide = std::ranges::any_of(goal, [&](Term each) { return wide.is_wide(each); });
    is_populated =
        (is_wide ? solver.solve(std::array{wide.stand_in(all_of(goal))}) : solver.solve(goal))
            .populated();
  });
  return is_populated;
}

bool Comparison::report(Report report) {
  const Link link{&site, nullptr, report.selector, all_of({accepted, report.condition})};
  if (link.selector.to != Selector::To::Itself && !possible({report.local})) return false;
  if (!possible({link.condition, link.selector.reach(terms, report.local)})) return false;
  const std::string place = report.is_by_counterpart
                                ? std::to_string(1 - site.side) + pointer_of(report.counterpart)
                                : std::to_string(site.side) + pointer_of(report.cause);
  // Where the sides have changed places, the cause is in the schema that accepts the document.
  KeywordAt shown = report.cause;
  if (is_swapped) shown = report.counterpart ? report.counterpart : KeywordAt{site.nearest};
  site.candidates.push_back({link, report.local, shown.node, pointer_of(shown),
                             std::move(report.message), place + ' ' + report.detail,
                             report.is_on_open_object});
  return true;
}

void Comparison::report_whole_site() {
  site.is_cut_short = true;
  report({{site.rejecting[0]}, std::string(kChangedAsAWhole), !rejecting(*site.rejecting[0])});
}

void Comparison::descend(const Descent& descent) {
  const int side = descent.swaps_sides ? 1 - site.side : site.side;
  const Node& node = schema::behind_references(*descent.rejecting);
  const Term fails = !translation.term(side, node);
  // Asked as it stands, since the search for the parent's witness has usually answered it.
  bool is_populated = true;
  refusal_of([&] { is_populated = solver.solve(std::array{descent.accepted, fails}).populated(); });
  if (!is_populated || walk.add(site, side, descent)) return;
  site.is_cut_short = true;
  report({{descent.swaps_sides ? descent.accepting[0] : &node},
          std::string(kChangedAsAWhole),
          descent.condition,
          descent.selector,
          all_of({descent.accepted, fails})});
}

void Comparison::descend_to_part(const Selector& selector, const Node& schema, NodeList others,
                                 Term condition) {
  descend({&schema, std::move(others), projected(selector), selector, condition});
}

}  // namespace jsw::diff
