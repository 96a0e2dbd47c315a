#include "schema/reading/dynamic.h"

#include <map>

#include "base/budget.h"
#include "schema/graph.h"

namespace jsw::schema {
namespace {

// An anchor that more than one resource binds. References to any other already have their target.
struct Anchor {
  std::string_view name;
  std::vector<bool> matters;  // by id: whether a node can reach a reference to it
};

// For each Anchor, the node that it is bound to, or null.
using Binding = std::vector<const Node*>;

class Specialiser {
 public:
  Specialiser(Reader& reader, Arena& arena)
      : reader_(reader), arena_(arena), first_copies_(reader.nodes().size()) {
    find_anchors();
  }

  std::vector<Node*> run(std::vector<const Node*>& roots) {
    Binding outermost(anchors_.size());
    for (size_t i = 0; i < anchors_.size(); ++i)
      outermost[i] = bound_by(*roots[0], anchors_[i].name);
    for (const Node*& root : roots) {
      root = first_copies_[root->id] != nullptr ? first_copies_[root->id] : copy(*root, outermost);
      for (; linked_ < copies_.size(); ++linked_) link(*copies_[linked_], *bindings_[linked_]);
    }
    return std::move(copies_);
  }

 private:
  const Node* bound_by(const Node& node, std::string_view anchor) const {
    return reader_.bound_by(*node.place->resource, anchor);
  }

  void find_anchors() {
    std::map<std::string_view, std::vector<const Node*>> holders;
    for (const DynamicRef& ref : reader_.dynamic_refs()) holders[ref.anchor].push_back(ref.holder);
    std::map<std::string_view, std::vector<const Node*>> bound;
    for (const auto& [key, target] : reader_.bindings()) {
      poll();
      bound[key.second].push_back(target);
    }
    std::vector<const Node*> targets;
    std::vector<const Node*> all_holders;
    for (const auto& [name, its_targets] : bound) {
      poll();
      if (its_targets.size() < 2) continue;
      anchors_.push_back({name});
      targets.insert(targets.end(), its_targets.begin(), its_targets.end());
      all_holders.insert(all_holders.end(), holders[name].begin(), holders[name].end());
    }
    // A dynamic reference may lead to any target, so it reaches whatever one of those does.
    const Parents parents(reader_.nodes());
    for (Anchor& anchor : anchors_) {
      anchor.matters = parents.reaching(holders[anchor.name]);
      if (std::ranges::any_of(targets,
                              [&](const Node* node) { return anchor.matters[node->id]; })) {
        anchor.matters = parents.reaching(all_holders);
      }
    }
    for (const DynamicRef& ref : reader_.dynamic_refs()) {
      poll();
      const auto anchor = std::ranges::lower_bound(anchors_, ref.anchor, {}, &Anchor::name);
      if (anchor == anchors_.end() || anchor->name != ref.anchor) continue;
      anchor_of_[ref.keyword] = static_cast<size_t>(anchor - anchors_.begin());
    }
  }

  // The copy of a node that is entered under a binding.
  const Node* copy(const Node& node, Binding binding) {
    poll(static_cast<int64_t>(anchors_.size()) + 4);
    for (size_t i = 0; i < anchors_.size(); ++i) {
      if (!anchors_[i].matters[node.id]) {
        binding[i] = nullptr;
      } else if (binding[i] == nullptr) {
        binding[i] = bound_by(node, anchors_[i].name);
      }
    }
    const auto [entry, is_new] = known_.try_emplace({node.id, std::move(binding)});
    Node*& made = entry->second;
    if (is_new) {
      made = arena_.make(node);
      made->id = static_cast<uint32_t>(copies_.size());
      copies_.push_back(made);
      bindings_.push_back(&entry->first.second);
      if (first_copies_[node.id] == nullptr) first_copies_[node.id] = made;
    }
    made->is_shared = !is_new;
    return made;
  }

  // Points the keywords of a copy, which are still the original's, at copies.
  void link(Node& node, const Binding& binding) {
    const auto keywords = arena_.allocate<Keyword>(node.keywords.size());
    for (size_t i = 0; i < keywords.size(); ++i) {
      Keyword& keyword = keywords[i] = node.keywords[i];
      const auto anchor = anchor_of_.find(&node.keywords[i]);
      if (anchor != anchor_of_.end() && binding[anchor->second] != nullptr) {
        keyword.schema = binding[anchor->second];
      }
      if (keyword.schema != nullptr) keyword.schema = copy(*keyword.schema, binding);
      const auto edges = arena_.allocate<Edge>(keyword.edges.size());
      std::ranges::copy(keyword.edges, edges.begin());
      for (Edge& edge : edges) edge.schema = copy(*edge.schema, binding);
      keyword.edges = edges;
    }
    node.keywords = keywords;
  }

  Reader& reader_;
  Arena& arena_;
  std::vector<Anchor> anchors_;  // sorted by name
  std::map<const Keyword*, size_t> anchor_of_;
  std::map<std::pair<uint32_t, Binding>, Node*> known_;
  std::vector<const Node*> first_copies_;  // by the original's id
  std::vector<Node*> copies_;
  std::vector<const Binding*> bindings_;  // of each copy
  size_t linked_ = 0;
};

}  // namespace

std::vector<Node*> specialise(Reader& reader, std::vector<const Node*>& roots, Arena& arena) {
  return Specialiser(reader, arena).run(roots);
}

}  // namespace jsw::schema
