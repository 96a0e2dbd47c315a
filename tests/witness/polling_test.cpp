// A cancel is noticed at the next poll of the host, so little may happen between two of them. Work
// is counted in blocks of memory taken or given back, and their size, which no clock disturbs.
#include <gmp.h>

#include <cstdlib>
#include <new>

#include "witness/ask.h"

namespace {

struct Work {
  uint64_t since_poll = 0;
  uint64_t most = 0;
  int polls_left = 0;
} work;

// A unit is some tens of nanoseconds.
void* counted_resize(void* block, size_t size) {
  work.since_poll += 1 + size / 1024;
  if (size == 0) {
    std::free(block);
    return nullptr;
  }
  return std::realloc(block, size);
}

}  // namespace

void* operator new(size_t size) {
  if (void* block = counted_resize(nullptr, std::max<size_t>(size, 1))) return block;
  throw std::bad_alloc();
}
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return counted_resize(nullptr, std::max<size_t>(size, 1));
}
void operator delete(void* block) noexcept { counted_resize(block, 0); }
void operator delete(void* block, size_t /*size*/) noexcept { counted_resize(block, 0); }

namespace jsw::testing {
namespace {

bool note_poll() {
  work.most = std::max(work.most, std::exchange(work.since_poll, 0));
  return --work.polls_left < 0;
}

// The most work between two polls, or between a cancel and the end of the solver.
uint64_t longest_stretch(const std::string& text) {
  constexpr int kPollsBeforeCancel = 300;
  const Prepared prepared(text);
  mp_set_memory_functions(
      [](size_t size) { return counted_resize(nullptr, size); },
      [](void* block, size_t, size_t size) { return counted_resize(block, size); },
      [](void* block, size_t) { counted_resize(block, 0); });
  work = {.polls_left = kPollsBeforeCancel};
  try {
    const BudgetScope budget({.interrupted = note_poll});
    algebra::Translation translation(prepared.schema, nullptr, algebra::Pace::OnDemand);
    witness::Solver(translation.terms()).solve(std::array{translation.root(0)});
  } catch (const Error& error) {
    EXPECT_EQ(error.fault, Fault::Interrupted) << error.what();
  }
  note_poll();
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  return work.most;
}

TEST(Polling, GeneratorsDoLittleBetweenPolls) {
  constexpr uint64_t kMostWork = 100'000;
  const auto array = [](const std::string& own, int count, const std::string& each) {
    return R"({"type":"array",)" + own + R"(,"allOf":[)" + numbered(count, each) + "]}";
  };
  const std::string once = R"({"contains":{"required":["k@"]},"maxContains":1})";
  const std::string pairs = R"("items":{"type":"object","maxProperties":2})";
  const std::string unique = R"({"type":"array","uniqueItems":true,"minItems":50000,"items":)";
  for (const std::string& text : {
           array(R"("items":{"type":"object"})", 12, once),
           array(pairs + R"(,"maxItems":5)", 12, once),
           array(pairs + R"(,"maxItems":200,"uniqueItems":true)", 400, once),
           array(R"("minItems":1e300)", 40, R"({"contains":{"minimum":@},"maxContains":1@e200})"),
           array(R"("not":{"uniqueItems":true},"prefixItems":[)" + numbered(300, R"({"const":@})") +
                     "]",
                 2, R"({"contains":{"const":@},"maxContains":1})"),
           array(R"("unevaluatedItems":false)", 15,
                 R"({"if":{"contains":{"required":["k@"]},"minContains":2}})"),
           unique + R"({"type":"integer"}})",
           unique + R"({"type":"object","maxProperties":2}})",
           unique + R"({"type":"array","items":{"type":"boolean"}}})",
           std::string(R"({"type":"object","minProperties":50000})"),
           R"({"type":"object","maxProperties":11,"allOf":[)" +
               numbered(12, R"({"not":{"additionalProperties":{"not":{"const":@}}}})") + "]}",
       }) {
    EXPECT_LT(longest_stretch(text), kMostWork) << text.substr(0, 200);
  }
}

}  // namespace
}  // namespace jsw::testing
