#include "rewriting/closing/declarations.h"

#include "schema/applicable.h"
#include "schema/validation/parts.h"

namespace jsw::rewriting {
namespace {

using json::Type;
using json::Value;
using schema::Edge;
using schema::Keyword;
using schema::Kind;
using schema::Node;

// Calls visit(name) for each member that the keyword names.
template <class Visit>
void for_each_name(const Keyword& keyword, Visit visit) {
  if (keyword.kind == Kind::Properties || keyword.kind == Kind::DependentSchemas) {
    for (const Edge& edge : keyword.edges) visit(edge.name);
  } else if (keyword.kind == Kind::Required) {
    for (const Value name : keyword.value.items()) visit(name.string());
  } else if (keyword.kind == Kind::DependentRequired) {
    for (const json::Member& dependency : keyword.value.members()) {
      visit(dependency.name);
      for (const Value name : dependency.value.items()) visit(name.string());
    }
  }
}

bool is_container(Value value) { return value.is(Type::Array) || value.is(Type::Object); }

// `false`, or draft 4's spelling of it.
bool rejects_all(const Node& node) {
  const Keyword* negation = node.find(Kind::Not);
  return node.find(Kind::Never) != nullptr ||
         (negation != nullptr && negation->schema->keywords.empty());
}

void add_declarations(const Keyword& keyword, Declarations& declared) {
  poll();
  const auto add_name = [&](std::string_view name) {
    poll();
    declared.names.insert(name);
  };
  for_each_name(keyword, add_name);
  if (keyword.kind == Kind::PatternProperties) {
    for (const Edge& edge : keyword.edges) declared.patterns[edge.name] = edge.pattern;
  } else if (keyword.kind == Kind::AdditionalProperties ||
             keyword.kind == Kind::UnevaluatedProperties) {
    declared.keeps_others |= !rejects_all(*keyword.schema);
  } else if (keyword.kind == Kind::Enum) {
    std::ranges::copy_if(keyword.value.items(), std::back_inserter(declared.constants),
                         is_container);
  } else if (keyword.kind == Kind::PropertyNames) {
    for (const Node* node : schema::in_place_closure({&keyword.schema, 1}, ~kind_bit(Kind::Not))) {
      const Keyword* listed = node->find(Kind::Enum);
      if (listed == nullptr) continue;
      for (const Value name : listed->value.items()) {
        if (name.is(Type::String)) add_name(name.string());
      }
    }
  }
}

}  // namespace

State with_in_place(const State& seeds) {
  schema::NodeList plain;
  schema::NodeList negated;
  for (const Applied seed : seeds) (seed.is_negated ? negated : plain).push_back(seed.node);
  State state;
  for (const Node* node : schema::in_place_closure(plain, ~kind_bit(Kind::Not))) {
    state.insert({node, false});
    if (const Keyword* negation = node->find(Kind::Not)) negated.push_back(negation->schema);
  }
  for (const Node* node : schema::in_place_closure(negated)) state.insert({node, true});
  return state;
}

State item_state(const State& state, size_t position) {
  State below;
  for (const Applied applied : state) {
    poll();
    const Node& node = *applied.node;
    const Keyword* prefix = node.find(Kind::PrefixItems);
    const Keyword* rest = node.find(Kind::Items);
    if (rest == nullptr) rest = node.find(Kind::UnevaluatedItems);
    if (prefix != nullptr && position < prefix->edges.size()) {
      below.insert({prefix->edges[position].schema, applied.is_negated});
    } else if (rest != nullptr) {
      below.insert({rest->schema, applied.is_negated});
    }
    if (const Keyword* contains = node.find(Kind::Contains)) {
      below.insert({contains->schema, applied.is_negated});
    }
  }
  return below;
}

State member_state(const State& state, const std::string_view* name,
                   const std::function<bool(const regex::Pattern&)>& matches) {
  State below;
  for (const Applied applied : state) {
    poll();
    const Node& node = *applied.node;
    const schema::MemberKeywords keywords(node.keywords);
    bool is_covered = false;
    const auto add = [&](const Node* schema) {
      if (schema == nullptr) return;
      below.insert({schema, applied.is_negated});
      is_covered = true;
    };
    if (name != nullptr && keywords.properties != nullptr) {
      std::span<const Edge> edges = keywords.properties->edges;
      add(schema::take_property(edges, *name));
    }
    for (const Edge& edge :
         keywords.patterns != nullptr ? keywords.patterns->edges : std::span<const Edge>()) {
      poll();
      if (matches(*edge.pattern)) add(edge.schema);
    }
    for (const Keyword* rest : {keywords.additional, node.find(Kind::UnevaluatedProperties)}) {
      if (rest != nullptr && !is_covered) add(rest->schema);
    }
  }
  return below;
}

Declarations declarations(const State& state) {
  Declarations declared;
  for (const Applied applied : state) {
    for (const Keyword& keyword : applied.node->keywords) {
      declared.closes |= !applied.is_negated && declares(keyword);
      add_declarations(keyword, declared);
    }
  }
  return declared;
}

bool declares(const Keyword& keyword) {
  bool has_names = false;
  for_each_name(keyword, [&](std::string_view) { has_names = true; });
  return has_names || (keyword.kind == Kind::PatternProperties && !keyword.edges.empty());
}

bool shapes_outline(const Keyword& keyword) {
  if (keyword.kind == Kind::Enum) return std::ranges::any_of(keyword.value.items(), is_container);
  const bool has_subschemas = keyword.schema != nullptr || !keyword.edges.empty();
  return declares(keyword) || (has_subschemas && !applies_in_place(keyword.kind));
}

}  // namespace jsw::rewriting
