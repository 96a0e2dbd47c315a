// Validation in three values, so that a match that is unknown spoils only what depends on it.
//
// For `unevaluatedItems` and `unevaluatedProperties`, a node marks the parts of the value that it
// evaluated, but only when a caller hands it marks to fill. Results that were dear to compute are
// remembered, which keeps diamonds of references polynomial and costs plain documents nothing.
#pragma once

#include <tsl/robin_map.h>

#include <memory>
#include <span>
#include <vector>

#include "base/error.h"
#include "schema/schema.h"
#include "schema/validation/assertions.h"
#include "schema/validation/parts.h"

namespace jsw::schema {

// For each item or member, whether it has been evaluated. Empty if nobody needs to know.
using Marks = std::span<Truth>;

// Adds marks that count no more than `counts`.
inline void merge(Marks into, std::span<const Truth> marks, Truth counts) {
  poll(static_cast<int64_t>(into.size() / 16));
  for (size_t i = 0; i < into.size(); ++i) into[i] = into[i] | (marks[i] & counts);
}

// The values that it is asked about must stay where they are for as long as it lives.
class Evaluator {
 public:
  // A caller that asks about the parts of a value after the whole should have all nodes remembered.
  enum class Remember : uint8_t { SharedNodes, AllNodes };
  explicit Evaluator(const Schema& schema, Remember remember = Remember::SharedNodes)
      : schema_(schema), remembers_all_(remember == Remember::AllNodes) {}
  // For a document that was read lazily into this arena. It reads what the schema asks about.
  Evaluator(const Schema& schema, Arena& lazy) : schema_(schema), lazy_(&lazy) {}

  // The marks mean nothing after a No.
  [[gnu::always_inline]] Truth evaluate(const Node& node, const json::Value& value,
                                        Marks marks = {}) {
    poll();
    return (node.free_types & type_bit(value.type())) != 0 ? Truth::Yes
                                                           : examine(node, value, marks);
  }
  // One keyword that concerns the value. The first of the MemberKeywords stands for all three.
  Truth evaluate(const Node& node, const Keyword& keyword, const json::Value& value, Marks marks);

  // The edges of an in-place keyword, less some that cannot matter to the value.
  std::span<const Edge> branches(const Keyword& keyword, const json::Value& value) const {
    constexpr size_t kFewBranches = 3;
    const bool is_worth_it = keyword.edges.size() > kFewBranches && value.is(Type::Object) &&
                             keyword.kind != Kind::DependentSchemas;
    const KeywordIndex* index = is_worth_it ? schema_.index(keyword) : nullptr;
    return index != nullptr ? index->branches().suiting(value) : keyword.edges;
  }

  // Throws Fault::Unsupported where `evaluate` says Unknown.
  bool decide(const Node& node, const json::Value& value);
  // How many items of the array are certainly valid.
  uint64_t count_valid(const Node& node, const json::Value& array);

 private:
  // Strings, arrays and objects are told apart by where they are, not by what they hold.
  struct Question {
    const Node* node = nullptr;
    json::Value value;
    bool wants_marks = false;
    bool operator==(const Question& other) const;
  };
  struct QuestionHash {
    size_t operator()(const Question& question) const;
  };
  struct Answer {
    Truth valid = Truth::No;
    std::vector<Truth> marks;
  };
  using Answers = tsl::robin_map<Question, Answer, QuestionHash>;

  Truth examine(const Node& first, const json::Value& value, Marks marks);
  bool remembers(const Node& node) const;
  Truth record(const Node& node, const json::Value& object);
  Truth with_subschemas(const Node& node, const json::Value& value, Marks marks);
  Truth remembering(const Node& node, const json::Value& value, Marks marks);
  Truth with_own_marks(const Node& node, const json::Value& value, Marks marks);
  Truth all_keywords(const Node& node, const json::Value& value, Marks marks);  // but Type
  Truth check(const Node& node, const Keyword& keyword, const json::Value& value, Marks marks);

  const json::Value& whole(const json::Value& value);
  bool lists(const Keyword& keyword, const json::Value& value);
  Truth items(const Node& node, const Keyword& keyword, const json::Value& array, Marks marks);
  Truth contains(const Node& node, const Keyword& keyword, const json::Value& array, Marks marks);
  Truth members(const Node& node, const Keyword& first, const json::Value& object, Marks marks);
  Truth members_by_name(const Node& node, const Keyword& properties, const json::Value& object);
  Truth names(const Keyword& keyword, const json::Value& object);
  Truth unevaluated(const Keyword& keyword, const json::Value& value, Marks marks);

  Truth all_of(const Keyword& keyword, const json::Value& value, Marks marks);
  Truth any_of(const Keyword& keyword, const json::Value& value, Marks marks);
  Truth one_of(const Keyword& keyword, const json::Value& value, Marks marks);
  Truth conditional(const Node& node, const Keyword& keyword, const json::Value& value,
                    Marks marks);
  Truth branch(const Node& node, const json::Value& value, Marks marks, Truth taken = Truth::Yes);

  void note_unknown(const Node& node, const Keyword& keyword);

  const Schema& schema_;
  bool remembers_all_ = false;
  Arena* lazy_ = nullptr;
  uint64_t work_ = 0;
  std::unique_ptr<Answers> answers_;  // most documents need none
  // The last keyword whose match was unknown.
  const Node* unknown_node_ = nullptr;
  const Keyword* unknown_keyword_ = nullptr;
};

}  // namespace jsw::schema
