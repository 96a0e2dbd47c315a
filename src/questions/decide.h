// Emptiness, inclusion and overlap are one question: is there a document of a certain kind?
#pragma once

#include <optional>

#include "base/arena.h"
#include "base/warning.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::questions {

// Asks for a document that is valid under `first` and, if there is a `second`, valid or invalid
// under that.
struct Question {
  const schema::Schema* first = nullptr;
  const schema::Schema* second = nullptr;
  bool valid_under_second = false;
  bool is_produced = false;  // it also meets the outline that the options of `first` ask for
};

struct Verdict {
  bool populated = false;
  // The document that the search met, if jsonb can hold it. Not yet checked or made readable.
  std::optional<json::Value> candidate;
};

// Whether the validator finds the document to be of the kind asked for.
bool answers(const Question& question, json::Value document);

// Values that these return point only into `arena`.
Verdict decide(const Question& question, Arena& arena);

// The document to show for a populated verdict, checked by the validator. Throws Fault::TooLarge,
// saying why, if no such document fits in jsonb.
json::Value document_for(const Question& question, const Verdict& verdict, Arena& arena,
                         Warnings* warnings = nullptr);

}  // namespace jsw::questions
