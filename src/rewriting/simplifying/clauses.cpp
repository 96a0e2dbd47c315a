// Simplifies unions, conditions and the other clauses, by asking the solver about each beside the
// rest of its object. They are taken one at a time, and each step leaves the meaning of the whole
// as it was, so two clauses cannot both go for implying each other.
#include <tsl/robin_set.h>

#include "base/budget.h"
#include "rewriting/simplifying/merger.h"
#include "schema/validation/validator.h"

namespace jsw::rewriting {
namespace {

using schema::Node;
using schema::NodeList;

// Comparing each clause or branch with all the others takes quadratic time.
constexpr size_t kMostComparedClauses = 8;
constexpr size_t kMostComparedBranches = 64;
constexpr size_t kMostJoinedClauses = 64;

// The kinds of the clause that a keyword begins, or none.
uint64_t clause_kinds(Kind first) {
  if (first == Kind::If) return kind_bit(Kind::If) | kind_bit(Kind::Then) | kind_bit(Kind::Else);
  if (first == Kind::Contains) return kContainsKinds;
  const bool stands_alone =
      first == Kind::AnyOf || first == Kind::OneOf || first == Kind::Not || first == Kind::Pattern;
  return stands_alone ? kind_bit(first) : 0;
}

uint64_t clause_kinds(const Node& node) {
  uint64_t kinds = 0;
  for (const Keyword& keyword : node.keywords) kinds |= clause_kinds(keyword.kind);
  return kinds;
}

}  // namespace

// Whether every value in the context meets the node, and nothing is lost with it.
bool Merger::is_idle(const Node* node, Term context) {
  return !pass_.facts[node].is_documented && pass_.contradict({context, !pass_.term(node)});
}

void Merger::find_clauses() {
  tsl::robin_set<uint32_t> seen;
  for (const Node* node : nodes_) {
    for (const Keyword& keyword : node->keywords) {
      const uint64_t kinds = clause_kinds(keyword.kind);
      const std::optional<json::Type> type = info(keyword.kind).type;
      if (kinds == 0 || (type && !allows(*type)) || conjuncts_.settled.contains(&keyword)) continue;
      if (is_format(keyword)) {
        const SubschemaId format = pass_.formats.of(*keyword.pattern);
        if (std::ranges::count(apart_, format) == 0) apart_.push_back(format);
        continue;
      }
      std::vector<Term> parts;
      for (const Keyword& part : node->keywords) {
        if ((kind_bit(part.kind) & kinds) != 0) parts.push_back(pass_.term(node, part));
      }
      const Term term = pass_.terms().all_of(parts);
      const bool is_repeated = !seen.insert(term.bits()).second && term != kTrue;
      if (!is_repeated || is_observed_ || closes_branches_)
        clauses_.push_back({node, &keyword, term});
    }
  }
}

// Replaces pairs of clauses by one, which the next pass simplifies.
void Merger::join_clauses() {
  if (is_observed_ || clauses_.size() > kMostJoinedClauses) return;
  for (size_t second = clauses_.size(); second-- > 0;) {
    for (size_t first = 0; first < second && second < clauses_.size(); ++first) {
      const Clause& a = clauses_[first];
      const Clause& b = clauses_[second];
      const Kind kind = a.keyword->kind;
      if (kind != b.keyword->kind || pass_.facts[b.node].is_annotated) continue;
      std::optional<Subschema> joined;
      if (kind == Kind::AnyOf || kind == Kind::OneOf) joined = joined_unions(a, b);
      if (kind == Kind::If) joined = joined_conditions(a, b);
      if (!joined) continue;
      apart_.push_back(pass_.graph.add(std::move(*joined)));
      clauses_.erase(clauses_.begin() + static_cast<ptrdiff_t>(second));
      clauses_.erase(clauses_.begin() + static_cast<ptrdiff_t>(first));
      break;
    }
  }
}

// A union of the pairs of branches that can hold together, if those are fewer than the branches.
// Exactly one pair holds where exactly one branch of each does, so this serves `oneOf` too.
std::optional<Subschema> Merger::joined_unions(const Clause& a, const Clause& b) {
  const auto left = a.keyword->edges;
  const auto right = b.keyword->edges;
  if (std::max(left.size(), right.size()) > kMostComparedBranches) return {};
  std::vector<NodeList> pairs;
  for (const schema::Edge& one : left) {
    for (const schema::Edge& other : right) {
      NodeList pair{one.schema, other.schema};
      if (!pass_.contradict({pass_.term(types_), pass_.term(pair)}))
        pairs.push_back(std::move(pair));
      if (pairs.size() >= left.size() + right.size()) return {};
    }
  }
  std::vector<SubschemaId> ids;
  ids.reserve(pairs.size());
  for (const NodeList& pair : pairs) ids.push_back(pass_.simplified(pair, types_));
  return Subschema{{list_entry(keyword_name(a.keyword->kind), ids)}};
}

std::optional<Subschema> Merger::joined_conditions(const Clause& a, const Clause& b) {
  if (pass_.term(a.keyword->schema) != pass_.term(b.keyword->schema)) return {};
  Subschema joined;
  for (const Kind kind : {Kind::If, Kind::Then, Kind::Else}) {
    NodeList both;
    for (const Node* node : {a.node, b.node}) {
      if (node->has(kind)) both.push_back(node->find(kind)->schema);
    }
    if (!both.empty())
      joined.entries.push_back(schema_entry(keyword_name(kind), pass_.simplified(both, types_)));
  }
  return joined;
}

// What the other keywords say.
Term Merger::beside_clauses() {
  std::vector<Term> conjuncts{pass_.term(types_)};
  for (const Node* node : conjuncts_.whole) conjuncts.push_back(pass_.term(node));
  for (const Node* node : nodes_) {
    const uint64_t others = clause_kinds(*node) | schema::kConjunctionKinds;
    for (const Keyword& keyword : node->keywords) {
      // An `unevaluated` keyword depends on the clauses.
      if ((kind_bit(keyword.kind) & others) == 0 && !is_unevaluated(keyword.kind))
        conjuncts.push_back(pass_.term(node, keyword));
    }
  }
  return pass_.terms().all_of(conjuncts);
}

bool Merger::settle(NodeList& nodes, std::set<const Keyword*>& settled) {
  const auto has_parts = [](const Node* node) {
    return (node->kinds & schema::kApplying<schema::Applies::ToParts>) != 0;
  };
  if (is_observed_ || std::ranges::none_of(nodes_, has_parts)) return false;
  find_clauses();
  if (clauses_.empty()) return false;
  const Term context = beside_clauses();
  const size_t before = nodes.size();
  for (const Clause& clause : clauses_) {
    const Keyword& keyword = *clause.keyword;
    NodeList live;
    for (size_t at = 0; at < keyword.edges.size() && live.size() < 2; ++at) {
      if (!pass_.contradict({context, pass_.term(keyword.edges[at].schema)}))
        live.push_back(keyword.edges[at].schema);
    }
    for (const Kind kind : {Kind::Then, Kind::Else}) {
      const Keyword* branch = keyword.kind == Kind::If ? clause.node->find(kind) : nullptr;
      if (branch != nullptr &&
          pass_.contradict({context, pass_.term(keyword.schema).negated_if(kind == Kind::Then)})) {
        live.push_back(branch->schema);
      }
    }
    if (live.size() != 1) continue;
    nodes.push_back(live[0]);
    settled.insert(&keyword);
  }
  return nodes.size() > before;
}

void Merger::simplify_clauses() {
  if (clauses_.empty()) return;
  const Term merged = beside_clauses();
  // Of two that say the same, the nearer stays.
  for (size_t at = clauses_.size(); at-- > 0;) {
    std::vector<Term> conjuncts{merged};
    for (size_t other = 0; other < clauses_.size() && clauses_.size() <= kMostComparedClauses;
         ++other) {
      if (other != at) conjuncts.push_back(clauses_[other].term);
    }
    simplify(clauses_[at], pass_.terms().all_of(conjuncts));
  }
}

void Merger::simplify(Clause& clause, Term context) {
  const Keyword& keyword = *clause.keyword;
  const uint64_t kinds = clause_kinds(keyword.kind);
  bool is_needed = keyword.kind != Kind::Not && keyword.kind != Kind::Pattern &&
                   (is_observed_ || closes_branches_);
  for_each_child(*clause.node, [&](const Keyword& own, const Node& child) {
    is_needed |= (kind_bit(own.kind) & kinds) != 0 && own.kind != Kind::Not &&
                 pass_.facts[&child].is_documented;
  });
  if (!is_needed && pass_.contradict({context, !clause.term})) {
    clause.term = kTrue;
  } else if (keyword.kind == Kind::AnyOf || keyword.kind == Kind::OneOf) {
    simplify_union(clause, context);
  } else if (keyword.kind == Kind::If) {
    simplify_condition(clause, context);
  } else if (keyword.kind == Kind::Pattern) {
    clause.entries = {data_entry("pattern", Value::of_string(keyword.pattern->source()))};
  } else if (keyword.kind == Kind::Contains) {
    clause.entries = {schema_entry("contains", pass_.simplified({keyword.schema}))};
    for (const Kind kind : {Kind::MinContains, Kind::MaxContains}) {
      const Keyword* count = clause.node->find(kind);
      if (count == nullptr ||
          (kind == Kind::MinContains && count->value.number() == json::Number::of(1)))
        continue;
      clause.entries.push_back(data_entry(keyword_name(kind), count->value));
    }
  } else if (keyword.schema->kinds == kind_bit(Kind::Not) && !is_observed_) {
    apart_.push_back(pass_.simplified({keyword.schema->keywords[0].schema}, types_));
  } else {
    clause.entries = {schema_entry("not", pass_.simplified({keyword.schema}, types_))};
  }
}

void Merger::simplify_union(Clause& clause, Term context) {
  const bool is_exclusive = clause.keyword->kind == Kind::OneOf;
  const auto is_bare = [&](const Node* node) {
    return !pass_.facts[node].is_definition && !pass_.facts[node].is_annotated;
  };
  NodeList branches;
  for (const schema::Edge& edge : clause.keyword->edges) {
    const Node* branch = edge.schema;
    const bool is_nested =
        !is_exclusive && branch->kinds == kind_bit(Kind::AnyOf) && is_bare(branch);
    for (const schema::Edge& inner : is_nested ? branch->keywords[0].edges : std::span(&edge, 1)) {
      if (!pass_.contradict({context, pass_.term(inner.schema)})) branches.push_back(inner.schema);
    }
  }
  if (!is_exclusive && !is_observed_) drop_covered(branches, context);

  std::vector<schema::Edge> edges;
  for (const Node* branch : branches) edges.push_back({branch});
  clause.term = pass_.term(clause.node, Keyword{.kind = clause.keyword->kind, .edges = edges});
  if (branches.empty()) return apart_.push_back(kNothing);
  if (!closes_branches_ && std::ranges::all_of(branches, is_bare)) {
    if (auto entry = as_one_keyword(branches, is_exclusive))
      return apart_.push_back(pass_.graph.add({{std::move(*entry)}}));
  }
  std::vector<SubschemaId> ids;
  for (const Node* branch : branches) {
    NodeList nodes = closes_branches_ ? conjuncts_.outlines : NodeList();
    nodes.insert(nodes.begin(), branch);
    ids.push_back(pass_.simplified(nodes, types_));
  }
  if (ids.size() == 1) return apart_.push_back(ids[0]);
  clause.entries = {list_entry(keyword_name(clause.keyword->kind), ids)};
}

// Drops the branches of an `anyOf` that add no value to the others, and have nothing to tell.
void Merger::drop_covered(NodeList& branches, Term context) {
  tsl::robin_set<uint32_t> seen;
  std::erase_if(branches, [&](const Node* branch) {
    return !seen.insert(pass_.term(branch).bits()).second && !pass_.facts[branch].is_documented;
  });
  for (size_t at = branches.size(); at-- > 0 && branches.size() <= kMostComparedBranches;) {
    if (pass_.facts[branches[at]].is_documented) continue;
    std::vector<Term> others;
    for (const Node* other : branches) {
      if (other != branches[at]) others.push_back(pass_.term(other));
    }
    if (pass_.contradict({context, pass_.term(branches[at]), !pass_.terms().any_of(others)})) {
      branches.erase(branches.begin() + static_cast<ptrdiff_t>(at));
    }
  }
}

// A union of nothing but types is a list of types, and one of nothing but values is an `enum`.
std::optional<Entry> Merger::as_one_keyword(const NodeList& branches, bool is_exclusive) {
  if (std::ranges::all_of(branches,
                          [](const Node* node) { return node->kinds == kind_bit(Kind::Type); })) {
    Types types = 0;
    for (const Node* branch : branches) {
      if (is_exclusive && (types & with_integers(branch->types)) != 0) return {};
      types |= with_integers(branch->types);
    }
    return type_entry(without_implied_integers(types), nullptr, pass_.graph.arena());
  }
  std::vector<Value> values;
  tsl::robin_set<Value, json::ValueHash> seen;
  for (const Node* branch : branches) {
    if ((branch->kinds & ~kind_bit(Kind::Type)) != kind_bit(Kind::Enum)) return {};
    for (const Value value : branch->find(Kind::Enum)->value.items()) {
      if (!validates(pass_.schema, *branch, value)) continue;
      if (seen.insert(value).second) {
        values.push_back(value);
      } else if (is_exclusive) {
        return {};
      }
    }
  }
  return enum_entry(values, pass_.graph.arena());
}

void Merger::simplify_condition(Clause& clause, Term context) {
  const Node* test = clause.keyword->schema;
  const Term holds = pass_.term(test);
  std::vector<Term> remaining;
  const auto always_applies = [&](const Node* node) {
    apart_.push_back(pass_.simplified({node}, types_));
    remaining.push_back(pass_.term(node));
  };
  const bool never_holds = pass_.contradict({context, holds});
  if (never_holds || pass_.contradict({context, !holds})) {
    if (!never_holds && is_observed_) always_applies(test);
    if (const Keyword* branch = clause.node->find(never_holds ? Kind::Else : Kind::Then))
      always_applies(branch->schema);
  } else {
    for (const Kind kind : {Kind::Then, Kind::Else}) {
      const Keyword* branch = clause.node->find(kind);
      if (branch == nullptr) continue;
      const Term reached =
          pass_.terms().all_of(std::array{context, holds.negated_if(kind == Kind::Else)});
      if (!is_observed_ && is_idle(branch->schema, reached)) continue;
      clause.entries.push_back(
          schema_entry(keyword_name(kind), pass_.simplified({branch->schema}, types_)));
      remaining.push_back(pass_.term(clause.node, *branch));
    }
    if (!clause.entries.empty() || is_observed_)
      clause.entries.push_back(schema_entry("if", pass_.simplified({test}, types_)));
  }
  clause.term = pass_.terms().all_of(remaining);
}

// An object has room for one clause of each kind. Where there are several, none takes that room
// unless it had it, and each keeps the annotations that were about it alone.
void Merger::place_clauses() {
  std::erase_if(clauses_, [](const Clause& clause) { return clause.entries.empty(); });
  std::map<Kind, size_t> counts;
  for (const Clause& clause : clauses_) ++counts[clause.keyword->kind];
  std::vector<SubschemaId> excluded;
  std::set<const Node*> moved;
  const Node* last = nullptr;
  for (Clause& clause : clauses_) {
    poll();
    const Kind kind = clause.keyword->kind;
    const Node* node = clause.node;
    std::vector<Entry>* entries = &out_.entries;
    if (kind == Kind::Not) {
      excluded.push_back(clause.entries[0].children[0].id);
      continue;
    }
    if (counts[kind] > 1 && node != nodes_[0]) {
      if (std::exchange(last, node) != node) {
        const bool is_only_clauses = (node->kinds & ~clause_kinds(*node)) == 0;
        if (is_only_clauses) moved.insert(node);
        apart_.push_back(pass_.graph.add(
            {is_only_clauses ? annotations_of(*node, pass_.graph.arena()) : std::vector<Entry>()}));
      }
      entries = &pass_.graph[apart_.back()].entries;
    }
    std::ranges::move(clause.entries, std::back_inserter(*entries));
  }
  std::erase_if(conjuncts_.opened,
                [&](const Conjuncts::Opened& each) { return moved.contains(each.node); });
  if (excluded.size() > 1) excluded = {pass_.graph.add({{list_entry("anyOf", excluded)}})};
  if (!excluded.empty()) out_.entries.push_back(schema_entry("not", excluded[0]));
}

}  // namespace jsw::rewriting
