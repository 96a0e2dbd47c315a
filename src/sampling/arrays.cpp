// An array takes each item from the sampler of its position. What `contains` asks for stands where
// the case's witness has it. Counts and repeats that this does not settle are checked at the end.
#include <tsl/robin_set.h>

#include "base/limits.h"
#include "questions/hints/completion.h"
#include "sampling/samplers.h"
#include "schema/validation/assertions.h"

namespace jsw::sampling {
namespace {

using algebra::Node;
using algebra::Op;

constexpr int kTriesForNewItem = 8;
constexpr uint64_t kDuplicatesBeforeRecord = 16;

class ArraySampler final : public CaseSampler {
 public:
  ArraySampler(SharedState& shared, const Case& of, const Hints& hints)
      : shared_(shared), hints_(hints), sizes_(shared.terms, of.atoms, Op::MinItems) {
    const auto items = of.witness.value.items();
    is_too_long_ = items.size() > limits::kSampledItems;
    if (is_too_long_) return;
    for (const schema::Node* node : hints_.nodes) {
      const schema::Keyword* prefix = node->find(schema::Kind::PrefixItems);
      if (prefix != nullptr) reach(prefix->edges.size());
    }
    for (const Formula atom : of.atoms) read(atom, items);
    if (repeat_) checks_ = of.atoms;  // a copied item may not suit its new position
    samplers_.resize(own_.size() + 1);
    if (sizes_.most <= limits::kSampledItems) lengths_to_show_.push_back(sizes_.most);
    // Items are where the members of items can be shown.
    const bool needs_items =
        shared.all_optional && questions::some_has(hints.nodes, schema::Kind::Items);
    usual_least_ = sizes_.clamp(shared.all_optional ? own_.size() + (needs_items ? 1 : 0) : 0);
    lengths_to_show_.push_back(usual_least_);
    lengths_to_show_.push_back(sizes_.clamp(std::max<size_t>(own_.size(), 2)));
  }

  std::optional<Value> make(int64_t budget) override {
    if (is_too_long_) return {};
    return shared_.tracking(coverage_, [&] { return of_length(choose_length(budget), budget); });
  }

 private:
  std::optional<Value> of_length(size_t length, int64_t budget) {
    const SizeBudget shares(shared_, budget);
    std::vector<Value> items;
    tsl::robin_set<Value, json::ValueHash> seen;
    for (int refused = 0; items.size() < length;) {
      SchemaSampler* sampler = sampler_at(items.size());
      if (sampler == nullptr) break;
      Value item = sampler->draw(shares.share(length - items.size()));
      int tries = kTriesForNewItem;
      while (is_unique_ && !seen.insert(item).second && --tries > 0) item = sampler->draw(2);
      if (tries == 0) break;
      items.push_back(item);
      if (shared_.meets(rules_, Value::of_array(items))) continue;
      items.pop_back();
      if (++refused == kTriesForNewItem) break;
    }
    if (items.size() < sizes_.least) return {};
    if (repeat_) items[repeat_->second] = items[repeat_->first];
    const Value array = Value::of_array(shared_.row_arena().copy(items));
    return shared_.meets(checks_, array) ? std::optional(array) : std::nullopt;
  }

  void reach(size_t length) { own_.resize(std::max(own_.size(), length)); }

  void demand(size_t position, Term schema, bool must_exist) {
    reach(position + 1);
    own_[position].push_back(schema);
    if (must_exist) sizes_.least = std::max<uint64_t>(sizes_.least, position + 1);
  }

