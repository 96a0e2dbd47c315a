// Numbers lie on a grid: the multiples of what they must be multiples of, or else of a small power
// of ten. The bounds, zero and a negative number are shown first. The rest come from the range that
// the member's name suggests, from the whole range, or from each order of magnitude alike.
#include "json/rational.h"
#include "sampling/samplers.h"

namespace jsw::sampling {
namespace {

using algebra::Op;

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

struct Interval {
  void raise(const mpq_class& bound) { least = least ? std::max(*least, bound) : bound; }
  void lower(const mpq_class& bound) { most = most ? std::min(*most, bound) : bound; }

  std::optional<mpq_class> least;
  std::optional<mpq_class> most;
};

// The multiples of a step in an interval. A point is the factor.
struct Grid {
  Grid() = default;
  Grid(const Interval& interval, const mpq_class& step) : step(step) {
    if (interval.least) first = -floor_of(-*interval.least / step);
    if (interval.most) last = floor_of(*interval.most / step);
  }
  bool is_empty() const { return first && last && *first > *last; }
  bool has(const mpz_class& point) const {
    return (!first || point >= *first) && (!last || point <= *last);
  }

  mpq_class step;
  std::optional<mpz_class> first;
  std::optional<mpz_class> last;
};

class NumberSampler final : public CaseSampler {
 public:
  NumberSampler(SharedState& shared, const Case& of, const Hints& hints)
      : shared_(shared), atoms_(of.atoms) {
    for (const Formula atom : atoms_) read(atom);
    const Interval written = interval_;
    follow_format(questions::format_of(hints.nodes));
    if (step_ == 0) choose_step();
    grid_ = Grid(interval_, step_);
    if (written.least) add_bound(*interval_.least, *grid_.first, 1);
    if (written.most) add_bound(*interval_.most, *grid_.last, -1);
    for (const int point : {0, -1}) {
      if (grid_.has(point - 1) && grid_.has(point + 1)) add_bound(step_ * point, point, -1);
    }
    if (hints.name != nullptr && hints.name->least < hints.name->most) follow_name(*hints.name);
  }

  std::optional<Value> make(int64_t /*budget*/) override {
    if (const auto value = bounds_.next(shared_)) return value;
    if (grid_.is_empty()) return {};
    if (suggested_ && shared_.follows_names()) {
      return checked(suggested_->step * any_point(*suggested_), shared_.row_arena());
    }
    return checked(step_ * random_point(), shared_.row_arena());
  }

 private:
  mpz_class any_point(const Grid& grid) {
    const mpz_class width = *grid.last - *grid.first + 1;
    mpz_class noise = 0;
    for (size_t limb = 0; limb <= mpz_size(width.get_mpz_t()); ++limb) {
      noise = (noise << 64) + shared_.random.below(UINT64_MAX);
    }
    return *grid.first + noise % width;
  }

  mpz_class random_point() {
    Random& random = shared_.random;
    const bool is_bounded = grid_.first && grid_.last;
    if (is_bounded) {
      // Bounds as far apart as those of a machine's integers only stand for "no limit".
      const bool is_vast = *grid_.last - *grid_.first >= INT32_MAX - 1;
      if (random.chance((is_vast ? 1 : 7) + shared_.temperature(), 8)) return any_point(grid_);
    }
    mpz_class origin = 0;
    if (!grid_.has(origin)) origin = grid_.first && *grid_.first > 0 ? *grid_.first : *grid_.last;
    const uint64_t bits = least_bits_ + random.below(14 + 3 * shared_.temperature());
    mpz_class offset = random.below(uint64_t{1} << bits);
    if (random.chance(1, 4)) offset = -offset;
    if (grid_.has(origin + offset)) return origin + offset;
    return grid_.has(origin - offset) ? mpz_class(origin - offset) : any_point(grid_);
  }

  void follow_format(std::string_view name) {
    const schema::IntegerFormat* format = questions::integer_range(name);
    if (format == nullptr) return;
    Interval narrowed = interval_;
    narrowed.raise(mpq_class(std::string(format->least)));
    narrowed.lower(mpq_class(std::string(format->most)));
    const mpq_class step = step_ == 0 ? mpz_class(1) : step_.get_num();
    if (Grid(narrowed, step).is_empty()) return;
    interval_ = narrowed;
    step_ = step;
  }

  void follow_name(const NameHint& hint) {
    Interval narrowed = interval_;
    narrowed.raise(hint.least);
    narrowed.lower(hint.most);
    const Grid grid(narrowed, hint.is_whole ? mpq_class(step_.get_num()) : step_);
    // A suggestion that leaves a sliver of the range has misread the name.
    if (*grid.last - *grid.first >= 4) suggested_ = grid;
  }

  void read(Formula atom) {
    const algebra::Node& node = shared_.terms[atom];
    const bool is_bound = node.op == Op::AtLeast || node.op == Op::Above;
    if ((!is_bound && node.op != Op::MultipleOf) || !is_short(shared_.terms.number(node))) return;
    const mpq_class value = json::to_rational(shared_.terms.number(node));
    if (is_bound) {
      atom.negated() ? interval_.lower(value) : interval_.raise(value);
    } else if (!atom.negated()) {
      step_ = step_ == 0 ? value
                         : mpq_class(lcm(step_.get_num(), value.get_num()),
                                     gcd(step_.get_den(), value.get_den()));
    }
  }

  void choose_step() {
    constexpr int kFewestPoints = 100;
    step_ = mpq_class(1, 100);
    least_bits_ += 6;
    const auto& [least, most] = interval_;
    if (!least || !most || *least >= *most) return;
    while (step_ * kFewestPoints > *most - *least) step_ /= 10;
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
  Interval interval_;
  mpq_class step_ = 0;
  Grid grid_;
  std::optional<Grid> suggested_;
  uint64_t least_bits_ = 3;  // of the smallest order of magnitude, in steps
  ShowOnce bounds_;
};

}  // namespace

std::unique_ptr<CaseSampler> number_sampler(SharedState& shared, const Case& of,
                                            const Hints& hints) {
  return std::make_unique<NumberSampler>(shared, of, hints);
}

}  // namespace jsw::sampling
