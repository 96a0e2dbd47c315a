// Why a subschema rejects a value, as a graph of causes that is not yet in words.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "schema/validation/messages.h"

namespace jsw::schema {

// A value in the document, or the name of a member.
struct Spot {
  json::Value value;
  const Spot* parent = nullptr;
  size_t index = 0;
  bool is_name = false;
  bool is_declared = false;  // `properties` spells out its name, which is therefore not data

  std::string_view name() const { return parent->value.members()[index].name; }
};

// How far a value is from satisfying a subschema. A tag here is a member that must have one value.
struct Distance {
  bool wrong_type = false;
  bool wrong_value = false;
  bool wrong_tag = false;
  bool right_tag = false;
  double strangeness = 0;  // faults of the value itself, less the members that the subschema knows
  double faults = 0;       // a float, because diamonds of references count a fault many times

  auto rank() const {
    return std::tuple(wrong_type, wrong_tag, !right_tag, wrong_value, strangeness, faults);
  }

  void add_in_place(const Distance& other) {
    wrong_type |= other.wrong_type;
    wrong_value |= other.wrong_value;
    wrong_tag |= other.wrong_tag;
    right_tag |= other.right_tag;
    strangeness += other.strangeness;
    faults += other.faults;
  }
};

struct Failure {
  // A keyword that rejects the value by itself, or the failure of a subschema.
  struct Cause {
    const Keyword* keyword = nullptr;
    Failure* below = nullptr;
    // The rest is for a union of which no branch was meant.
    const Spot* spot = nullptr;  // of the tag that is to blame, if one is
    std::string message;
    std::optional<Alternatives> expected;  // for a union around this one to list
  };

  const Node* node = nullptr;
  const Spot* spot = nullptr;
  // What the subschema evaluated or would have, so that one fault is not reported as a second.
  std::vector<Truth> marks;
  std::vector<Cause> causes;
  Distance distance;
  bool is_told = false;
};

// One cause that names what the branches of a union expect, unless the closest is the one meant.
std::optional<Failure::Cause> summarize(std::span<Failure* const> branches, const Failure& closest,
                                        const Messages& messages);

}  // namespace jsw::schema
