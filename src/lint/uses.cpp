#include "lint/uses.h"

#include "base/invariant.h"
#include "base/limits.h"
#include "base/stack.h"

namespace jsw::lint {
namespace {

using schema::Node;

bool only_tests(const Keyword& by) { return by.kind == Kind::Not || by.kind == Kind::If; }

// Whether the parent has anything else to say about the child's value.
bool narrows(const questions::Step& step) {
  const Kind own = step.keyword->kind;
  if (own == Kind::PropertyNames) return true;  // a name is a string
  if (!step.descends()) {
    return step.parent->keywords.size() > 1 || own == Kind::DependentSchemas ||
           (own == Kind::AllOf && step.keyword->edges.size() > 1);
  }
  return std::ranges::any_of(step.parent->keywords, [&](const Keyword& other) {
    return schema::applies_in_place(other.kind) || other.kind == Kind::Enum ||
           own == Kind::Contains ||
           (own == Kind::Properties && other.kind == Kind::PatternProperties);
  });
}

}  // namespace

Uses::Uses(const schema::Schema& schema)
    : uses_(schema.nodes().size()),
      is_top_(uses_.size()),
      is_asserted_(uses_.size()),
      paths_(uses_.size()) {
  for (const Node* node : schema.nodes()) {
    for (const Keyword& keyword : node->keywords) {
      poll(1 + std::ssize(keyword.edges));
      questions::for_each_step(
          *node, keyword, [&](questions::Step step) { uses_[step.child().id].push_back(step); });
    }
  }
  std::vector<bool> seen(uses_.size());
  for (const bool in_cycles : {false, true}) {
    for (const Node* node : schema.nodes()) {
      if (seen[node->id] || !(in_cycles || node->id == 0 || of(*node).empty())) continue;
      is_top_[node->id] = true;
      order(*node, seen);
      assert_from(*node);
    }
  }
}

void Uses::order(const Node& node, std::vector<bool>& seen) {
  poll();
  if (seen[node.id]) return;
  if (stack_is_low()) return on_spare_stack([&] { order(node, seen); });
  seen[node.id] = true;
  schema::for_each_child(node, [&](const Keyword&, const Node& child) { order(child, seen); });
  bottom_up_.push_back(&node);
}

void Uses::assert_from(const Node& top) {
  for (std::vector<const Node*> pending{&top}; !pending.empty();) {
    poll();
    const Node& node = *pending.back();
    pending.pop_back();
    if (is_asserted(node)) continue;
    is_asserted_[node.id] = true;
    schema::for_each_child(node, [&](const Keyword& keyword, const Node& child) {
      if (!only_tests(keyword)) pending.push_back(&child);
    });
  }
}

const std::vector<UsePath>& Uses::paths(const Node& node, size_t descents) {
  std::vector<UsePath>& known = paths_[node.id].at(descents);
  if (known.empty()) known = find_paths(node, descents);
  return known;
}

std::vector<UsePath> Uses::paths_within_definition(const Node& node) {
  std::vector<UsePath> all = paths(node);
  JSW_ASSERT(!all.empty());
  for (UsePath& path : all) {
    const auto refers = [](const questions::Step& step) { return step.keyword->kind == Kind::Ref; };
    path.erase(std::ranges::find_if(path, refers), path.end());
    if (path.empty()) return {UsePath()};
  }
  return all;
}

// Recursion is guarded, so a bound on the descents ends the walk upwards.
std::vector<UsePath> Uses::find_paths(const Node& node, size_t descents) {
  if (stack_is_low()) return on_spare_stack([&] { return find_paths(node, descents); });
  if (is_top_[node.id] || of(node).size() > limits::kLintUses) return {UsePath()};
  std::vector<UsePath> all;
  for (const questions::Step& step : of(node)) {
    poll(limits::kLintUses);
    if (only_tests(*step.keyword) || !is_asserted(*step.parent)) return {UsePath()};
    if (step.descends() && descents == 0) return {UsePath()};
    for (const UsePath& above : paths(*step.parent, descents - (step.descends() ? 1 : 0))) {
      if (above.empty() && !narrows(step)) return {UsePath()};
      UsePath& path = all.emplace_back(1, step);
      path.insert(path.end(), above.begin(),
                  above.begin() + std::min(above.size(), limits::kLintUseSteps - 1));
    }
  }
  if (all.size() <= limits::kLintUses) return all;
  all.clear();
  for (const questions::Step& step : of(node)) all.push_back({step});
  return all;
}

}  // namespace jsw::lint
