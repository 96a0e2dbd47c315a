#include "questions/closing/places.h"

#include "base/budget.h"
#include "questions/closing/name_regions.h"
#include "schema/graph.h"

namespace jsw::questions {

Places::Places(const schema::Schema& schema, bool declared_members)
    : declared_members_(declared_members) {
  std::vector<const schema::Node*> restricting;
  for (const schema::Node* node : schema.nodes()) {
    poll();
    if (node->is_withheld || (declared_members && std::ranges::any_of(node->keywords, declares)))
      restricting.push_back(node);
  }
  reaches_restriction_ = schema::Parents(schema.nodes()).reaching(std::move(restricting));
}

bool Places::may_restrict(const State& state) const {
  poll(std::ssize(state));
  return std::ranges::any_of(state, [&](Applied applied) {
    return !applied.is_negated && reaches_restriction_[applied.node->id];
  });
}

Places::Id Places::id_of(const State& seeds) {
  if (!may_restrict(seeds)) return {};
  State state = with_in_place(seeds);
  std::set<std::string_view> withheld = withheld_names(seeds, state);
  std::erase_if(state, [](Applied applied) { return !shapes_outline(*applied.node); });
  if (!may_restrict(state)) return {};
  const auto [entry, is_new] =
      ids_.try_emplace({std::move(state), std::move(withheld)}, keys_.size());
  if (is_new) keys_.push_back(&entry->first);
  return entry->second;
}

Places::Contents Places::contents(uint32_t id) {
  const auto& [state, withheld] = *keys_[id];
  Contents contents{declarations(state, declared_members_), withheld};
  add_members(state, contents);
  add_regions(state, contents);
  contents.other_members =
      id_of(member_state(state, nullptr, [](const regex::Pattern&) { return false; }));
  for (size_t at = 0; at < contents.declared.tuple_length; ++at) {
    contents.tuple.push_back(id_of(item_state(state, at)));
  }
  contents.other_items = id_of(item_state(state, contents.tuple.size()));
  return contents;
}

// Most subschemas speak only of the names that they list. Asking each about every name would take
// quadratic time in a large union.
void Places::add_members(const State& state, Contents& contents) {
  using schema::Kind;
  std::map<std::string_view, State> listed;
  State speak_of_others;
  for (const Applied applied : state) {
    const schema::Node& node = *applied.node;
    const auto has_rest = [&](Kind kind) {
      return node.has(kind) && (node.find(kind)->schema->kinds & ~kind_bit(Kind::Never)) != 0;
    };
    if (node.has(Kind::PatternProperties) || has_rest(Kind::AdditionalProperties) ||
        has_rest(Kind::UnevaluatedProperties)) {
      speak_of_others.insert(applied);
    }
    if (!node.has(Kind::Properties)) continue;
    for (const schema::Edge& edge : node.find(Kind::Properties)->edges) {
      poll();
      listed[edge.name].insert({edge.schema, applied.is_negated});
    }
  }
  for (const std::string_view name : contents.declared.names) {
    State below = member_state(speak_of_others, name);
    below.merge(listed[name]);
    contents.members.emplace_back(name, id_of(below));
  }
}

void Places::add_regions(const State& state, Contents& contents) {
  std::vector<const regex::Pattern*> patterns;
  patterns.reserve(contents.declared.patterns.size());
  for (const auto& [source, pattern] : contents.declared.patterns) patterns.push_back(pattern);
  const auto may_restrict_if = [&](bool matched) {
    return may_restrict(
        member_state(state, nullptr, [&](const regex::Pattern&) { return matched; }));
  };
  if (patterns.empty() || (!may_restrict_if(true) && !may_restrict_if(false))) return;
  for (const regex::Language& names : name_regions(patterns, languages_)) {
    const Id place = id_of(member_state(state, nullptr, [&](const regex::Pattern& pattern) {
      return std::ranges::find(names.matching, pattern.source(), &regex::Pattern::source) !=
             names.matching.end();
    }));
    if (!place) continue;
    Region region{names, {}, place};
    for (const auto& [name, own_place] : contents.members) {
      poll();
      if (own_place != place && names.matching[0]->match(name) != Truth::No)
        region.except.push_back(name);
    }
    if (may_have_names(names, region.except, languages_))
      contents.regions.push_back(std::move(region));
  }
}

}  // namespace jsw::questions
