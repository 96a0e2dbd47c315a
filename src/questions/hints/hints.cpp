// A site is a value in the witness for which its subschemas suggest others. All sites take their
// best suggestion at once, which nearly always leaves the witness good. If not, they are bisected,
// down to single suggestions, for a fixed number of checks.
#include "questions/hints/hints.h"

#include <deque>

#include "base/limits.h"
#include "base/stack.h"
#include "questions/hints/annotations.h"
#include "questions/hints/suggestions.h"
#include "schema/validation/discriminator.h"

namespace jsw::questions {
namespace {

using schema::Node;
using schema::NodeList;

constexpr size_t kMostCheckedValues = 65536;  // in all checks but the first

// A value of the witness that has suggestions, or holds one that has.
struct Site {
  Occurrence occurrence;
  size_t index = 0;                          // in its parent
  std::optional<std::string_view> new_name;  // of a member that the witness lacks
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
        keeps_containers_(schema.options().all_optional) {}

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
      bisect(outermost);
      sites.clear();
      for (const Site* site : outermost) {
        if (!site->chosen) sites.insert(sites.end(), site->parts.begin(), site->parts.end());
      }
    }
    return best_;
  }

 private:
  // For each of the first `count` parts of the value, the subschemas that apply to it.
  std::vector<NodeList> seeds_of_parts(const Occurrence& occurrence, size_t count) {
    const Value value = occurrence.value;
    std::vector<NodeList> seeds(count);
    const auto add = [&](const Keyword&, size_t index, const Node& schema, Truth applies) {
      if (index >= count) return false;
      const bool is_new = std::ranges::find(seeds[index], &schema) == seeds[index].end();
      if (applies == Truth::Yes && is_new) seeds[index].push_back(&schema);
      return true;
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
        if (keyword.kind == Kind::UnevaluatedItems || keyword.kind == Kind::UnevaluatedProperties) {
          unevaluated = &keyword;
        }
      }
    }
    for (NodeList& nodes : seeds) {
      if (nodes.empty() && unevaluated != nullptr) nodes.push_back(unevaluated->schema);
    }
    return seeds;
  }

  // Null if there is nothing to suggest in or for the value. A set is an array with `uniqueItems`.
  Site* visit(Value value, const NodeList& seeds, size_t ordinal, bool in_set) {
    if (stack_is_low()) return on_spare_stack([&] { return visit(value, seeds, ordinal, in_set); });
    if (seeds.empty() || visits_ >= limits::kHintedValues) return nullptr;
    ++visits_;
    Site site{.occurrence = {value, applying_to(value, seeds, evaluator_), seeds.size(), ordinal}};
    const NodeList& nodes = site.occurrence.nodes;
    const bool is_kept = keeps_containers_ && (value.is(Type::Array) || value.is(Type::Object));
    if (!is_kept && std::ranges::any_of(nodes, &Node::has_hints))
      site.suggestions = suggester_.suggest(site.occurrence);
    const bool is_unique = value.is(Type::Array) && !in_set && some_has(nodes, Kind::UniqueItems);
    const size_t count = std::min(schema::part_count(value), limits::kHintedValues - visits_);
    const std::vector<NodeList> below = seeds_of_parts(site.occurrence, count);
    for (size_t i = 0; i < count; ++i) {
      Site* part =
          visit(schema::part_at(value, i), below[i], is_unique ? i : ordinal, in_set || is_unique);
      if (part == nullptr) continue;
      part->index = i;
      site.parts.push_back(part);
    }
    if (value.is(Type::Object)) suggest_tag(site);
    if (site.suggestions.empty() && site.parts.empty()) return nullptr;
    return &sites_.emplace_back(std::move(site));
  }

  // The tag comes before any example for it, which is the same for every branch.
  void suggest_tag(Site& object) {
    const auto discriminator = schema::Discriminator::among(object.occurrence.nodes);
    if (!discriminator) return;
    const std::string_view name = discriminator->property();
    const auto members = object.occurrence.value.members();
    const auto member = std::ranges::find(members, name, &json::Member::name);
    Site tag{.index = static_cast<size_t>(member - members.begin())};
    if (member == members.end()) tag.new_name = arena_.copy_text(name);
    if (member != members.end()) tag.occurrence.value = member->value;
    for (const std::string& each : discriminator->tags_under(object.occurrence.nodes)) {
      if (each.find('\0') == std::string::npos)
        tag.suggestions.push_back(Value::of_string(arena_.copy_text(each)));
    }
    if (tag.suggestions.empty()) return;
    std::erase_if(object.parts, [&](const Site* part) { return part->index == tag.index; });
    object.parts.insert(object.parts.begin(), &sites_.emplace_back(std::move(tag)));
  }

  // The recursion is as deep as the logarithm of the number of sites.
  void bisect(std::span<Site* const> sites) {
    if (sites.empty() || checks_left_ == 0) return;
    for (Site* site : sites) site->chosen = site->suggestions[0];
    if (check()) return;
    for (Site* site : sites) site->chosen.reset();
    if (sites.size() == 1) return try_the_rest(*sites[0]);
    bisect(sites.first(sites.size() / 2));
    bisect(sites.subspan(sites.size() / 2));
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
    if (!is_certainly(still_good_, document)) return false;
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
    std::vector<json::Member> members(value.members().begin(), value.members().end());
    for (const Site* part : site.parts) {
      if (!part->new_name) members[part->index].value = build(*part);
      if (part->new_name && part->chosen) members.push_back({*part->new_name, *part->chosen});
    }
    return Value::of_members(arena_.copy(members));
  }

  schema::Evaluator evaluator_;
  Suggester suggester_;
  const std::function<bool(Value)>& still_good_;
  Arena& arena_;
  bool keeps_containers_;  // an example for a whole object would drop members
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
  return apply_hints(schema, schema.root(), witness, still_good, arena);
}

Value apply_hints(const schema::Schema& schema, const Node& root, Value witness,
                  const std::function<bool(Value)>& still_good, Arena& arena) {
  return Hinter(schema, still_good, arena).run(root, witness);
}

bool is_certainly(const std::function<bool(Value)>& test, Value document) {
  try {
    return test(document);
  } catch (const Error& error) {
    if (error.fault != Fault::Unsupported) throw;
    return false;
  }
}

}  // namespace jsw::questions
