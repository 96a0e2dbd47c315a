// The closed schema is `allOf: [the schema, its outline]`. The schema is not touched, so the result
// is included in it whatever `not`, `oneOf` or `maxContains` it has. The outline says only which
// members may occur where. It comes from a subset construction: a state is the set of subschemas
// that can apply at a place in a document, and each state is one definition.
#include "analysis/close.h"

#include <map>
#include <set>

#include "analysis/name_regions.h"
#include "analysis/rewriter.h"
#include "schema/graph.h"
#include "schema/parts.h"

namespace jsw::analysis {
namespace {

using json::Type;
using json::Value;
using schema::Edge;
using schema::Keyword;
using schema::Kind;
using schema::Node;
using Members = Rewriter::Members;

// A subschema under `not` keeps the members that it names, but is no reason to close an object.
struct Applied {
  uint32_t id = 0;
  bool is_negated = false;
  auto operator<=>(const Applied&) const = default;
};
using State = std::set<Applied>;

// What the subschemas of a state say about the members of an object.
struct Declarations {
  std::set<std::string_view> names;
  std::map<std::string_view, const regex::Pattern*> patterns;
  std::vector<Value> constants;  // a document that is spelled out declares all that it holds
  bool closes = false;
  bool keeps_others = false;
};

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

bool declares(const Keyword& keyword) {
  bool has_names = false;
  for_each_name(keyword, [&](std::string_view) { has_names = true; });
  return has_names || (keyword.kind == Kind::PatternProperties && !keyword.edges.empty());
}

bool is_container(Value value) { return value.type() >= Type::Array; }

// Whether the keyword can change an outline by itself, rather than through in-place subschemas.
bool shapes_outline(const Keyword& keyword) {
  if (keyword.kind == Kind::Enum) return std::ranges::any_of(keyword.value.items(), is_container);
  const bool has_subschemas = keyword.schema != nullptr || !keyword.edges.empty();
  return declares(keyword) || (has_subschemas && !applies_in_place(keyword.kind));
}

class Outliner {
 public:
  Outliner(const schema::Schema& schema, Arena& arena)
      : nodes_(schema.nodes()), arena_(arena), out_(schema, Rewriter::Top::Wrapper, arena) {
    std::vector<const Node*> declaring;
    for (const Node* node : nodes_) {
      poll();
      if (std::ranges::any_of(node->keywords, declares)) declaring.push_back(node);
    }
    reaches_declaration_ = schema::Parents(nodes_).reaching(std::move(declaring));
  }

  Value run() {
    const Value outline = outline_of({Applied{}});
    while (!pending_.empty()) {
      const auto& [state, name] = *pending_.back();
      pending_.pop_back();
      out_.define(name, write(state));
    }
    return out_.finish(out_.object({{"allOf", out_.array({out_.root(), outline})}}));
  }

 private:
  const Node& node_of(Applied applied) const { return *nodes_[applied.id]; }

  State with_in_place(State state) const {
    std::vector<Applied> pending(state.begin(), state.end());
    while (!pending.empty()) {
      const Applied next = pending.back();
      pending.pop_back();
      for_each_child(node_of(next), [&](const Keyword& keyword, const Node& child) {
        poll();
        const Applied applied{child.id, next.is_negated || keyword.kind == Kind::Not};
        if (applies_in_place(keyword.kind) && state.insert(applied).second)
          pending.push_back(applied);
      });
    }
    return state;
  }

  bool may_close(const State& state) const {
    poll(static_cast<int64_t>(state.size()));
    return std::ranges::any_of(state, [&](Applied applied) {
      return !applied.is_negated && reaches_declaration_[applied.id];
    });
  }

  // `true` where nothing can be closed, and otherwise a reference.
  Value outline_of(const State& seeds) {
    if (!may_close(seeds)) return Value::of_boolean(true);
    State state = with_in_place(seeds);
    std::erase_if(state, [&](Applied applied) {
      return std::ranges::none_of(node_of(applied).keywords, shapes_outline);
    });
    const auto [entry, is_new] = names_.try_emplace(std::move(state));
    if (is_new) {
      entry->second = out_.declare("declared");
      pending_.push_back(&*entry);
    }
    return out_.reference_to(entry->second);
  }

  Value write(const State& state) {
    const Declarations declared = declarations(state);
    Members members;
    write_members(state, declared, members);
    write_items(state, members);
    if (declared.constants.empty()) return out_.object(members);
    const Value constants = deep_copy(Value::of_array(declared.constants), arena_);
    return out_.object(
        {{"anyOf", out_.array({out_.object(members), out_.object({{"enum", constants}})})}});
  }

  Declarations declarations(const State& state) const {
    Declarations declared;
    for (const Applied applied : state) {
      for (const Keyword& keyword : node_of(applied).keywords) {
        declared.closes |= !applied.is_negated && declares(keyword);
        add_declarations(keyword, declared);
      }
    }
    return declared;
  }

