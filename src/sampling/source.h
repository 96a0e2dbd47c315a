// A source makes values for one place in a document. It first shows what it has not shown yet (its
// examples, each case, and whatever is new below them), and then draws at random.
#pragma once

#include <map>
#include <memory>

#include "algebra/translation.h"
#include "sampling/cases.h"
#include "schema/applicable.h"
#include "schema/validation/evaluator.h"

namespace jsw::sampling {

class Source;

// Whether a choice still leads to things that no row has shown. It is judged by the last few
// draws, which needs no knowledge of what lies below and so holds for recursive schemas too.
struct Interest {
  static constexpr int kPatience = 4;
  bool is_fresh() const { return dull_draws < kPatience; }
  int dull_draws = 0;
};

// What the sources of one call share.
class Workshop {
 public:
  Workshop(const schema::Schema& schema, algebra::Translation& translation, witness::Solver& solver,
           uint64_t seed);
  ~Workshop();

  // The source of a term. The nodes only give hints. Null if no value is known.
  Source* source(Term schema, schema::NodeList nodes);

  // Frees the values of the last row.
  void start_row(bool last_was_duplicate);
  Arena& row_arena() { return *row_arena_; }
  // For values of this row.
  bool holds(Term schema, json::Value value);
  bool meets(std::span<const Formula> atoms, json::Value value);

  void note_novelty() { ++novelties_; }
  template <class Make>
  auto watching(Interest& interest, Make make) {
    const uint64_t before = novelties_;
    auto made = make();
    interest.dull_draws =
        novelties_ != before ? 0 : std::min(interest.dull_draws + 1, Interest::kPatience);
    return made;
  }

  // Zero until rows begin to repeat. The higher, the farther values stray from the plain ones.
  unsigned stretch() const;
  static constexpr unsigned kFarthestStretch = 12;

  algebra::Terms& terms;
  witness::Solver& solver;
  schema::Evaluator validator;  // for witnesses of the solver
  Random random;
  int64_t values_in_row = 0;

 private:
  algebra::Translation& translation_;
  std::map<std::pair<Term, std::vector<uint32_t>>, std::unique_ptr<Source>> sources_;
  std::unique_ptr<Arena> row_arena_;
  std::unique_ptr<witness::Evaluator> row_evaluator_;
  uint64_t novelties_ = 0;
  unsigned pressure_ = 0;
};

// Makes values of one case. `room` is about how many values a container may hold, at any depth.
class Maker {
 public:
  Maker() = default;
  virtual ~Maker() = default;
  Maker(const Maker&) = delete;
  Maker& operator=(const Maker&) = delete;

  // None if this try failed.
  virtual std::optional<json::Value> make(int64_t room) = 0;
};

// The nodes are those that apply to the case's witness.
std::unique_ptr<Maker> number_maker(Workshop& shop, const Case& of);
std::unique_ptr<Maker> string_maker(Workshop& shop, const Case& of, schema::NodeSpan nodes);
std::unique_ptr<Maker> array_maker(Workshop& shop, const Case& of, schema::NodeList nodes);
std::unique_ptr<Maker> object_maker(Workshop& shop, const Case& of, schema::NodeList nodes);

// Values that are each to be shown once, in a seeded order.
class Highlights {
 public:
  void add(json::Value value) { values_.push_back(value); }
  std::optional<json::Value> next(Workshop& shop);
  std::span<const json::Value> all() const { return values_; }

 private:
  std::vector<json::Value> values_;
  size_t shown_ = 0;
};

// Shares out a container's room. Each part may take most of what the earlier ones left.
class Room {
 public:
  Room(const Workshop& shop, int64_t room) : shop_(shop), end_(shop.values_in_row + room) {}
  int64_t left() const { return end_ - shop_.values_in_row; }
  int64_t share(size_t parts_left) const {
    const int64_t spare = left() - static_cast<int64_t>(parts_left);
    return parts_left > 1 ? spare * 2 / 3 : spare;
  }

 private:
  const Workshop& shop_;
  int64_t end_;
};

class Source {
 public:
  Source(Workshop& shop, Term schema, schema::NodeList nodes, json::Value witness);

  // A value that meets the schema. It lives until the next row starts.
  json::Value draw(int64_t room);

 private:
  // How readily a case is drawn: until all of it is shown, now and then, or only for want of rows.
  enum class Rank : uint8_t { Featured, Occasional, Spare };
  struct Option {
    std::unique_ptr<Maker> maker;
    witness::Witness witness;
    Rank rank;
    Interest interest;
  };

  void plan_types(schema::NodeSpan nodes);
  void collect_examples(const schema::Node& node);
  void collect_suggestions(const schema::Node& node);
  Option* new_option();
  Option* fresh_option();
  Option* random_option();
  Option* smallest_option();
  json::Value make(Option& option, int64_t room);

  Workshop& shop_;
  Term schema_;
  schema::NodeList nodes_;
  json::Value witness_;
  Cases cases_;
  std::array<Rank, std::size(json::kTypes)> ranks_{};
  std::deque<Option> options_;  // a draw may come back here and add more
  Highlights given_;
  std::vector<json::Value> examples_;  // those of the given values that are worth repeating
  size_t turn_ = 0;
  int open_draws_ = 0;
};

}  // namespace jsw::sampling
