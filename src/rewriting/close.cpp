// The closed schema is `allOf: [the schema, its outline]`. The schema is not touched, so the result
// is included in it whatever `not`, `oneOf` or `maxContains` it has. The outline says only which
// members may occur where. It comes from a subset construction: a state is the set of subschemas
// that can apply at a place in a document, and each state is one definition.
#include "rewriting/close.h"

#include <map>

#include "base/budget.h"
#include "rewriting/closing/declarations.h"
#include "rewriting/closing/name_regions.h"
#include "rewriting/rewriter.h"
#include "schema/graph.h"

namespace jsw::rewriting {
namespace {

using json::Type;
using json::Value;
using schema::Keyword;
using schema::Kind;
using schema::Node;
using Members = Rewriter::Members;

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
    const Value outline = outline_of({Applied{nodes_[0]}});
    while (!pending_.empty()) {
      const auto& [state, name] = *pending_.back();
      pending_.pop_back();
      out_.define(name, write(state));
    }
    return out_.finish(out_.object({{"allOf", out_.array({out_.root(), outline})}}));
  }

 private:
  bool may_close(const State& state) const {
    poll(static_cast<int64_t>(state.size()));
    return std::ranges::any_of(state, [&](Applied applied) {
      return !applied.is_negated && reaches_declaration_[applied.node->id];
    });
  }

  // `true` where nothing can be closed, and otherwise a reference.
  Value outline_of(const State& seeds) {
    if (!may_close(seeds)) return Value::of_boolean(true);
    State state = with_in_place(seeds);
    std::erase_if(state, [&](Applied applied) {
      return std::ranges::none_of(applied.node->keywords, shapes_outline);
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

  void write_members(const State& state, const Declarations& declared, Members& members) {
    Members properties;
    for (const std::string_view name : declared.names) {
      const State below = member_state(state, &name, [&](const regex::Pattern& pattern) {
        return pattern.match(name) != Truth::No;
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
        return region.matching[0]->match(name) != Truth::No;
      });
      members.push_back({arena_.copy_text(region_pattern(region, named)), outline_of(below)});
    }
    return out_.object(members);
  }

  void write_items(const State& state, Members& members) {
    std::vector<Value> prefix;
    for (const Applied applied : state) {
      const Keyword* keyword = applied.node->find(Kind::PrefixItems);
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

}  // namespace jsw::rewriting
