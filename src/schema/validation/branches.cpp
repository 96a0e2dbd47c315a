#include "schema/validation/branches.h"

#include <tsl/robin_set.h>

#include <deque>
#include <numeric>

#include "schema/validation/discriminator.h"

namespace jsw::schema {
namespace {

using Values = std::vector<Value>;

constexpr size_t kItemsSearched = 4;  // for a tag, in one array

bool is_union(const Keyword& keyword) {
  return keyword.kind == Kind::AnyOf || keyword.kind == Kind::OneOf;
}

const Keyword* shortest_enum(NodeSpan nodes) {
  const Keyword* shortest = nullptr;
  for (const Node* node : nodes) {
    for (const Keyword& keyword : node->keywords) {
      poll();
      if (keyword.kind != Kind::Enum) continue;
      if (shortest == nullptr || keyword.value.items().size() < shortest->value.items().size()) {
        shortest = &keyword;
      }
    }
  }
  return shortest;
}

void append(Values& values, std::span<const Value> more) {
  poll(std::ssize(more) / 8);
  values.insert(values.end(), more.begin(), more.end());
}

// What the nodes confine a value to, by an `enum` or by a union of them. Empty if they do not.
Values listed_values(NodeSpan nodes) {
  Values values;
  if (const Keyword* listed = shortest_enum(nodes)) {
    append(values, listed->value.items());
    return values;
  }
  for (const Node* node : nodes) {
    for (const Keyword& keyword : node->keywords) {
      const auto adds = [&](const Edge& branch) {
        const Keyword* listed = shortest_enum(with_in_place(std::array{branch.schema}));
        if (listed != nullptr) append(values, listed->value.items());
        return listed != nullptr;
      };
      if (is_union(keyword) && std::ranges::all_of(keyword.edges, adds)) return values;
      values.clear();
    }
  }
  return values;
}

// The values of all the lists, or none unless two lists differ. Empty lists do not count.
Values joined_if_different(std::span<const Values> lists) {
  Values all;
  const Values* first = nullptr;
  bool differ = false;
  for (const Values& list : lists) {
    if (list.empty()) continue;
    if (first == nullptr) first = &list;
    differ = differ || list != *first;
    append(all, list);
  }
  return differ ? all : Values();
}

NodeList declared_properties(NodeSpan nodes, std::string_view name) {
  NodeList found;
  for (const Node* node : nodes) {
    if (const Node* property = declared_property(*node, name)) found.push_back(property);
  }
  return found;
}

// Searches the value breadth first, as far as the branches give its parts different subschemas.
class TagSearch {
 public:
  TagSearch(NodeSpan branches, Value value, Evaluator& evaluator)
      : branches_(branches), evaluator_(evaluator), left_(branches.size()) {
    std::iota(left_.begin(), left_.end(), 0);
    Part& root = parts_.emplace_back(Part{value});
    for (const Node* branch : branches) root.nodes.push_back(with_in_place(std::array{branch}));
  }

  std::optional<UnknownTag> run() {
    for (size_t done = 0; done < parts_.size() && left_.size() > 1;) {
      const size_t level = parts_.size();
      while (done < level) expand(parts_[done++]);
      std::vector<const Part*> tags;
      for (size_t at = level; at < parts_.size(); ++at) tags.push_back(&parts_[at]);
      std::ranges::stable_sort(tags, std::greater(), [](const Part* part) {
        return poll(), std::pair(part->is_constant, part->listing);
      });
      for (const Part* tag : tags) {
        if (auto unknown = narrow(*tag)) return unknown;
      }
    }
    return {};
  }

  NodeList branches_left() const {
    NodeList nodes;
    for (const size_t branch : left_) nodes.push_back(branches_[branch]);
    return nodes;
  }

 private:
  struct Part {
    Value value;
    const Part* parent = nullptr;
    size_t index = 0;
    std::vector<NodeList> nodes;  // by branch, as is the next
    std::vector<Values> lists;
    size_t listing = 0;       // how many branches have a list
    bool is_constant = true;  // no list has two values
  };

  void expand(const Part& parent) {
    const bool is_array = parent.value.is(Type::Array);
    const size_t count = std::min(part_count(parent.value), is_array ? kItemsSearched : SIZE_MAX);
    for (size_t index = 0; index < count; ++index) {
      Part part{part_at(parent.value, index), &parent, index};
      part.nodes.resize(branches_.size());
      part.lists.resize(branches_.size());
      tsl::robin_set<uint32_t> different;
      for (const size_t branch : left_) {
        poll();
        const NodeList seeds = is_array ? item_schemas(parent.nodes[branch], index)
                                        : declared_properties(parent.nodes[branch],
                                                              parent.value.members()[index].name);
        if (seeds.empty()) continue;
        for (const Node* seed : seeds) different.insert(behind_references(*seed).id);
        part.nodes[branch] = with_in_place(seeds);
        part.lists[branch] = listed_values(part.nodes[branch]);
        part.listing += part.lists[branch].empty() ? 0 : 1;
        part.is_constant = part.is_constant && part.lists[branch].size() < 2;
      }
      if (different.size() > 1) parts_.push_back(std::move(part));
    }
  }

