#include "algebra/translator.h"

#include "algebra/cycles.h"
#include "algebra/unevaluated.h"
#include "base/stack.h"

namespace jsw::algebra {

Translator::Translator(Terms& terms, const schema::Schema& schema, Pace pace)
    : terms_(terms), schema_(schema), entries_(schema.nodes().size()) {
  constexpr size_t kUsualConjuncts = 32;
  conjuncts_.reserve(kUsualConjuncts);
  group_.reserve(kUsualConjuncts);
  if (pace == Pace::OnDemand) return;
  const std::vector<bool> on_cycle = nodes_on_cycles(schema);
  for (size_t id = 0; id < entries_.size(); ++id) entries_[id].is_variable = on_cycle[id];
}

Term Translator::term(const schema::Node& node) {
  std::optional<Term>& known = entries_[node.id].term;
  if (!known) known = translate(node, node.keywords);
  return *known;
}

Term Translator::term(const schema::Node& node, const Keyword& keyword) {
  return translate(node, {&keyword, 1});
}

Term Translator::guarded(const schema::Node& node) {
  if (stack_is_low()) return on_spare_stack([&] { return guarded(node); });
  Entry& entry = entries_[node.id];
  if (entry.guarded) return *entry.guarded;
  const auto is_just = [&](Kind kind) {
    return node.keywords.size() == 1 && node.keywords[0].kind == kind;
  };
  if (is_just(Kind::Ref)) {
    entry.guarded = guarded(*node.keywords[0].schema);
  } else if (!entry.is_variable || node.keywords.empty() || is_just(Kind::Never)) {
    entry.guarded = term(node);
  } else {
    entry.guarded = terms_.variable(*this, node.id);
  }
  return *entry.guarded;
}

Term Translator::translate(const schema::Node& node, std::span<const Keyword> keywords) {
  if (stack_is_low()) return on_spare_stack([&] { return translate(node, keywords); });
  const size_t first = conjuncts_.size();
  for (const Keyword& keyword : keywords) {
    poll();
    add_keyword(node, keyword);
  }
  Terms::Parts parts{};
  const auto own = std::span(conjuncts_).subspan(first);
  unsigned constrained = 0;
  for (const auto& [type, formula] : own) {
    if (formula == kFalse) parts[static_cast<size_t>(type)] = kFalse;
    constrained |= schema::type_bit(type);
  }
  for (const Type type : json::kTypes) {
    Formula& part = parts[static_cast<size_t>(type)];
    if (part == kFalse || (constrained & schema::type_bit(type)) == 0) continue;
    group_.clear();
    for (const auto& [its_type, formula] : own) {
      if (its_type == type) group_.push_back(formula);
    }
    part = terms_.conjoin(group_);
  }
  conjuncts_.resize(first);
  return terms_.typed(parts);
}

void Translator::add(Type type, Formula formula) {
  if (formula != kTrue) conjuncts_.emplace_back(type, formula);
}

void Translator::add_schema(Term schema) {
  for (const Type type : json::kTypes) add(type, terms_.part(schema, type));
}

void Translator::add_keyword(const schema::Node& node, const Keyword& keyword) {
  const auto bound = [&](Op op) { return terms_.compared(op, keyword.value.number()); };
  const auto contained = [&] { return guarded(*node.find(Kind::Contains)->schema); };
  switch (keyword.kind) {
    case Kind::Never:
      return add_schema(kFalse);
    case Kind::Type:
      for (const Type type : json::kTypes) add(type, has_type(keyword.types, type));
      return;
    case Kind::Enum:
      return add_schema(terms_.enumeration(keyword.value.items()));
    case Kind::Rule:
      for (const Type type : json::kTypes) {
        add(type, terms_.disjoin({!has_type(keyword.types, type), terms_.rule(keyword.rule())}));
      }
      return;
    case Kind::Minimum:
      return add(Type::Number, bound(Op::AtLeast));
    case Kind::ExclusiveMinimum:
      return add(Type::Number, bound(Op::Above));
    case Kind::Maximum:
      return add(Type::Number, !bound(Op::Above));
    case Kind::ExclusiveMaximum:
      return add(Type::Number, !bound(Op::AtLeast));
    case Kind::MultipleOf:
      return add(Type::Number, bound(Op::MultipleOf));
    case Kind::MinLength:
      return add(Type::String, terms_.min_size(Op::MinLength, keyword.value.number()));
    case Kind::MaxLength:
      return add(Type::String, terms_.max_size(Op::MinLength, keyword.value.number()));
    case Kind::Pattern:
      return add(Type::String, terms_.pattern(*keyword.pattern));
    case Kind::MinItems:
      return add(Type::Array, terms_.min_size(Op::MinItems, keyword.value.number()));
    case Kind::MaxItems:
      return add(Type::Array, terms_.max_size(Op::MinItems, keyword.value.number()));
    case Kind::UniqueItems:
      return add(Type::Array, terms_.unique());
    case Kind::Items: {
      const Keyword* prefix = node.find(Kind::PrefixItems);
      const auto start = static_cast<uint32_t>(prefix != nullptr ? prefix->edges.size() : 0);
      return add(Type::Array, terms_.items_from(start, guarded(*keyword.schema)));
    }
    case Kind::Contains:
      if (node.find(Kind::MinContains) != nullptr) return;
      return add(Type::Array, terms_.min_contains(0, contained(), Number::of(1)));
    case Kind::MinContains:
      return add(Type::Array, terms_.min_contains(0, contained(), keyword.value.number()));
    case Kind::MaxContains:
      return add(Type::Array, terms_.max_contains(0, contained(), keyword.value.number()));
    case Kind::MinProperties:
      return add(Type::Object, terms_.min_size(Op::MinProperties, keyword.value.number()));
    case Kind::MaxProperties:
      return add(Type::Object, terms_.max_size(Op::MinProperties, keyword.value.number()));
    case Kind::Required:
      for (const json::Value name : keyword.value.items()) add(Type::Object, has(name.string()));
      return;
    case Kind::DependentRequired:
      return add_dependent_required(keyword);
    case Kind::AdditionalProperties:
      if (const Term value = guarded(*keyword.schema); value != kTrue) {
        add(Type::Object, terms_.members(additional_names(terms_, node), value));
      }
      return;
    case Kind::PropertyNames:
      return add(Type::Object, terms_.members(!guarded(*keyword.schema), kFalse));
    case Kind::PrefixItems:
    case Kind::Properties:
    case Kind::PatternProperties:
    case Kind::DependentSchemas:
    case Kind::AllOf:
      for (const schema::Edge& edge : keyword.edges) add_edge(keyword, edge);
      return;
    case Kind::Ref:
      return add_schema(term(*keyword.schema));
    case Kind::AnyOf:
    case Kind::OneOf:
      return add_branches(keyword);
    case Kind::Not:
      return add_schema(!term(*keyword.schema));
    case Kind::If:
      return;
    case Kind::Then:
    case Kind::Else: {
      const Term excused =
          term(*node.find(Kind::If)->schema).negated_if(keyword.kind == Kind::Then);
      return add_schema(terms_.any_of(std::array{excused, term(*keyword.schema)}));
    }
    case Kind::UnevaluatedItems:
      return add(Type::Array, Coverage(*this, Type::Array).rest_meets(node, keyword));
    case Kind::UnevaluatedProperties:
      return add(Type::Object, Coverage(*this, Type::Object).rest_meets(node, keyword));
  }
}

// The values of one type that a set of types admits.
Formula Translator::has_type(uint8_t types, Type type) {
  if ((types & schema::type_bit(type)) != 0) return kTrue;
  const bool integers = type == Type::Number && (types & schema::kIntegerBit) != 0;
  return integers ? terms_.compared(Op::MultipleOf, Number::of(1)) : kFalse;
}

void Translator::add_dependent_required(const Keyword& keyword) {
  for (const json::Member& rule : keyword.value.members()) {
    std::vector<Formula> needed;
    for (const json::Value name : rule.value.items()) needed.push_back(has(name.string()));
    add(Type::Object, terms_.disjoin({!has(rule.name), terms_.conjoin(needed)}));
  }
}

// One subschema of a keyword that is the conjunction of its edges.
void Translator::add_edge(const Keyword& keyword, const schema::Edge& edge) {
  if (keyword.kind == Kind::AllOf) return add_schema(term(*edge.schema));
  if (keyword.kind == Kind::DependentSchemas) {
    return add(Type::Object,
               terms_.disjoin({!has(edge.name), terms_.part(term(*edge.schema), Type::Object)}));
  }
  const Term value = guarded(*edge.schema);
  if (keyword.kind == Kind::PrefixItems) {
    add(Type::Array, terms_.item(static_cast<uint32_t>(&edge - keyword.edges.data()), value));
  } else if (keyword.kind == Kind::Properties) {
    add(Type::Object, terms_.property(terms_.name(edge.name), value));
  } else {
    const Term names = terms_.when(Type::String, terms_.pattern(*edge.pattern));
    add(Type::Object, terms_.members(names, value));
  }
}

Term additional_names(Terms& terms, const schema::Node& node) {
  std::vector<Formula> declared;
  if (const Keyword* properties = node.find(Kind::Properties)) {
    std::vector<Literal> names;
    names.reserve(properties->edges.size());
    for (const schema::Edge& edge : properties->edges) names.push_back(terms.name(edge.name));
    declared.push_back(terms.in(names));
  }
  if (const Keyword* patterns = node.find(Kind::PatternProperties)) {
    for (const schema::Edge& edge : patterns->edges) {
      declared.push_back(terms.pattern(*edge.pattern));
    }
  }
  return terms.when(Type::String, !terms.disjoin(declared));
}

void Translator::add_branches(const Keyword& keyword) {
  std::vector<Formula> arms;
  arms.reserve(keyword.edges.size());
  for (const Type type : json::kTypes) {
    arms.clear();
    for (const schema::Edge& edge : keyword.edges) {
      const Formula arm = terms_.part(term(*edge.schema), type);
      if (arm != kFalse) arms.push_back(arm);
    }
    add(type, keyword.kind == Kind::AnyOf ? terms_.disjoin(arms) : terms_.one_of(arms));
  }
}

}  // namespace jsw::algebra
