#include "regex/tree_facts.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "base/stack.h"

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

bool same_tree(const Syntax& a, NodeId in_a, const Syntax& b, NodeId in_b) {
  if (stack_is_low()) return on_spare_stack([&] { return same_tree(a, in_a, b, in_b); });
  poll();
  const auto meaning = [](const Node& node) {
    return std::tuple(node.op, node.negated, node.lazy, node.min, node.max, node.ascii,
                      node.op == Op::BackReference ? node.number : 0);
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

// It must come earlier in a sequence that runs forward, and be impossible to skip there.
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

bool same_pattern(const Syntax& a, const Syntax& b) {
  return same_tree(a, searched_root(a), b, searched_root(b));
}

}  // namespace jsw::regex
