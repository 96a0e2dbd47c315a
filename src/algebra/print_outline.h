// Terms are a graph and text is a tree. So a printer cuts the graph into fragments, and writes some
// of them once, as named definitions, and the others in place.
#pragma once

#include <tsl/robin_map.h>

#include <map>
#include <span>
#include <string>
#include <vector>

#include "algebra/translation.h"

namespace jsw::algebra {

using FragmentId = uint32_t;

struct Outline {
  size_t size = 0;  // roughly in characters, without its parts
  std::vector<FragmentId> parts;
};

// Which fragments need a name, so that the text is finite, linear in the graph and shallow: those
// that close a cycle, those that are large and shared, and one now and then along a chain.
std::vector<bool> fragments_to_name(std::span<const Outline> fragments, FragmentId root,
                                    size_t largest_repeated = 120);

// Distinct names for terms: `root`, the schema's own name for a definition, or `x1`. The complement
// of `x` is `not_x`. A name needs no escaping in a pointer or a URI.
class Names {
 public:
  Names(Translation& translation, const schema::Schema& schema);

  // For a formula or an unfolded schema.
  std::string of(Term term);
  // For something that is no term.
  std::string fresh() { return distinct("x" + std::to_string(++unnamed_)); }

 private:
  struct Name {
    Term term;
    std::string_view preferred;
    std::string given;
  };

  void prefer(Terms& terms, Term schema, std::string_view name);
  std::string distinct(const std::string& name);

  tsl::robin_map<uint64_t, Name, MixHash> names_;  // by node
  std::map<std::string, size_t> taken_;
  size_t unnamed_ = 0;
};

}  // namespace jsw::algebra
