// The values that subschemas suggest for one place in a witness, through `examples`, `default` and
// `format`.
#pragma once

#include <optional>

#include "questions/hints/annotations.h"
#include "regex/languages.h"

namespace jsw::questions {

struct Occurrence {
  json::Value value;       // what the witness has there now
  schema::NodeList nodes;  // every subschema that applies to it and accepts it
  size_t seeds = 0;    // how many of those, from the first, apply from outside rather than in place
  size_t ordinal = 0;  // among items that must differ, how many came before
};

class Suggester {
 public:
  Suggester(schema::Evaluator& evaluator, Arena& arena) : evaluator_(evaluator), arena_(arena) {}

  // A few small values that the seeds accept, best first. None if the value is already the best.
  std::vector<json::Value> suggest(const Occurrence& occurrence);

  // A string of the occurrence's format that is as long as the present one, for a witness that
  // depends on that length.
  std::optional<json::Value> of_same_length(const Occurrence& occurrence);

 private:
  bool is_accepted(const Occurrence& occurrence, json::Value value);
  std::vector<json::Value> given_values(const Occurrence& occurrence, std::string_view format);
  std::optional<json::Value> formatted_string(const Occurrence& occurrence,
                                              std::string_view format);
  std::optional<json::Value> search(const Occurrence& occurrence, const regex::Language& language);
  std::optional<json::Value> number_in_range(const Occurrence& occurrence, std::string_view format);

  schema::Evaluator& evaluator_;
  Arena& arena_;
  std::optional<regex::Languages> languages_;  // made when first needed
  int searches_left_ = 16;
};

}  // namespace jsw::questions