  void read(Formula atom, std::span<const Value> witness) {
    const Node& node = shared_.terms[atom];
    if (node.op == Op::Item) {
      demand(node.position, node.args[0].negated_if(atom.negated()), atom.negated());
    } else if (node.op == Op::Contains && !atom.negated()) {
      contained_.push_back(&node);
      uint64_t wanted = node.count;
      for (size_t at = node.position; at < witness.size() && wanted > 0; ++at) {
        if (!shared_.holds(node.args[0], witness[at])) continue;
        demand(at, node.args[0], true);
        --wanted;
      }
    } else if (node.op == Op::Contains && node.count == 1) {
      reach(node.position);
      tails_.push_back(&node);
    } else if (node.op == Op::Contains) {
      checks_.push_back(atom);
    } else if (node.op == Op::Unique && !atom.negated()) {
      is_unique_ = true;
    } else if (node.op == Op::Unique) {
      repeat_ = schema::first_repeat(witness);
      if (repeat_) sizes_.least = std::max<uint64_t>(sizes_.least, repeat_->second + 1);
    } else if (node.op != Op::MinItems) {
      checks_.push_back(atom);
      if (!atom.negated()) rules_.push_back(atom);
    }
  }

  size_t choose_length(int64_t budget) {
    if (budget <= 1)
      return shared_.recursion < limits::kOptionalRecursion ? usual_least_ : sizes_.least;
    if (!lengths_to_show_.empty()) {
      const size_t length = lengths_to_show_.back();
      lengths_to_show_.pop_back();
      shared_.note_covered();
      return length;
    }
    if (shared_.duplicates >= kDuplicatesBeforeRecord && shared_.random.chance(1, 4)) {
      return sizes_.clamp(++record_length_);
    }
    if (coverage_.idle_draws == 0)
      return sizes_.clamp(std::max<size_t>(own_.size(), 2) + shared_.random.below(3));
    if (shared_.random.chance(1, 8)) return shared_.temperature() > 0 ? sizes_.least : usual_least_;
    const uint64_t temperature = shared_.temperature();
    const uint64_t usual =
        std::max<uint64_t>(own_.size(), 3) + temperature + temperature * temperature / 4;
    return sizes_.clamp(std::max<uint64_t>(usual_least_, 1 + shared_.random.below(usual)));
  }

  SchemaSampler* sampler_at(size_t position) {
    position = std::min(position, own_.size());
    std::optional<SchemaSampler*>& sampler = samplers_[position];
    if (sampler) return *sampler;
    std::vector<Term> demands = position < own_.size() ? own_[position] : std::vector<Term>();
    for (const Node* tail : tails_) {
      if (tail->position <= position) demands.push_back(!tail->args[0]);
    }
    // Only as many items as must meet `contains` do, so that a near miss has one wrong item.
    Term schema = shared_.terms.all_of(demands);
    for (const Node* contained : contained_) {
      if (contained->position > position) continue;
      const Term other = shared_.terms.all_of(std::array{schema, !contained->args[0]});
      if (shared_.solver.solve(other)) schema = other;
    }
    sampler = shared_.sampler(schema, {schema::item_schemas(hints_.nodes, position), hints_.name});
    return *sampler;
  }

  SharedState& shared_;
  Hints hints_;
  Sizes sizes_;
  bool is_too_long_ = false;
  bool is_unique_ = false;
  std::optional<std::pair<size_t, size_t>> repeat_;  // an earlier and a later position
  std::vector<std::vector<Term>> own_;               // by position; later positions are all alike
  std::vector<const Node*> tails_;  // no item from their position on meets their schema
  std::vector<const Node*> contained_;
  std::vector<Formula> checks_;
  std::vector<Formula> rules_;  // such as unique keys, which must hold after each item
  std::vector<std::optional<SchemaSampler*>> samplers_;
  std::vector<size_t> lengths_to_show_;
  size_t usual_least_ = 0;
  size_t record_length_ = 0;  // grows when nothing else gives new rows
  Coverage coverage_;         // an array is longer while its items have things to show
};

}  // namespace

std::unique_ptr<CaseSampler> array_sampler(SharedState& shared, const Case& of,
                                           const Hints& hints) {
  return std::make_unique<ArraySampler>(shared, of, hints);
}

}  // namespace jsw::sampling