  std::optional<UnknownTag> narrow(const Part& tag) {
    std::vector<Values> lists;
    std::vector<size_t> accepting;
    for (const size_t branch : left_) {
      lists.push_back(tag.lists[branch]);
      poll(1 + std::ssize(lists.back()));
      if (std::ranges::find(lists.back(), tag.value) != lists.back().end())
        accepting.push_back(branch);
    }
    UnknownTag unknown{.expected = joined_if_different(lists)};
    if (unknown.expected.empty()) return {};
    if (!accepting.empty()) {
      // One of several listed values is weak evidence against a branch that lists none.
      std::erase_if(left_, [&](size_t branch) {
        return !std::ranges::binary_search(accepting, branch) &&
               (tag.is_constant || !tag.lists[branch].empty());
      });
      return {};
    }
    if (narrow_by_names(tag)) return {};
    for (const Part* at = &tag; at->parent != nullptr; at = at->parent)
      unknown.path.push_back(at->index);
    std::ranges::reverse(unknown.path);
    return unknown;
  }

  // No branch lists the tag's value. The names of the other members may still point to a branch
  // that has no such tag, or to one in which it is an ordinary `enum`.
  bool narrow_by_names(const Part& tag) {
    std::vector<size_t> best;
    size_t most = 0;
    for (const size_t branch : left_) {
      const size_t known = known_members(*branches_[branch], parts_[0].value);
      if (known > most) best.clear();
      most = std::max(most, known);
      if (known == most) best.push_back(branch);
    }
    if (best.size() > 1 || tag.is_constant) {
      std::erase_if(best, [&](size_t branch) {
        return most == 0 || std::ranges::any_of(tag.nodes[branch], [&](const Node* node) {
                 return evaluator_.evaluate(*node, tag.value) == Truth::No;
               });
      });
    }
    if (!best.empty()) left_ = best;
    return !best.empty();
  }

  NodeSpan branches_;
  Evaluator& evaluator_;
  std::vector<size_t> left_;  // ascending
  std::deque<Part> parts_;
};

}  // namespace

bool fails_every_branch(const Keyword& keyword, Value value, Evaluator& evaluator) {
  return !keyword.edges.empty() && std::ranges::all_of(keyword.edges, [&](const Edge& edge) {
    return evaluator.evaluate(*edge.schema, value) == Truth::No;
  });
}

NodeList flattened_branches(const Keyword& keyword, Value value, Evaluator& evaluator) {
  NodeList branches;
  NodeList pending;
  tsl::robin_set<uint32_t> seen;
  const auto open = [&](const Keyword& choice) {
    for (size_t at = choice.edges.size(); at-- > 0;) pending.push_back(choice.edges[at].schema);
  };
  for (open(keyword); !pending.empty(); poll()) {
    const Node* branch = pending.back();
    pending.pop_back();
    const Node& node = behind_references(*branch);
    if (!seen.insert(node.id).second) continue;
    if (node.keywords.size() == (node.has(Kind::Type) ? 2 : 1) && is_union(node.keywords.back()) &&
        has_type(node.types, value) && !Discriminator::among(std::array{&node}) &&
        fails_every_branch(node.keywords.back(), value, evaluator)) {
      open(node.keywords.back());
    } else {
      branches.push_back(branch);
    }
  }
  return branches;
}

size_t known_members(const Node& branch, Value value) {
  if (!value.is(Type::Object)) return 0;
  tsl::robin_set<std::string_view> known;
  const auto note = [&](std::string_view name) {
    poll();
    if (value.find(name) != nullptr) known.insert(name);
  };
  for (const Node* node : with_in_place(std::array{&branch})) {
    if (const Keyword* properties = node->find(Kind::Properties)) {
      for (const Edge& edge : properties->edges) note(edge.name);
    }
    if (const Keyword* required = node->find(Kind::Required)) {
      for (const Value name : required->value.items()) note(name.string());
    }
  }
  return known.size();
}

Values tag_values(NodeSpan branches, std::string_view name) {
  std::vector<Values> lists;
  for (const Node* branch : branches) {
    const NodeList nodes = with_in_place(std::array{branch});
    const auto is_for_objects = [](const Node* node) {
      return (node->types & type_bit(Type::Object)) != 0;
    };
    if (!std::ranges::all_of(nodes, is_for_objects)) continue;
    lists.push_back(listed_values(with_in_place(member_schemas(nodes, name))));
    if (lists.back().empty()) return {};
  }
  return joined_if_different(lists);
}

std::optional<UnknownTag> narrow_by_tags(NodeList& branches, Value value, Evaluator& evaluator) {
  TagSearch search(branches, value, evaluator);
  std::optional<UnknownTag> unknown = search.run();
  branches = search.branches_left();
  return unknown;
}

}  // namespace jsw::schema
