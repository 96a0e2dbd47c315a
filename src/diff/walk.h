// Finds the keywords of one schema that may reject what the other accepts, by walking both at once.
//
// At each site of the walk, one side is the accepting one, and is a term: what is known of a value
// there. The other is the rejecting one, and is read keyword by keyword. A keyword that the term
// implies is passed over, however the two are spelled. Any other is a suspect, or leads to further
// sites. Keywords of the accepting side serve only to pair branches and to word a message, so a
// wrong guess about them cannot make a row false. Under `not`, the two sides change places.
//
// A suspect is only known to reject a value at its site. proof.h looks for a whole document.
#pragma once

#include <deque>
#include <map>
#include <string>

#include "algebra/translation.h"
#include "diff/move.h"
#include "diff/wording.h"
#include "schema/applicable.h"

namespace jsw::diff {

struct Site;

struct Entrance {
  const Site* parent = nullptr;
  Move move;
  Term condition;  // on the parent's value, under which the failure here makes the parent fail
};

struct Site {
  int side = 0;  // of the rejecting schema: 0 for the old one and 1 for the new
  Term held;     // what the accepting side says of the value
  schema::NodeList rejecting;
  schema::NodeList near;         // the accepting subschemas that correspond to the rejecting ones
  schema::NodeList outer;        // those that apply to the value from around them
  schema::NodeList branches;     // those below the near ones that only may apply
  const Site* around = nullptr;  // the site of the same value that this one is a branch of
  const schema::Node* anchor = nullptr;  // the innermost accepting subschema on the way here
  std::string_view aside;                // ends every message from here down
  std::vector<Entrance> entrances;       // nearest to the root first
  std::vector<Term> wishes;              // keep other changes out of an example
};

struct Suspect {
  const Site* site = nullptr;
  Move move;
  Term local;      // what the part that the move leads to must meet
  Term condition;  // what the site's own value must meet
  std::string schema_path;
  std::string message;
  std::string identity;  // equal for suspects that stand for one change
};

// A keyword and the subschema that holds it, or else a whole subschema.
struct Clause {
  explicit operator bool() const { return node != nullptr; }
  const schema::Node* node = nullptr;
  const schema::Keyword* keyword = nullptr;
};

class Walk {
 public:
  // Looks for what the schema of that side rejects.
  Walk(algebra::Translation& translation, witness::Solver& solver, const schema::Schema& accepting,
       const schema::Schema& rejecting, int side);

  const Site& root() const { return sites_.front(); }
  const std::vector<Suspect>& suspects() const { return suspects_; }

 private:
  struct Charge {
    Clause culprit;
    std::string message;
    Term condition;
    Move move;
    Term local;
    std::string detail;  // tells apart the changes in one keyword
    Clause counterpart;
    bool is_by_counterpart = false;  // the change was made there, whichever keywords feel it
  };
  struct Descent {
    const schema::Node* rejecting = nullptr;
    schema::NodeList accepting;
    Term held;
    Move move;
    Term condition;
    std::string_view aside;
    bool swaps_sides = false;
  };

  // walk.cpp
  void visit(Site& site);
  void examine(Clause clause);
  void descend(Descent descent);
  void descend_or_refer(Descent descent);
  void descend_to_part(const Move& move, const schema::Node& rejecting, schema::NodeList accepting,
                       Term condition = {});
  bool accuse(Charge charge);
  bool possible(std::initializer_list<Term> goal);
  Term all_of(std::initializer_list<Term> schemas) { return terms_.all_of(std::span(schemas)); }
  Term rejecting(const schema::Node& node) { return translation_.term(site_->side, node); }
  Term accepting(const schema::Node& node) { return translation_.term(1 - site_->side, node); }
  Term rejecting(Clause clause);
  Term accepting(Clause clause);
  std::vector<Clause> unmatched(schema::NodeSpan nodes, std::initializer_list<schema::Kind> kinds);
  schema::NodeList firm_nodes() const;
  bool is_swapped() const { return site_->side != root().side; }
  Wording words() const { return Wording(site_->side == 1); }

  // assertions.cpp
  void examine_type(Clause clause);
  void accuse_type(Clause clause, Term outside);
  void examine_assertion(Clause clause, Term condition = {});
  void examine_required(Clause clause);
  void examine_dependent_required(Clause clause);

  // members.cpp
  void examine_property(const schema::Edge& edge);
  void examine_pattern_property(const schema::Edge& edge);
  void examine_other_members(Clause clause);
  void examine_unevaluated(Clause clause, Term all_declared);
  void examine_property_names(Clause clause);
  void examine_spelled_names(const schema::Node& schema, Term names, Term condition, bool is_rest);
  schema::NodeList accepting_member(std::string_view name) const;
  Term undeclared_names(schema::NodeSpan nodes, bool by_patterns_too);

  // items.cpp
  void examine_items(Clause clause);
  void examine_item(const Move& move, const schema::Node& schema, Term condition);
  void examine_contains(Clause clause);

  // conditions.cpp
  void examine_not(Clause clause);
  void examine_consequence(Clause clause);
  void examine_dependent_schema(const schema::Edge& edge);
  Clause counterpart_of_if(Clause consequence);

  // unions.cpp
  struct Union;
  void examine_union(Clause clause);
  Union pair_union(Clause clause);
  Clause counterpart_of_union(Clause clause);
  Term examine_evaluating_branches(Clause clause, Term condition);
  void examine_lost_branches(const Union& both);
  void examine_overlaps(const Union& both);
  void examine_new_union(Clause clause, Term none);

  algebra::Translation& translation_;
  algebra::Terms& terms_;
  witness::Solver& solver_;
  size_t most_sites_;
  std::deque<Site> sites_;
  std::map<std::tuple<int, uint32_t, Term>, Site*> known_sites_;
  std::vector<Suspect> suspects_;
  Site* site_ = nullptr;  // the one being visited
  Term held_;             // its term, within the types that both sides allow
};

// Whether two subschemas of different versions are, or refer to, the same place.
bool is_same_place(const schema::Node& a, const schema::Node& b);

}  // namespace jsw::diff
