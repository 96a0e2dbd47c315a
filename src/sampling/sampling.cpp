// Rows come from the root's sampler for as long as it finds new ones. That is quick and varied, and
// cannot tell when none is left, so the solver's complete enumeration supplies the rest.
#include "sampling/sampling.h"

#include <tsl/robin_set.h>

#include "algebra/translation.h"
#include "questions/confirm.h"
#include "questions/document_finder.h"
#include "sampling/samplers.h"
#include "witness/containers/distinct_values.h"

namespace jsw::sampling {
namespace {

using json::Value;

constexpr int64_t kValuesInRow = 400;
// How many values may be drawn for duplicate rows before the solver takes over. Its cost grows with
// the rows that it must avoid, so this does too.
constexpr int64_t kWaste = 500;
constexpr int64_t kWastePerRow = 150;
constexpr int64_t kCostOfDraw = 4;

class Sampler {
 public:
  Sampler(const schema::Schema& schema, uint64_t count, const std::function<void(Value)>& use)
      : schema_(schema),
        count_(count),
        use_(use),
        translation_(schema, nullptr, algebra::Pace::OnDemand),
        documents_(translation_.terms(), &schema, nullptr),
        root_(translation_.root(0)) {}

  void run(uint64_t seed) {
    if (is_done() || !documents_.exists({&root_, 1})) return;
    draw(seed);
    if (enumerate()) search_one_by_one();
  }

 private:
  bool is_done() const { return rows_.size() >= count_; }

  algebra::Term unseen() {
    const std::vector<Value> known(rows_.begin(), rows_.end());
    return !translation_.terms().enumeration(known);
  }

  // False for a duplicate.
  bool offer(Value document) {
    poll();
    if (rows_.contains(document)) return false;
    questions::confirm({&schema_}, document);
    const Value row = json::deep_copy(document, arena_);
    rows_.insert(row);
    use_(row);
    return true;
  }

  void draw(uint64_t seed) {
    SharedState shared(schema_, translation_, documents_.solver(), seed);
    shared.start_row(false);
    SchemaSampler* sampler = shared.sampler(root_, {&schema_.root()});
    int64_t wasted = 0;
    while (sampler != nullptr && !is_done() && wasted < kWaste + kWastePerRow * std::ssize(rows_)) {
      const bool is_new = offer(sampler->draw(kValuesInRow));
      wasted = is_new ? 0 : wasted + kCostOfDraw + shared.values_in_row;
      shared.start_row(!is_new);
    }
  }

  // True if it stopped at a value that cannot be given as it is, after which there may be others.
  bool enumerate() {
    if (is_done()) return false;
    const witness::Demand rest{{root_}, {unseen()}};
    for (size_t index = 0; !is_done(); ++index) {
      witness::Blame unused;
      const auto next = documents_.solver().distinct().nth(rest, index, unused);
      if (!next) return false;
      if (next->existence != witness::Existence::Built) return true;
      offer(next->value);
    }
    return false;
  }

  void search_one_by_one() {
    while (!is_done()) {
      const std::array goal{root_, unseen()};
      if (!documents_.exists(goal)) return;
      offer(documents_.storable(goal));
    }
  }

  const schema::Schema& schema_;
  uint64_t count_;
  const std::function<void(Value)>& use_;
  Arena arena_;
  tsl::robin_set<Value, json::ValueHash, std::equal_to<>, std::allocator<Value>, true> rows_;
  algebra::Translation translation_;
  questions::DocumentFinder documents_;
  algebra::Term root_;
};

}  // namespace

void sample(const schema::Schema& schema, uint64_t count, uint64_t seed,
            const std::function<void(Value)>& use) {
  Sampler(schema, count, use).run(seed);
}

}  // namespace jsw::sampling
