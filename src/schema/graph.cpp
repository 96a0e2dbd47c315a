#include "schema/graph.h"

#include <numeric>

#include "base/budget.h"

namespace jsw::schema {
namespace {

// A node on the path of a depth-first search, and how far its in-place children have been visited.
struct Frame {
  const Node* node = nullptr;
  size_t keyword = 0;
  size_t edge = 0;

  const Node* next_child() {
    for (; keyword < node->keywords.size(); ++keyword, edge = 0) {
      const Keyword& current = node->keywords[keyword];
      if (!applies_in_place(current.kind)) continue;
      if (edge < current.edges.size()) return current.edges[edge++].schema;
      if (current.schema != nullptr && edge++ == 0) return current.schema;
    }
    return nullptr;
  }
};

// Every cycle has a reference, since all other edges lead down the schema's text.
Loop last_reference(const std::vector<Frame>& path) {
  auto frame = path.rbegin();
  for (; frame->node->keywords[frame->keyword].kind != Kind::Ref; ++frame) poll();
  return {frame->node, &frame->node->keywords[frame->keyword]};
}

// Marks the nodes in `pending` and all that `for_each_next` leads to from them.
template <class ForEachNext>
std::vector<bool> flood(size_t count, std::vector<const Node*> pending, ForEachNext for_each_next) {
  std::vector<bool> reached(count);
  while (!pending.empty()) {
    poll();
    const Node* node = pending.back();
    pending.pop_back();
    if (reached[node->id]) continue;
    reached[node->id] = true;
    for_each_next(*node, pending);
  }
  return reached;
}

}  // namespace

std::vector<Loop> unguarded_loops(std::span<const Node* const> nodes) {
  enum class State : uint8_t { New, OnPath, Done };
  std::vector<State> states(nodes.size(), State::New);
  std::vector<Frame> path;
  std::vector<Loop> loops;
  const auto visit = [&](const Node& node) {
    poll();
    if (states[node.id] == State::OnPath) loops.push_back(last_reference(path));
    if (states[node.id] != State::New) return;
    if ((node.kinds & kApplying<Applies::InPlace>) == 0) return;
    states[node.id] = State::OnPath;
    path.push_back({&node});
  };
  for (const Node* start : nodes) {
    // A cycle is entered somewhere, so it has a node that two ways lead to.
    if (start->is_shared) visit(*start);
    while (!path.empty()) {
      if (const Node* child = path.back().next_child()) {
        visit(*child);
      } else {
        states[path.back().node->id] = State::Done;
        path.pop_back();
      }
    }
  }
  return loops;
}

Parents::Parents(std::span<const Node* const> nodes) : starts_(nodes.size() + 1) {
  const auto for_each_edge = [&](auto visit) {
    for (const Node* node : nodes) {
      for_each_child(*node, [&](const Keyword& /*keyword*/, const Node& child) {
        poll();
        visit(node, child.id);
      });
    }
  };
  for_each_edge([&](const Node* /*parent*/, uint32_t child) { ++starts_[child + 1]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  parents_.resize(starts_.back());
  std::vector<size_t> next = starts_;
  for_each_edge([&](const Node* parent, uint32_t child) { parents_[next[child]++] = parent; });
}

std::vector<bool> Parents::reaching(std::vector<const Node*> targets) const {
  return flood(node_count(), std::move(targets), [&](const Node& node, auto& pending) {
    pending.insert(pending.end(), of(node).begin(), of(node).end());
  });
}

std::vector<const Node*> Parents::target_of_each(std::vector<const Node*> targets) const {
  std::vector<const Node*> found(node_count());
  for (const Node* target : targets) found[target->id] = target;
  flood(node_count(), std::move(targets), [&](const Node& node, auto& pending) {
    for (const Node* parent : of(node)) {
      if (found[parent->id] == nullptr) found[parent->id] = found[node.id];
      pending.push_back(parent);
    }
  });
  return found;
}

void keep_reachable(std::vector<Node*>& nodes, std::vector<const Node*> roots) {
  const auto reached = flood(nodes.size(), std::move(roots), [](const Node& node, auto& pending) {
    for_each_child(node, [&](const Keyword&, const Node& child) { pending.push_back(&child); });
  });
  std::erase_if(nodes, [&](const Node* node) { return !reached[node->id]; });
  for (size_t i = 0; i < nodes.size(); ++i) nodes[i]->id = static_cast<uint32_t>(i);
}

}  // namespace jsw::schema
