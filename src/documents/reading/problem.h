// One part of a document that is malformed, or too hard, must not spoil the others.
#pragma once

#include <optional>

#include "base/error.h"

namespace jsw::documents {

// Runs the action, and keeps its error if that is one which the arguments alone decide.
template <class Action>
void note_problem(std::optional<Error>& problem, Action action) {
  try {
    action();
  } catch (const Error& error) {
    if (!error.is_about_input()) throw;
    problem = error;
  }
}

}  // namespace jsw::documents
