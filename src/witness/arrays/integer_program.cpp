#include "witness/arrays/integer_program.h"

#include <algorithm>

#include "base/invariant.h"
#include "base/stack.h"

namespace jsw::witness {
namespace {

void poll_arithmetic(const mpq_class& operand) {
  poll(4 + static_cast<int64_t>(mpz_size(operand.get_num_mpz_t())));
}

}  // namespace

// No sum is negative, so a least value of zero is left out. No certificate then leans on it.
IntegerProgram::Id IntegerProgram::add_sum(const mpz_class& least,
                                           const std::optional<mpz_class>& most) {
  JSW_ASSERT(!most || least <= *most);
  poll(4);
  rows_.push_back({variables_.size()});
  variables_.push_back({true, least > 0 ? std::optional(least) : std::nullopt, most});
  return variables_.size() - 1;
}

// A row was written for the sums without this unknown, which are the sums with it, less its share.
IntegerProgram::Id IntegerProgram::add_unknown(std::span<const Id> sums) {
  std::vector<int> shares(variables_.size());
  for (const Id sum : sums) ++shares[sum];
  for (Row& row : rows_) {
    poll(1 + std::ssize(row.factors));
    mpq_class factor = shares[row.basic];
    for (const auto& [variable, own] : row.factors) {
      if (shares[variable] != 0) factor -= own * shares[variable];
    }
    if (factor != 0) row.factors.emplace(variables_.size(), std::move(factor));
  }
  variables_.push_back({false, 0});
  return variables_.size() - 1;
}

bool IntegerProgram::solve(const Pricing& price) {
  if (stack_is_low()) return on_spare_stack([&] { return solve(price); });
  if (!solve_in_rationals(price)) return false;
  poll(std::ssize(variables_));
  for (Id at = 0; at < variables_.size(); ++at) {
    if (variables_[at].is_sum || variables_[at].value.get_den() == 1) continue;
    // Rounding up comes first, since it settles more and needs no further unknowns.
    const mpz_class below = value(at);
    return solve_within(at, below + 1, variables_[at].most, price) ||
           solve_within(at, variables_[at].least, below, price);
  }
  return true;
}

bool IntegerProgram::solve_within(Id unknown, std::optional<mpz_class> least,
                                  std::optional<mpz_class> most, const Pricing& price) {
  Variable& variable = variables_[unknown];
  std::swap(variable.least, least);
  std::swap(variable.most, most);
  const bool is_basic = std::ranges::find(rows_, unknown, &Row::basic) != rows_.end();
  if (!is_basic && (variable.is_above() || variable.is_below())) {
    shift(unknown, variable.way_to_bound());
  }
  const bool found = solve(price);
  variables_[unknown].least = std::move(least);
  variables_[unknown].most = std::move(most);
  return found;
}

// Mending an excess first finds a clash among a few sums before unknowns are added for all the
// others. Later it always takes the first variable that fits (Bland's rule), which makes it end.
bool IntegerProgram::solve_in_rationals(const Pricing& price) {
  for (size_t round = 0;; ++round) {
    Row* broken = broken_row(round < 4 * rows_.size());
    if (broken == nullptr) return true;
    const Variable& basic = variables_[broken->basic];
    const bool is_above = basic.is_above();
    const auto entering = std::ranges::find_if(broken->factors, [&](const auto& entry) {
      poll();
      return variables_[entry.first].can_move((entry.second > 0) != is_above);
    });
    if (entering != broken->factors.end()) {
      shift(entering->first, basic.way_to_bound() / entering->second);
      pivot(*broken, entering->first);
    } else if (!price(certificate(*broken))) {
      return false;
    }
  }
}

IntegerProgram::Row* IntegerProgram::broken_row(bool excess_first) {
  Row* broken = nullptr;
  std::pair<bool, Id> first;
  for (Row& row : rows_) {
    poll();
    const bool is_above = variables_[row.basic].is_above();
    if (!is_above && !variables_[row.basic].is_below()) continue;
    const std::pair rank(excess_first && !is_above, row.basic);
    if (broken != nullptr && first < rank) continue;
    broken = &row;
    first = rank;
  }
  return broken;
}

IntegerProgram::Weights IntegerProgram::certificate(const Row& broken) const {
  const int direction = variables_[broken.basic].is_above() ? -1 : 1;
  Weights weights;
  if (variables_[broken.basic].is_sum) weights[broken.basic] = direction;
  for (const auto& [variable, factor] : broken.factors) {
    poll_arithmetic(factor);
    if (variables_[variable].is_sum) weights[variable] = -direction * factor;
  }
  JSW_ASSERT(std::ranges::all_of(weights, [&](const auto& entry) {
    const Variable& sum = variables_[entry.first];
    return (entry.second > 0 ? sum.least : sum.most).has_value();
  }));
  return weights;
}

void IntegerProgram::shift(Id nonbasic, const mpq_class& by) {
  variables_[nonbasic].value += by;
  poll(std::ssize(rows_));
  for (const Row& row : rows_) {
    const auto entry = row.factors.find(nonbasic);
    if (entry == row.factors.end()) continue;
    poll_arithmetic(by);
    variables_[row.basic].value += entry->second * by;
  }
}

void IntegerProgram::pivot(Row& row, Id entering) {
  const mpq_class divisor = -row.factors.extract(entering).mapped();
  row.factors[std::exchange(row.basic, entering)] = -1;
  for (auto& [variable, factor] : row.factors) {
    poll_arithmetic(factor);
    factor /= divisor;
  }
  mpq_class product;
  for (Row& other : rows_) {
    poll();
    const auto replaced = other.factors.extract(entering);
    if (replaced.empty()) continue;
    for (const auto& [variable, factor] : row.factors) {
      poll_arithmetic(factor);
      product = replaced.mapped() * factor;
      const auto sum = other.factors.try_emplace(variable).first;
      sum->second += product;
      if (sum->second == 0) other.factors.erase(sum);
    }
  }
}

}  // namespace jsw::witness
