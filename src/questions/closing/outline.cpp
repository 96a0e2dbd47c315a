#include "questions/closing/outline.h"

#include <tsl/robin_set.h>

#include "base/stack.h"
#include "schema/validation/parts.h"

namespace jsw::questions {

namespace {

// The containers that stand at one place are checked together, so each state is worked out once.
bool all_meet_outline(const State& seeds, const std::vector<json::Value>& containers,
                      bool declared_members) {
  if (stack_is_low())
    return on_spare_stack([&] { return all_meet_outline(seeds, containers, declared_members); });
  if (seeds.empty()) return true;
  const State state = with_in_place(seeds);
  const Declarations declared = declarations(state, declared_members);
  const std::set<std::string_view> withheld = withheld_names(seeds, state);
  const tsl::robin_set<json::Value, json::ValueHash> listed(declared.constants.begin(),
                                                            declared.constants.end());
  const auto may_occur = [&](std::string_view name) {
    if (withheld.contains(name)) return false;
    return !declared.is_closed() || declared.names.contains(name) ||
           std::ranges::any_of(declared.patterns, [&](const auto& pattern) {
             poll();
             return pattern.second->match(name) != Truth::No;
           });
  };
  std::map<std::string_view, std::vector<json::Value>> members;
  std::map<size_t, std::vector<json::Value>> items;
  for (const json::Value container : containers) {
    if (!listed.empty() && listed.contains(container)) continue;
    for (size_t at = 0; at < schema::part_count(container); ++at) {
      poll();
      const json::Value part = schema::part_at(container, at);
      const bool is_member = container.is(json::Type::Object);
      if (is_member && !may_occur(container.members()[at].name)) return false;
      if (!is_container(part)) continue;
      (is_member ? members[container.members()[at].name]
                 : items[std::min(at, declared.tuple_length)])
          .push_back(part);
    }
  }
  for (const auto& [name, values] : members) {
    if (!all_meet_outline(member_state(state, name), values, declared_members)) return false;
  }
  return std::ranges::all_of(items, [&](const auto& at) {
    return all_meet_outline(item_state(state, at.first), at.second, declared_members);
  });
}

}  // namespace

bool meets_outline(const schema::Node& node, json::Value document, bool declared_members) {
  return !is_container(document) || all_meet_outline({{&node}}, {document}, declared_members);
}

Term Outline::variable(Places::Id place) {
  if (!place) return algebra::kTrue;
  while (variables_.size() <= *place) {
    variables_.push_back(terms_.variable(*this, static_cast<uint32_t>(variables_.size())));
  }
  return variables_[*place];
}

Term Outline::define(uint32_t key) {
  const Places::Contents contents = places_.contents(key);
  std::vector<Formula> items;
  for (const Places::Id place : contents.tuple) {
    items.push_back(terms_.item(static_cast<uint32_t>(items.size()), variable(place)));
  }
  items.push_back(
      terms_.items_from(static_cast<uint32_t>(items.size()), variable(contents.other_items)));
  const Term outline =
      terms_.all_of(std::array{terms_.when(json::Type::Array, terms_.conjoin(items)),
                               terms_.when(json::Type::Object, object_formula(contents))});
  return terms_.any_of(std::array{outline, terms_.enumeration(contents.declared.constants)});
}

Formula Outline::object_formula(const Places::Contents& contents) {
  std::vector<Formula> conjuncts;
  const auto add_members = [&](const regex::Language& names, const auto& except, Term value) {
    if (value == algebra::kTrue) return;
    poll(std::ssize(except));
    std::vector<algebra::Literal> literals;
    literals.reserve(except.size());
    for (const std::string_view name : except) literals.push_back(terms_.name(name));
    std::vector<Formula> tests{!terms_.in(literals)};
    for (const regex::Pattern* pattern : names.matching) tests.push_back(terms_.pattern(*pattern));
    for (const regex::Pattern* pattern : names.avoiding) tests.push_back(!terms_.pattern(*pattern));
    conjuncts.push_back(
        terms_.members(terms_.when(json::Type::String, terms_.conjoin(tests)), value));
  };
  for (const auto& [name, place] : contents.members) {
    poll();
    conjuncts.push_back(terms_.property(
        terms_.name(name), contents.withheld.contains(name) ? algebra::kFalse : variable(place)));
  }
  for (const Places::Region& region : contents.regions) {
    add_members(region.names, region.except, variable(region.place));
  }
  const Declarations& declared = contents.declared;
  regex::Language others;
  for (const auto& [source, pattern] : declared.patterns) others.avoiding.push_back(pattern);
  add_members(others, declared.names,
              declared.is_closed() ? algebra::kFalse : variable(contents.other_members));
  return terms_.conjoin(conjuncts);
}

}  // namespace jsw::questions
