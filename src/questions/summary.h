// Settling a question about two schemas from what is known of each alone, which pays when n schemas
// meet in n² pairs. Unrelated schemas nearly always differ at the root: the second rejects the
// smallest document of the first, or that document with one member more.
#pragma once

#include <optional>
#include <vector>

#include "questions/decide.h"

namespace jsw::questions {

// It depends on the schema alone, and points into nothing else.
class Summary {
 public:
  explicit Summary(const schema::Schema& schema);

  // This must be the summary of `question.first`. What it settles without that of the second, it
  // settles with it too. A candidate lives as long as the summaries and `arena`.
  std::optional<Verdict> settle(const Question& question, const Summary* second,
                                Arena& arena) const;

  size_t bytes() const;

 private:
  void add_types(const schema::Schema& schema);
  void add_rejected_members(const schema::Schema& schema);
  bool rules_out(const Question& question, const Summary& second) const;

  Arena arena_;
  // A schema::type_bit for each type that may have a valid value, and for each that may have
  // another.
  uint8_t valid_types_ = UINT8_MAX;
  uint8_t invalid_types_ = UINT8_MAX;
  // The smallest of each type, then the smallest objects with some optional member.
  std::vector<json::Value> witnesses_;
  std::optional<json::Value> smallest_object_;
  // Members that are likely to make any object invalid.
  std::vector<json::Member> rejected_members_;
};

}  // namespace jsw::questions
