// The generator for numbers: an interval, a step (the least common multiple of the mulOfs), some
// notMulOfs and excluded values.
//
// It walks grids from coarse to fine, so the plainest decimal comes first: the integers that are
// multiples of the step, then the tenths, and so on down to the step itself. A grid that is a
// multiple of a notMulOf holds nothing. On any other, each notMulOf excludes every d-th point for
// some d > 1, which leaves only short gaps, so the walk ends even on an unbounded interval.
#include "base/budget.h"
#include "base/error.h"
#include "base/limits.h"
#include "json/rational.h"
#include "witness/scalars/scalar_group.h"

namespace jsw::witness {
namespace {

using algebra::Op;

// A significand of this many digits, times an int, still fits 64 bits.
constexpr int64_t kDigitsOfShortUnit = 8;

mpq_class common_multiple(const mpq_class& a, const mpq_class& b) {
  poll(static_cast<int64_t>(mpz_size(a.get_num_mpz_t()) + mpz_size(b.get_num_mpz_t())));
  mpq_class result(lcm(a.get_num(), b.get_num()), gcd(a.get_den(), b.get_den()));
  if (mpz_sizeinbase(result.get_num_mpz_t(), 2) > limits::kCommonMultipleBits) {
    throw Error(Fault::TooLarge, "the common multiple of the multipleOf values is too large");
  }
  return result;
}

// Decimal places grow by one, then double, and do not skip the most that numeric holds.
uint64_t next_places(uint64_t places) {
  constexpr uint64_t kPlain = 64;
  constexpr uint64_t kNumeric = 16383;
  if (places < kPlain) return places + 1;
  return places < kNumeric ? std::min(2 * places, kNumeric) : 2 * places;
}

class NumberGroup final : public ScalarGroup {
 public:
  using ScalarGroup::ScalarGroup;

 private:
  struct Bound {
    Number value;
    bool open = false;
    FactId fact = kNoFact;
    bool exists() const { return fact != kNoFact; }
  };
  // The points k × grid inside the interval.
  struct Points {
    std::optional<mpz_class> first;
    std::optional<mpz_class> last;
  };

  std::optional<Witness> generate_unlisted(Blame& blame) override {
    read_facts();
    const int order = is_bounded() ? compare(lower_.value, upper_.value) : -1;
    if (order > 0 || (order == 0 && (lower_.open || upper_.open))) {
      blame.insert(blame.end(), {lower_.fact, upper_.fact});
      return {};
    }
    // The usual answer needs no arithmetic.
    const Value nearest = Value::of_number(nearest_to_zero());
    if (order == 0 || nearest.number().is_integer()) {
      FactId broken = first_broken(others_, nearest);
      if (broken == kNoFact) broken = first_broken(multiples_, nearest);
      if (broken == kNoFact && is_inside(nearest.number())) return Witness::of_scalar(nearest);
      if (order == 0) {
        blame.insert(blame.end(), {lower_.fact, upper_.fact, broken});
        return {};
      }
    }
    std::optional<Witness> found;
    walk(blame, [&](Value value) {
      found = Witness::of_scalar(value);
      return false;
    });
    return found;
  }

  void enumerate_unlisted(const Visitor& visit) override {
    Blame unused;
    if (!is_point()) walk(unused, visit);
  }

  // By inclusion and exclusion over the first few notMulOfs. The others are taken not to overlap
  // for a lower bound, and to exclude nothing for an upper one.
  mpz_class count_unlisted(const Cardinality& bound) override {
    constexpr size_t kMostTerms = 1024;
    if (is_point()) return 1;
    const auto grid = step();
    const Points points = grid ? points_on(*grid) : Points();
    if (!points.first || !points.last) return bound.cap();
    const auto multiples = [&, before = mpz_class(*points.first - 1),
                            last = *points.last](const mpz_class& of) {
      poll(8 + static_cast<int64_t>(mpz_size(of.get_mpz_t()) + mpz_size(last.get_mpz_t())));
      std::array<mpz_class, 2> floors;
      mpz_fdiv_q(floors[0].get_mpz_t(), before.get_mpz_t(), of.get_mpz_t());
      mpz_fdiv_q(floors[1].get_mpz_t(), last.get_mpz_t(), of.get_mpz_t());
      return mpz_class(floors[1] - floors[0]);
    };
    std::vector<std::pair<mpz_class, int>> periods{{1, 1}};  // with their signs
    mpz_class count;
    for (const FactId fact : others_) {
      if (node(fact).op != Op::MultipleOf) continue;
      const mpz_class own = period(fact, *grid);
      if (periods.size() == kMostTerms || mpz_size(own.get_mpz_t()) > 2) {
        if (!bound.is_upper()) count -= multiples(own);
        continue;
      }
      for (size_t at = periods.size(); at-- > 0;) {
        poll(4);
        periods.emplace_back(lcm(periods[at].first, own), -periods[at].second);
      }
    }
    for (const auto& [of, sign] : periods) count += sign * multiples(of);
    return count;
  }

