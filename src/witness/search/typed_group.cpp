#include "witness/search/typed_group.h"

namespace jsw::witness {

using algebra::kHugeCount;

void SizeRange::add(const algebra::Terms& terms, Formula bound, FactId fact) {
  const algebra::Node& node = terms[bound];
  const json::Number exact = terms.number(node);
  if (!bound.negated()) {
    raise_min(node.count, fact);
    if (node.count < kHugeCount || exact <= huge_min_) return;
    huge_min_ = exact;
    min_fact = fact;
  } else if (max_fact == kNoFact || exact < above_max_) {
    above_max_ = exact;
    max = node.count < kHugeCount ? node.count - 1 : kUnbounded;
    max_fact = fact;
  }
}

void SizeRange::raise_min(uint64_t size, FactId fact) {
  size = std::min(size, kHugeCount);
  if (size <= min) return;
  min = size;
  min_fact = fact;
}

bool SizeRange::is_empty(Blame& blame) const {
  if (min <= max && (max_fact == kNoFact || huge_min_ < above_max_)) return false;
  blame.insert(blame.end(), {min_fact, max_fact});
  return true;
}

namespace {

// The circuit never asserts an atom together with its complement, so there is one fact at most.
class BooleanGroup final : public TypedGroup {
 public:
  using TypedGroup::TypedGroup;

  std::optional<Witness> generate(Blame& /*blame*/) override {
    return Witness::of_scalar(json::Value::of_boolean(!facts_.empty() && !facts_[0].negated()));
  }
};

class NullGroup final : public TypedGroup {
 public:
  using TypedGroup::TypedGroup;

  std::optional<Witness> generate(Blame& /*blame*/) override { return Witness::of_scalar({}); }
};

}  // namespace

std::unique_ptr<TypedGroup> make_null_group(Solver& solver) {
  return std::make_unique<NullGroup>(solver);
}

std::unique_ptr<TypedGroup> make_boolean_group(Solver& solver) {
  return std::make_unique<BooleanGroup>(solver);
}

}  // namespace jsw::witness
