// The samplers of a call, the row being drawn, and the temperature that repeated rows raise.
#include "sampling/samplers.h"

namespace jsw::sampling {
namespace {

// A duplicate outweighs this many new rows, so the score settles where one try in nine is lost.
constexpr unsigned kDuplicateWeight = 8;
constexpr unsigned kScorePerDegree = 3 * kDuplicateWeight;

}  // namespace

SharedState::SharedState(const schema::Schema& schema, algebra::Translation& translation,
                         uint64_t seed)
    : terms(translation.terms()),
      solver(terms),
      validator(schema),
      random(seed),
      all_optional(schema.options().all_optional),
      translation_(translation) {}

SharedState::~SharedState() = default;

SchemaSampler* SharedState::sampler(Term schema, Hints hints) {
  // A member that only another branch declares may hold anything, and looks best as declared.
  if (schema == algebra::kTrue && !hints.nodes.empty()) {
    const Term declared = translation_.term(0, *hints.nodes[0]);
    if (solver.solve(declared)) schema = declared;
  }
  std::vector<uint32_t> ids(hints.nodes.size());
  std::ranges::transform(hints.nodes, ids.begin(), &schema::Node::id);
  std::tuple key(terms.unfold(schema), std::move(ids),
                 hints.name != nullptr ? hints.name->words : "");
  auto known = samplers_.find(key);
  if (known == samplers_.end()) {
    std::unique_ptr<SchemaSampler> made;
    if (const auto witness = solver.solve(schema)) {
      made = std::make_unique<SchemaSampler>(*this, schema, std::move(hints), witness->value);
    }
    known = samplers_.emplace(std::move(key), std::move(made)).first;
  }
  return known->second.get();
}

void SharedState::start_row(bool last_was_duplicate) {
  // The evaluator remembers values by address, so it goes with their arena.
  row_evaluator_ = std::make_unique<witness::Evaluator>(terms);
  row_arena_ = std::make_unique<Arena>();
  values_in_row = 0;
  duplicates = last_was_duplicate ? duplicates + 1 : 0;
  if (last_was_duplicate) {
    duplicate_score_ =
        std::min(duplicate_score_ + kDuplicateWeight, kMaxTemperature * kScorePerDegree);
  } else if (duplicate_score_ > 0) {
    --duplicate_score_;
  }
}

unsigned SharedState::temperature() const { return duplicate_score_ / kScorePerDegree; }

bool SharedState::holds(Term schema, json::Value value) {
  return row_evaluator_->holds(schema, value) == Truth::Yes;
}

bool SharedState::meets(std::span<const Formula> atoms, json::Value value) {
  return std::ranges::all_of(
      atoms, [&](Formula atom) { return row_evaluator_->atom_holds(atom, value) == Truth::Yes; });
}

std::optional<json::Value> ShowOnce::next(SharedState& shared) {
  if (shown_ == values_.size()) return {};
  std::swap(values_[shown_], values_[shown_ + shared.random.below(values_.size() - shown_)]);
  shared.note_covered();
  return values_[shown_++];
}

}  // namespace jsw::sampling
