// Branches of a `oneOf` that one value can match together, so that the value is rejected. Only
// values that the keywords around the `oneOf` let through count.
#include <map>

#include "base/budget.h"
#include "base/error.h"
#include "base/limits.h"
#include "lint/inspection.h"
#include "schema/validation/validator.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using schema::Node;

constexpr size_t kMostNamed = 6;

// Whether a branch asks only that members be present or absent. A `oneOf` of such branches is the
// way to say "exactly one of these", and is meant to reject a value with two.
bool is_about_presence(const Node& node, int depth_left) {
  poll(std::ssize(node.keywords));
  const auto is_below = [&](const Node* child) {
    return depth_left > 0 && is_about_presence(*child, depth_left - 1);
  };
  const auto is_trivial = [](const Node* child) {
    return child->keywords.empty() || child->find(Kind::Never) != nullptr;
  };
  bool asks = false;
  for (const Keyword& keyword : node.keywords) {
    if (keyword.kind == Kind::Type && keyword.types == schema::type_bit(Type::Object)) continue;
    if (keyword.kind == Kind::Properties &&
        std::ranges::all_of(keyword.edges, is_trivial, &schema::Edge::schema)) {
      continue;
    }
    asks = keyword.kind == Kind::Required ||
           (schema::applies_in_place(keyword.kind) &&
            (keyword.schema == nullptr || is_below(keyword.schema)) &&
            std::ranges::all_of(keyword.edges, is_below, &schema::Edge::schema));
    if (!asks) break;
  }
  return asks;
}

class Overlaps {
 public:
  Overlaps(Inspection& inspection, const Node& node, const Keyword& one_of)
      : inspection_(inspection), terms_(inspection.terms), node_(node), one_of_(one_of) {
    for (const schema::Edge& edge : one_of.edges) {
      branches_.push_back(inspection.context.term(*edge.schema));
    }
  }

  // Each finding takes the branches that it names out of the search, which keeps them few.
  bool report(bool spares_choices) {
    const auto answer = inspection_.solver.ask(questions::two_of(terms_, branches_));
    if (answer != questions::BoundedSolver::Answer::Populated) return false;
    const Term around = surroundings();
    const Term wanted = terms_.all_of(std::array{around, spares_choices ? unintended() : kTrue});
    size_t found = 0;
    for (;; ++found) {
      const auto value = inspection_.solver.example(
          terms_.all_of(std::array{wanted, questions::two_of(terms_, branches_)}));
      const std::vector<size_t> matched = value ? matching(*value) : std::vector<size_t>();
      if (matched.size() < 2) break;
      if (found == limits::kOverlapsInOneOf) {
        inspection_.cut_short("a \"oneOf\" has more overlaps than are listed",
                              "Mend those that are listed, and lint it again.",
                              schema::Schema::pointer(node_, one_of_));
        break;
      }
      inspection_.report(node_, {"overlap", schema::Schema::pointer(node_, one_of_),
                                 message(matched, around), value});
      for (const size_t at : matched) branches_[at] = kFalse;
    }
    return found > 0;
  }

  // Whether some branch never matches alone.
  bool has_shadowed_branch() {
    for (size_t at = 0; at < branches_.size() && inspection_.solver.work_left() > 0; ++at) {
      std::vector<Term> alone = branches_;
      for (Term& branch : alone) branch = !branch;
      alone[at] = branches_[at];
      if (inspection_.solver.is_empty(terms_.all_of(alone))) return true;
    }
    return false;
  }

 private:
  // Where each branch has members that no other knows, the `oneOf` is an either/or. It is meant to
  // reject an object with the required ones of two branches, and one that is empty.
  Term unintended() {
    std::map<algebra::Literal, size_t> holders;
    std::vector<std::map<algebra::Literal, bool>> names(branches_.size());  // whether required
    for (size_t at = 0; at < branches_.size(); ++at) {
      const algebra::Formula object = terms_.part(branches_[at], Type::Object);
      for (const algebra::Formula each : terms_.conjuncts_of(object)) {
        poll();
        if (terms_[each].op == algebra::Op::Property) names[at][terms_[each].key] |= each.negated();
      }
      for (const auto& [name, is_required] : names[at]) ++holders[name];
    }
    std::vector<Term> chosen;
    bool all_have_own = true;
    for (size_t at = 0; at < branches_.size(); ++at) {
      bool has_own = names[at].empty();
      bool requires_own = false;
      for (const auto& [name, is_required] : names[at]) {
        poll();
        has_own = has_own || holders[name] == 1;
        requires_own = requires_own || (holders[name] == 1 && is_required);
      }
      all_have_own = all_have_own && has_own && terms_.part(branches_[at], Type::Object) != kTrue;
      if (requires_own) chosen.push_back(branches_[at]);
    }
    const algebra::Formula filled =
        terms_.min_size(algebra::Op::MinProperties, json::Number::of(1));
    const algebra::Formula two = terms_.part(questions::two_of(terms_, chosen), Type::Object);
    return terms_.when(Type::Object,
                       terms_.conjoin({!two, all_have_own && !holders.empty() ? filled : kTrue}));
  }

