#include "rewriting/negate.h"

#include "algebra/print.h"
#include "rewriting/negation/term_writer.h"
#include "rewriting/writing/keywords.h"

namespace jsw::rewriting {

json::Value negate(const schema::Schema& schema, Arena& arena) {
  for (const schema::Node* node : schema.nodes()) {
    poll();
    for (const schema::Keyword& keyword : node->keywords) check_writable(*node, keyword);
  }
  algebra::Translation translation(schema, nullptr, algebra::Pace::AtOnce);
  algebra::Names names(translation, schema);
  return TermWriter(translation.terms(), schema).write(!translation.root(0), names, arena);
}

std::string algebra_text(const schema::Schema& schema) { return algebra::print(schema); }

}  // namespace jsw::rewriting
