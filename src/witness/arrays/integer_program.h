// Finds non-negative integers whose sums lie in given ranges. Several `contains` on one array make
// such a problem, with counts that are too large to try one by one, and too many unknowns to list.
//
// It is the general simplex of Dutertre and de Moura on exact rationals, with branch and price:
// an unknown is added only when the ones so far are shown not to suffice.
#pragma once

#include <gmpxx.h>

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace jsw::witness {

class IntegerProgram {
 public:
  using Id = size_t;  // of a sum or an unknown
  // Farkas' certificate that the unknowns so far do not suffice. A positive weight leans on the
  // least value of its sum, and a negative one on the most.
  using Weights = std::map<Id, mpq_class>;
  // Looks for a further unknown whose sums weigh more than zero together. Returns true if it has
  // changed anything, and false if there is none.
  using Pricing = std::function<bool(const Weights&)>;

  // `least` may not be above `most`.
  Id add_sum(const mpz_class& least, const std::optional<mpz_class>& most);
  // A sum that is listed twice counts it twice. One of the sums must be bounded above.
  Id add_unknown(std::span<const Id> sums);

  bool solve(const Pricing& price);
  mpz_class value(Id unknown) const { return mpz_class(variables_[unknown].value); }
  // Whether branching holds it down, so that pricing could find it again.
  bool is_capped(Id unknown) const { return variables_[unknown].most.has_value(); }

 private:
  struct Variable {
    bool is_sum;
    std::optional<mpz_class> least;
    std::optional<mpz_class> most;
    mpq_class value;

    bool is_above() const { return most && value > *most; }
    bool is_below() const { return least && value < *least; }
    bool can_move(bool up) const { return up ? !most || value < *most : !least || value > *least; }
    mpq_class way_to_bound() const { return (is_above() ? most : least).value() - value; }
  };
  // basic = Σ factor × variable
  struct Row {
    Id basic;
    std::map<Id, mpq_class> factors;
  };

  bool solve_within(Id unknown, std::optional<mpz_class> least, std::optional<mpz_class> most,
                    const Pricing& price);
  bool solve_in_rationals(const Pricing& price);
  Row* broken_row(bool excess_first);
  Weights certificate(const Row& broken) const;
  void shift(Id nonbasic, const mpq_class& by);
  void pivot(Row& row, Id entering);

  std::vector<Variable> variables_;
  std::vector<Row> rows_;
};

}  // namespace jsw::witness
