// What tells the arms of a union apart. An axis is a path into a value, such as /meta/kind, and a
// way to order what is there: by a list of constants, by bounds, or by prefixes. It divides all
// values into cells, and in a cell most atoms about that path are plainly true or plainly false.
#pragma once

#include <tsl/robin_map.h>

#include <string_view>
#include <vector>

#include "algebra/terms.h"
#include "base/truth.h"

namespace jsw::algebra {

struct Cell {
  enum class Kind : uint8_t {
    Range,      // the value at the path is at one of the positions [low, high)
    Unlisted,   // it has a type of the axis, and is none of its constants
    Absent,     // the path leads `depth` steps, to a container that lacks the next
    OtherType,  // the path leads `depth` steps, to a value of another type than it needs
  };

  uint32_t width() const { return high - low; }
  std::array<Cell, 2> halves() const {
    const uint32_t middle = low + width() / 2;
    return {Cell{kind, depth, low, middle}, Cell{kind, depth, middle, high}};
  }

  Kind kind = Kind::Range;
  uint32_t depth = 0;
  uint32_t low = 0;
  uint32_t high = 0;
};

// The least number, length or size that meets a bound, and whether that one itself does not.
using Threshold = std::pair<json::Number, bool>;
Threshold threshold(const Terms& terms, const Node& bound);

struct Axis {
  struct Step {
    static Step of(const Node& atom) {
      return {atom.op, atom.op == Op::Item ? atom.position : atom.key};
    }
    friend auto operator<=>(Step, Step) = default;

    Op op;         // Property or Item
    uint32_t key;  // the name or the position
  };

  // Whether the value after this many steps may have the type. Only constants can have two.
  bool admits(size_t depth, json::Type type) const;
  // False if no cell can decide a formula of the value that the path starts from.
  bool may_decide(const Node& formula) const;
  // All positions. With the cells `outside` it, it holds every value.
  Cell whole() const;
  std::vector<Cell> outside() const;
  // The values of a cell, among those of the type that the path starts from.
  Formula formula(Terms& terms, const Cell& cell) const;
  // Whether an atom holds for every value of the cell, or for none. It speaks of the value at the
  // end of the path.
  Truth decide(const Terms& terms, const Node& atom, const Cell& cell) const;

  std::vector<Step> path;
  uint8_t types = 0;  // a schema::type_bit for each, at the end of the path
  // The atoms that it is made from, and so which of the three lists is in use.
  Op scale = Op::In;
  std::vector<Literal> constants;                         // In: each is a position
  tsl::robin_map<uint64_t, uint32_t, MixHash> positions;  // of the constants
  std::vector<Formula> bounds;  // AtLeast, Min… or IsTrue: each begins a position, in order
  std::vector<std::string_view> prefixes;  // Pattern: likewise, in the order of code points
};

}  // namespace jsw::algebra
