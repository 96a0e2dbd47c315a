#include "rewriting/simplifying/pass.h"

#include "base/error.h"
#include "base/stack.h"
#include "rewriting/simplifying/merger.h"

namespace jsw::rewriting {
namespace {

using schema::Node;
using schema::NodeList;

// Steps of search for one question, and work in all for the questions about one subschema.
constexpr questions::BoundedSolver::Allowance kSimplifyingWork{2000, 200'000};
// In characters. A subschema that merging has copied becomes a definition if it is larger.
constexpr size_t kLargestCopy = 400;

std::vector<uint32_t> ids_of(const NodeList& nodes) {
  std::vector<uint32_t> ids(nodes.size());
  std::ranges::transform(nodes, ids.begin(), &Node::id);
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

NodeList opened_nodes(const Conjuncts& conjuncts) {
  NodeList nodes(conjuncts.opened.size());
  std::ranges::transform(conjuncts.opened, nodes.begin(), &Conjuncts::Opened::node);
  return nodes;
}

// A definition that is better referred to than copied: a long pattern, or nothing but unions and
// conditions, if they are many or others of their kind take their place in the object.
bool resists_merging(const Node& definition, bool is_shared, const NodeList& all) {
  constexpr size_t kLongPattern = 100;
  constexpr size_t kManyBranches = 8;
  constexpr uint64_t kUnmergeable =
      kind_bit(Kind::AnyOf) | kind_bit(Kind::OneOf) | kind_bit(Kind::If);
  if (definition.kinds == kind_bit(Kind::Pattern)) {
    return definition.keywords[0].pattern->source().size() > kLongPattern;
  }
  uint64_t kinds = 0;
  size_t branches = 0;
  for (const Node* node : schema::with_in_place(std::array{&definition})) {
    kinds |= node->kinds;
    for (const Keyword& keyword : node->keywords) branches += keyword.edges.size();
  }
  const uint64_t allowed =
      (schema::kApplying<schema::Applies::InPlace> & ~kind_bit(Kind::DependentSchemas)) |
      kind_bit(Kind::Type);
  if ((kinds & ~allowed) != 0 || (kinds & kUnmergeable) == 0) return false;
  if (is_shared && branches > kManyBranches) return true;
  poll(std::ssize(all));
  return std::ranges::any_of(std::array{Kind::AnyOf, Kind::OneOf, Kind::If}, [&](Kind kind) {
    return (kinds & kind_bit(kind)) != 0 &&
           std::ranges::count_if(all, [&](const Node* node) { return node->has(kind); }) > 1;
  });
}

// Whether the node has an `unevaluated` keyword that has to stay, and that would see what other
// conjuncts evaluate if it stood beside them.
bool would_see_too_much(const Node& node, const NodeList& all) {
  for (const Kind kind : {Kind::UnevaluatedItems, Kind::UnevaluatedProperties}) {
    if (!node.has(kind) || evaluated_by(node, kind).extent != Evaluated::Extent::Varying) continue;
    const std::vector<uint32_t> seen = ids_of(schema::with_in_place(std::array{&node}));
    const auto evaluates = [&](const Node* any) {
      return (any->kinds & evaluating_kinds(kind)) != 0;
    };
    for (const Node* other : all) {
      poll();
      if (std::ranges::binary_search(seen, other->id)) continue;
      NodeList branches;
      for_each_child(*other, [&](const Keyword& keyword, const Node& child) {
        if (applies_in_place(keyword.kind) &&
            (kind_bit(keyword.kind) & schema::kConjunctionKinds) == 0) {
          branches.push_back(&child);
        }
      });
      if (evaluates(other) || std::ranges::any_of(schema::in_place_closure(branches), evaluates))
        return true;
    }
  }
  return false;
}

}  // namespace

Pass::Pass(const schema::Schema& schema, Settings settings)
    : schema(schema),
      settings(settings),
      facts(schema, settings.outline),
      translation_(schema, nullptr, algebra::Pace::AtOnce),
      solver_(translation_.terms(), kSimplifyingWork),
      room_(settings.most_merges) {}

std::optional<json::Value> Pass::run(Arena& arena) {
  definition(&schema.root(), {});
  keep_all_definitions();
  if (room_ < 0) return {};
  if (graph[top_].boolean == true && !schema.document().is(json::Type::Boolean)) graph[top_] = {};
  keep_id(schema, graph[top_]);
  graph.define_shared(top_, kLargestCopy, [&](SubschemaId id) {
    const auto source = sources_.find(id);
    return source != sources_.end() ? name_for(*source->second) : "shared";
  });
  return graph.write(top_, arena);
}

// Other schemas may refer to them, so they take their names before anything else can.
void Pass::keep_all_definitions() {
  const auto kept = kept_definitions(schema);
  for (const auto& [name, node] : kept) {
    const SubschemaId id = definitions_[{node->id}] = graph.add();
    graph.define(id, name);
    unfinished_.insert(id);
  }
  for (const auto& [name, node] : kept) write(definitions_[{node->id}], {node}, node, kAnyType);
}

// Depth first, so that names come in the order in which the text has them.
Conjuncts Pass::open(const NodeList& nodes,
                     const std::function<bool(const Node*)>& stays_whole) const {
  Conjuncts conjuncts;
  std::set<uint32_t> seen;
  std::vector<Conjuncts::Opened> pending;
  for (size_t at = nodes.size(); at-- > 0;) pending.push_back({nodes[at], 0});
  while (!pending.empty()) {
    poll();
    const auto [node, references] = pending.back();
    pending.pop_back();
    if (!seen.insert(node->id).second) continue;
    if (facts[node].is_outline) {
      const Node& outline = schema::behind_references(*node);
      if (!outline.keywords.empty()) conjuncts.outlines.push_back(&outline);
      continue;
    }
    if (stays_whole(node)) {
      conjuncts.whole.push_back(node);
      continue;
    }
    conjuncts.opened.push_back({node, references});
    const auto first_child = std::ssize(pending);
    for_each_child(*node, [&, depth = references](const Keyword& keyword, const Node& child) {
      if ((kind_bit(keyword.kind) & schema::kConjunctionKinds) == 0) return;
      pending.push_back({&child, depth + (keyword.kind == Kind::Ref ? 1 : 0)});
    });
    std::reverse(pending.begin() + first_child, pending.end());
  }
  return conjuncts;
}

// `own` is the definition that is being written, if any.
Conjuncts Pass::open_to_definitions(const NodeList& nodes, const Node* own) const {
  return open(nodes, [&](const Node* node) { return node != own && facts[node].is_definition; });
}

Conjuncts Pass::open_for_merging(const NodeList& nodes, const Node* own) const {
  const NodeList all = schema::with_in_place(nodes);
  return open(nodes, [&](const Node* node) {
    if (facts[node].is_observed && would_see_too_much(*node, all)) return true;
    if (node == own || !facts[node].is_definition) return false;
    return !settings.opens_references || resists_merging(*node, facts[node].uses > 1, all);
  });
}

// The one definition that says all that the conjuncts say, if there is one.
const Node* Pass::sole_definition(const Conjuncts& conjuncts, Types types) {
  constexpr size_t kMostCompared = 8;
  if (conjuncts.whole.empty() || conjuncts.whole.size() > kMostCompared) return nullptr;
  const NodeList opened = opened_nodes(conjuncts);
  // Subschemas for members or items have annotations and names to add, even if they are implied.
  constexpr uint64_t kMayBeImplied =
      schema::kApplying<schema::Applies::Nothing> | schema::kConjunctionKinds;
  if (std::ranges::any_of(opened,
                          [](const Node* node) { return (node->kinds & ~kMayBeImplied) != 0; })) {
    return nullptr;
  }
  for (const Node* candidate : conjuncts.whole) {
    const auto adds_nothing = [&](const Node* other) {
      if (other == candidate) return true;
      const NodeList parts = schema::with_in_place(std::array{candidate});
      return std::ranges::find(parts, other) != parts.end() ||
             (!facts[other].is_observed && !facts[other].is_documented &&
              contradict({term(candidate), !term(other)}));
    };
    const auto is_implied = [&](const Node* node) {
      return std::ranges::all_of(node->keywords, [&](const Keyword& keyword) {
        return applies_in_place(keyword.kind) ||
               contradict({term(types), term(candidate), !term(node, keyword)});
      });
    };
    if (std::ranges::all_of(conjuncts.whole, adds_nothing) &&
        std::ranges::all_of(opened, is_implied)) {
      return candidate;
    }
  }
  return nullptr;
}

SubschemaId Pass::simplified(const NodeList& nodes, Types types) {
  const auto [known, is_new] = conjunctions_.try_emplace({ids_of(nodes), types});
  if (!is_new) return known->second;
  const SubschemaId id = known->second = graph.add();
  write(id, nodes, nullptr, types);
  return id;
}

SubschemaId Pass::unmerged(const Node* node) {
  return facts[node].is_definition ? definition(node, {}) : simplified({node});
}

// The first one to be written is the root.
SubschemaId Pass::definition(const Node* node, const NodeList& outlines) {
  if (stack_is_low()) return on_spare_stack([&] { return definition(node, outlines); });
  NodeList nodes{node};
  for (const Node* outline : outlines) {
    if (settings.keeps_implied_outlines || !contradict({term(node), !term(outline)}))
      nodes.push_back(outline);
  }
  const std::vector<uint32_t> key = ids_of(nodes);
  if (const auto known = definitions_.find(key); known != definitions_.end()) return known->second;
  if (top_ == kAnything) {
    // A root that only refers to a definition becomes that definition.
    const Conjuncts conjuncts = open_to_definitions(nodes, node);
    const Node* target = sole_definition(conjuncts, kAnyType);
    const auto is_annotated = [&](const Node* opened) { return facts[opened].is_annotated; };
    if (target != nullptr && std::ranges::none_of(opened_nodes(conjuncts), is_annotated)) {
      const SubschemaId top = definition(target, conjuncts.outlines);
      return definitions_.try_emplace(key, top).first->second;
    }
  }
  const SubschemaId id = definitions_[key] = graph.add();
  if (top_ == kAnything) {
    top_ = id;
  } else {
    graph.define(id, name_for(*node));
  }
  write(id, nodes, node, kAnyType);
  return id;
}

void Pass::write(SubschemaId id, const NodeList& nodes, const Node* own, Types types) {
  if (stack_is_low()) return on_spare_stack([&] { write(id, nodes, own, types); });
  if (room_ < 0) return;
  solver_.renew();
  unfinished_.insert(id);
  const Conjuncts near = open_to_definitions(nodes, own);
  Subschema result;
  if (contradict({term(types), term(nodes)})) {
    result.entries = merged_annotations(near, graph.arena());
    if (result.entries.empty())
      result.boolean = false;
    else
      result.entries.push_back(schema_entry("not", graph.add()));
  } else if (const Node* target = sole_definition(near, types)) {
    result = {merged_annotations(near, graph.arena()), {definition(target, near.outlines)}};
  } else {
    if (!nodes.empty()) sources_[id] = near.whole.empty() ? nodes[0] : near.whole[0];
    result = merged(id, nodes, own, types);
  }
  graph[id] = std::move(result);
  unfinished_.erase(id);
}

Subschema Pass::merged(SubschemaId id, const NodeList& nodes, const Node* own, Types types) {
  Conjuncts conjuncts = open_for_merging(nodes, own);
  --room_;
  // Different references may lead to the same nodes.
  NodeList content = opened_nodes(conjuncts);
  std::erase_if(content, [&](const Node* node) {
    return (node->kinds & ~schema::kConjunctionKinds) == 0 && !facts[node].is_annotated;
  });
  if (!content.empty() && conjuncts.whole.empty()) {
    content.insert(content.end(), conjuncts.outlines.begin(), conjuncts.outlines.end());
    const SubschemaId first = merges_.try_emplace({ids_of(content), types}, id).first->second;
    if (first != id && !says_nothing(first)) return {.conjuncts = {first}};
  }
  const Term whole = term(nodes);
  NodeList all = nodes;
  while (Merger(*this, conjuncts, whole, types).settle(all, conjuncts.settled)) {
    auto settled = std::move(conjuncts.settled);
    conjuncts = open_for_merging(all, own);
    conjuncts.settled = std::move(settled);
  }
  Subschema result = Merger(*this, std::move(conjuncts), whole, types).run();
  const auto is_object = [&](const Node* node) {
    return !facts[node].is_outline && node->source->is(json::Type::Object);
  };
  if (result.entries.empty() && result.conjuncts.empty() &&
      std::ranges::none_of(nodes, is_object)) {
    result.boolean = true;
  }
  return result;
}

bool Pass::says_nothing(SubschemaId id) {
  const Subschema& subschema = graph[id];
  return !unfinished_.contains(id) &&
         subschema.boolean.value_or(subschema.entries.empty() && subschema.conjuncts.empty());
}

bool Pass::is_reference(SubschemaId id) {
  const Subschema& subschema = graph[id];
  if (subschema.entries.empty() && subschema.conjuncts.size() == 1) id = subschema.conjuncts[0];
  return id == top_ || graph.is_defined(id);
}

Term Pass::term(const NodeList& nodes) {
  if (nodes.size() == 1) return term(nodes[0]);
  std::vector<Term> each;
  each.reserve(nodes.size());
  for (const Node* node : nodes) each.push_back(term(node));
  return terms().all_of(each);
}

Term Pass::term(Types types) {
  if (types == kAnyType) return algebra::kTrue;
  return term(&schema.root(), Keyword{.kind = Kind::Type, .types = types});
}

bool Pass::contradict(std::initializer_list<Term> conjuncts) {
  try {
    return solver_.is_empty(terms().all_of(std::span(conjuncts)));
  } catch (const Error& error) {
    if (error.fault != Fault::TooLarge) throw;
    return false;
  }
}

}  // namespace jsw::rewriting
