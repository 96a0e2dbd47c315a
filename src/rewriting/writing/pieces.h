// A JSON Schema in the making: a graph of small conjunctions, which may have cycles. Laying it out
// merges them into objects where their keywords allow, and moves some of them to `$defs`.
#pragma once

#include <deque>
#include <optional>
#include <string_view>
#include <vector>

#include "algebra/print_outline.h"
#include "json/value.h"

namespace jsw::rewriting {

using algebra::PieceId;

// The first two pieces are the schemas `true` and `false`.
inline constexpr PieceId kAnything = 0;
inline constexpr PieceId kNothing = 1;

struct Entry {
  enum class Holds : uint8_t { Data, Schema, Array, Object };
  struct Part {
    PieceId piece;
    std::string_view name;  // in an Object
  };

  std::string_view keyword;
  Holds holds = Holds::Data;
  json::Value data;
  std::vector<Part> parts;
};

struct Piece {
  std::optional<algebra::Term> term;  // what it says, if that is a term
  std::vector<Entry> entries;
  std::vector<PieceId> also;  // further conjuncts
};

// The result points only into `arena`. Every piece must be within reach of the root.
json::Value lay_out(const std::deque<Piece>& pieces, PieceId root, algebra::Names& names,
                    Arena& arena);

}  // namespace jsw::rewriting
