// The values of a goal other than some known ones.
//
// Excluding n numbers or strings is one set. Excluding n containers is n disjunctions, and the
// search may try every way to hand them out to the members. So a decision tree sorts the known
// containers into cells of a few each, and every cell is a goal of its own. A wide union, such as
// an `enum` of objects, gives each arm a cell.
#pragma once

#include <deque>
#include <set>

#include "witness/solver.h"

namespace jsw::witness {

class Remainder {
 public:
  Remainder(Solver& solver, const Goal& goal);

  // A value of the goal that is not in `known`, which may only grow, even during the call. Failing
  // that, `core` has the terms of the goal that leave no other.
  std::optional<Witness> find(const std::vector<Witness>& known);
  std::span<const Term> core() const { return core_; }

 private:
  struct Cell {
    Term test;  // which values of its parent it holds
    std::vector<Term> terms;
    std::vector<json::Value> known;
    size_t containers = 0;
    Goal* rest = nullptr;  // while `known` stays as it is
    size_t first_child = 0;
    size_t children = 0;
  };

  void sort_in(Cell& cell, json::Value value);
  void split(size_t number);
  std::vector<Cell> split_by_arms(const Cell& cell, json::Type type);
  void blame(std::span<const Term> terms);

  Solver& solver_;
  const Goal& goal_;
  std::deque<Cell> cells_;
  std::set<size_t> open_{0};  // the cells that are neither split nor certainly used up
  size_t sorted_ = 0;
  std::vector<Term> core_;
};

}  // namespace jsw::witness
