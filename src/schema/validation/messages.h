// What a value lacks, in the words of schema_errors.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "schema/validation/evaluator.h"

namespace jsw::schema {

// One way for a value to be valid: "must `verb` `object`".
struct Expectation {
  std::string_view verb;
  std::string object;
  bool is_type = false;
};
using Alternatives = std::vector<Expectation>;

// What would satisfy a keyword that rejects a value by itself. None if a few words cannot say it.
std::optional<Alternatives> expected_by(const Node& node, const Keyword& keyword);
Alternatives one_of_values(std::span<const json::Value> values);
// Each list holds the names of properties that are missing.
Alternatives one_of_properties(std::span<const std::vector<std::string_view>> lists);
// "be 1 or 2, or match the pattern ..."
std::string phrase(const Alternatives& alternatives);

class Messages {
 public:
  // With `redact`, no message holds a value, a length or an undeclared name from the document.
  Messages(Evaluator& evaluator, bool redact) : evaluator_(evaluator), redact_(redact) {}

  // For a keyword that rejects the value by itself, and not through the errors of a subschema.
  // There is one message for each missing property, and otherwise one in all.
  std::vector<std::string> about(const Node& node, const Keyword& keyword, json::Value value);
  std::string none_of(const Alternatives& alternatives, json::Value value) const;

 private:
  std::string single(const Node& node, const Keyword& keyword, json::Value value);
  std::string instead_of(json::Value value) const;

  Evaluator& evaluator_;
  bool redact_;
};

}  // namespace jsw::schema
