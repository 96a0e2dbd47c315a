// One walk finds the sites of the witness that have suggestions. The best suggestion of every site
// is tried at once, which nearly always works. If it does not, sites are tried in halves, down to
// single suggestions, until a fixed amount of work is spent.
#include "questions/hints/hints.h"

#include <deque>

#include "base/limits.h"
#include "base/stack.h"
#include "questions/hints/suggestions.h"
#include "schema/validation/assertions.h"

namespace jsw::questions {
namespace {

using json::Type;
using json::Value;
using schema::Edge;
using schema::Keyword;
using schema::Kind;
using schema::Node;
using Nodes = std::vector<const Node*>;

constexpr size_t kMostCheckedValues = 65536;  // in all of those calls but the first

// A value of the witness that has suggestions, or holds one that has.
struct Site {
  Occurrence occurrence;
  size_t index = 0;  // in its parent
  std::vector<Value> suggestions;
  std::optional<Value> chosen;
  std::vector<Site*> parts;
};

size_t size_of(Value value) {
  if (stack_is_low()) return on_spare_stack([&] { return size_of(value); });
  poll();
  size_t size = 1 + (value.is(Type::String) ? value.string().size() / 32 : 0);
  for (size_t i = 0; i < schema::part_count(value); ++i) size += size_of(schema::part_at(value, i));
  return size;
}

class Hinter {
 public:
  Hinter(const schema::Schema& schema, const std::function<bool(Value)>& still_good, Arena& arena)
      : evaluator_(schema, schema::Evaluator::Remember::AllNodes),
        suggester_(evaluator_, arena),
        still_good_(still_good),
        arena_(arena),
        last_visit_(schema.nodes().size()) {}

  Value run(const Node& root, Value witness) {
    best_ = witness;
    root_ = visit(witness, {&root}, 0, false);
    if (root_ == nullptr) return witness;
    checks_left_ = 1 + std::min(limits::kHintChecks, kMostCheckedValues / size_of(witness));
    std::vector<Site*> sites = {root_};
    // The parts of a value matter only if the value is not replaced as a whole.
    while (!sites.empty() && checks_left_ > 0) {
      std::vector<Site*> outermost;
      for (size_t i = 0; i < sites.size(); ++i) {
        Site* site = sites[i];
        if (!site->suggestions.empty()) {
          outermost.push_back(site);
        } else {
          sites.insert(sites.end(), site->parts.begin(), site->parts.end());
        }
      }
      settle(outermost);
      sites.clear();
      for (const Site* site : outermost) {
        if (!site->chosen) sites.insert(sites.end(), site->parts.begin(), site->parts.end());
      }
    }
    return best_;
  }

 private:
  bool holds(const Node& node, Value value) {
    return evaluator_.evaluate(node, value) == Truth::Yes;
  }

  // Adds the subschemas that apply in place and accept the value.
  void add_in_place(Occurrence& occurrence) {
    const Value value = occurrence.value;
    const auto add = [&](const Node& node) {
      if (std::exchange(last_visit_[node.id], visits_) != visits_)
        occurrence.nodes.push_back(&node);
    };
    for (const Node* seed : occurrence.nodes) last_visit_[seed->id] = visits_;
    size_t next = 0;
    while (next < occurrence.nodes.size()) {  // the list grows
      const Node& node = *occurrence.nodes[next++];
      for (const Keyword& keyword : node.keywords) {
        poll();
        if (!applies_in_place(keyword.kind)) continue;
        if (keyword.kind == Kind::Ref) add(*keyword.schema);
        if (keyword.kind == Kind::If) {
          const Keyword* arm = node.find(holds(*keyword.schema, value) ? Kind::Then : Kind::Else);
          if (arm != nullptr) add(*arm->schema);
        }
        const bool is_choice = keyword.kind == Kind::AnyOf || keyword.kind == Kind::OneOf;
        for (const Edge& edge : keyword.edges) {
          if (is_choice ? !holds(*edge.schema, value) : !applies_to(keyword, edge, value)) continue;
          add(*edge.schema);
          if (is_choice) break;
        }
      }
    }
  }

  // For each of the first `count` parts of the value, the subschemas that apply to it.
  std::vector<Nodes> seeds_of_parts(const Occurrence& occurrence, size_t count) {
    const Value value = occurrence.value;
    std::vector<Nodes> seeds(count);
    const auto add = [&](const Keyword&, size_t index, const Node& schema, Truth applies) {
      if (index < count && applies == Truth::Yes) seeds[index].push_back(&schema);
      return index < count;
    };
    const Keyword* unevaluated = nullptr;
    for (const Node* node : occurrence.nodes) {
      if (value.is(Type::Object))
        for_each_member_schema(schema::MemberKeywords(node->keywords), value, add);
      for (const Keyword& keyword : node->keywords) {
        if (!concerns(keyword, value)) continue;
        if (keyword.kind == Kind::PrefixItems || keyword.kind == Kind::Items) {
          for_each_item_schema(*node, keyword, value, add);
        }
        for (size_t i = 0; keyword.kind == Kind::Contains && i < count; ++i) {
          add(keyword, i, *keyword.schema, evaluator_.evaluate(*keyword.schema, value.items()[i]));
        }
        if (keyword.kind >= Kind::UnevaluatedItems) unevaluated = &keyword;
      }
    }
    for (Nodes& nodes : seeds) {
      if (nodes.empty() && unevaluated != nullptr) nodes.push_back(unevaluated->schema);
    }
    return seeds;
  }

