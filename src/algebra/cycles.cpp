#include "algebra/cycles.h"

#include <algorithm>

#include "base/stack.h"

namespace jsw::algebra {
namespace {

struct Components {
  static constexpr uint32_t kUnseen = 0;
  static constexpr uint32_t kClosed = UINT32_MAX;

  // Returns the earliest open node that `node` reaches.
  uint32_t visit(const schema::Node& node) {
    if (order[node.id] != kUnseen) return order[node.id];
    if (stack_is_low()) return on_spare_stack([&] { return visit(node); });
    poll();
    const uint32_t own = order[node.id] = ++visited;
    const size_t first = open.size();
    open.push_back(node.id);
    uint32_t earliest = kClosed;
    schema::for_each_child(node, [&](const schema::Keyword&, const schema::Node& child) {
      earliest = std::min(earliest, visit(child));
    });
    on_cycle[node.id] = earliest <= own;
    if (earliest < own) return earliest;
    for (; open.size() > first; open.pop_back()) order[open.back()] = kClosed;
    return kClosed;
  }

  std::vector<uint32_t> order;
  std::vector<bool> on_cycle;
  std::vector<uint32_t> open;
  uint32_t visited = 0;
};

}  // namespace

std::vector<bool> nodes_on_cycles(const schema::Schema& schema) {
  const size_t count = schema.nodes().size();
  Components components{std::vector<uint32_t>(count), std::vector<bool>(count)};
  for (const schema::Node* node : schema.nodes()) components.visit(*node);
  return std::move(components.on_cycle);
}

}  // namespace jsw::algebra
