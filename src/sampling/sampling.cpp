// Rows come from the root's sampler for as long as it finds new ones. That is quick and varied, and
// cannot tell when none is left, so the solver's complete enumeration supplies the rest.
#include "sampling/sampling.h"

#include <tsl/robin_set.h>

#include "algebra/translation.h"
#include "base/stack.h"
#include "json/text.h"
#include "questions/closing/outline.h"
#include "questions/confirm.h"
#include "questions/document_finder.h"
#include "questions/hints/completion.h"
#include "questions/hints/hints.h"
#include "sampling/samplers.h"
#include "witness/containers/distinct_values.h"

namespace jsw::sampling {
namespace {

constexpr int64_t kValuesInRow = 400;
constexpr int64_t kValuesInFullRow = 4000;  // with every optional member
// How many values may be drawn for duplicate rows before the solver takes over. It lists the
// earlier rows again, so this grows with their number.
constexpr int64_t kWaste = 500;
constexpr int64_t kWastePerRow = 10;
constexpr int64_t kCostOfDraw = 4;

// Documents that lack members in the way that `value` does, at the first object where it differs
// from `full`: they have only members that this object has in `full`, and not all of them.
Term lacking_members(algebra::Terms& terms, Value value, Value full) {
  if (stack_is_low()) return on_spare_stack([&] { return lacking_members(terms, value, full); });
  if (schema::part_count(value) == schema::part_count(full)) {
    uint32_t at = 0;
    while (schema::part_at(value, at) == schema::part_at(full, at)) ++at;
    const Term part = lacking_members(terms, schema::part_at(value, at), schema::part_at(full, at));
    return terms.only(value.type(),
                      value.is(json::Type::Array)
                          ? !terms.item(at, !part)
                          : !terms.property(terms.name(value.members()[at].name), !part));
  }
  std::vector<algebra::Literal> names;
  for (const json::Member& member : full.members()) names.push_back(terms.name(member.name));
  const auto count = json::Number::of(std::ssize(names));
  return terms.only(json::Type::Object,
                    terms.conjoin({terms.members(terms.only(json::Type::String, !terms.in(names)),
                                                 algebra::kFalse),
                                   !terms.min_size(algebra::Op::MinProperties, count)}));
}

}  // namespace

class RowGenerator::State {
 public:
  State(const schema::Schema& schema, uint64_t seed, Warnings* warnings)
      : question_{.first = &schema, .is_produced = true},
        translation_(schema, nullptr, algebra::Pace::OnDemand),
        terms_(translation_.terms()),
        outline_(terms_, schema, schema.options().declared_members),
        documents_(terms_, &schema, nullptr),
        shared_(schema, translation_, seed),
        root_(translation_.root(0)) {
    if (questions::has_outline(schema.options())) {
      root_ = terms_.all_of(std::array{root_, outline_.term(schema.root())});
    }
    if (schema.options().all_optional) completer_.emplace(schema, translation_, warnings);
  }

  std::optional<Value> next() {
    if (phase_ == Phase::Starting) start();
    if (phase_ == Phase::Drawing) {
      if (const auto row = draw()) return row;
      phase_ = Phase::Listing;
    }
    while (const std::optional<Value> found = solve()) {
      shared_.start_row(false);
      solved_.push_back(*found);
      const Value row = completed(*found);
      if (row != *found) {
        const Term lacking = lacking_members(terms_, *found, json::deep_copy(row, terms_.arena()));
        incomplete_ = terms_.any_of(std::array{incomplete_, lacking});
        index_ = 0;
      }
      if (!is_new(row)) continue;
      questions::confirm(question_, row);
      return row;
    }
    phase_ = Phase::Done;
    return {};
  }

 private:
  enum class Phase : uint8_t {
    Starting,
    Drawing,
    Listing,    // the distinct values of one goal
    Searching,  // a goal for each row, once the list has met a value that cannot be given as it is
    Done,
  };

  void start() {
    phase_ = documents_.exists({&root_, 1}) ? Phase::Drawing : Phase::Done;
    shared_.start_row(false);
    if (phase_ == Phase::Drawing) sampler_ = shared_.sampler(root_, {{&question_.first->root()}});
  }

  Value completed(Value row) {
    return completer_ ? completer_->extended(root_, row, shared_.row_arena()) : row;
  }
  // The text is canonical. json::hash is quicker, but gives some long numbers the hash of short
  // ones.
  static uint64_t fingerprint(Value row) { return hash_text(json::to_text(row)); }
  bool is_new(Value row) { return fingerprints_.insert(fingerprint(row)).second; }

  // An opaque rule can cancel out in the terms and still leave the validator in doubt.
  bool is_confirmed(Value row) {
    return questions::is_certainly(
        [&](Value each) { return questions::confirm(question_, each), true; }, row);
  }

  std::optional<Value> draw() {
    const int64_t most_waste = kWaste + kWastePerRow * std::ssize(fingerprints_);
    for (int64_t wasted = 0; sampler_ != nullptr && wasted < most_waste;
         wasted += kCostOfDraw + shared_.values_in_row) {
      shared_.start_row(wasted > 0);
      const Value row = completed(sampler_->draw(completer_ ? kValuesInFullRow : kValuesInRow));
      const uint64_t print = fingerprint(row);
      if (fingerprints_.contains(print) || !is_confirmed(row)) continue;
      fingerprints_.insert(print);
      return row;
    }
    return {};
  }

  // The next document of a complete list, which may have been drawn before.
  std::optional<Value> solve() {
    if (phase_ == Phase::Listing) {
      witness::Blame unused;
      const auto found =
          documents_.solver().distinct().nth({{root_}, {!incomplete_}}, index_++, unused);
      if (!found) return {};
      if (found->existence == witness::Existence::Built) return found->value;
      phase_ = Phase::Searching;
    }
    if (phase_ == Phase::Done) return {};
    const std::array goal{root_, !incomplete_, !terms_.enumeration(solved_)};
    return documents_.exists(goal) ? std::optional(documents_.storable(goal)) : std::nullopt;
  }

  questions::Question question_;
  algebra::Translation translation_;
  algebra::Terms& terms_;
  questions::Outline outline_;
  questions::DocumentFinder documents_;
  SharedState shared_;
  Term root_;
  std::optional<questions::Completer> completer_;
  Phase phase_ = Phase::Starting;
  SchemaSampler* sampler_ = nullptr;
  tsl::robin_set<uint64_t, MixHash> fingerprints_;
  std::vector<Value> solved_;
  Term incomplete_ = algebra::kFalse;  // documents that lack an optional member
  size_t index_ = 0;
};

RowGenerator::RowGenerator(const schema::Schema& schema, uint64_t seed, Warnings* warnings)
    : state_(std::make_unique<State>(schema, seed, warnings)) {}

RowGenerator::~RowGenerator() = default;

std::optional<Value> RowGenerator::next() { return state_->next(); }

}  // namespace jsw::sampling
