#include "questions/summary.h"

#include <array>

#include "algebra/translation.h"
#include "base/error.h"
#include "base/shortcuts.h"
#include "questions/bounded_solver.h"
#include "schema/applicable.h"
#include "schema/validation/validator.h"

namespace jsw::questions {
namespace {

using json::Member;

constexpr BoundedSolver::Allowance kSummaryAllowance{.each = 2000, .total = 200'000};
constexpr size_t kOptionalMembers = 3;
constexpr size_t kRejectedMembers = 4;

// What the arguments alone keep from being found out is left unknown. Returns whether it was found.
template <class Find>
bool is_found(Find find) {
  try {
    return find();
  } catch (const Error& error) {
    if (!error.is_refusal()) throw;
    return false;
  }
}

// The entries of `properties` at the root.
std::vector<schema::Edge> root_properties(const schema::Schema& schema) {
  std::vector<schema::Edge> edges;
  for (const schema::Node* node : schema::in_place_closure(std::array{&schema.root()})) {
    const schema::Keyword* properties = node->find(schema::Kind::Properties);
    if (properties == nullptr) continue;
    poll(std::ssize(properties->edges));
    edges.insert(edges.end(), properties->edges.begin(), properties->edges.end());
  }
  return edges;
}

Value with_member(Value object, const Member& member, Arena& arena) {
  const auto members = arena.allocate<Member>(object.members().size() + 1);
  *std::ranges::copy(object.members(), members.begin()).out = member;
  return Value::of_members(members);
}

}  // namespace

Summary::Summary(const schema::Schema& schema) {
  is_found([&] { return add_types(schema), true; });
  add_rejected_members(schema);
}

void Summary::add_types(const schema::Schema& schema) {
  algebra::Translation translation(schema, nullptr, algebra::Pace::OnDemand);
  algebra::Terms& terms = translation.terms();
  BoundedSolver solver(terms, kSummaryAllowance);
  const algebra::Term root = translation.root(0);
  const auto add_witness = [&](algebra::Term goal) {
    const std::optional<Value> witness = solver.example(goal);
    if (witness) witnesses_.push_back(json::deep_copy(*witness, arena_));
    return witness.has_value();
  };
  for (const Type type : json::kTypes) {
    const algebra::Term valid = terms.all_of(std::array{root, terms.only(type)});
    if (solver.is_empty(valid)) valid_types_ &= ~schema::type_bit(type);
    if (add_witness(valid) && type == Type::Object) smallest_object_ = witnesses_.back();
    if (solver.is_empty(terms.all_of(std::array{!root, terms.only(type)}))) {
      invalid_types_ &= ~schema::type_bit(type);
    }
  }
  if (!smallest_object_) return;
  size_t tried = 0;
  for (const schema::Edge& property : root_properties(schema)) {
    if (smallest_object_->find(property.name) != nullptr) continue;
    if (tried++ == kOptionalMembers) break;
    const algebra::Term has = terms.only(Type::Object, terms.required(terms.name(property.name)));
    add_witness(terms.all_of(std::array{root, has}));
  }
}

void Summary::add_rejected_members(const schema::Schema& schema) {
  const Value plain_values[] = {Value(), Value::of_boolean(false), Value::of_array({})};
  for (const schema::Edge& property : root_properties(schema)) {
    if (rejected_members_.size() == kRejectedMembers) break;
    const auto* rejected = std::ranges::find_if(plain_values, [&](Value value) {
      return is_found([&] { return !schema::validates(schema, *property.schema, value); });
    });
    if (rejected == std::end(plain_values)) continue;
    rejected_members_.push_back({arena_.copy_text(property.name), *rejected});
  }
  // For a schema that restricts the members that it does not name.
  rejected_members_.push_back({"other", Value()});
}

bool Summary::rules_out(const Question& question, const Summary& second) const {
  const uint8_t wanted = question.valid_under_second ? second.valid_types_ : second.invalid_types_;
  return std::ranges::none_of(
      json::kTypes, [&](Type type) { return valid_types_ & wanted & schema::type_bit(type); });
}

std::optional<Verdict> Summary::settle(const Question& question, const Summary* second,
                                       Arena& arena) const {
  if (second != nullptr && may_use("summaries of roots") && rules_out(question, *second)) {
    return Verdict{};
  }
  for (const Value witness : witnesses_) {
    // The first schema is known to accept it, so the second is the quicker one to say no.
    if (is_found([&] {
          return schema::validates(*question.second, witness) == question.valid_under_second &&
                 answers(question, witness);
        })) {
      return Verdict{true, witness};
    }
  }
  if (second == nullptr || !smallest_object_ || question.valid_under_second) return {};
  for (const Member& member : second->rejected_members_) {
    const Value candidate = with_member(*smallest_object_, member, arena);
    if (is_found([&] { return answers(question, candidate); })) return Verdict{true, candidate};
  }
  return {};
}

size_t Summary::bytes() const {
  return arena_.bytes() + witnesses_.capacity() * sizeof(Value) +
         rejected_members_.capacity() * sizeof(Member);
}

}  // namespace jsw::questions
