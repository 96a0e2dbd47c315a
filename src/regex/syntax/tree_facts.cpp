#include "regex/syntax/tree_facts.h"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "base/stack.h"
#include "base/utf8.h"

namespace jsw::regex {
namespace {

bool is_any_string(const Syntax& syntax, NodeId id) {
  const Node& node = syntax[id];
  if (node.op != Op::Repeat || node.min != 0 || node.max != kNoLimit) return false;
  const Node& body = syntax[node.first_child];
  return body.op == Op::Chars && body.ascii.all() &&
         std::ranges::equal(syntax.ranges_of(body), std::array{kBeyondAscii});
}

NodeId searched_root(const Syntax& syntax) {
  const Node& root = syntax[syntax.root()];
  if (root.op != Op::Sequence || root.last_child == kNoNode) return syntax.root();
  return first_searched(syntax, root) == root.last_child ? root.last_child : syntax.root();
}

constexpr size_t kMostValues = 64;
using Values = std::optional<std::vector<std::string>>;

Values product(const Values& left, const Values& right) {
  if (!left || !right || left->size() * right->size() > kMostValues) return std::nullopt;
  Values all(std::in_place);
  for (const std::string& first : *left) {
    poll(static_cast<int64_t>(first.size()));
    for (const std::string& second : *right) all->push_back(first + second);
  }
  return all;
}

Values sum(Values left, const Values& right) {
  if (!left || !right || left->size() + right->size() > kMostValues) return std::nullopt;
  left->insert(left->end(), right->begin(), right->end());
  return left;
}

// The strings of a node that has few, and has neither groups nor assertions.
Values values_of(const Syntax& syntax, NodeId id) {
  if (stack_is_low()) return on_spare_stack([&] { return values_of(syntax, id); });
  poll();
  const Node& node = syntax[id];
  const Values just_empty(std::in_place, 1);
  Values values(std::in_place);
  if (node.op == Op::Chars && node.from == node.to && node.ascii.count() <= kMostValues) {
    for (size_t point = 0; point < kAsciiSize; ++point) {
      if (node.ascii[point]) values->emplace_back(1, static_cast<char>(point));
    }
    return values;
  }
  if (node.op == Op::Repeat && node.max == 1) {
    return sum(node.min == 0 ? just_empty : values, values_of(syntax, node.first_child));
  }
  if (node.op != Op::Sequence && node.op != Op::Choice) return std::nullopt;
  if (node.op == Op::Sequence) values = just_empty;
  for (NodeId child = node.first_child; child != kNoNode && values; child = syntax[child].next) {
    const Values more = values_of(syntax, child);
    values = node.op == Op::Sequence ? product(values, more) : sum(std::move(values), more);
  }
  return values;
}

// In a lookaround, a group keeps the first value that fits, and is not free to take another.
bool captures_once_and_freely(const Syntax& syntax, NodeId group) {
  for (NodeId id = group; id != kNoNode; id = syntax[id].parent) {
    poll();
    if (syntax[id].max > 1 || syntax[id].op == Op::Lookahead || syntax[id].op == Op::Lookbehind)
      return false;
  }
  return true;
}

std::optional<char32_t> only_character(const Syntax& syntax, const Node& chars) {
  const auto ranges = syntax.ranges_of(chars);
  if (chars.ascii.count() + ranges.size() != 1) return std::nullopt;
  if (!ranges.empty())
    return ranges[0].first == ranges[0].last ? std::optional(ranges[0].first) : std::nullopt;
  char32_t point = 0;
  while (!chars.ascii[point]) ++point;
  return point;
}

// Adds what the node must match to the prefix, which exists once a ^ was met. True if the node
// matches no more than that, so that what follows it may be added too.
bool extend_prefix(const Syntax& syntax, NodeId id, std::optional<std::string>& prefix) {
  if (stack_is_low()) return on_spare_stack([&] { return extend_prefix(syntax, id, prefix); });
  poll();
  const Node& node = syntax[id];
  switch (node.op) {
    case Op::Chars: {
      const auto point = only_character(syntax, node);
      if (!point || !prefix) return false;
      append_code_point(*prefix, *point);
      return true;
    }
    case Op::Sequence:
    case Op::Group:
      for (NodeId child = node.first_child; child != kNoNode; child = syntax[child].next) {
        if (!extend_prefix(syntax, child, prefix)) return false;
      }
      return true;
    case Op::Repeat:
      return node.min > 0 && extend_prefix(syntax, node.first_child, prefix) && node.max == 1;
    case Op::Begin:
      if (!prefix) prefix.emplace();
      return true;
    case Op::End:
    case Op::WordBoundary:
    case Op::Lookahead:
    case Op::Lookbehind:
      return true;
    case Op::Choice:
    case Op::BackReference:
      break;
  }
  return false;
}

bool same_tree(const Syntax& a, NodeId in_a, const Syntax& b, NodeId in_b) {
  if (stack_is_low()) return on_spare_stack([&] { return same_tree(a, in_a, b, in_b); });
  poll();
  const auto meaning = [](const Node& node) {
    return std::tuple(node.op, node.negated, node.lazy, node.ignore_case, node.min, node.max,
                      node.ascii, node.op == Op::BackReference ? node.number : 0);
  };
  const Node& x = a[in_a];
  const Node& y = b[in_b];
  if (meaning(x) != meaning(y)) return false;
  if (x.op == Op::Chars) return std::ranges::equal(a.ranges_of(x), b.ranges_of(y));
  for (in_a = x.first_child, in_b = y.first_child; in_a != kNoNode && in_b != kNoNode;
       in_a = a[in_a].next, in_b = b[in_b].next) {
    if (!same_tree(a, in_a, b, in_b)) return false;
  }
  return in_a == in_b;
}

}  // namespace

NodeId first_searched(const Syntax& syntax, const Node& sequence) {
  const NodeId first = sequence.first_child;
  if (first == kNoNode || syntax[first].op != Op::Begin) return first;
  const NodeId second = syntax[first].next;
  return second != kNoNode && is_any_string(syntax, second) ? syntax[second].next : first;
}

std::string literal_prefix(const Syntax& syntax) {
  std::optional<std::string> prefix;
  extend_prefix(syntax, syntax.root(), prefix);
  return prefix.value_or("");
}

// The group must precede the reference in a sequence that runs forward, with no way around it.
bool surely_captured(const Syntax& syntax, NodeId group, NodeId reference) {
  if (reference < group) return false;
  NodeId id = syntax[group].parent;
  for (; id < reference; id = syntax[id].parent) {
    poll();
    const Node& node = syntax[id];
    if (node.op == Op::Choice || node.negated || (node.op == Op::Repeat && node.min == 0))
      return false;
  }
  if (syntax[id].op != Op::Sequence) return false;
  for (; id != kNoNode; id = syntax[id].parent) {
    poll();
    if (syntax[id].op == Op::Lookbehind) return false;
  }
  return true;
}

std::vector<NodeId> group_nodes(const Syntax& syntax) {
  std::vector<NodeId> nodes(syntax.groups);
  for (NodeId id = 0; id <= syntax.root(); ++id) {
    poll();
    if (syntax[id].op == Op::Group) nodes[syntax[id].number] = id;
  }
  return nodes;
}

std::vector<FiniteGroup> finite_groups(const Syntax& syntax) {
  const std::vector<NodeId> nodes = group_nodes(syntax);
  std::vector<std::optional<bool>> always_set(syntax.groups);  // at each reference, if there is one
  for (NodeId id = 0; id <= syntax.root(); ++id) {
    poll();
    if (syntax[id].op != Op::BackReference) continue;
    std::optional<bool>& set = always_set[syntax[id].number];
    set = set.value_or(true) && surely_captured(syntax, nodes[syntax[id].number], id);
  }
  std::vector<FiniteGroup> found;
  size_t combinations = 1;
  for (uint32_t group = 0; group < syntax.groups; ++group) {
    poll();
    if (!always_set[group].value_or(false) || !captures_once_and_freely(syntax, nodes[group]))
      continue;
    Values values = values_of(syntax, syntax[nodes[group]].first_child);
    if (!values || values->empty() || combinations * values->size() > kMostValues) continue;
    combinations *= values->size();
    found.push_back({group, std::move(*values)});
  }
  return found;
}

bool same_pattern(const Syntax& a, const Syntax& b) {
  return same_tree(a, searched_root(a), b, searched_root(b));
}

}  // namespace jsw::regex
