// A SchemaSampler draws values for one place in a document. It splits its schema into cases, and
// has a CaseSampler for each. Coverage comes first: examples, cases, bounds and optional members
// are each shown once, at any depth. After that, values are drawn at random.
#pragma once

#include <map>
#include <memory>

#include "algebra/translation.h"
#include "questions/hints/annotations.h"
#include "sampling/cases.h"
#include "sampling/names.h"

namespace jsw::sampling {

class SchemaSampler;

// Whether a choice still leads to things that no row has shown. It is judged by the last few
// draws, which needs no knowledge of what lies below and so holds for recursive schemas too.
struct Coverage {
  static constexpr int kMostIdle = 4;
  bool is_growing() const { return idle_draws < kMostIdle; }
  int idle_draws = 0;
};

// What guides the values for one place, beside the term that they must meet.
struct Hints {
  schema::NodeList nodes;
  const NameHint* name = nullptr;
};

// What the samplers of one call share.
class SharedState {
 public:
  SharedState(const schema::Schema& schema, algebra::Translation& translation, uint64_t seed);
  ~SharedState();

  // The sampler of a term. Null if no value is known.
  SchemaSampler* sampler(Term schema, Hints hints);

  // Frees the values of the last row.
  void start_row(bool last_was_duplicate);
  Arena& row_arena() { return *row_arena_; }
  // For values of this row.
  bool holds(Term schema, json::Value value);
  bool meets(std::span<const Formula> atoms, json::Value value);

  void note_covered() { ++covered_; }
  // Calls `make`, and records whether anything was covered meanwhile.
  template <class Make>
  auto tracking(Coverage& coverage, Make make) {
    const uint64_t before = covered_;
    auto made = make();
    coverage.idle_draws =
        covered_ != before ? 0 : std::min(coverage.idle_draws + 1, Coverage::kMostIdle);
    return made;
  }

  // Zero until rows begin to repeat. The higher it is, the wider the range of values drawn.
  unsigned temperature() const;
  static constexpr unsigned kMaxTemperature = 12;
  // A name suggests few values, so it is followed less often as rows go on repeating.
  bool follows_names() { return !random.chance(temperature() / 2, kMaxTemperature / 2 + 1); }

  algebra::Terms& terms;
  questions::QuickSolver solver;
  schema::Evaluator validator;  // for witnesses of the solver
  Random random;
  const bool all_optional;
  int64_t values_in_row = 0;
  uint64_t duplicates = 0;  // since the last new row
  std::vector<Term> path;   // the schemas of the containers being drawn, outermost first
  int recursion = 0;        // how many of them repeat an earlier one

 private:
  algebra::Translation& translation_;
  std::map<std::tuple<Term, std::vector<uint32_t>, std::string_view>,
           std::unique_ptr<SchemaSampler>>
      samplers_;
  std::unique_ptr<Arena> row_arena_;
  std::unique_ptr<witness::Evaluator> row_evaluator_;
  uint64_t covered_ = 0;
  unsigned duplicate_score_ = 0;
};

// Makes values of one case. `budget` is about how many values a container may hold, at any depth.
class CaseSampler {
 public:
  CaseSampler() = default;
  virtual ~CaseSampler() = default;
  CaseSampler(const CaseSampler&) = delete;
  CaseSampler& operator=(const CaseSampler&) = delete;

  // None if this try failed.
  virtual std::optional<json::Value> make(int64_t budget) = 0;
};

// The nodes are those that apply to the case's witness.
std::unique_ptr<CaseSampler> number_sampler(SharedState& shared, const Case& of,
                                            const Hints& hints);
std::unique_ptr<CaseSampler> string_sampler(SharedState& shared, const Case& of,
                                            const Hints& hints);
std::unique_ptr<CaseSampler> array_sampler(SharedState& shared, const Case& of, const Hints& hints);
std::unique_ptr<CaseSampler> object_sampler(SharedState& shared, const Case& of,
                                            const Hints& hints);

// The sizes that a case allows to a string, an array or an object.
struct Sizes {
  // `op` is MinLength, MinItems or MinProperties.
  Sizes(const algebra::Terms& terms, std::span<const Formula> atoms, algebra::Op op) {
    for (const Formula atom : atoms) {
      const algebra::Node& node = terms[atom];
      if (node.op == op && atom.negated()) most = std::min(most, node.count - 1);
      if (node.op == op && !atom.negated()) least = std::max(least, node.count);
    }
  }

  uint64_t clamp(uint64_t size) const { return std::clamp(size, least, most); }

  uint64_t least = 0;
  uint64_t most = UINT64_MAX;
};

// Values that are each to be shown once, in a seeded order.
class ShowOnce {
 public:
  void add(json::Value value) { values_.push_back(value); }
  std::optional<json::Value> next(SharedState& shared);
  std::span<const json::Value> all() const { return values_; }

 private:
  std::vector<json::Value> values_;
  size_t shown_ = 0;
};

// Shares out a container's budget. Each part may take most of what the earlier ones left.
class SizeBudget {
 public:
  SizeBudget(const SharedState& shared, int64_t budget)
      : shared_(shared), end_(shared.values_in_row + budget) {}
  int64_t left() const { return end_ - shared_.values_in_row; }
  int64_t share(size_t parts_left) const {
    const int64_t spare = left() - static_cast<int64_t>(parts_left);
    return parts_left > 1 ? spare * 2 / 3 : spare;
  }

 private:
  const SharedState& shared_;
  int64_t end_;
};

class SchemaSampler {
 public:
  SchemaSampler(SharedState& shared, Term schema, Hints hints, json::Value witness);

  // A value that meets the schema. It lives until the next row starts.
  json::Value draw(int64_t budget);

 private:
  // A case is drawn until it is covered, now and then, or only once rows repeat.
  enum class Priority : uint8_t { Usual, Rare, LastResort };
  struct Choice {
    std::unique_ptr<CaseSampler> sampler;
    witness::Witness witness;
    Priority priority;
    Coverage coverage;
  };

  void plan_types(schema::NodeSpan nodes);
  void collect_examples(const schema::Node& node);
  void collect_suggestions(const schema::Node& node);
  Choice* new_choice();
  Choice* growing_choice();
  Choice* random_choice();
  Choice* smallest_choice();
  json::Value make(Choice& choice, int64_t budget);

  SharedState& shared_;
  Term schema_;
  Hints hints_;
  json::Value witness_;
  Cases cases_;
  std::array<Priority, std::size(json::kTypes)> priorities_{};
  std::deque<Choice> choices_;  // a draw may come back here and add more
  ShowOnce given_;
  std::vector<json::Value> examples_;  // those of the given values that are worth repeating
  size_t turn_ = 0;
  int open_draws_ = 0;
};

}  // namespace jsw::sampling
