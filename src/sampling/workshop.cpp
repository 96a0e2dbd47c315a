// The state that sources share: the sources themselves, the row being made, and the pressure that
// repeated rows build up.
#include "sampling/source.h"

namespace jsw::sampling {
namespace {

// A duplicate outweighs this many new rows, so pressure settles where one try in nine is lost.
constexpr unsigned kDuplicateWeight = 8;
constexpr unsigned kPressurePerStretch = 3 * kDuplicateWeight;

}  // namespace

Workshop::Workshop(const schema::Schema& schema, algebra::Translation& translation,
                   witness::Solver& solver, uint64_t seed)
    : terms(solver.terms()),
      solver(solver),
      validator(schema),
      random(seed),
      translation_(translation) {}

Workshop::~Workshop() = default;

Source* Workshop::source(Term schema, schema::NodeList nodes) {
  // A member that only another branch declares may hold anything, and looks best as declared.
  if (schema == algebra::kTrue && !nodes.empty()) {
    const Term declared = translation_.term(0, *nodes[0]);
    if (quick_witness(solver, declared)) schema = declared;
  }
  std::pair key(terms.unfold(schema), std::vector<uint32_t>());
  for (const schema::Node* node : nodes) key.second.push_back(node->id);
  auto known = sources_.find(key);
  if (known == sources_.end()) {
    std::unique_ptr<Source> made;
    if (const auto witness = quick_witness(solver, schema)) {
      made = std::make_unique<Source>(*this, schema, std::move(nodes), witness->value);
    }
    known = sources_.emplace(std::move(key), std::move(made)).first;
  }
  return known->second.get();
}

void Workshop::start_row(bool last_was_duplicate) {
  // The evaluator remembers values by address, so it goes with their arena.
  row_evaluator_ = std::make_unique<witness::Evaluator>(terms);
  row_arena_ = std::make_unique<Arena>();
  values_in_row = 0;
  if (last_was_duplicate) {
    pressure_ = std::min(pressure_ + kDuplicateWeight, kFarthestStretch * kPressurePerStretch);
  } else if (pressure_ > 0) {
    --pressure_;
  }
}

unsigned Workshop::stretch() const { return pressure_ / kPressurePerStretch; }

bool Workshop::holds(Term schema, json::Value value) {
  return row_evaluator_->holds(schema, value) == Truth::Yes;
}

bool Workshop::meets(std::span<const Formula> atoms, json::Value value) {
  return std::ranges::all_of(
      atoms, [&](Formula atom) { return row_evaluator_->atom_holds(atom, value) == Truth::Yes; });
}

std::optional<json::Value> Highlights::next(Workshop& shop) {
  if (shown_ == values_.size()) return {};
  std::swap(values_[shown_], values_[shown_ + shop.random.below(values_.size() - shown_)]);
  shop.note_novelty();
  return values_[shown_++];
}

}  // namespace jsw::sampling
