#include "schema/schema.h"

#include <tsl/robin_set.h>

#include <set>

#include "base/budget.h"
#include "json/pointer.h"
#include "schema/graph.h"
#include "schema/reading/dynamic.h"
#include "schema/reading/reader.h"

namespace jsw::schema {
namespace {

struct EnumIndex {
  int scans = 0;
  tsl::robin_set<json::Value, json::ValueHash> values;
};

void check_guarded(std::span<const Node* const> nodes) {
  const std::vector<Loop> loops = unguarded_loops(nodes);
  if (loops.empty()) return;
  throw error_at(*loops[0].node->place, loops[0].reference->name,
                 Error(Fault::Invalid, "references loop without descending into the document",
                       "A schema may refer back to itself only from under a keyword such as "
                       "\"properties\" or \"items\"."));
}

std::vector<Node*> nodes_from_root(Reader& reader, Arena& arena) {
  reader.read_from_root();
  std::vector<const Node*> roots = {reader.nodes().front()};
  std::vector<Node*> nodes =
      reader.dynamic_refs().empty() ? reader.nodes() : specialise(reader, roots, arena);
  if (reader.has_references()) check_guarded(nodes);
  return nodes;
}

// The root must have been read without an error.
std::vector<Node*> nodes_with_definitions(Reader& reader, Arena& arena) {
  std::vector<const Node*> unreadable;
  std::vector<const Node*> roots = reader.read_definitions(unreadable);
  roots.insert(roots.begin(), reader.nodes().front());
  std::vector<Node*> nodes =
      reader.dynamic_refs().empty() ? reader.nodes() : specialise(reader, roots, arena);

  std::set<const Place*> bad_places;  // copies of a node share its place
  for (const Node* node : unreadable) bad_places.insert(node->place);
  std::vector<const Node*> broken;
  for (const Node* node : nodes) {
    poll();
    if (bad_places.contains(node->place)) broken.push_back(node);
  }
  for (const Loop& loop : unguarded_loops(nodes)) broken.push_back(loop.node);
  const std::vector<bool> spoilt = Parents(nodes).reaching(std::move(broken));
  std::erase_if(roots, [&](const Node* root) { return spoilt[root->id]; });
  keep_reachable(nodes, std::move(roots));
  return nodes;
}

}  // namespace

struct Schema::Parts {
  json::Value document;
  Options options;
  Arena arena;
  Patterns patterns;
  std::vector<Node*> nodes;
  bool uses_refs = false;
  tsl::robin_map<const void*, EnumIndex, MixHash> enums;
};

Schema::Schema(json::Value document, const Options& options, Reach reach)
    : parts_(new Parts{document, options}) {
  Reader reader(parts_->document, parts_->options, parts_->arena, parts_->patterns);
  parts_->nodes = nodes_from_root(reader, parts_->arena);
  if (reach == Reach::Definitions) parts_->nodes = nodes_with_definitions(reader, parts_->arena);
  parts_->uses_refs = reader.has_used_refs();
}

Schema::~Schema() = default;

std::span<const Node* const> Schema::nodes() const { return parts_->nodes; }
json::Value Schema::document() const { return parts_->document; }
const Options& Schema::options() const { return parts_->options; }
bool Schema::uses_refs() const { return parts_->uses_refs; }

std::string Schema::pointer(const Node& node) { return pointer_to(*node.place); }

std::string Schema::pointer(const Node& node, const Keyword& keyword) {
  std::string text = pointer(node);
  if (!keyword.name.empty()) json::append_token(text, keyword.name);
  return text;
}

const Dialect& Schema::dialect(const Node& node) { return node.place->resource->dialect; }
bool Schema::is_in_document(const Node& node) { return node.place->resource->document->is_main; }

bool Schema::lists(const Keyword& keyword, json::Value value) const {
  constexpr size_t kShortList = 12;
  constexpr int kScansWorthAnIndex = 4;
  const auto items = keyword.value.items();
  if (items.size() > kShortList) {
    EnumIndex& index = parts_->enums[&keyword];
    if (index.values.empty() && ++index.scans > kScansWorthAnIndex) {
      // Built aside, so that an interruption leaves no half of it.
      index.values = decltype(index.values)(items.begin(), items.end(), 2 * items.size());
    }
    if (!index.values.empty()) return index.values.contains(value);
  }
  poll(static_cast<int64_t>(items.size()));
  if (!value.is(json::Type::String)) return std::ranges::find(items, value) != items.end();
  return std::ranges::any_of(items, [&](json::Value item) {
    return item.is(json::Type::String) && item.string() == value.string();
  });
}

size_t Schema::bytes() const {
  constexpr size_t kBucketOverhead = 8;
  size_t total = sizeof(Parts) + parts_->arena.bytes() + parts_->nodes.capacity() * sizeof(void*);
  for (const auto& pattern : parts_->patterns) total += pattern->bytes();
  for (const auto& [keyword, index] : parts_->enums) {
    total += sizeof(index) + index.values.bucket_count() * (sizeof(json::Value) + kBucketOverhead);
  }
  return total;
}

}  // namespace jsw::schema
