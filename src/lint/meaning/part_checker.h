// Whether a part of a subschema (a type, a property, a branch) is dead: no valid document uses it,
// wherever the subschema is applied. `ask` tries the schema as it is, which is quick. `cause` tries
// a dead part again, without masked subschemas and the keywords that exclude things on purpose.
#pragma once

#include "lint/inspection.h"

namespace jsw::lint {

// The terms of the schema as it is, or of a relaxation of it.
struct TermView {
  questions::Context& context;
  questions::Relaxation* relaxation = nullptr;

  algebra::Term term(const schema::Node& node) const {
    return relaxation != nullptr ? relaxation->term(node) : context.term(node);
  }
  algebra::Term reach(const questions::Step& step, algebra::Term local) const {
    return relaxation != nullptr ? relaxation->reach(step, local) : context.reach(step, local);
  }
};

class PartChecker {
 public:
  using Answer = questions::BoundedSolver::Answer;
  // What the subschema's value must meet for the part to be used.
  using Part = std::function<algebra::Term(const TermView&)>;

  // If the subschema is dead on all the paths, its parts are judged without them.
  PartChecker(Inspection& inspection, const schema::Node& node,
              std::vector<UsePath> paths = {UsePath()})
      : inspection_(inspection), node_(node), paths_(std::move(paths)) {}

  bool is_alone() const { return paths_[0].empty(); }
  // Empty if the part is dead.
  Answer ask(const Part& part);
  // Why a dead part is dead, unless that is intended or has been reported.
  std::optional<questions::Clash> cause(const Part& part);

 private:
  Answer ask_on_paths(const Part& part);
  algebra::Term lift(const UsePath& path, algebra::Term local, const TermView& view);
  bool is_intended(const questions::Assertion& assertion);

  Inspection& inspection_;
  const schema::Node& node_;
  std::vector<UsePath> paths_;
  bool is_alive_ = false;  // the subschema is known to have a value on one of the paths
};

}  // namespace jsw::lint
