// Tests a value against a term. The search uses it to see which disjunctions a candidate violates.
#pragma once

#include <tsl/robin_map.h>

#include "algebra/kleene.h"
#include "algebra/terms.h"
#include "witness/witness.h"

namespace jsw::witness {

using algebra::all_hold;

class Evaluator {
 public:
  explicit Evaluator(algebra::Terms& terms) : terms_(terms) {}

  // Results are remembered by address, so the value must live as long as the evaluator.
  Truth holds(Term schema, json::Value value);
  // For an atom of the value's type. Only the value's children need to live on.
  Truth atom_holds(Formula atom, json::Value value);

 private:
  struct Key {
    uint64_t identity;
    uint32_t size;
    uint32_t node;
    bool operator==(const Key&) const = default;
  };
  struct KeyHash {
    size_t operator()(const Key& key) const {
      return mix(key.identity, uint64_t{key.size} << 32 | key.node);
    }
  };
  static Key key_of(Formula formula, json::Value value);

  Truth formula_holds(Formula formula, json::Value value);
  Truth node_holds(const algebra::Node& node, json::Value value);
  bool is_in(const algebra::Node& set, json::Value value) const;

  algebra::Terms& terms_;
  tsl::robin_map<Key, Truth, KeyHash> known_;
};

}  // namespace jsw::witness
