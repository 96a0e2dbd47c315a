#include "questions/decide.h"

#include "algebra/translation.h"
#include "questions/closing/outline.h"
#include "questions/confirm.h"
#include "questions/document_finder.h"
#include "questions/hints/completion.h"
#include "questions/hints/hints.h"
#include "schema/validation/validator.h"

namespace jsw::questions {
namespace {

using algebra::Pace;

bool uses_outline(const Question& question) {
  return question.is_produced && has_outline(question.first->options());
}

// A question as a goal. A witness of one schema usually touches a small part of it, so that is
// translated on demand. Two schemas are translated whole, to find what they share.
struct Problem {
  explicit Problem(const Question& question)
      : translation(*question.first, question.second,
                    question.second != nullptr ? Pace::AtOnce : Pace::OnDemand),
        documents(translation.terms(), question.first, question.second),
        goal{translation.root(0), question.second == nullptr ? algebra::kTrue
                                                             : translation.root(1).negated_if(
                                                                   !question.valid_under_second)} {
    if (!uses_outline(question)) return;
    outline.emplace(translation.terms(), *question.first,
                    question.first->options().declared_members);
    goal.push_back(outline->term(question.first->root()));
  }

  algebra::Translation translation;
  DocumentFinder documents;
  std::vector<algebra::Term> goal;
  std::optional<Outline> outline;
};

}  // namespace

Verdict decide(const Question& question, Arena& arena) {
  Problem problem(question);
  if (!problem.documents.exists(problem.goal)) return {};
  const auto candidate = problem.documents.at_hand(problem.goal);
  if (!candidate) return {true};
  return {true, json::deep_copy(*candidate, arena)};
}

bool answers(const Question& question, json::Value document) {
  return schema::validates(*question.first, document) &&
         (!uses_outline(question) || meets_outline(question.first->root(), document,
                                                   question.first->options().declared_members)) &&
         (question.second == nullptr ||
          schema::validates(*question.second, document) == question.valid_under_second);
}

json::Value document_for(const Question& question, const Verdict& verdict, Arena& arena,
                         Warnings* warnings) {
  const bool wants_all = question.first->options().all_optional;
  std::optional<Problem> problem;
  if (!verdict.candidate || wants_all) problem.emplace(question);
  json::Value document =
      verdict.candidate ? *verdict.candidate : problem->documents.storable(problem->goal);
  confirm(question, document);
  Arena scratch;
  const auto still_answers = [&](json::Value hinted) { return answers(question, hinted); };
  if (wants_all) {
    document = with_optional_members(*question.first, problem->translation, problem->goal, document,
                                     still_answers, warnings);
  }
  return json::deep_copy(apply_hints(*question.first, document, still_answers, scratch), arena);
}

}  // namespace jsw::questions
