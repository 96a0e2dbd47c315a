#include "diff/walk.h"

#include <set>

#include "base/budget.h"
#include "base/limits.h"

namespace jsw::diff {
namespace {

using algebra::kTrue;
using schema::Edge;
using schema::Keyword;
using schema::Kind;
using schema::Node;
using schema::Schema;

std::string pointer_of(Clause clause) {
  return clause.keyword != nullptr ? Schema::pointer(*clause.node, *clause.keyword)
                                   : Schema::pointer(*clause.node);
}

void set_accepting(Site& site, schema::NodeSpan seeds) {
  site.near = schema::with_in_place(seeds);
  // The near nodes are listed first, and once.
  site.branches = schema::with_in_place(site.near, [](const Node&) { return true; });
  site.branches.erase(site.branches.begin(), site.branches.begin() + std::ssize(site.near));
  if (!seeds.empty()) site.anchor = &schema::behind_references(*seeds[0]);
}

// Whether the way to a site has compared these two subschemas twice already. The term can differ on
// every turn of a recursion, but the keywords that may be to blame do not.
bool is_unrolled(const Site& last, const Node& rejecting, const Node& accepting) {
  const Node& anchor = schema::behind_references(accepting);
  int turns = 0;
  for (const Site* site = &last; !site->entrances.empty() && turns < 2;
       site = site->entrances[0].parent) {
    poll();
    turns += site->rejecting[0] == &rejecting && site->anchor == &anchor ? 1 : 0;
  }
  return turns == 2;
}

bool says_only_types(algebra::Terms& terms, Term schema) {
  return std::ranges::all_of(
      json::kTypes, [&](json::Type type) { return terms.part(schema, type).positive() == kTrue; });
}

bool has_subschemas(const Node& node) {
  bool found = false;
  for_each_child(node, [&](const Keyword&, const Node&) { found = true; });
  return found;
}

}  // namespace

bool is_same_place(const Node& a, const Node& b) {
  return Schema::pointer(schema::behind_references(a)) ==
         Schema::pointer(schema::behind_references(b));
}

Walk::Walk(algebra::Translation& translation, witness::Solver& solver, const Schema& accepting,
           const Schema& rejecting, int side)
    : translation_(translation),
      terms_(translation.terms()),
      solver_(solver),
      most_sites_(limits::kDiffFewestSites +
                  limits::kDiffSitesPerNode *
                      (accepting.nodes().size() + rejecting.nodes().size())) {
  Site& root = sites_.emplace_back(Site{side, translation.root(1 - side)});
  root.rejecting = schema::with_in_place(rejecting.nodes().first(1));
  set_accepting(root, accepting.nodes().first(1));
  known_sites_[{side, schema::behind_references(rejecting.root()).id, root.held}] = &root;
  // Breadth first, so that the first entrance of each site lies on a shortest path.
  for (size_t next = 0; next < sites_.size();) visit(sites_[next++]);
}

// A value of the wrong type is reported as that, and not again by each keyword that it fails.
void Walk::visit(Site& site) {
  site_ = &site;
  held_ = site.held;
  for (const Node* node : site.rejecting) {
    if (const Keyword* type = node->find(Kind::Type)) {
      examine_type({node, type});
      held_ = all_of({held_, rejecting({node, type})});
    }
  }
  for (const Node* node : site.rejecting) {
    if (!possible({held_, !rejecting(*node)})) continue;
    for (const Keyword& keyword : node->keywords) examine({node, &keyword});
  }
}

void Walk::examine(Clause clause) {
  const Keyword& keyword = *clause.keyword;
  const Kind kind = keyword.kind;
  if (kind == Kind::Type || kind == Kind::Ref || kind == Kind::AllOf) return;
  if (!possible({held_, !rejecting(clause)})) return;
  switch (kind) {
    case Kind::Required:
      return examine_required(clause);
    case Kind::DependentRequired:
      return examine_dependent_required(clause);
    case Kind::Properties:
      for (const Edge& edge : keyword.edges) examine_property(edge);
      return;
    case Kind::PatternProperties:
      for (const Edge& edge : keyword.edges) examine_pattern_property(edge);
      return;
    case Kind::AdditionalProperties:
    case Kind::UnevaluatedProperties:
      return examine_other_members(clause);
    case Kind::PropertyNames:
      return examine_property_names(clause);
    case Kind::PrefixItems:
    case Kind::Items:
    case Kind::UnevaluatedItems:
      return examine_items(clause);
    case Kind::Contains:
    case Kind::MinContains:
    case Kind::MaxContains:
      return examine_contains(clause);
    case Kind::AnyOf:
    case Kind::OneOf:
      return examine_union(clause);
    case Kind::Not:
      return examine_not(clause);
    case Kind::Then:
    case Kind::Else:
      return examine_consequence(clause);
    case Kind::DependentSchemas:
      for (const Edge& edge : keyword.edges) examine_dependent_schema(edge);
      return;
    default:
      return examine_assertion(clause);
  }
}

void Walk::descend(Descent descent) {
  const int side = descent.swaps_sides ? 1 - site_->side : site_->side;
  const Node& node = schema::behind_references(*descent.rejecting);
  const Term fails = !translation_.term(side, node);
  if (!possible({descent.held, fails})) return;
  const Entrance entrance{site_, descent.move, descent.condition};
  const std::tuple key(side, node.id, descent.held);
  if (const auto known = known_sites_.find(key); known != known_sites_.end()) {
    // A proof ends at the root, which therefore needs no entrance.
    if (known->second != &root()) known->second->entrances.push_back(entrance);
    return;
  }
  if (!descent.accepting.empty() && is_unrolled(*site_, node, *descent.accepting[0])) return;
  if (sites_.size() >= most_sites_) {
    accuse({{descent.swaps_sides ? descent.accepting[0] : &node},
            "this subschema changed",
            descent.condition,
            descent.move,
            all_of({descent.held, fails})});
    return;
  }
  Site site{side, descent.held, schema::with_in_place(std::array{&node})};
  site.anchor = site_->anchor;
  set_accepting(site, descent.accepting);
  if (descent.move.to == Move::To::Itself && !descent.swaps_sides) {
    site.around = site_;
    site.outer = schema::with_in_place(firm_nodes());
  }
  site.aside = descent.aside.empty() ? site_->aside : descent.aside;
  site.entrances = {entrance};
  known_sites_[key] = &sites_.emplace_back(std::move(site));
}

// A definition that newly applies is one change, and not as many as it has keywords.
void Walk::descend_or_refer(Descent descent) {
  const Node& schema = *descent.rejecting;
  const Node& target = schema::behind_references(schema);
  const auto is_target = [&](const Node* node) { return is_same_place(*node, target); };
  if (&target == &schema || !has_subschemas(target) || !says_only_types(terms_, descent.held) ||
      std::ranges::any_of(descent.accepting, is_target)) {
    return descend(std::move(descent));
  }
  accuse({{&schema, &schema.keywords[0]},
          words().reference(Schema::pointer(target)),
          descent.condition,
          descent.move,
          all_of({descent.held, !rejecting(schema)})});
}

void Walk::descend_to_part(const Move& move, const Node& rejecting, schema::NodeList accepting,
                           Term condition) {
  descend_or_refer(
      {&rejecting, std::move(accepting), move.project(solver_, held_), move, condition});
}

bool Walk::accuse(Charge charge) {
  const Term condition = all_of({held_, charge.condition});
  if (charge.move.to != Move::To::Itself && !possible({charge.local})) return false;
  if (!possible({condition, charge.move.reach(terms_, charge.local)})) return false;
  std::string path = pointer_of(charge.culprit);
  std::string identity = charge.is_by_counterpart
                             ? std::to_string(1 - site_->side) + pointer_of(charge.counterpart)
                             : std::to_string(site_->side) + path;
  identity += ' ' + charge.detail;
  // Where the sides have changed places, the culprit is in the schema that accepts the document.
  if (is_swapped()) {
    path = pointer_of(charge.counterpart ? charge.counterpart : Clause{site_->anchor});
  }
  suspects_.push_back({site_, charge.move, charge.local, condition, std::move(path),
                       charge.message.append(site_->aside), std::move(identity)});
  return true;
}

bool Walk::possible(std::initializer_list<Term> goal) {
  return solver_.solve(std::span(goal)).populated();
}

Term Walk::rejecting(Clause clause) {
  return translation_.term(site_->side, *clause.node, *clause.keyword);
}

Term Walk::accepting(Clause clause) {
  return translation_.term(1 - site_->side, *clause.node, *clause.keyword);
}

// The keywords of those kinds in accepting nodes, less those that the rejecting side has too.
std::vector<Clause> Walk::unmatched(schema::NodeSpan nodes, std::initializer_list<Kind> kinds) {
  const auto clauses_in = [&](schema::NodeSpan holders) {
    std::vector<Clause> clauses;
    for (const Node* node : holders) {
      poll();
      for (const Keyword& keyword : node->keywords) {
        if (std::ranges::count(kinds, keyword.kind) > 0) clauses.push_back({node, &keyword});
      }
    }
    return clauses;
  };
  // `if` asserts nothing by itself, so it is known by its subschema.
  const auto meaning = [&](int side, Clause clause) {
    return clause.keyword->kind == Kind::If
               ? translation_.term(side, *clause.keyword->schema)
               : translation_.term(side, *clause.node, *clause.keyword);
  };
  std::vector<Clause> found = clauses_in(nodes);
  if (found.empty()) return found;
  std::set<Term> kept;
  for (const Site* site = site_; site != nullptr; site = site->around) {
    for (const Clause clause : clauses_in(site->rejecting)) {
      kept.insert(meaning(site_->side, clause));
    }
  }
  std::erase_if(found, [&](Clause c) { return kept.contains(meaning(1 - site_->side, c)); });
  return found;
}

schema::NodeList Walk::firm_nodes() const {
  schema::NodeList nodes = site_->near;
  nodes.insert(nodes.end(), site_->outer.begin(), site_->outer.end());
  poll(std::ssize(nodes));
  return nodes;
}

}  // namespace jsw::diff
