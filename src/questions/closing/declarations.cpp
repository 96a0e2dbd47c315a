#include "questions/closing/declarations.h"

#include "schema/applicable.h"
#include "schema/validation/parts.h"

namespace jsw::questions {
namespace {

using schema::Edge;
using schema::Node;

// Kubernetes drops undeclared members, except where these say otherwise. They are read in every
// dialect, since schemas are copied out of CRDs with them.
constexpr std::string_view kKeepsUnknown = "x-kubernetes-preserve-unknown-fields";
constexpr std::string_view kIsResource = "x-kubernetes-embedded-resource";

bool has_flag(const Node& node, std::string_view flag) {
  const Value* value = node.source->find(flag);
  return value != nullptr && *value == Value::of_boolean(true);
}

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
    for (const Edge& edge : keyword.edges) declared.patterns[edge.pattern->source()] = edge.pattern;
  } else if (keyword.kind == Kind::AdditionalProperties ||
             keyword.kind == Kind::UnevaluatedProperties) {
    declared.keeps_others |= !rejects_all(*keyword.schema);
  } else if (keyword.kind == Kind::PrefixItems) {
    declared.tuple_length = std::max(declared.tuple_length, keyword.edges.size());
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

bool withholds(const Node& node, std::string_view name) {
  return std::ranges::any_of(schema::with_in_place(std::array{&node}), [&](const Node* conjunct) {
    const Node* member = schema::declared_property(*conjunct, name);
    return member != nullptr && member->is_withheld;
  });
}

// Whether some choice of branches declares the member and does not withhold it.
bool is_offered(const State& seeds, std::string_view name) {
  const auto offers = [&](const Node& node) { return !withholds(node, name); };
  schema::NodeList offering;
  for (const Applied seed : seeds) {
    if (!seed.is_negated && offers(*seed.node)) offering.push_back(seed.node);
  }
  return std::ranges::any_of(schema::with_in_place(offering, offers), [&](const Node* node) {
    return schema::declared_property(*node, name) != nullptr;
  });
}

// Whether the member's value tells branches of a `oneOf` apart. Without it a document could match
// several, and the producer would be left with nothing to send.
bool is_tag(const State& state, std::string_view name) {
  bool has_one_of = false;
  std::set<const Keyword*> listings;
  for (const Applied applied : state) {
    poll();
    has_one_of = has_one_of || applied.node->has(Kind::OneOf);
    const Node* member = schema::declared_property(*applied.node, name);
    if (member == nullptr) continue;
    for (const Node* conjunct : schema::with_in_place(std::array{member})) {
      if (const Keyword* listed = conjunct->find(Kind::Enum)) listings.insert(listed);
    }
  }
  return has_one_of && listings.size() > 1;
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

State member_state(const State& state, std::string_view name) {
  return member_state(state, &name, [&](const regex::Pattern& pattern) {
    return pattern.match(name) != Truth::No;
  });
}

Declarations declarations(const State& state, bool declared_members) {
  Declarations declared;
  for (const Applied applied : state) {
    declared.keeps_others |= has_flag(*applied.node, kKeepsUnknown);
    if (has_flag(*applied.node, kIsResource))
      declared.names.insert({"apiVersion", "kind", "metadata"});
    for (const Keyword& keyword : applied.node->keywords) {
      declared.closes |= declared_members && !applied.is_negated && declares(keyword);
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

bool shapes_outline(const Node& node) {
  const auto shapes = [](const Keyword& keyword) {
    if (keyword.kind == Kind::Enum) return std::ranges::any_of(keyword.value.items(), is_container);
    const bool has_subschemas = keyword.schema != nullptr || !keyword.edges.empty();
    return declares(keyword) || (has_subschemas && !applies_in_place(keyword.kind));
  };
  return std::ranges::any_of(node.keywords, shapes) || has_flag(node, kKeepsUnknown) ||
         has_flag(node, kIsResource);
}

std::set<std::string_view> withheld_names(const State& seeds, const State& state) {
  std::set<std::string_view> names;
  for (const Applied applied : state) {
    const Keyword* properties = applied.node->find(Kind::Properties);
    if (applied.is_negated || properties == nullptr) continue;
    poll(std::ssize(properties->edges));
    for (const Edge& edge : properties->edges) {
      if (edge.schema->is_withheld) names.insert(edge.name);
    }
  }
  if (names.empty()) return names;
  for (const Applied applied : state) {
    for (const Keyword& keyword : applied.node->keywords) {
      const bool requires_names =
          keyword.kind == Kind::Required || keyword.kind == Kind::DependentRequired;
      if (applied.is_negated || !requires_names) continue;
      for_each_name(keyword, [&](std::string_view name) {
        poll();
        if (keyword.value.find(name) == nullptr) names.erase(name);
      });
    }
  }
  std::erase_if(
      names, [&](std::string_view name) { return is_offered(seeds, name) || is_tag(state, name); });
  return names;
}

}  // namespace jsw::questions
