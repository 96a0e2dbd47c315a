#include "algebra/unions/axis.h"

#include <cstdio>

#include "base/utf8.h"
#include "schema/node.h"

namespace jsw::algebra {
namespace {

// A longer `enum` is not compared with bounds or prefixes: each cell would read all of it.
constexpr size_t kLongestCompared = 16;

// The strings that do not come before `text`: for "bd", ^(?:[^\0-b]|b(?:[^\0-d]|d)).
Formula not_before(Terms& terms, std::string_view text) {
  std::string source = "^";
  size_t open = 0;
  for (size_t at = 0; at < text.size(); ++open) {
    const auto point = static_cast<unsigned>(read_code_point(text, at));
    std::array<char, 48> step{};
    std::snprintf(step.data(), step.size(), R"((?:[^\0-\u{%x}]|\u{%x})", point, point);
    source += step.data();
  }
  return terms.pattern(source.append(open, ')'));
}

// Whether a value lies between the starts of `low` and `high`.
template <class Starts, class Reaches>
bool is_within(const Starts& starts, const Cell& cell, Reaches reaches) {
  return (cell.low == 0 || reaches(starts[cell.low - 1])) &&
         (cell.high > starts.size() || !reaches(starts[cell.high - 1]));
}

// How many of a set's constants are in a cell. It reads the shorter of the two.
size_t count_within(const Axis& axis, std::span<const Literal> set, const Cell& cell) {
  poll(1 + static_cast<int64_t>(std::min<size_t>(set.size(), cell.width()) / 4));
  if (set.size() > cell.width()) {
    return std::ranges::count_if(
        std::span(axis.constants).subspan(cell.low, cell.width()),
        [&](Literal each) { return std::ranges::binary_search(set, each); });
  }
  return std::ranges::count_if(set, [&](Literal each) {
    const auto known = axis.positions.find(each);
    return known != axis.positions.end() && known->second >= cell.low && known->second < cell.high;
  });
}

// The schema whose values are the constants in a cell.
Term constants_within(const Axis& axis, Terms& terms, const Cell& cell) {
  std::vector<Literal> numbers;
  std::vector<Literal> strings;
  poll(cell.width());
  for (const Literal each : std::span(axis.constants).subspan(cell.low, cell.width())) {
    (terms.value(each).is(Type::Number) ? numbers : strings).push_back(each);
  }
  const Formula number = terms.in(numbers);
  return terms.typed({kFalse, kFalse, number, terms.in(strings), kFalse, kFalse});
}

Truth decide_set(const Axis& axis, const Terms& terms, std::span<const Literal> set,
                 const Cell& cell) {
  if (cell.kind == Cell::Kind::Unlisted) {
    return count_within(axis, set, axis.whole()) == set.size() ? Truth::No : Truth::Unknown;
  }
  if (axis.scale == Op::In) {
    const size_t common = count_within(axis, set, cell);
    return common == 0 || common == cell.width() ? truth_of(common > 0) : Truth::Unknown;
  }
  const auto is_in_cell = [&](Literal literal) {
    const json::Value value = terms.value(literal);
    if (axis.scale == Op::Pattern) {
      return is_within(axis.prefixes, cell,
                       [&](std::string_view p) { return value.string() >= p; });
    }
    const json::Number measure =
        value.is(Type::Number)
            ? value.number()
            : json::Number::of(static_cast<int64_t>(count_code_points(value.string())));
    return is_within(axis.bounds, cell, [&](Formula bound) {
      return threshold(terms, terms[bound]) <= Threshold(measure, false);
    });
  };
  return set.size() > kLongestCompared || std::ranges::any_of(set, is_in_cell) ? Truth::Unknown
                                                                               : Truth::No;
}

}  // namespace

Threshold threshold(const Terms& terms, const Node& bound) {
  return {bound.op == Op::IsTrue ? json::Number() : terms.number(bound), bound.op == Op::Above};
}

bool Axis::admits(size_t depth, Type type) const {
  if (depth == path.size()) return (types & schema::type_bit(type)) != 0;
  return type == (path[depth].op == Op::Property ? Type::Object : Type::Array);
}

bool Axis::may_decide(const Node& formula) const {
  return path.empty() || (formula.op != Op::Property && formula.op != Op::Item) ||
         Step::of(formula) == path[0];
}

Cell Axis::whole() const {
  const size_t positions = scale == Op::In ? constants.size() : bounds.size() + prefixes.size() + 1;
  return {Cell::Kind::Range, static_cast<uint32_t>(path.size()), 0,
          static_cast<uint32_t>(positions)};
}

std::vector<Cell> Axis::outside() const {
  std::vector<Cell> cells;
  for (uint32_t depth = 0; depth < path.size(); ++depth) {
    cells.push_back({Cell::Kind::Absent, depth});
    cells.push_back({Cell::Kind::OtherType, depth + 1});
  }
  if (scale == Op::In) cells.push_back({Cell::Kind::Unlisted, static_cast<uint32_t>(path.size())});
  return cells;
}

Formula Axis::formula(Terms& terms, const Cell& cell) const {
  const auto admitted = [&](size_t depth, Formula formula) {
    Terms::Parts parts;
    for (const Type type : json::kTypes)
      parts[static_cast<size_t>(type)] = admits(depth, type) ? formula : kFalse;
    return terms.typed(parts);
  };
  const auto step_meets = [&](size_t depth, Term schema) {
    const auto [op, key] = path[depth];
    return op == Op::Property ? terms.property(key, schema) : terms.item(key, schema);
  };
  const auto from = [&](size_t position) {
    if (position == 0 || position == whole().high) return kTrue.negated_if(position > 0);
    return scale == Op::Pattern ? not_before(terms, prefixes[position - 1]) : bounds[position - 1];
  };
  size_t depth = cell.depth;
  Term inner;
  switch (cell.kind) {
    case Cell::Kind::Range:
      inner = scale == Op::In ? constants_within(*this, terms, cell)
                              : admitted(depth, terms.conjoin({from(cell.low), !from(cell.high)}));
      break;
    case Cell::Kind::Unlisted:
      inner = terms.all_of(
          std::array{admitted(depth, kTrue), !constants_within(*this, terms, whole())});
      break;
    case Cell::Kind::Absent:
      inner = admitted(depth, step_meets(depth, kFalse));
      break;
    case Cell::Kind::OtherType:
      inner = !admitted(depth, kTrue);
      break;
  }
  for (; depth > 0; --depth) inner = admitted(depth - 1, !step_meets(depth - 1, !inner));
  return terms.part(
      inner, *std::ranges::find_if(json::kTypes, [&](Type type) { return admits(0, type); }));
}

Truth Axis::decide(const Terms& terms, const Node& atom, const Cell& cell) const {
  if (atom.op == Op::In) return decide_set(*this, terms, terms.set(atom), cell);
  if (scale == Op::In || (atom.op == Op::Above ? Op::AtLeast : atom.op) != scale)
    return Truth::Unknown;
  if (scale != Op::Pattern) {
    const auto start_of = [&](size_t position) {
      return threshold(terms, terms[bounds[position - 1]]);
    };
    if (cell.low > 0 && start_of(cell.low) >= threshold(terms, atom)) return Truth::Yes;
    const bool is_below =
        cell.high <= bounds.size() && start_of(cell.high) <= threshold(terms, atom);
    return is_below ? Truth::No : Truth::Unknown;
  }
  const std::string_view prefix = terms.pattern_of(atom).literal_prefix();
  const bool is_after = cell.high <= prefixes.size() && prefix >= prefixes[cell.high - 1];
  const bool is_before = cell.low > 0 && prefix < prefixes[cell.low - 1].substr(0, prefix.size());
  return is_after || is_before ? Truth::No : Truth::Unknown;
}

}  // namespace jsw::algebra
