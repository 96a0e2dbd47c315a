// The comparison at one site: what the code for each keyword may ask, and the two things that it
// may do, which are to report a candidate and to descend to another site.
#pragma once

#include "diff/versions.h"
#include "diff/wording.h"

namespace jsw::diff {

using algebra::kFalse, algebra::kTrue;
using json::Type, json::Value;
using schema::Edge, schema::Keyword, schema::Kind, schema::Node, schema::NodeList, schema::NodeSpan;

struct Report {
  KeywordAt cause;
  std::string message;
  Term condition;  // on the site's value
  Selector selector;
  Term local;          // on the selected value
  std::string detail;  // tells apart the changes in one keyword
  KeywordAt counterpart;
  bool is_by_counterpart = false;  // the change was made there, whichever keywords feel it
  bool is_on_open_object = false;
};

struct Comparison {
  Comparison(Walk& walk, Versions& versions, Site& site)
      : walk(walk), versions(versions), site(site) {}

  // False only if the goal is proved empty.
  bool possible(std::initializer_list<Term> goal);
  Term projected(const Selector& selector) { return selector.project(versions.wide, accepted); }
  Term all_of(std::initializer_list<Term> schemas) { return terms.all_of(schemas); }
  Term rejecting(const Node& node) { return translation.term(site.side, node); }
  Term accepting(const Node& node) { return translation.term(1 - site.side, node); }
  Term rejecting(KeywordAt own) { return translation.term(site.side, *own.node, *own.keyword); }
  Term accepting(KeywordAt its) { return translation.term(1 - site.side, *its.node, *its.keyword); }
  // The keywords of those kinds in accepting nodes, less those that the rejecting side has too.
  std::vector<KeywordAt> unmatched(NodeSpan nodes, std::initializer_list<Kind> kinds);

  // False if no value at the site shows the change.
  bool report(Report report);
  void report_whole_site();
  void descend(const Descent& descent);
  void descend_to_part(const Selector& selector, const Node& schema, NodeList others,
                       Term condition = {});

  Walk& walk;
  Versions& versions;
  Site& site;
  algebra::Translation& translation = versions.translation;
  witness::Solver& solver = versions.documents.solver();
  algebra::Terms& terms = translation.terms();
  const Wording words{site.side == 1};
  const bool is_swapped = site.side != walk.side();
  Term accepted = site.accepted;  // once `type` is compared, within the types that both allow
  // The accepting subschemas that have an `if`, by its term. Filled when it is first needed.
  std::optional<std::multimap<Term, const Node*>> conditionals;
};

// Whether two subschemas of different versions are, or refer to, the same place.
bool is_same_place(const Node& a, const Node& b);
NodeList joined(NodeList nodes, NodeSpan more);

}  // namespace jsw::diff