  void add_declarations(const Keyword& keyword, Declarations& declared) const {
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
      for (const Applied applied : with_in_place({{keyword.schema->id}})) {
        const Keyword* listed = node_of(applied).find(Kind::Enum);
        if (listed == nullptr || applied.is_negated) continue;
        for (const Value name : listed->value.items()) {
          if (name.is(Type::String)) add_name(name.string());
        }
      }
    }
  }

  // `false`, or draft 4's spelling of it.
  static bool rejects_all(const Node& node) {
    const Keyword* negation = node.find(Kind::Not);
    return node.find(Kind::Never) != nullptr ||
           (negation != nullptr && negation->schema->keywords.empty());
  }

  // The subschemas that can apply to a member. It has no name if it stands for a whole region.
  template <class Matches>
  State member_state(const State& state, const std::string_view* name, Matches matches) const {
    State below;
    for (const Applied applied : state) {
      poll();
      const Node& node = node_of(applied);
      const schema::MemberKeywords keywords(node.keywords);
      bool is_covered = false;
      const auto add = [&](const Node* schema) {
        if (schema == nullptr) return;
        below.insert({schema->id, applied.is_negated});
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

  void write_members(const State& state, const Declarations& declared, Members& members) {
    Members properties;
    for (const std::string_view name : declared.names) {
      const State below = member_state(state, &name, [&](const regex::Pattern& pattern) {
        return pattern.match(name) != regex::Match::No;
      });
      properties.push_back({arena_.copy_text(name), outline_of(below)});
    }
    if (!properties.empty()) members.push_back({"properties", out_.object(properties)});
    if (!declared.patterns.empty()) {
      members.push_back({"patternProperties", write_patterns(state, declared)});
    }
    if (declared.keeps_others) {
      const State others =
          member_state(state, nullptr, [](const regex::Pattern&) { return false; });
      members.push_back({"additionalProperties", outline_of(others)});
    } else if (declared.closes) {
      members.push_back({"additionalProperties", Value::of_boolean(false)});
    }
  }

  Value write_patterns(const State& state, const Declarations& declared) {
    Members members;
    std::vector<const regex::Pattern*> patterns;
    for (const auto& [source, pattern] : declared.patterns) {
      members.push_back({arena_.copy_text(source), Value::of_boolean(true)});
      patterns.push_back(pattern);
    }
    const auto may_close_if = [&](bool matched) {
      return may_close(
          member_state(state, nullptr, [&](const regex::Pattern&) { return matched; }));
    };
    if (!may_close_if(true) && !may_close_if(false)) return out_.object(members);
    for (const regex::Language& region : name_regions(patterns, languages_)) {
      const State below = member_state(state, nullptr, [&](const regex::Pattern& pattern) {
        return std::ranges::find(region.matching, &pattern) != region.matching.end();
      });
      if (!may_close(below)) continue;
      std::vector<std::string_view> named;  // these have outlines of their own
      std::ranges::copy_if(declared.names, std::back_inserter(named), [&](std::string_view name) {
        poll();
        return region.matching[0]->match(name) != regex::Match::No;
      });
      members.push_back({arena_.copy_text(region_pattern(region, named)), outline_of(below)});
    }
    return out_.object(members);
  }

  State item_state(const State& state, size_t position) const {
    State below;
    for (const Applied applied : state) {
      poll();
      const Node& node = node_of(applied);
      const Keyword* prefix = node.find(Kind::PrefixItems);
      const Keyword* rest = node.find(Kind::Items);
      if (rest == nullptr) rest = node.find(Kind::UnevaluatedItems);
      if (prefix != nullptr && position < prefix->edges.size()) {
        below.insert({prefix->edges[position].schema->id, applied.is_negated});
      } else if (rest != nullptr) {
        below.insert({rest->schema->id, applied.is_negated});
      }
      if (const Keyword* contains = node.find(Kind::Contains)) {
        below.insert({contains->schema->id, applied.is_negated});
      }
    }
    return below;
  }

  void write_items(const State& state, Members& members) {
    std::vector<Value> prefix;
    for (const Applied applied : state) {
      const Keyword* keyword = node_of(applied).find(Kind::PrefixItems);
      while (keyword != nullptr && prefix.size() < keyword->edges.size()) {
        prefix.push_back(outline_of(item_state(state, prefix.size())));
      }
    }
    if (!prefix.empty()) members.push_back({"prefixItems", out_.array(prefix)});
    const Value rest = outline_of(item_state(state, prefix.size()));
    if (rest.is(Type::Object)) members.push_back({"items", rest});
  }

  std::span<const Node* const> nodes_;
  Arena& arena_;
  Rewriter out_;
  regex::Languages languages_;
  std::vector<bool> reaches_declaration_;  // by id
  std::map<State, std::string_view> names_;
  std::vector<const std::pair<const State, std::string_view>*> pending_;
};

}  // namespace

Value close(const schema::Schema& schema, Arena& arena) { return Outliner(schema, arena).run(); }

}  // namespace jsw::analysis
