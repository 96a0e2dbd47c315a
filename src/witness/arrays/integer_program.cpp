#include "witness/arrays/integer_program.h"

#include <gmpxx.h>

#include <algorithm>
#include <map>

#include "base/invariant.h"
#include "base/stack.h"

namespace jsw::witness {
namespace {

class Simplex {
 public:
  Simplex(size_t unknowns, const std::vector<Sum>& sums)
      : unknowns_(unknowns), variables_(unknowns) {
    for (const Sum& sum : sums) {
      Row row{variables_.size()};
      for (const size_t unknown : sum.unknowns) row.factors[unknown] += 1;
      rows_.push_back(std::move(row));
      variables_.push_back({0, sum.least, sum.most, true});
    }
  }

  bool find_integers() {
    if (stack_is_low()) return on_spare_stack([&] { return find_integers(); });
    if (!find_rationals()) return false;
    for (size_t at = 0; at < unknowns_; ++at) {
      Variable& variable = variables_[at];
      if (variable.value.get_den() == 1) continue;
      JSW_ASSERT(variable.is_basic);  // the others are at a bound, which is an integer
      const uint64_t below = whole_part(at);
      return find_within(at, variable.least, below) || find_within(at, below + 1, variable.most);
    }
    return true;
  }

  uint64_t whole_part(size_t at) const { return mpz_class(variables_[at].value).get_ui(); }

 private:
  struct Variable {
    mpq_class value;
    uint64_t least = 0;
    uint64_t most = Sum::kUnbounded;
    bool is_basic = false;

    bool can_rise() const { return most == Sum::kUnbounded || value < most; }
    bool can_fall() const { return value > least; }
    bool is_above() const { return most != Sum::kUnbounded && value > most; }
    bool is_outside() const { return value < least || is_above(); }
    uint64_t nearest_bound() const { return is_above() ? most : least; }
  };
  // basic = Σ factor × variable
  struct Row {
    size_t basic;
    std::map<size_t, mpq_class> factors;
  };

  bool find_within(size_t at, uint64_t least, uint64_t most) {
    Variable& variable = variables_[at];
    std::swap(variable.least, least);
    std::swap(variable.most, most);
    if (!variable.is_basic && variable.is_outside()) {
      shift(at, variable.nearest_bound() - variable.value);
    }
    const bool found = find_integers();
    variable.least = least;
    variable.most = most;
    return found;
  }

  // Always taking the first variable that fits (Bland's rule) makes it end.
  bool find_rationals() {
    for (;;) {
      Row* broken = nullptr;
      for (Row& row : rows_) {
        poll();
        const bool is_earlier = broken == nullptr || row.basic < broken->basic;
        if (is_earlier && variables_[row.basic].is_outside()) broken = &row;
      }
      if (broken == nullptr) return true;
      const Variable& basic = variables_[broken->basic];
      const auto entering = std::ranges::find_if(broken->factors, [&](const auto& entry) {
        const bool must_rise = (entry.second > 0) != basic.is_above();
        return must_rise ? variables_[entry.first].can_rise() : variables_[entry.first].can_fall();
      });
      if (entering == broken->factors.end()) return false;
      shift(entering->first, (basic.nearest_bound() - basic.value) / entering->second);
      pivot(*broken, entering->first);
    }
  }

  void shift(size_t nonbasic, const mpq_class& by) {
    variables_[nonbasic].value += by;
    for (const Row& row : rows_) {
      const auto entry = row.factors.find(nonbasic);
      if (entry != row.factors.end()) variables_[row.basic].value += entry->second * by;
    }
  }

  void pivot(Row& row, size_t entering) {
    const mpq_class divisor = -row.factors.extract(entering).mapped();
    row.factors[row.basic] = -1;
    for (auto& [variable, factor] : row.factors) factor /= divisor;
    variables_[std::exchange(row.basic, entering)].is_basic = false;
    variables_[entering].is_basic = true;
    for (Row& other : rows_) {
      const auto replaced = other.factors.extract(entering);
      if (replaced.empty()) continue;
      for (const auto& [variable, factor] : row.factors) {
        poll(4);
        mpq_class& sum = other.factors[variable];
        sum += replaced.mapped() * factor;
        if (sum == 0) other.factors.erase(variable);
      }
    }
  }

  size_t unknowns_;
  std::vector<Variable> variables_;  // the unknowns, then one for each sum
  std::vector<Row> rows_;
};

}  // namespace

std::optional<std::vector<uint64_t>> solve_sums(size_t unknowns, const std::vector<Sum>& sums) {
  if (std::ranges::any_of(sums, [](const Sum& sum) { return sum.least > sum.most; })) return {};
  Simplex simplex(unknowns, sums);
  if (!simplex.find_integers()) return {};
  std::vector<uint64_t> values(unknowns);
  for (size_t at = 0; at < unknowns; ++at) values[at] = simplex.whole_part(at);
  JSW_ASSERT(std::ranges::all_of(sums, [&](const Sum& sum) {
    mpz_class total;
    for (const size_t unknown : sum.unknowns) total += values[unknown];
    return total >= sum.least && (sum.most == Sum::kUnbounded || total <= sum.most);
  }));
  return values;
}

}  // namespace jsw::witness
