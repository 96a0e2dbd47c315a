// Walks over the whole graph of nodes. None of them recurses. A node's id is its index in `nodes`.
#pragma once

#include <span>
#include <vector>

#include "schema/node.h"

namespace jsw::schema {

// A reference that leads back to its own subschema without descending into the document.
struct Loop {
  const Node* node = nullptr;
  const Keyword* reference = nullptr;
};

// At least one for each part of the graph whose recursion is not guarded.
std::vector<Loop> unguarded_loops(std::span<const Node* const> nodes);

// The edges of the graph, backwards.
class Parents {
 public:
  explicit Parents(std::span<const Node* const> nodes);

  // By id, whether a node is one of the targets or reaches one.
  std::vector<bool> reaching(std::vector<const Node*> targets) const;
  // By id, one of the targets that a node is or reaches, or null.
  std::vector<const Node*> target_of_each(std::vector<const Node*> targets) const;

 private:
  std::span<const Node* const> of(const Node& node) const {
    return std::span(parents_).subspan(starts_[node.id], starts_[node.id + 1] - starts_[node.id]);
  }
  size_t node_count() const { return starts_.size() - 1; }

  std::vector<const Node*> parents_;  // those of each node in turn
  std::vector<size_t> starts_;        // by id, where they begin; then where the last ones end
};

// Keeps the nodes that the roots reach, in their order, and numbers them anew.
void keep_reachable(std::vector<Node*>& nodes, std::vector<const Node*> roots);

}  // namespace jsw::schema
