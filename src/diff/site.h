// A site is a place in a document at which two versions of a schema are compared.
//
// One version is the accepting one there, and is a term: what it says of the value. The other is
// the rejecting one, and is read keyword by keyword. The keywords of the accepting version serve
// only to pair branches and to word a message, so a wrong guess about them cannot make a row false.
// Under `not`, the two versions change places.
#pragma once

#include <string>

#include "diff/selector.h"
#include "schema/applicable.h"

namespace jsw::diff {

struct Site;

// A way from a site to a value that is compared, or that shows a change.
struct Link {
  const Site* parent = nullptr;
  const Site* child = nullptr;  // null for the link of a candidate
  Selector selector;
  Term condition;  // on the parent's value, under which a failure here makes the parent fail
  std::string_view suffix;  // ends the message of a change that is reached this way
};

// A change that is known to reject a value at its site. lifting.h looks for a whole document.
struct Candidate {
  Link link;
  Term local;  // what the selected value must meet
  const schema::Node* node = nullptr;
  std::string schema_path;
  std::string message;
  std::string identity;            // equal for candidates that stand for one change
  bool is_on_open_object = false;  // it rejects a member that may be undeclared
};

struct Site {
  int side = 0;   // of the rejecting schema: 0 for the old one and 1 for the new
  Term accepted;  // what the accepting side says of the value
  schema::NodeList rejecting;
  schema::NodeList accepting;  // the subschemas that correspond to the rejecting ones
  schema::NodeList certain;    // those, and the ones that apply to the value from around them
  schema::NodeList branches;   // those below the accepting ones that only may apply
  schema::NodeList around;     // the rejecting ones that apply to the value from around this site
  const schema::Node* nearest = nullptr;  // the innermost accepting subschema on the way here
  const Site* first_parent = nullptr;
  std::vector<Link> links;  // to the sites below
  std::vector<Candidate> candidates;
  std::vector<Term> preferences;  // keep other changes out of an example
  Term all_preferences;
  bool is_cut_short = false;  // there was no room for a site below
};

}  // namespace jsw::diff
