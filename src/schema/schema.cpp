#include "schema/schema.h"

#include <algorithm>
#include <forward_list>
#include <map>

#include "base/budget.h"
#include "json/pointer.h"
#include "schema/dialects/misreadings.h"
#include "schema/graph.h"
#include "schema/keyword_index.h"
#include "schema/reading/direction.h"
#include "schema/reading/dynamic.h"
#include "schema/reading/reader.h"

namespace jsw::schema {
namespace {

Error loop_error(const Loop& loop) {
  return error_at(*loop.node->place, loop.reference->name,
                  Error(Fault::Invalid, "references loop without descending into the document",
                        "A schema may refer back to itself only from under a keyword such as "
                        "\"properties\" or \"items\"."));
}

// Replaces each root by the node that stands for it.
std::vector<Node*> nodes_from(std::vector<const Node*>& roots, Reader& reader, Arena& arena) {
  return reader.dynamic_refs().empty() ? reader.nodes() : specialise(reader, roots, arena);
}

// Sets the roots that reach a broken subschema or a loop to null, and returns the error of each.
// Only the nodes that the others reach are kept.
std::map<size_t, Error> drop_spoilt(std::vector<const Node*>& roots, std::vector<Node*>& nodes,
                                    const Reader& reader) {
  std::map<const Place*, Error> causes = reader.broken();  // copies of a node share its place
  std::vector<const Node*> broken;
  for (const Node* node : nodes) {
    poll();
    if (causes.contains(node->place)) broken.push_back(node);
  }
  for (const Loop& loop : unguarded_loops(nodes)) {
    if (!causes.contains(loop.node->place)) causes.emplace(loop.node->place, loop_error(loop));
    broken.push_back(loop.node);
  }
  std::map<size_t, Error> errors;
  if (broken.empty()) return errors;
  const std::vector<const Node*> reached = Parents(nodes).target_of_each(std::move(broken));
  std::vector<const Node*> sound;
  for (size_t at = 0; at < roots.size(); ++at) {
    if (const Node* cause = reached[roots[at]->id]) {
      errors.emplace(at, causes.at(cause->place));
      roots[at] = nullptr;
    } else {
      sound.push_back(roots[at]);
    }
  }
  keep_reachable(nodes, std::move(sound));
  return errors;
}

// What an `unevaluated` keyword asks depends on what the references below it evaluate.
void make_unevaluated_opaque(std::span<Node* const> nodes, Arena& arena) {
  std::vector<const Node*> holders;
  for (const Node* node : nodes) {
    const auto is_unresolved = [](const Keyword& each) {
      return each.form == Rule::Form::Unresolved;
    };
    if (std::ranges::any_of(node->keywords, is_unresolved)) holders.push_back(node);
  }
  const std::vector<bool> in_doubt = Parents(nodes).reaching(std::move(holders));
  for (Node* node : nodes) {
    if (!in_doubt[node->id] || (node->kinds & kApplying<Applies::ToUnevaluatedParts>) == 0)
      continue;
    const auto keywords = arena.copy(node->keywords);
    for (Keyword& keyword : keywords) {
      if (!is_unevaluated(keyword.kind)) continue;
      const std::string_view identity = arena.copy_text(Schema::pointer(*node, keyword));
      keyword = {.kind = Kind::Rule,
                 .types = kAllTypes,
                 .form = Rule::Form::Unresolved,
                 .name = keyword.name,
                 .value = json::Value::of_string(identity)};
    }
    std::ranges::stable_sort(keywords, {}, &Keyword::kind);
    node->set_keywords(keywords);
  }
}

}  // namespace

struct Schema::Parts {
  void finish(const Reader& reader) {
    uses_refs = reader.has_used_refs();
    if (!unresolved.empty()) make_unevaluated_opaque(nodes, arena);
    if (options.direction) drop_withheld_requirements(nodes, arena);
    warnings = first_misreadings(nodes);
  }

