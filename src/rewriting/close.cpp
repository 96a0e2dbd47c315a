// The closed schema is `allOf: [the schema, its outline]`, and the outline has one definition for
// each kind of place. See questions/closing/outline.h.
#include "rewriting/close.h"

#include "base/budget.h"
#include "base/error.h"
#include "questions/closing/places.h"
#include "rewriting/writing/node_writer.h"

namespace jsw::rewriting {
namespace {

using questions::Places;
using regex::Language;
using regex::Pattern;

std::string literal_pattern(std::string_view name) {
  constexpr std::string_view kSyntax = "^$\\.*+?()[]{}|";
  std::string pattern;
  for (const char c : name) {
    poll();
    if (kSyntax.find(c) != std::string_view::npos) pattern += '\\';
    pattern += c;
  }
  return pattern;
}

Error cannot_join() {
  return {Fault::Unsupported, "overlapping patterns of \"patternProperties\" cannot be told apart",
          "Write them without back-references and named groups."};
}

std::string lookahead(std::string_view opening, const Pattern& pattern) {
  if (!pattern.is_regular()) throw cannot_join();
  return std::string(opening) + "[\\s\\S]*?(?:" + pattern.embeddable_source() + "))";
}

// JSON Schema can only speak of the names that match one pattern, so a region gets a pattern of its
// own, made with lookaheads.
std::string region_pattern(const Language& region, std::span<const std::string_view> except) {
  if (region.matching.size() == 1 && region.avoiding.empty() && except.empty()) {
    return std::string(region.matching[0]->source());
  }
  std::string source = "^";
  for (const std::string_view name : except) source += "(?!" + literal_pattern(name) + "$)";
  for (const Pattern* pattern : region.matching) source += lookahead("(?=", *pattern);
  for (const Pattern* pattern : region.avoiding) source += lookahead("(?!", *pattern);
  try {
    return std::string(Pattern(source).source());
  } catch (const Error& error) {
    throw error.fault == Fault::Invalid ? cannot_join() : error;
  }
}

class OutlineWriter {
 public:
  OutlineWriter(const schema::Schema& schema, SchemaGraph& graph)
      : places_(schema, true), graph_(graph) {}

  SubschemaId write(const schema::Node& node) {
    const SubschemaId outline = id_of(places_.root_of(node));
    for (; written_ < places_.size(); ++written_) {
      graph_[id_of(written_)] = write(places_.contents(written_));
    }
    return outline;
  }

 private:
  SubschemaId id_of(Places::Id place) {
    if (!place) return kAnything;
    while (ids_.size() <= *place) graph_.define(ids_.emplace_back(graph_.add()), "declared");
    return ids_[*place];
  }

  Subschema write(const Places::Contents& contents) {
    const questions::Declarations& declared = contents.declared;
    Entry properties{"properties", Entry::Holds::Object};
    Entry patterns{"patternProperties", Entry::Holds::Object};
    Entry tuple{"prefixItems", Entry::Holds::Array};
    for (const auto& [name, place] : contents.members) {
      properties.children.push_back(
          {contents.withheld.contains(name) ? kNothing : id_of(place), name});
    }
    for (const auto& [source, pattern] : declared.patterns)
      patterns.children.push_back({kAnything, source});
    for (const Places::Region& region : contents.regions) {
      const std::string source = region_pattern(region.names, region.except);
      patterns.children.push_back({id_of(region.place), graph_.arena().copy_text(source)});
    }
    for (const Places::Id place : contents.tuple) tuple.children.push_back({id_of(place)});
    Subschema own{{std::move(properties), std::move(patterns), std::move(tuple)}};
    std::erase_if(own.entries, [](const Entry& entry) { return entry.children.empty(); });
    // An object that stays open says so, or closing it again would take its names for declarations.
    if (declared.keeps_others || !declared.names.empty() || !declared.patterns.empty()) {
      own.entries.push_back(schema_entry(
          "additionalProperties", declared.is_closed() ? kNothing : id_of(contents.other_members)));
    }
    if (contents.other_items)
      own.entries.push_back(schema_entry("items", id_of(contents.other_items)));
    if (declared.constants.empty()) return own;
    const Entry listed =
        data_entry("enum", json::Value::of_array(graph_.arena().copy(declared.constants)));
    return {{list_entry("anyOf", {graph_.add(own), graph_.add({{listed}})})}};
  }

  Places places_;
  SchemaGraph& graph_;
  std::vector<SubschemaId> ids_;  // by place
  uint32_t written_ = 0;
};

}  // namespace

json::Value close(const schema::Schema& schema, Arena& arena) {
  SchemaGraph graph;
  NodeWriter writer(graph, NodeWriter::Rules::Refuse);
  const SubschemaId open = writer.write_all(schema.nodes(), NodeWriter::Top::Wrapper);
  const SubschemaId outline = OutlineWriter(schema, graph).write(schema.root());
  const SubschemaId top = graph.add({{list_entry("allOf", {open, outline})}});
  keep_id(schema, graph[top]);
  return graph.write(top, arena);
}

}  // namespace jsw::rewriting
