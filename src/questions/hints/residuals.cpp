#include "questions/hints/residuals.h"

#include "base/stack.h"
#include "schema/validation/parts.h"

namespace jsw::questions {
namespace {

using algebra::Op;

Term constant_of(bool truth) { return truth ? kTrue : kFalse; }

Term exactly_one(algebra::Terms& terms, std::span<const Term> schemas) {
  algebra::Terms::Parts parts;
  std::vector<Term> arms(schemas.size());
  for (const Type type : json::kTypes) {
    std::ranges::transform(schemas, arms.begin(),
                           [&](Term each) { return terms.part(each, type); });
    parts[static_cast<size_t>(type)] = terms.one_of(arms);
  }
  return terms.typed(parts);
}

}  // namespace

Residuals::Residuals(algebra::Terms& terms, witness::Evaluator& evaluator, Term schema,
                     Value container, Arena& arena)
    : terms_(terms),
      evaluator_(evaluator),
      arena_(arena),
      schema_(schema),
      type_(container.type()) {
  poll(static_cast<int64_t>(schema::part_count(container) / 8));
  if (type_ == Type::Array) items_.assign(container.items().begin(), container.items().end());
  if (type_ == Type::Object)
    members_.assign(container.members().begin(), container.members().end());
}

Value Residuals::view() const {
  return type_ == Type::Array ? Value::of_array(items_) : Value::of_sorted_members(members_);
}

Value Residuals::container() const {
  return type_ == Type::Array ? Value::of_array(arena_.copy(items_))
                              : Value::of_sorted_members(arena_.copy(members_));
}

Term Residuals::substitute(Term formula, const OfAtom& of_atom) {
  if (stack_is_low()) return on_spare_stack([&] { return substitute(formula, of_atom); });
  poll();
  if (formula.positive() == kTrue) return formula;
  const algebra::Node& node = terms_[formula];
  if (node.op != Op::And && node.op != Op::OneOf)
    return of_atom(formula.positive()).negated_if(formula.negated());
  if (!substituted_.contains(formula.index())) {
    const Term neutral = constant_of(node.op == Op::And);
    std::vector<Term> args;
    for (const Term arg : node.args) {
      const Term residual = substitute(arg, of_atom);
      if (residual != neutral) args.push_back(residual);
      if (residual == kFalse && node.op == Op::And) break;
    }
    const Term whole = args.size() == 1     ? args[0]
                       : args.empty()       ? neutral
                       : node.op == Op::And ? terms_.all_of(args)
                                            : exactly_one(terms_, args);
    substituted_.emplace(formula.index(), whole);
  }
  return substituted_.at(formula.index()).negated_if(formula.negated());
}

Term Residuals::as_it_is(Term atom) {
  const Truth truth = evaluator_.atom_holds(atom, view());
  is_exact_ = is_exact_ && truth != Truth::Unknown;
  return constant_of(truth == Truth::Yes);
}

Term Residuals::of_new_members() {
  substituted_.clear();
  const Term residual = substitute(terms_.part(schema_, type_), [&](Term atom) {
    const algebra::Node& node = terms_[atom];
    if (node.op == Op::MinProperties && node.count > members_.size()) {
      const auto more =
          static_cast<int64_t>(std::min<uint64_t>(node.count - members_.size(), INT32_MAX));
      return terms_.when(Type::Object, terms_.min_size(Op::MinProperties, json::Number::of(more)));
    }
    const bool is_open = node.op == Op::Property
                             ? view().find(terms_.value(node.key).string()) == nullptr
                             : node.op == Op::Members && as_it_is(atom) == kTrue;
    return is_open ? terms_.when(Type::Object, atom) : as_it_is(atom);
  });
  return terms_.all_of(std::array{residual, terms_.only(Type::Object)});
}

Term Residuals::of_part(size_t index) {
  substituted_.clear();
  is_exact_ = true;
  return substitute(terms_.part(schema_, type_),
                    [&](Term atom) { return atom_for_part(atom, index); });
}

Term Residuals::atom_for_part(Term atom, size_t index) {
  const algebra::Node& node = terms_[atom];
  if (node.op == Op::Item || node.op == Op::Property) {
    const bool is_own = node.op == Op::Item
                            ? node.position == index
                            : terms_.value(node.key).string() == members_[index].name;
    return is_own ? node.args[0] : as_it_is(atom);
  }
  if (node.op == Op::Contains || node.op == Op::Members) {
    const uint64_t others = hits(atom) - (is_hit(node, index) ? 1 : 0);
    if (node.op == Op::Contains) {
      return index >= node.position && others + 1 == node.count ? node.args[0]
                                                                : constant_of(others >= node.count);
    }
    if (others > 0) return kFalse;
    return evaluator_.holds(node.args[1], Value::of_string(members_[index].name)) == Truth::No
               ? kTrue
               : node.args[0];
  }
  // Uniqueness and opaque rules depend on the part in ways that no schema can say.
  is_exact_ = is_exact_ && (node.op == Op::MinItems || node.op == Op::MinProperties);
  return as_it_is(atom);
}

bool Residuals::is_hit(const algebra::Node& atom, size_t index) {
  const Truth truth =
      atom.op == Op::Contains
          ? truth_of(index >= atom.position) & evaluator_.holds(atom.args[0], items_[index])
          : evaluator_.holds(atom.args[1], Value::of_string(members_[index].name)) &
                !evaluator_.holds(atom.args[0], members_[index].value);
  is_exact_ = is_exact_ && truth != Truth::Unknown;
  return truth == Truth::Yes;
}

uint64_t Residuals::hits(Term atom) {
  if (!hits_.contains(atom.index())) {
    int64_t total = 0;
    for (size_t at = 0; at < schema::part_count(view()); ++at)
      total += is_hit(terms_[atom], at) ? 1 : 0;
    hits_.emplace(atom.index(), total);
  }
  return hits_.at(atom.index());
}

void Residuals::count(size_t index, int sign) {
  for (auto entry = hits_.begin(); entry != hits_.end(); ++entry) {
    if (is_hit(terms_[Term::of_node(entry->first)], index)) entry.value() += sign;
  }
}

void Residuals::set(size_t index, Value part) {
  count(index, -1);
  (type_ == Type::Array ? items_[index] : members_[index].value) = part;
  count(index, 1);
}

void Residuals::replace(size_t index, Value part) {
  const Value before = schema::part_at(view(), index);
  set(index, part);
  if (!is_exact_ && evaluator_.holds(schema_, container()) != Truth::Yes) set(index, before);
}

}  // namespace jsw::questions
