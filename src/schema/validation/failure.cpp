#include "schema/validation/failure.h"

#include <tsl/robin_set.h>

#include <set>

#include "base/hash.h"
#include "schema/validation/branches.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

using Names = std::vector<std::string_view>;

// The causes of a failure that lie in the value itself.
struct OwnCauses {
  explicit OwnCauses(const Failure& top) {
    tsl::robin_set<const void*, MixHash> seen;
    std::vector<const Failure*> failures{&top};
    for (size_t next = 0; next < failures.size();) {
      const Failure& failure = *failures[next++];
      for (const Failure::Cause& cause : failure.causes) {
        poll();
        if (cause.spot != nullptr || (cause.below != nullptr && cause.below->spot != top.spot)) {
          are_all = false;
        } else if (cause.below == nullptr) {
          list.emplace_back(failure.node, &cause);
        } else if (seen.insert(cause.below).second) {
          failures.push_back(cause.below);
        }
      }
    }
  }

  std::vector<std::pair<const Node*, const Failure::Cause*>> list;
  bool are_all = true;  // no part of the value is to blame
};

// What a branch expects. Listed values say the most, and after them the type.
std::optional<Alternatives> expected_by_branch(const Failure& branch) {
  const OwnCauses own(branch);
  for (const Kind kind : {Kind::Never, Kind::Enum, Kind::Type, Kind::AnyOf, Kind::OneOf}) {
    for (const auto& [node, cause] : own.list) {
      if (cause->keyword->kind != kind) continue;
      return cause->message.empty() ? expected_by(*node, *cause->keyword) : cause->expected;
    }
  }
  if (!own.are_all) return {};
  std::optional<Alternatives> all;
  for (const auto& [node, cause] : own.list) {
    const std::optional<Alternatives> one = expected_by(*node, *cause->keyword);
    if (!one) return {};
    if (all) all->at(0).object += " and " + phrase(*one);
    if (!all) all = one;
  }
  return all;
}

// The properties that the value lacks, or none if anything else is wrong with it.
Names only_missing(const Failure& branch) {
  const OwnCauses own(branch);
  if (!own.are_all) return {};
  Names names;
  std::set<std::string_view> seen;
  for (const auto& [node, cause] : own.list) {
    if (cause->keyword->kind != Kind::Required) return {};
    for (const json::Value name : cause->keyword->value.items()) {
      poll();
      if (branch.spot->value.find(name.string()) != nullptr) continue;
      if (seen.insert(name.string()).second) names.push_back(name.string());
    }
  }
  return names;
}

bool has_names(const Names& names, const Names& wanted) {
  poll(std::ssize(names) * std::ssize(wanted) / 8);
  return std::ranges::all_of(
      wanted, [&](std::string_view name) { return std::ranges::find(names, name) != names.end(); });
}

// For an object whose members fit several branches equally well, and that lacks some of each.
std::optional<Failure::Cause> summarize_missing(std::span<Failure* const> branches,
                                                const Failure& closest) {
  const json::Value value = closest.spot->value;
  const Names fewest = only_missing(closest);
  if (fewest.empty()) return {};
  const size_t known = known_members(*closest.node, value);
  NodeList peers;
  std::vector<Names> lists;
  for (const Failure* branch : branches) {
    Names names = only_missing(*branch);
    if (names.empty() || known_members(*branch->node, value) < known) continue;
    peers.push_back(branch->node);
    lists.push_back(std::move(names));
  }
  for (const std::string_view name : fewest) {
    if (!std::ranges::all_of(lists, [&](const Names& names) { return has_names(names, {name}); }))
      continue;
    const std::vector<json::Value> tags = tag_values(peers, name);
    if (tags.empty()) continue;
    return Failure::Cause{.message = "property " + shown(name) + " is required, and must " +
                                     phrase(one_of_values(tags))};
  }
  // A branch that needs all that the closest needs, and more, is no alternative.
  std::erase_if(lists,
                [&](const Names& names) { return has_names(names, fewest) && names != fewest; });
  if (std::ranges::all_of(lists, [&](const Names& names) { return names == fewest; })) return {};
  return Failure::Cause{.message = "must " + phrase(one_of_properties(lists))};
}

}  // namespace

std::optional<Failure::Cause> summarize(std::span<Failure* const> branches, const Failure& closest,
                                        const Messages& messages) {
  if (branches.size() < 2) return {};
  const json::Value value = closest.spot->value;
  if (auto missing = summarize_missing(branches, closest)) return missing;
  // The one branch for values of this type is the one meant, unless it merely lists some.
  const auto has_its_type = [](const Failure* branch) { return !branch->distance.wrong_type; };
  if (std::ranges::count_if(branches, has_its_type) == 1 && !closest.distance.wrong_value)
    return {};
  Alternatives all;
  for (const Failure* branch : branches) {
    const std::optional<Alternatives> some = expected_by_branch(*branch);
    if (!some) return {};
    all.insert(all.end(), some->begin(), some->end());
  }
  return Failure::Cause{.message = messages.none_of(all, value), .expected = all};
}

}  // namespace jsw::schema
