#include "schema/branch_index.h"

#include <tsl/robin_set.h>

#include <algorithm>
#include <map>

#include "base/budget.h"
#include "schema/applicable.h"

namespace jsw::schema {
namespace {

// Each value's list repeats the branches that have no tag.
constexpr size_t kMostRepeatedBranches = 16384;

// A branch, by its position, and the only values that it lets a member have.
using Listing = std::pair<size_t, std::span<const Value>>;

// The subschema that an object must meet for the branch to matter, or null.
const Node* guard_of(const Keyword& keyword, const Node& branch) {
  if (keyword.kind != Kind::AllOf) return &branch;
  const Node& target = branch.kinds == kind_bit(Kind::Ref) && branch.keywords.size() == 1
                           ? *branch.keywords[0].schema
                           : branch;
  const bool is_bare = target.kinds == (kind_bit(Kind::If) | kind_bit(Kind::Then)) &&
                       !branch.has_hints && !target.has_hints;
  return is_bare ? target.find(Kind::If)->schema : nullptr;
}

std::map<std::string_view, std::vector<Listing>> listings_by_member(const Keyword& keyword) {
  std::map<std::string_view, std::vector<Listing>> listings;
  for (size_t at = 0; at < keyword.edges.size(); ++at) {
    poll();
    const Node* guard = guard_of(keyword, *keyword.edges[at].schema);
    if (guard == nullptr) continue;
    for (const Node* node : with_in_place({&guard, 1})) {
      const Keyword* properties = node->find(Kind::Properties);
      if (properties == nullptr) continue;
      for (const Edge& member : properties->edges) {
        poll();
        const Keyword* values = behind_references(*member.schema).find(Kind::Enum);
        if (values == nullptr) continue;
        // Any list would do. The shortest rules out the most.
        std::vector<Listing>& own = listings[member.name];
        const Listing listing{at, values->value.items()};
        if (own.empty() || own.back().first != at) own.push_back(listing);
        if (listing.second.size() < own.back().second.size()) own.back() = listing;
      }
    }
  }
  return listings;
}

// About how many branches a value of the member rules out: those that do not list it.
size_t selectivity(const std::vector<Listing>& listings) {
  tsl::robin_set<Value, json::ValueHash> distinct;
  size_t total = 0;
  for (const auto& [branch, values] : listings) {
    poll(std::ssize(values));
    distinct.insert(values.begin(), values.end());
    total += values.size();
  }
  return listings.size() - std::min(listings.size(), total / std::max<size_t>(distinct.size(), 1));
}

}  // namespace

BranchIndex::BranchIndex(const Keyword& keyword) : all_(keyword.edges) {
  const auto listings = listings_by_member(keyword);
  size_t best = 0;
  for (const auto& [name, own] : listings) {
    if (own.size() <= best) continue;
    if (const size_t score = selectivity(own); score > best)
      std::tie(best, tag_) = std::pair(score, name);
  }
  if (!tag_) return;

  const std::vector<Listing>& tagged = listings.at(*tag_);
  for (const auto& [branch, values] : tagged) {
    poll(std::ssize(values));
    for (const Value value : values) by_value_.try_emplace(value);
  }
  if ((all_.size() - tagged.size()) * by_value_.size() > kMostRepeatedBranches) {
    tag_.reset();
    return;
  }
  const auto add = [&](std::vector<Edge>& list, const Edge& edge) {
    poll();
    list.push_back(edge);
    ++copies_;
  };
  auto next = tagged.begin();
  for (size_t at = 0; at < all_.size(); ++at) {
    if (next == tagged.end() || next->first != at) {
      add(untagged_, all_[at]);
      for (auto each = by_value_.begin(); each != by_value_.end(); ++each)
        add(each.value(), all_[at]);
      continue;
    }
    // An `enum` may repeat a value, and a `oneOf` must not count its branch twice.
    const auto values = (next++)->second;
    for (const Value value : tsl::robin_set<Value, json::ValueHash>(values.begin(), values.end()))
      add(by_value_.at(value), all_[at]);
  }
}

std::span<const Edge> BranchIndex::suiting(Value object) const {
  const Value* value = tag_ ? object.find(*tag_) : nullptr;
  // A container may not have been read yet.
  if (value == nullptr || value->is(Type::Array) || value->is(Type::Object)) return all_;
  const auto found = by_value_.find(*value);
  return found != by_value_.end() ? found->second : untagged_;
}

size_t BranchIndex::bytes() const {
  return sizeof *this + 2 * copies_ * sizeof(Edge) +
         by_value_.bucket_count() * sizeof(*by_value_.begin());
}

}  // namespace jsw::schema
