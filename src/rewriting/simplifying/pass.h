// One pass of simplifying, over a schema in plain 2020-12. It is a subset construction: each set of
// nodes that must hold together becomes one subschema, so what was shared stays shared, and
// recursion closes when a set comes again. A pass may leave work for the next: a union that has
// become a list of types, for instance, is written in `allOf`.
#pragma once

#include "algebra/translation.h"
#include "questions/bounded_solver.h"
#include "rewriting/simplifying/facts.h"
#include "rewriting/writing/keywords.h"

namespace jsw::rewriting {

// As in Keyword::types, but with the bit for integers set wherever the one for numbers is.
using Types = uint8_t;
inline constexpr Types kAnyType = schema::kAllTypes | schema::kIntegerBit;

constexpr Types with_integers(uint8_t types) {
  return (types & schema::type_bit(json::Type::Number)) != 0 ? types | schema::kIntegerBit : types;
}
constexpr uint8_t without_implied_integers(Types types) {
  return (types & schema::type_bit(json::Type::Number)) != 0 ? types & schema::kAllTypes : types;
}

// Nodes that must all hold, with `allOf` and `$ref` opened: only their other keywords count.
struct Conjuncts {
  struct Opened {
    const schema::Node* node;
    size_t references;  // how many definitions were entered on the way to it
  };
  std::vector<Opened> opened;  // in the order of the text
  schema::NodeList whole;      // those that were not opened
  schema::NodeList outlines;
  std::set<const schema::Keyword*>
      settled;  // unions and conditions whose branch has joined the nodes
};

class Pass {
 public:
  struct Settings {
    const schema::Node* outline = nullptr;
    bool opens_references = true;
    // Keeps an `additionalProperties` that admits anything, which declares the other members.
    bool keeps_open_objects = false;
    bool keeps_implied_outlines = false;
    int64_t most_merges = 0;
  };

  Pass(const schema::Schema& schema, Settings settings);

  // Nothing if it would merge too many sets. The result points only into
  // `arena`.
  std::optional<json::Value> run(Arena& arena);

  // The rest is for Merger.

  // A subschema that agrees with the conjunction of the nodes on all values of these types.
  SubschemaId simplified(const schema::NodeList& nodes, Types types = kAnyType);
  // The same for a conjunct that is not opened.
  SubschemaId unmerged(const schema::Node* node);
  // Whether a result is `true` or `{}`.
  bool says_nothing(SubschemaId id);
  // Whether it is written as a `$ref` and nothing else.
  bool is_reference(SubschemaId id);

  algebra::Terms& terms() { return translation_.terms(); }
  algebra::Term term(const schema::Node* node) { return translation_.term(0, *node); }
  algebra::Term term(const schema::Node* node, const schema::Keyword& keyword) {
    return translation_.term(0, *node, keyword);
  }
  algebra::Term term(const schema::NodeList& nodes);
  algebra::Term term(Types types);
  // Whether the solver shows, with little work, that no value meets all of these.
  bool contradict(std::initializer_list<algebra::Term> conjuncts);

  const schema::Schema& schema;
  const Settings settings;
  const Facts facts;
  SchemaGraph graph;
  FormatAssertions formats{graph};

 private:
  using Key = std::pair<std::vector<uint32_t>, Types>;

  Conjuncts open(const schema::NodeList& nodes,
                 const std::function<bool(const schema::Node*)>& stays_whole) const;
  Conjuncts open_for_merging(const schema::NodeList& nodes, const schema::Node* own) const;
  const schema::Node* sole_definition(const Conjuncts& conjuncts, Types types);
  SubschemaId definition(const schema::Node* node, const schema::NodeList& outlines);
  void write(SubschemaId id, const schema::NodeList& nodes, const schema::Node* own, Types types);
  Conjuncts open_to_definitions(const schema::NodeList& nodes, const schema::Node* own) const;
  Subschema merged(SubschemaId id, const schema::NodeList& nodes, const schema::Node* own,
                   Types types);
  void keep_all_definitions();

  algebra::Translation translation_;
  questions::BoundedSolver solver_;
  std::map<Key, SubschemaId> conjunctions_;  // by the nodes as they were given
  std::map<Key, SubschemaId> merges_;        // by those with keywords of their own
  std::map<std::vector<uint32_t>, SubschemaId> definitions_;
  std::map<SubschemaId, const schema::Node*> sources_;  // for names
  std::set<SubschemaId> unfinished_;
  SubschemaId top_ = kAnything;
  int64_t room_;  // how many more sets may be merged
};

}  // namespace jsw::rewriting
