#include "witness/objects/new_members.h"

#include "base/budget.h"
#include "witness/containers/cardinality.h"
#include "witness/containers/distinct_values.h"

namespace jsw::witness {

// A member that only makes up the number reads best under a name that the schema declares. The
// empty name reads worst, and comes last.
NewMembers::NewMembers(Solver& solver, ObjectShape& shape, std::vector<FactId> served, Blame& blame)
    : solver_(solver),
      shape_(shape),
      served_(std::move(served)),
      blame_(blame),
      stage_(served_.empty() ? Stage::Declared : Stage::Generated) {
  algebra::Terms& terms = solver.terms();
  names_.push_back(
      {terms.only(Type::String, terms.min_size(algebra::Op::MinLength, json::Number::of(1)))});
  for (const FactId fact : served_) names_.push_back({shape.names(fact), fact});
  blame.insert(blame.end(), served_.begin(), served_.end());
}

const Assembly::Entry* NewMembers::nth(size_t index) {
  while (found_.size() <= index && stage_ != Stage::Done) {
    poll();
    advance();
  }
  if (index < found_.size()) return &found_[index];
  return found_.empty() || found_.back().name.has_value() ? nullptr : &found_.back();
}

void NewMembers::advance() {
  if (stage_ == Stage::Generated) return try_generated();
  if (stage_ == Stage::EmptyName) {
    stage_ = Stage::Done;
    Witness name = Witness::of_scalar(Value::of_string(""));
    const Truth allowed = shape_.can_serve(name.value, served_);
    if (allowed == Truth::Yes) try_name(name);
    if (allowed == Truth::Unknown) found_.push_back({Witness::opaque(Existence::Undecided)});
  } else if (next_ < shape_.slots.size()) {
    try_name(shape_.name_of(shape_.slots[next_++]));
  } else {
    stage_ = Stage::Generated;
    next_ = 0;
  }
}

void NewMembers::try_generated() {
  const auto name = solver_.distinct().nth(names_, next_++, blame_);
  if (!name) {
    stage_ = Stage::EmptyName;
  } else if (!name->has_value()) {
    try_unbuilt(*name);
  } else if (const auto culprits = try_name(*name)) {
    exclude_region(*culprits);
  }
}

// Any rule may apply to a name that was not built, so only a value that meets them all is certain.
void NewMembers::try_unbuilt(Witness name) {
  Demand demand;
  for (const FactId fact : served_) demand.push_back(shape_.obligation(fact));
  const auto doubtful = solver_.meet(demand, blame_);
  for (const FactId rule : shape_.rules) demand.push_back(shape_.obligation(rule));
  Blame culprits;
  const auto certain = solver_.meet(demand, culprits);
  blame_.insert(blame_.end(), culprits.begin(), culprits.end());
  if (doubtful && !certain && exclude_region(culprits)) return;
  stage_ = Stage::Done;
  if (!doubtful) return;
  const size_t taken_names = shape_.slots.size() + shape_.requirements.size();
  if (certain && !served_.empty() &&
      Cardinality(solver_, Cardinality::Side::Lower, taken_names).of(names_) >= taken_names) {
    name.existence = Existence::Unbuilt;
  }
  found_.push_back({name, certain.value_or(*doubtful)});
}

// Leaves out the names to which all the culprits apply. False if that is nothing new.
bool NewMembers::exclude_region(const Blame& culprits) {
  std::vector<Term> region;
  for (const FactId fact : culprits) {
    if (fact == kNoFact || std::ranges::find(served_, fact) != served_.end()) continue;
    if (shape_.is_property(fact)) return false;  // only one name is ruled out
    region.push_back(shape_.names(fact));
  }
  const Term outside = !solver_.terms().all_of(region);
  if (std::ranges::find(names_, outside, &Obligation::schema) != names_.end()) return false;
  names_.push_back({outside});
  next_ = 0;
  return true;
}

// Returns the facts that are to blame, if the name is new and no value fits it.
std::optional<Blame> NewMembers::try_name(const Witness& name) {
  const ObjectShape::Slot* slot = shape_.find(name.value);
  if (slot != nullptr && slot->required_by != kNoFact) return {};
  if (!tried_.insert(name.value.string()).second) return {};
  Blame culprits;
  if (const auto value = shape_.value_for(name.value, served_, culprits)) {
    found_.push_back({name, *value});
    return {};
  }
  blame_.insert(blame_.end(), culprits.begin(), culprits.end());
  return culprits;
}

}  // namespace jsw::witness
