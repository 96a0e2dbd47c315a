#include "schema/reading/direction.h"

#include <map>
#include <set>

#include "base/stack.h"

namespace jsw::schema {
namespace {

using NameSet = std::set<std::string_view>;

bool always_applies(Kind kind) { return kind == Kind::Ref || kind == Kind::AllOf; }

// Under `not` and `if`, `required` only tests for a member.
bool passes_requirements(Kind kind) {
  return applies_in_place(kind) && kind != Kind::Not && kind != Kind::If;
}

class Withholding {
 public:
  Withholding(std::vector<Node*>& nodes, Arena& arena)
      : nodes_(nodes), arena_(arena), facts_(nodes.size()) {}

  void run() {
    // Every node is rewritten from the graph as it was read, and only then changed.
    std::vector<std::span<const Keyword>> rewritten;
    for (size_t id = 0; id < facts_.size(); ++id) {
      rewritten.push_back(without(*nodes_[id], {}, false));
    }
    for (size_t id = 0; id < facts_.size(); ++id) nodes_[id]->set_keywords(rewritten[id]);
  }

 private:
  // What a node says together with the subschemas that it applies in place.
  struct Facts {
    std::optional<bool> is_withheld;
    std::optional<NameSet> withheld;
    std::optional<NameSet> required;
  };

  bool is_withheld(const Node& node) {
    if (stack_is_low()) return on_spare_stack([&] { return is_withheld(node); });
    std::optional<bool>& known = facts_[node.id].is_withheld;
    if (known) return *known;
    bool is = node.is_withheld;
    for_each_child(node, [&](const Keyword& keyword, const Node& child) {
      poll();
      is = is || (always_applies(keyword.kind) && is_withheld(child));
    });
    nodes_[node.id]->is_withheld = is;
    known = is;
    return is;
  }

  const NameSet& withheld(const Node& node) {
    return gathered(node, &Facts::withheld, always_applies, [&](const Node& each, NameSet& names) {
      const Keyword* properties = each.find(Kind::Properties);
      if (properties == nullptr) return;
      for (const Edge& edge : properties->edges) {
        if (is_withheld(*edge.schema)) names.insert(edge.name);
      }
    });
  }

  const NameSet& required(const Node& node) {
    return gathered(node, &Facts::required, passes_requirements,
                    [](const Node& each, NameSet& names) {
                      if (const Keyword* dependent = each.find(Kind::DependentRequired)) {
                        for (const json::Member& member : dependent->value.members()) {
                          for (const json::Value name : member.value.items())
                            names.insert(name.string());
                        }
                      }
                      const Keyword* keyword = each.find(Kind::Required);
                      if (keyword == nullptr) return;
                      for (const json::Value name : keyword->value.items())
                        names.insert(name.string());
                    });
  }

  template <class AddOwn>
  const NameSet& gathered(const Node& node, std::optional<NameSet> Facts::*field,
                          bool (*follows)(Kind), const AddOwn& add_own) {
    if (stack_is_low())
      return *on_spare_stack([&] { return &gathered(node, field, follows, add_own); });
    std::optional<NameSet>& known = facts_[node.id].*field;
    if (known) return *known;
    NameSet names;
    add_own(node, names);
    for_each_child(node, [&](const Keyword& keyword, const Node& child) {
      if (!follows(keyword.kind)) return;
      const NameSet& more = gathered(child, field, follows, add_own);
      poll(1 + std::ssize(more));
      names.insert(more.begin(), more.end());
    });
    return known.emplace(std::move(names));
  }

  // The node's keywords, less the names that it or the subschemas around it withhold. A branch of
  // a `oneOf` that requires only such names is a choice among members, and stays.
  std::span<const Keyword> without(const Node& node, NameSet names, bool is_exclusive) {
    const NameSet& own = withheld(node);
    if (is_exclusive && std::ranges::includes(names, required(node))) names.clear();
    names.insert(own.begin(), own.end());
    if (names.empty()) return node.keywords;
    const auto keywords = arena_.copy(node.keywords);
    const auto rest_of = [&](json::Value list) {
      std::vector<json::Value> kept;
      for (const json::Value name : list.items()) {
        poll();
        if (!names.contains(name.string())) kept.push_back(name);
      }
      return json::Value::of_array(arena_.copy(kept));
    };
    for (Keyword& keyword : keywords) {
      if (keyword.kind == Kind::Required) keyword.value = rest_of(keyword.value);
      if (keyword.kind == Kind::DependentRequired) {
        const auto members = arena_.copy(keyword.value.members());
        for (json::Member& member : members) member.value = rest_of(member.value);
        keyword.value = json::Value::of_sorted_members(members);
      }
      if (!passes_requirements(keyword.kind)) continue;
      if (keyword.schema != nullptr) keyword.schema = within(*keyword.schema, names, false);
      const auto edges = arena_.copy(keyword.edges);
      for (Edge& edge : edges)
        edge.schema = within(*edge.schema, names, keyword.kind == Kind::OneOf);
      keyword.edges = edges;
    }
    return keywords;
  }

  // The node, or a copy of it if it requires a name that is withheld only around it.
  const Node* within(const Node& node, const NameSet& around, bool is_exclusive) {
    if (stack_is_low()) return on_spare_stack([&] { return within(node, around, is_exclusive); });
    NameSet names;
    for (const std::string_view name : required(node)) {
      poll();
      if (around.contains(name)) names.insert(name);
    }
    if (std::ranges::includes(withheld(node), names)) return &node;
    Node*& copy = copies_[{node.id, is_exclusive, names}];
    if (copy != nullptr) {
      copy->is_shared = true;
      return copy;
    }
    copy = arena_.make(node);
    copy->is_withheld = is_withheld(node);
    copy->id = static_cast<uint32_t>(nodes_.size());
    nodes_.push_back(copy);
    for_each_child(node,
                   [&](const Keyword&, const Node& child) { nodes_[child.id]->is_shared = true; });
    copy->set_keywords(without(node, std::move(names), is_exclusive));
    return copy;
  }

  std::vector<Node*>& nodes_;
  Arena& arena_;
  std::vector<Facts> facts_;  // by id, for the nodes that were read
  std::map<std::tuple<uint32_t, bool, NameSet>, Node*> copies_;
};

}  // namespace

void drop_withheld_requirements(std::vector<Node*>& nodes, Arena& arena) {
  if (std::ranges::any_of(nodes, [](const Node* node) { return node->is_withheld; }))
    Withholding(nodes, arena).run();
}

}  // namespace jsw::schema
