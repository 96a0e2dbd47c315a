// From schema text to a witness. The validator must accept the witness, and the schema must include
// itself. A refusal is no failure; a crash, a leak or a failed check is.
#include <cstdio>
#include <cstdlib>

#include "algebra/translation.h"
#include "base/error.h"
#include "json/text.h"
#include "questions/decide.h"
#include "witness/solver.h"

namespace jsw {
namespace {

int polls_left = 0;

[[noreturn]] void fail(const char* what) {
  std::fprintf(stderr, "%s\n", what);
  std::abort();
}

void check_schema(std::string_view text) {
  Arena arena;
  const json::Value document = json::parse(text, arena);
  const schema::Options options{.formats = text.ends_with(' ')};
  const schema::Schema schema(document, options);
  const schema::Schema copy(document, options);

  const questions::Question question{&schema};
  const questions::Verdict verdict = questions::decide(question, arena);
  if (verdict.candidate) questions::document_for(question, verdict, arena);
  if (questions::decide({&schema, &copy}, arena).populated) fail("the schema excludes itself");

  // Translated on demand the two copies share no variable, so the search has to prove it.
  algebra::Translation translation(schema, &copy, algebra::Pace::OnDemand);
  witness::Solver solver(translation.terms());
  const witness::Goal& goal = solver.solve(std::array{translation.root(0), !translation.root(1)});
  if (goal.populated() && goal.witness.existence <= witness::Existence::Unbuilt) {
    fail("the search finds that the schema excludes itself");
  }
}

}  // namespace
}  // namespace jsw

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  jsw::polls_left = 100;
  const jsw::BudgetScope budget({.interrupted = [] { return --jsw::polls_left < 0; }});
  try {
    jsw::check_schema({reinterpret_cast<const char*>(data), size});
  } catch (const jsw::Error& error) {
    if (error.fault == jsw::Fault::Internal) jsw::fail(error.what());
  }
  return 0;
}
