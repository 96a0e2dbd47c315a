// The closed schema is `allOf: [the schema, its outline]`. The schema is not touched, so the result
// is included in it whatever `not`, `oneOf` or `maxContains` it has. The outline says only which
// members may occur where. It comes from a subset construction: a state is the set of subschemas
// that can apply at a place in a document, and each state is one definition.
#include "rewriting/close.h"

#include <map>

#include "base/budget.h"
#include "rewriting/closing/declarations.h"
#include "rewriting/closing/name_regions.h"
#include "rewriting/writing/node_writer.h"
#include "schema/graph.h"

namespace jsw::rewriting {
namespace {

using json::Value;
using schema::Keyword;
using schema::Kind;
using schema::Node;

class Outliner {
 public:
  Outliner(const schema::Schema& schema, SchemaGraph& graph)
      : nodes_(schema.nodes()), graph_(graph) {
    std::vector<const Node*> declaring;
    for (const Node* node : nodes_) {
      poll();
      if (std::ranges::any_of(node->keywords, declares)) declaring.push_back(node);
    }
    reaches_declaration_ = schema::Parents(nodes_).reaching(std::move(declaring));
  }

  SubschemaId run() {
    const SubschemaId outline = outline_of({Applied{nodes_[0]}});
    while (!pending_.empty()) {
      const auto& [state, id] = *pending_.back();
      pending_.pop_back();
      graph_[id] = write(state);
    }
    return outline;
  }

 private:
  bool may_close(const State& state) const {
    poll(static_cast<int64_t>(state.size()));
    return std::ranges::any_of(state, [&](Applied applied) {
      return !applied.is_negated && reaches_declaration_[applied.node->id];
    });
  }

  // `true` where nothing can be closed, and otherwise a definition.
  SubschemaId outline_of(const State& seeds) {
    if (!may_close(seeds)) return kAnything;
    State state = with_in_place(seeds);
    std::erase_if(state, [&](Applied applied) {
      return std::ranges::none_of(applied.node->keywords, shapes_outline);
    });
    const auto [entry, is_new] = ids_.try_emplace(std::move(state));
    if (is_new) {
      graph_.define(entry->second = graph_.add(), "declared");
      pending_.push_back(&*entry);
    }
    return entry->second;
  }

  Subschema write(const State& state) {
    const Declarations declared = declarations(state);
    Subschema own;
    write_members(state, declared, own.entries);
    write_items(state, own.entries);
    if (declared.constants.empty()) return own;
    const Entry listed =
        data_entry("enum", Value::of_array(graph_.arena().copy(declared.constants)));
    return {{{"anyOf", Entry::Holds::Array, {}, {{graph_.add(own)}, {graph_.add({{listed}})}}}}};
  }

  void write_members(const State& state, const Declarations& declared,
                     std::vector<Entry>& entries) {
    Entry properties{"properties", Entry::Holds::Object};
    for (const std::string_view name : declared.names) {
      const State below = member_state(state, &name, [&](const regex::Pattern& pattern) {
        return pattern.match(name) != Truth::No;
      });
      properties.children.push_back({outline_of(below), name});
    }
    if (!declared.names.empty()) entries.push_back(std::move(properties));
    if (!declared.patterns.empty()) entries.push_back(write_patterns(state, declared));
    if (declared.keeps_others) {
      const State others =
          member_state(state, nullptr, [](const regex::Pattern&) { return false; });
      entries.push_back(schema_entry("additionalProperties", outline_of(others)));
    } else if (declared.closes) {
      entries.push_back(schema_entry("additionalProperties", kNothing));
    }
  }

  Entry write_patterns(const State& state, const Declarations& declared) {
    Entry entry{"patternProperties", Entry::Holds::Object};
    std::vector<const regex::Pattern*> patterns;
    for (const auto& [source, pattern] : declared.patterns) {
      entry.children.push_back({kAnything, source});
      patterns.push_back(pattern);
    }
    const auto may_close_if = [&](bool matched) {
      return may_close(
          member_state(state, nullptr, [&](const regex::Pattern&) { return matched; }));
    };
    if (!may_close_if(true) && !may_close_if(false)) return entry;
    for (const regex::Language& region : name_regions(patterns, languages_)) {
      const State below = member_state(state, nullptr, [&](const regex::Pattern& pattern) {
        return std::ranges::find(region.matching, &pattern) != region.matching.end();
      });
      if (!may_close(below)) continue;
      std::vector<std::string_view> named;  // these have outlines of their own
      std::ranges::copy_if(declared.names, std::back_inserter(named), [&](std::string_view name) {
        poll();
        return region.matching[0]->match(name) != Truth::No;
      });
      entry.children.push_back(
          {outline_of(below), graph_.arena().copy_text(region_pattern(region, named))});
    }
    return entry;
  }

  void write_items(const State& state, std::vector<Entry>& entries) {
    std::vector<Entry::Child> prefix;
    for (const Applied applied : state) {
      const Keyword* keyword = applied.node->find(Kind::PrefixItems);
      while (keyword != nullptr && prefix.size() < keyword->edges.size()) {
        prefix.push_back({outline_of(item_state(state, prefix.size()))});
      }
    }
    if (!prefix.empty()) entries.push_back({"prefixItems", Entry::Holds::Array, {}, prefix});
    const SubschemaId rest = outline_of(item_state(state, prefix.size()));
    if (rest != kAnything) entries.push_back(schema_entry("items", rest));
  }

  std::span<const Node* const> nodes_;
  SchemaGraph& graph_;
  regex::Languages languages_;
  std::vector<bool> reaches_declaration_;  // by id
  std::map<State, SubschemaId> ids_;
  std::vector<const std::pair<const State, SubschemaId>*> pending_;
};

}  // namespace

Value close(const schema::Schema& schema, Arena& arena) {
  SchemaGraph graph;
  NodeWriter writer(schema, NodeWriter::Top::Wrapper, graph);
  const SubschemaId outline = Outliner(schema, graph).run();
  const Entry both{"allOf", Entry::Holds::Array, {}, {{writer.write_all()}, {outline}}};
  return writer.document(graph.add({{both}}), arena);
}

}  // namespace jsw::rewriting
