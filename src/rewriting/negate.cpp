#include "rewriting/negate.h"

#include "algebra/print.h"
#include "rewriting/negation/term_writer.h"

namespace jsw::rewriting {

json::Value negate(const schema::Schema& schema, Arena& arena) {
  algebra::Translation translation(schema, nullptr, algebra::Pace::AtOnce);
  algebra::Names names(translation, schema);
  return TermWriter(translation.terms(), schema).write(!translation.root(0), names, arena);
}

std::string algebra_text(const schema::Schema& schema) { return algebra::print(schema); }

}  // namespace jsw::rewriting
