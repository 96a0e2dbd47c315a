// The comparison at one site: what the code for each keyword may ask, and the two things that it
// may do, which are to report a candidate and to descend to another site.
#pragma once

#include "diff/walk.h"
#include "diff/wording.h"

namespace jsw::diff {

using algebra::kFalse, algebra::kTrue;
using json::Type, json::Value;
using schema::Edge, schema::Keyword, schema::Kind, schema::Node, schema::NodeList, schema::NodeSpan;

// A keyword and the subschema that holds it, or else a whole subschema.
struct KeywordAt {
  explicit operator bool() const { return node != nullptr; }
  const Node* node = nullptr;
  const Keyword* keyword = nullptr;
};

struct Report {
  KeywordAt cause;
  std::string message;
  Term condition;  // on the site's value
  Selector selector;
  Term local;          // on the selected value
  std::string detail;  // tells apart the changes in one keyword
  KeywordAt counterpart;
  bool is_by_counterpart = false;  // the change was made there, whichever keywords feel it
};

struct Comparison {
  Comparison(Walk& walk, algebra::Translation& translation, witness::Solver& solver, Site& site)
      : walk(walk), translation(translation), solver(solver), site(site) {}

  bool possible(std::initializer_list<Term> goal) { return solver.solve(goal).populated(); }
  Term all_of(std::initializer_list<Term> schemas) { return terms.all_of(schemas); }
  Term rejecting(const Node& node) { return translation.term(site.side, node); }
  Term accepting(const Node& node) { return translation.term(1 - site.side, node); }
  Term rejecting(KeywordAt own) { return translation.term(site.side, *own.node, *own.keyword); }
  Term accepting(KeywordAt its) { return translation.term(1 - site.side, *its.node, *its.keyword); }
  // The keywords of those kinds in accepting nodes, less those that the rejecting side has too.
  std::vector<KeywordAt> unmatched(NodeSpan nodes, std::initializer_list<Kind> kinds);

  // False if no value at the site shows the change.
  bool report(Report report);
  void descend(const Descent& descent);
  // Reports a definition that newly applies as one change, and not as many as it has keywords.
  void descend_or_refer(const Descent& descent);
  void descend_to_part(const Selector& selector, const Node& schema, NodeList others,
                       Term condition = {});

  Walk& walk;
  algebra::Translation& translation;
  witness::Solver& solver;
  Site& site;
  algebra::Terms& terms = translation.terms();
  const Wording words{site.side == 1};
  const bool is_swapped = site.side != walk.sites().front().side;
  Term accepted = site.accepted;  // once `type` is compared, within the types that both allow
};

// Whether two subschemas of different versions are, or refer to, the same place.
bool is_same_place(const Node& a, const Node& b);
NodeList joined(NodeList nodes, NodeSpan more);

}  // namespace jsw::diff