  json::Value document;
  Options options;
  Arena arena;
  Patterns patterns;
  std::vector<Node*> nodes;
  std::vector<const Node*> roots;  // the root, and then the entries or the definitions
  std::map<size_t, Error> errors;  // by root
  Warnings warnings;
  std::vector<Error> unresolved;
  bool uses_refs = false;
  std::forward_list<KeywordIndex> indexes;
};

Schema::Schema(json::Value document, const Options& options, Reach reach)
    : parts_(new Parts{document, options}) {
  Parts& parts = *parts_;
  Reader reader(parts.document, parts.options, parts.arena, parts.patterns);
  if (reach == Reach::Everything) reader.be_lenient(parts.unresolved);
  reader.read_from_root();
  parts.roots = {reader.nodes().front()};
  parts.nodes = nodes_from(parts.roots, reader, parts.arena);
  if (reader.has_references()) {
    for (const Loop& loop : unguarded_loops(parts.nodes)) throw loop_error(loop);
  }
  if (reach != Reach::Root) {
    parts.roots = reader.read_definitions();
    parts.roots.insert(parts.roots.begin(), reader.nodes().front());
    parts.nodes = nodes_from(parts.roots, reader, parts.arena);
    parts.errors = drop_spoilt(parts.roots, parts.nodes, reader);
  }
  parts.finish(reader);
  if (auto idle = idle_root(root())) parts.warnings.push_back(std::move(*idle));
}

Schema::Schema(json::Value document, const Options& options, std::span<const std::string> entries)
    : parts_(new Parts{document, options}) {
  Parts& parts = *parts_;
  Reader reader(parts.document, parts.options, parts.arena, parts.patterns);
  reader.skip_root();
  parts.roots = {reader.nodes().front()};
  for (const std::string& entry : entries)
    parts.roots.push_back(reader.read_entry(parts.arena.copy_text(entry)));
  reader.finish_entries();
  parts.nodes = nodes_from(parts.roots, reader, parts.arena);
  parts.errors = drop_spoilt(parts.roots, parts.nodes, reader);
  parts.finish(reader);
}

Schema::~Schema() = default;

std::span<const Node* const> Schema::nodes() const { return parts_->nodes; }
std::span<const Node* const> Schema::entries() const { return std::span(parts_->roots).subspan(1); }
const Node* Schema::entry(size_t index) const { return parts_->roots.at(index + 1); }

const Error* Schema::entry_error(size_t index) const {
  return entry(index) == nullptr ? &parts_->errors.at(index + 1) : nullptr;
}

std::vector<Error> Schema::broken() const {
  std::vector<Error> errors;
  for (const auto& [root, error] : parts_->errors) errors.push_back(error);
  return errors;
}

const Warnings& Schema::warnings() const { return parts_->warnings; }
std::span<const Error> Schema::unresolved() const { return parts_->unresolved; }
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

const KeywordIndex* Schema::count_search(const Keyword& keyword) const {
  constexpr int kSearchesWorthAnIndex = 8;
  if (keyword.searches < kSearchesWorthAnIndex) {
    ++keyword.searches;
    return nullptr;
  }
  return keyword.index = &parts_->indexes.emplace_front(keyword);
}

std::string_view nullable_word(const Node& node) {
  for (const Word word : {Word::Nullable, Word::XNullable}) {
    if (!node.has(Kind::Type) || !Schema::dialect(node).has(word)) continue;
    const json::Value* flag = node.source->find(info(word).name);
    if (flag != nullptr && flag->boolean()) return info(word).name;
  }
  return {};
}

size_t Schema::bytes() const {
  size_t total = sizeof(Parts) + parts_->arena.bytes() + parts_->nodes.capacity() * sizeof(void*);
  for (const auto& pattern : parts_->patterns) total += pattern->bytes();
  for (const KeywordIndex& index : parts_->indexes) total += index.bytes();
  return total;
}

}  // namespace jsw::schema
