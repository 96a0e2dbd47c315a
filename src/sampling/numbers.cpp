// Numbers lie on a grid: the multiples of what they must be multiples of, or else of a small power
// of ten. The ends of the grid are shown first, and then points near zero.
#include "json/rational.h"
#include "sampling/samplers.h"

namespace jsw::sampling {
namespace {

using algebra::Op;
using json::Number;
using json::Value;

// Arithmetic on longer numbers would slow every draw.
bool is_short(Number number) {
  constexpr int64_t kMostDigits = 400;
  return number.digit_count() + std::abs(int64_t{number.exponent()}) <= kMostDigits;
}

mpz_class floor_of(const mpq_class& value) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

class NumberSampler final : public CaseSampler {
 public:
  NumberSampler(SharedState& shared, const Case& of) : shared_(shared), atoms_(of.atoms) {
    for (const Formula atom : atoms_) read(atom);
    if (step_ == 0) choose_step();
    if (least_) first_ = -floor_of(-*least_ / step_);
    if (most_) last_ = floor_of(*most_ / step_);
    if (first_) add_bound(*least_, *first_, 1);
    if (last_) add_bound(*most_, *last_, -1);
  }

  std::optional<Value> make(int64_t /*budget*/) override {
    if (const auto value = bounds_.next(shared_)) return value;
    mpz_class width = mpz_class(usual_width_) << (2 * shared_.temperature());
    if (first_ && last_) width = std::min<mpz_class>(width, *last_ - *first_ + 1);
    if (width <= 0) return {};
    mpz_class start = 0;
    if (last_) start = std::min<mpz_class>(start, *last_ - width + 1);
    if (first_) start = std::max(start, *first_);
    return checked(step_ * (start + shared_.random.below(width.get_ui())), shared_.row_arena());
  }

 private:
  void read(Formula atom) {
    const algebra::Node& node = shared_.terms[atom];
    if (node.op == Op::In || !is_short(shared_.terms.number(node))) return;
    const mpq_class value = json::to_rational(shared_.terms.number(node));
    if (node.op != Op::MultipleOf) {
      std::optional<mpq_class>& bound = atom.negated() ? most_ : least_;
      if (!bound || (value < *bound) == atom.negated()) bound = value;
    } else if (!atom.negated()) {
      step_ = step_ == 0 ? value
                         : mpq_class(lcm(step_.get_num(), value.get_num()),
                                     gcd(step_.get_den(), value.get_den()));
    }
  }

  void choose_step() {
    constexpr int kFewestPoints = 100;
    step_ = mpq_class(1, 100);
    usual_width_ *= 100;
    if (!least_ || !most_ || *least_ >= *most_) return;
    while (step_ * kFewestPoints > *most_ - *least_) step_ /= 10;
  }

  // The bound itself, or else the nearest point of the grid that is allowed.
  void add_bound(const mpq_class& bound, const mpz_class& point, int inward) {
    constexpr int kMostPoints = 16;
    std::optional<Value> value = checked(bound, shared_.terms.arena());
    for (int steps = 0; !value && steps < kMostPoints; ++steps) {
      value = checked(step_ * (point + steps * inward), shared_.terms.arena());
    }
    if (value) bounds_.add(*value);
  }

  std::optional<Value> checked(const mpq_class& number, Arena& arena) {
    const Value value = Value::of_number(json::from_rational(number, arena));
    if (!value.number().fits_numeric() || !shared_.meets(atoms_, value)) return {};
    return value;
  }

  SharedState& shared_;
  std::vector<Formula> atoms_;
  std::optional<mpq_class> least_;
  std::optional<mpq_class> most_;
  mpq_class step_ = 0;
  std::optional<mpz_class> first_;  // the ends of the grid, in steps
  std::optional<mpz_class> last_;
  unsigned usual_width_ = 1000;  // in steps
  ShowOnce bounds_;
};

}  // namespace

std::unique_ptr<CaseSampler> number_sampler(SharedState& shared, const Case& of) {
  return std::make_unique<NumberSampler>(shared, of);
}

}  // namespace jsw::sampling
