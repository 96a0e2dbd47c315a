// Random strings of a term, for test data: a walk over its deterministic automaton that takes any
// edge and any character, and heads for an end once it is long enough. Where the walk is stuck, a
// search completes it from an earlier state.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "regex/automata/derivatives.h"

namespace jsw::regex {

class Sampler {
 public:
  struct Request {
    Window window;
    uint64_t length;
    bool wide;
    const std::function<uint64_t(uint64_t)>& below;
  };

  explicit Sampler(Derivatives& derivatives) : derivatives_(derivatives) {}

  // As Languages::random.
  std::optional<std::string> draw(const Term* suffix, const Request& request);

 private:
  // An edge, with its characters ready to be drawn.
  struct Option {
    const Term* target;
    uint64_t weight;
    std::string printable;
    std::string usual;          // fewer, if the class is as broad as a dot
    std::vector<Range> others;  // storable, and fit to be seen if any are
  };

  const std::vector<Option>& options_of(const Term* state);
  // Null to stop.
  const Option* choose(const Term* state, uint64_t depth, const Request& request);
  static char32_t character_of(const Option& option, const Request& request);

  Derivatives& derivatives_;
  tsl::robin_map<const Term*, std::vector<Option>, MixHash> options_;
};

}  // namespace jsw::regex