  // Returns null if there is nothing to suggest in or for the value.
  Site* visit(Value value, Nodes seeds, size_t turn, bool is_inside_unique) {
    if (stack_is_low()) {
      return on_spare_stack([&] { return visit(value, std::move(seeds), turn, is_inside_unique); });
    }
    if (seeds.empty() || visits_ >= limits::kHintedValues) return nullptr;
    ++visits_;
    const size_t seed_count = seeds.size();
    Site site{.occurrence = {value, std::move(seeds), seed_count, turn}};
    add_in_place(site.occurrence);
    const Nodes& nodes = site.occurrence.nodes;
    if (std::ranges::any_of(nodes, &Node::has_hints))
      site.suggestions = suggester_.suggest(site.occurrence);
    const bool is_unique = value.is(Type::Array) && !is_inside_unique &&
                           std::ranges::any_of(nodes, [](const Node* node) {
                             return node->find(Kind::UniqueItems) != nullptr;
                           });
    const size_t count = std::min(schema::part_count(value), limits::kHintedValues - visits_);
    std::vector<Nodes> below =
        count > 0 ? seeds_of_parts(site.occurrence, count) : std::vector<Nodes>();
    for (size_t i = 0; i < count; ++i) {
      Site* part = visit(schema::part_at(value, i), std::move(below[i]), is_unique ? i : turn,
                         is_inside_unique || is_unique);
      if (part == nullptr) continue;
      part->index = i;
      site.parts.push_back(part);
    }
    if (site.suggestions.empty() && site.parts.empty()) return nullptr;
    return &sites_.emplace_back(std::move(site));
  }

  // The recursion is as deep as the logarithm of the number of sites.
  void settle(std::span<Site* const> sites) {
    if (sites.empty() || checks_left_ == 0) return;
    for (Site* site : sites) site->chosen = site->suggestions[0];
    if (check()) return;
    for (Site* site : sites) site->chosen.reset();
    if (sites.size() == 1) return try_the_rest(*sites[0]);
    settle(sites.first(sites.size() / 2));
    settle(sites.subspan(sites.size() / 2));
  }

  void try_the_rest(Site& site) {
    for (const Value suggestion : std::span(site.suggestions).subspan(1)) {
      site.chosen = suggestion;
      if (check()) return;
    }
    site.chosen = checks_left_ > 0 ? suggester_.of_same_length(site.occurrence) : std::nullopt;
    if (site.chosen && !check()) site.chosen.reset();
  }

  // Keeps the document of the present choices if it is good.
  bool check() {
    if (checks_left_ == 0) return false;
    --checks_left_;
    const Value document = build(*root_);
    try {
      if (!still_good_(document)) return false;
    } catch (const Error& error) {
      if (error.fault != Fault::Unsupported) throw;
      return false;
    }
    best_ = document;
    return true;
  }

  Value build(const Site& site) {
    if (stack_is_low()) return on_spare_stack([&] { return build(site); });
    const Value value = site.occurrence.value;
    if (site.chosen || site.parts.empty()) return site.chosen.value_or(value);
    poll(static_cast<int64_t>(schema::part_count(value)));
    if (value.is(Type::Array)) {
      const auto items = arena_.copy(value.items());
      for (const Site* part : site.parts) items[part->index] = build(*part);
      return Value::of_array(items);
    }
    const auto members = arena_.copy(value.members());
    for (const Site* part : site.parts) members[part->index].value = build(*part);
    return Value::of_sorted_members(members);
  }

  schema::Evaluator evaluator_;
  Suggester suggester_;
  const std::function<bool(Value)>& still_good_;
  Arena& arena_;
  std::vector<size_t> last_visit_;  // by id
  size_t visits_ = 0;
  size_t checks_left_ = 0;
  std::deque<Site> sites_;
  Site* root_ = nullptr;
  Value best_;
};

}  // namespace

Value apply_hints(const schema::Schema& schema, Value witness,
                  const std::function<bool(Value)>& still_good, Arena& arena) {
  if (std::ranges::none_of(schema.nodes(), &Node::has_hints)) return witness;
  return Hinter(schema, still_good, arena).run(schema.root(), witness);
}

}  // namespace jsw::questions
