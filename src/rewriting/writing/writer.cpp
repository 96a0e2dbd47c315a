#include "rewriting/writing/writer.h"

#include "algebra/one_of.h"
#include "algebra/print.h"
#include "base/budget.h"
#include "base/error.h"
#include "json/rational.h"
#include "rewriting/writing/conjunction.h"

namespace jsw::rewriting {
namespace {

using algebra::kFalse;
using algebra::kTrue;
using algebra::Node;
using algebra::Op;
using json::Number;
using json::Type;
using json::Value;

// Counting around a longer tuple than this takes too many cases to read.
constexpr uint32_t kLongestCountedPrefix = 16;

}  // namespace

PieceId Writer::write(Term term) {
  const PieceId root = piece_of(term);
  for (size_t at = 0; at < undescribed_.size(); ++at) {  // NOLINT(modernize-loop-convert): it grows
    Piece& piece = pieces_[undescribed_[at]];
    const Term own = *piece.term;
    piece = describe(own);
    piece.term = own;
  }
  undescribed_.clear();
  return root;
}

PieceId Writer::piece_of(Term term) {
  poll();
  term = terms_.unfold(term);
  if (term.positive() == kTrue) return term == kTrue ? kAnything : kNothing;
  const auto [entry, is_new] = ids_.try_emplace(term.bits(), pieces_.size());
  if (is_new) undescribed_.push_back(add({term}));
  return entry->second;
}

PieceId Writer::add(Piece piece) {
  poll();
  pieces_.push_back(std::move(piece));
  return static_cast<PieceId>(pieces_.size() - 1);
}

PieceId Writer::both(PieceId a, PieceId b) {
  if (a == kAnything || a == b) return b;
  return b == kAnything ? a : add({.also = {a, b}});
}

std::string_view Writer::source_of(const Node& pattern) const {
  const regex::Pattern& own = terms_.pattern_of(pattern);
  if (own.format().empty() || own.is_regular()) return own.source();
  Error error(Fault::Unsupported,
              "the format \"" + std::string(own.format()) + "\" cannot be written as a pattern",
              "Leave out the option \"formats\", or use a pattern instead.");
  for (const schema::Node* node : schema_.nodes()) {
    const auto use = std::ranges::find(node->keywords, &own, &schema::Keyword::pattern);
    if (use != node->keywords.end() && !error.pointer) error.pointer = schema_.pointer(*node, *use);
  }
  throw std::move(error);
}

Piece Writer::describe(Term term) {
  if (terms_[term].op == Op::Typed) return describe_schema(term);
  if (const Formula other = without_negation(term); other != term) {
    return {.also = {piece_of(other)}};
  }
  const Node& node = terms_[term];
  if (node.op == Op::OneOf || (node.op == Op::And && term.negated())) {
    Entry branches{node.op == Op::OneOf ? "oneOf" : "anyOf", Entry::Holds::Array};
    for (const Formula arg : node.args) {
      branches.parts.push_back({piece_of(arg.negated_if(term.negated()))});
    }
    return {.entries = {std::move(branches)}};
  }
  if (node.op != Op::And && !Conjunction::merges(terms_, term)) return describe_atom(term);
  Conjunction conjunction(*this);
  for (const Formula conjunct : terms_.conjuncts_of(term)) conjunction.add(conjunct);
  return conjunction.finish();
}

// One branch for the values that can be listed, one for the types that can share an object, and one
// for each other type.
Piece Writer::describe_schema(Term schema) {
  std::vector<Value> values;
  std::vector<Type> sharing;
  std::vector<Type> alone;
  for (const Type type : json::kTypes) {
    const Formula part = terms_.part(schema, type);
    if (part == kFalse || (part != kTrue && add_values(part, values))) continue;
    (spares_other_types(part) ? sharing : alone).push_back(type);
  }
  if (!values.empty() && sharing == std::vector{Type::Null}) {
    sharing.clear();
    values.emplace_back();
  }
  std::vector<Piece> branches;
  if (!sharing.empty()) branches.push_back(group_of(sharing, schema));
  if (!values.empty()) branches.push_back({.entries = {listing(values)}});
  for (const Type& type : alone) branches.push_back(group_of({&type, 1}, schema));
  if (branches.size() == 1) return std::move(branches[0]);
  Entry any{"anyOf", Entry::Holds::Array};
  for (Piece& branch : branches) any.parts.push_back({add(std::move(branch))});
  return {.entries = {std::move(any)}};
}

Piece Writer::group_of(std::span<const Type> types, Term schema) {
  const Formula integer = terms_.compared(Op::MultipleOf, Number::of(1));
  Piece piece;
  std::vector<Value> names;
  for (const Type type : types) {
    Formula part = terms_.part(schema, type);
    const auto all = terms_.conjuncts_of(part);
    std::vector<Formula> conjuncts(all.begin(), all.end());
    const bool is_integer = std::erase(conjuncts, integer) > 0;
    if (is_integer) part = terms_.conjoin(conjuncts);
    names.push_back(Value::of_string(is_integer ? "integer" : json::type_name(type)));
    if (part != kTrue) piece.also.push_back(piece_of(part));
  }
  const Value list = Value::of_array(terms_.arena().copy(names));
  if (names.size() < std::size(json::kTypes) || names[2].string() == "integer") {
    piece.entries.push_back(data_entry("type", names.size() == 1 ? names[0] : list));
  }
  return piece;
}

Entry Writer::listing(const std::vector<Value>& values) {
  if (values.size() == 1) return data_entry("const", values[0]);
  return data_entry("enum", Value::of_array(terms_.arena().copy(values)));
}

// False if the formula is not a list of values.
bool Writer::add_values(Formula formula, std::vector<Value>& values) {
  const Node& node = terms_[formula];
  if (node.op == Op::IsTrue) {
    values.push_back(Value::of_boolean(!formula.negated()));
    return true;
  }
  if (node.op != Op::In || formula.negated()) return false;
  poll(std::ssize(terms_.set(node)));
  for (const algebra::Literal literal : terms_.set(node)) values.push_back(terms_.value(literal));
  return true;
}

// Whether the formula's keywords pass every value of another type.
bool Writer::spares_other_types(Formula formula) const {
  return std::ranges::all_of(terms_.conjuncts_of(formula), [&](Formula conjunct) {
    poll();
    if (Conjunction::merges(terms_, conjunct)) return true;
    const Node& node = terms_[conjunct];
    if (node.op == Op::Contains) return node.position == 0;
    if (node.op == Op::In) return conjunct.negated();
    return !conjunct.negated() &&
           (node.op == Op::MultipleOf || node.op == Op::Pattern || node.op == Op::Unique);
  });
}

// An equal formula whose outermost operator needs no `not`, or the formula itself.
Formula Writer::without_negation(Formula formula) {
  const Node& node = terms_[formula];
  if (node.op == Op::Contains && node.position > 0) {
    const bool is_worth_it = !formula.negated() && node.position <= kLongestCountedPrefix;
    if (node.count == 1 && !is_worth_it) return formula;
    return counted_from_first(node).negated_if(formula.negated());
  }
  if (!formula.negated()) return formula;
  if (node.op == Op::OneOf) return !algebra::expand_one_of(terms_, node);
  if (node.op != Op::Members) return formula;
  const Term value = terms_.unfold(node.args[0]);
  const Formula names = terms_.part(node.args[1], Type::String);
  if (names == kFalse || value == kTrue) return kFalse;
  if (names == kTrue && value == kFalse) return terms_.min_size(Op::MinProperties, Number::of(1));
  if (terms_[names].op != Op::In || names.negated()) return formula;
  std::vector<Formula> each;
  for (const auto name : terms_.set(terms_[names])) each.push_back(terms_.property(name, value));
  return !terms_.conjoin(each);
}

// The paper's inversion of `items` with a tail, with its 2ⁿ cases shared: the tail has n matches if
// the whole array has n, and one more for each match in the prefix.
Formula Writer::counted_from_first(const Node& contains) {
  const Term schema = contains.args[0];
  const mpq_class count = json::to_rational(terms_.number(contains));
  std::vector<Formula> enough;  // by the matches that were granted to the positions before
  for (uint32_t granted = 0; granted <= contains.position; ++granted) {
    const Number total = json::from_rational(count + granted, terms_.arena());
    enough.push_back(terms_.min_contains(0, schema, total));
  }
  for (uint32_t position = contains.position; position-- > 0;) {
    const Formula no_match = terms_.item(position, !schema);
    for (uint32_t granted = 0; granted <= position; ++granted) {
      enough[granted] =
          terms_.disjoin({terms_.conjoin({no_match, enough[granted]}), enough[granted + 1]});
    }
  }
  return enough[0];
}

// For the atoms that a Conjunction does not merge.
Piece Writer::describe_atom(Formula atom) {
  const Node& node = terms_[atom];
  const auto just = [](Entry entry) { return Piece{.entries = {std::move(entry)}}; };
  if (std::vector<Value> values; add_values(atom, values)) {
    return just(listing(values));
  }
  if (node.op == Op::Contains && node.position == 0) {
    const Value least = atom.negated() ? Value::of_number({}) : terms_.value(node.key);
    Piece piece = just(schema_entry("contains", piece_of(node.args[0])));
    if (node.count > 1) piece.entries.push_back(data_entry("minContains", least));
    if (atom.negated()) {
      const Number most = algebra::count_below(terms_, node);
      piece.entries.push_back(data_entry("maxContains", Value::of_number(most)));
    }
    return piece;
  }
  if (atom.negated() || node.op == Op::Contains) {
    // The leaf is a copy of its own, so that `not` is never around a reference.
    return just(schema_entry("not", add(describe(!atom))));
  }
  if (node.op == Op::MultipleOf) return just(data_entry("multipleOf", terms_.value(node.key)));
  if (node.op == Op::Unique) return just(data_entry("uniqueItems", Value::of_boolean(true)));
  return just(data_entry("pattern", Value::of_string(source_of(node))));
}

}  // namespace jsw::rewriting
