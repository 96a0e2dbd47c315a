// A subschema in all the places where it is used. A part of it is first tried on the schema as it
// is, which is quick and nearly always finds it alive. One that is dead is tried again without what
// has been reported, and without the keywords that exclude things on purpose.
#pragma once

#include "lint/inspection.h"

namespace jsw::lint {

// The terms of the schema as it is, or of a relaxation of it.
struct Reading {
  questions::Context& context;
  questions::Relaxation* relaxation = nullptr;

  algebra::Term term(const schema::Node& node) const {
    return relaxation != nullptr ? relaxation->term(node) : context.term(node);
  }
  algebra::Term reach(const questions::Step& step, algebra::Term local) const {
    return relaxation != nullptr ? relaxation->reach(step, local) : context.reach(step, local);
  }
};

class Setting {
 public:
  // What the subschema's value must meet for the part to be used.
  using Part = std::function<algebra::Term(const Reading&)>;

  // If none of the ways leads anywhere, the subschema stands alone.
  Setting(Inspection& inspection, const schema::Node& node, std::vector<Way> ways = {Way()})
      : inspection_(inspection), node_(node), ways_(std::move(ways)) {}

  bool is_alone() const { return ways_[0].empty(); }
  // Empty if the part is dead.
  questions::BoundedSolver::Answer ask(const Part& part);
  // Why a dead part is dead, unless that is by design or has been reported.
  std::optional<questions::Clash> cause(const Part& part);

 private:
  questions::BoundedSolver::Answer ask_on_ways(const Part& part);
  algebra::Term lift(const Way& way, algebra::Term local, const Reading& reading);
  bool is_by_design(const questions::Assertion& assertion);

  Inspection& inspection_;
  const schema::Node& node_;
  std::vector<Way> ways_;
  bool is_alive_ = false;  // known to be so on one of the ways
};

}  // namespace jsw::lint
