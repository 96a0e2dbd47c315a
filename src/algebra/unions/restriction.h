// Formulas as they are within one cell. It looks into variables.
#pragma once

#include <tsl/robin_map.h>

#include "algebra/unions/axis.h"

namespace jsw::algebra {

class Restriction {
 public:
  explicit Restriction(Terms& terms) : terms_(terms) {}

  // The axis must outlive the next calls.
  void enter(const Axis& axis, const Cell& cell);
  // Yes or No only if every value of the cell agrees.
  Truth decide(Formula formula) { return decide(formula, 0); }
  // Without the atoms that the cell decides. The two agree on every value of the cell.
  Formula simplify(Formula formula);

  // The last In atom that it met at the end of the path, if any.
  const Node* last_set() const { return last_set_; }
  // How many nodes it has visited.
  size_t work() const { return work_; }

 private:
  // What was last found out about an And or a OneOf.
  struct Known {
    uint64_t decided_in = 0;  // the number of the cell
    uint64_t simplified_in = 0;
    Formula simplified;
    uint16_t depth = 0;
    Truth truth = Truth::Unknown;
  };

  Known& known(Formula formula) { return known_[formula.index()]; }
  Truth decide(Formula formula, uint32_t depth);
  Truth decide_atom(const Node& atom, uint32_t depth);
  Truth decide_schema(Term schema, uint32_t depth);

  Terms& terms_;
  const Axis* axis_ = nullptr;
  Cell cell_;
  const Node* last_set_ = nullptr;
  size_t work_ = 0;
  uint64_t cells_ = 0;
  tsl::robin_map<uint64_t, Known, MixHash> known_;  // by node
};

}  // namespace jsw::algebra