  void read_facts() {
    lower_ = upper_ = {};
    multiples_.clear();
    others_.clear();
    for (FactId fact = 0; fact < fact_count(); ++fact) {
      const Op op = node(fact).op;
      const bool negated = facts_[fact].negated();
      if (op != Op::AtLeast && op != Op::Above) {
        (negated ? others_ : multiples_).push_back(fact);
        continue;
      }
      const Bound bound{terms_.number(node(fact)), (op == Op::Above) != negated, fact};
      Bound& kept = negated ? upper_ : lower_;
      const int tighter = compare(bound.value, kept.value) * (negated ? -1 : 1);
      if (!kept.exists() || tighter > 0 || (tighter == 0 && bound.open)) kept = bound;
    }
  }

  static int compare(Number a, Number b) { return a < b ? -1 : static_cast<int>(a != b); }
  bool is_bounded() const { return lower_.exists() && upper_.exists(); }
  bool is_point() const { return is_bounded() && lower_.value == upper_.value; }
  bool is_inside(Number number) const {
    return !(lower_.open && number == lower_.value) && !(upper_.open && number == upper_.value);
  }
  Number nearest_to_zero() const {
    if (lower_.value.sign() > 0) return lower_.value;
    return upper_.value.sign() < 0 ? upper_.value : Number();
  }

  std::optional<mpq_class> step() const {
    std::optional<mpq_class> step;
    for (const FactId fact : multiples_) {
      const mpq_class divisor = json::to_rational(terms_.number(node(fact)));
      step = step ? common_multiple(*step, divisor) : divisor;
    }
    return step;
  }

  // A notMulOf excludes the points of a grid whose index is a multiple of this.
  mpz_class period(FactId not_multiple, const mpq_class& grid) const {
    return mpq_class(json::to_rational(terms_.number(node(not_multiple))) / grid).get_num();
  }

  FactId excludes_grid(const mpq_class& grid) const {
    const auto excluder = std::ranges::find_if(others_, [&](FactId fact) {
      return node(fact).op == Op::MultipleOf && period(fact, grid) == 1;
    });
    return excluder == others_.end() ? kNoFact : *excluder;
  }

  Points points_on(const mpq_class& grid) const {
    // The least index inside a lower bound. An upper bound is its mirror image.
    const auto first_inside = [&](const Bound& bound, int side) {
      const mpq_class at = side * json::to_rational(bound.value) / grid;
      mpz_class index;
      mpz_cdiv_q(index.get_mpz_t(), at.get_num_mpz_t(), at.get_den_mpz_t());
      if (bound.open && at.get_den() == 1) ++index;
      return mpz_class(side * index);
    };
    Points points;
    if (lower_.exists()) points.first = first_inside(lower_, 1);
    if (upper_.exists()) points.last = first_inside(upper_, -1);
    return points;
  }

  // Visits the values of the group. If they run out, the blame says why there are no more.
  void walk(Blame& blame, const Visitor& visit) {
    const auto finest = step();
    blame.insert(blame.end(), multiples_.begin(), multiples_.end());
    if (const FactId excluder = finest ? excludes_grid(*finest) : kNoFact; excluder != kNoFact) {
      return blame.push_back(excluder);
    }
    blame.insert(blame.end(), {lower_.fact, upper_.fact});
    for (uint64_t places = 0;; places = next_places(places)) {
      mpq_class grid(1, json::power_of_ten(places));
      if (finest) grid = common_multiple(grid, *finest);
      if (excludes_grid(grid) == kNoFact && !walk_grid(grid, blame, visit)) return;
      if (finest && grid == *finest) return;
    }
  }

  // Upwards from zero, then downwards. False if the visitor stopped it.
  bool walk_grid(const mpq_class& grid, Blame& blame, const Visitor& visit) {
    const auto [first, last] = points_on(grid);
    const Number unit = json::from_rational(grid, terms_.arena());
    const auto point = [&](const mpz_class& index) {
      if (!index.fits_sint_p() || unit.digit_count() > kDigitsOfShortUnit) {
        return json::from_rational(index * grid, terms_.arena());
      }
      return Number::of(index.get_si() * unit.short_significand(), unit.exponent());
    };
    const auto visit_index = [&](const mpz_class& index) {
      poll(8);
      const Value value = Value::of_number(point(index));
      const FactId broken = first_broken(others_, value);
      if (broken == kNoFact) return visit(value);
      if (blame.back() != broken) blame.push_back(broken);
      return true;
    };
    for (mpz_class k = first && *first > 0 ? *first : 0; !last || k <= *last; ++k) {
      if (!visit_index(k)) return false;
    }
    for (mpz_class k = last && *last < 0 ? *last : -1; !first || k >= *first; --k) {
      if (!visit_index(k)) return false;
    }
    return true;
  }

  Bound lower_;
  Bound upper_;
  std::vector<FactId> multiples_;
  std::vector<FactId> others_;  // notMulOfs and excluded values
};

}  // namespace

std::unique_ptr<TypedGroup> make_number_group(Solver& solver) {
  return std::make_unique<NumberGroup>(solver);
}

}  // namespace jsw::witness