  Term surroundings() {
    questions::Context& context = inspection_.context;
    std::vector<Term> paths;
    for (const UsePath& path : inspection_.uses.paths_in_place(node_)) {
      std::vector<Term> demands;
      for (const questions::Step& step : path)
        demands.push_back(context.reach(step, context.beside(step)));
      paths.push_back(terms_.all_of(demands));
    }
    return terms_.all_of(
        std::array{terms_.any_of(paths), context.beside(node_, one_of_), intended_types()});
  }

  // The types that some branch describes, or all if none does. Branches for objects that omit
  // `type` all match a number, but nobody minds that the `oneOf` then rejects numbers.
  Term intended_types() {
    algebra::Terms::Parts intended;
    intended.fill(kFalse);
    for (const Term branch : branches_) {
      poll();
      const auto passes = [&](Type type) { return terms_.part(branch, type) == kTrue; };
      const bool omits_type = std::ranges::count_if(json::kTypes, passes) >= 4;
      for (const Type type : json::kTypes) {
        if (terms_.part(branch, type) != kFalse && !(omits_type && passes(type))) {
          intended[static_cast<size_t>(type)] = kTrue;
        }
      }
    }
    const Term types = terms_.typed(intended);
    return types == kFalse ? kTrue : types;
  }

  std::vector<size_t> matching(json::Value value) {
    std::vector<size_t> matched;
    try {
      for (size_t at = 0; at < branches_.size(); ++at) {
        if (branches_[at] == kFalse) continue;
        if (validates(inspection_.schema, *one_of_.edges[at].schema, value)) matched.push_back(at);
      }
    } catch (const Error& error) {
      if (error.fault != Fault::Unsupported) throw;
    }
    return matched;
  }

  std::string message(const std::vector<size_t>& matched, Term around) {
    std::vector<std::string> numbers;
    numbers.reserve(matched.size());
    for (const size_t at : matched) numbers.push_back(std::to_string(at));
    std::string text = "branches " + schema::listed(numbers, "and", kMostNamed) +
                       " of \"oneOf\" overlap, and a value that matches more than one is invalid";
    const auto has_unasserted_format = [&](size_t at) {
      const Node& branch = *one_of_.edges[at].schema;
      return branch.source->find("format") != nullptr && !inspection_.schema.options().formats;
    };
    if (std::ranges::any_of(matched, has_unasserted_format))
      text += " (\"format\" is an annotation here)";
    if (inspection_.facts(node_).is_empty) return text + "; that leaves no valid value";
    const auto is_within = [&](size_t inner, size_t outer) {
      return inspection_.solver.is_empty(
          terms_.all_of(std::array{around, branches_[matched[inner]], !branches_[matched[outer]]}));
    };
    for (const size_t inner : {0, 1}) {
      if (!is_within(inner, 1 - inner)) continue;
      return text + "; whatever matches branch " + numbers[inner] + " also matches branch " +
             numbers[1 - inner];
    }
    return text;
  }

  Inspection& inspection_;
  algebra::Terms& terms_;
  const Node& node_;
  const Keyword& one_of_;
  std::vector<Term> branches_;
};

}  // namespace

bool report_overlaps(Inspection& inspection, const Node& node) {
  return Overlaps(inspection, node, *node.find(Kind::OneOf)).report(false);
}

void find_overlaps(Inspection& inspection) {
  constexpr int kDeepestPresence = 3;
  const auto chooses_member = [](const schema::Edge& branch) {
    return is_about_presence(*branch.schema, kDeepestPresence);
  };
  for (const Node* node : inspection.own_nodes) {
    poll();
    const Keyword* one_of = node->find(Kind::OneOf);
    if (one_of == nullptr || !inspection.uses.is_asserted(*node)) continue;
    if (inspection.facts(*node).is_empty || inspection.solver.work_left() == 0) continue;
    Overlaps overlaps(inspection, *node, *one_of);
    if (!std::ranges::all_of(one_of->edges, chooses_member)) {
      overlaps.report(true);
    } else if (overlaps.has_shadowed_branch()) {
      overlaps.report(false);
    }
  }
}

}  // namespace jsw::lint
