// Arenas, budgets, the spare stack, and the helpers for bytes and UTF-8.
#include <gtest/gtest.h>

#include <csignal>
#include <string>
#include <vector>

#include "base/arena.h"
#include "base/bytes.h"
#include "base/error.h"
#include "base/stack.h"
#include "base/utf8.h"
#include "support/fault.h"

namespace jsw {
namespace {

TEST(Arena, KeepsWhatItHoldsAsItGrows) {
  Arena arena;
  std::vector<std::string_view> copies;
  for (size_t size = 0; size < 200'000; size = size * 2 + 1) {
    copies.push_back(arena.copy_text(std::string(size, static_cast<char>('a' + copies.size()))));
    EXPECT_EQ(reinterpret_cast<uintptr_t>(arena.make(int64_t{1})) % alignof(int64_t), 0);
  }
  size_t total = 0;
  for (size_t i = 0; i < copies.size(); ++i) {
    EXPECT_EQ(copies[i], std::string((size_t{1} << i) - 1, static_cast<char>('a' + i)));
    total += copies[i].size();
  }
  EXPECT_GE(arena.bytes(), total);
  EXPECT_LE(arena.bytes(), 2 * total);
}

void poll_often() {
  for (int i = 0; i < 100'000; ++i) poll();
}

TEST(Budget, PollsTheHostOnlyWhileInForce) {
  {
    const BudgetScope scope({.interrupted = [] { return true; }});
    EXPECT_EQ(fault_of(poll_often), Fault::Interrupted);
  }
  EXPECT_EQ(fault_of(poll_often), std::nullopt);
}

TEST(Budget, ALongCopyOrCountCanBeInterrupted) {
  const std::string text(1'000'000, 'x');
  Arena arena;
  const BudgetScope scope({.interrupted = [] { return true; }});
  EXPECT_EQ(fault_of([&] { arena.copy_text(text); }), Fault::Interrupted);
  EXPECT_EQ(fault_of([&] { count_code_points(text); }), Fault::Interrupted);
}

TEST(Budget, LimitsMemoryBeyondWhatTheCallBeganWith) {
  const MemoryCharge earlier(5000);
  const int64_t before = memory_in_use();
  const BudgetScope scope({.memory = 1000});
  const MemoryCharge all(1000);
  EXPECT_EQ(fault_of([] { charge_memory(1); }), Fault::OutOfMemory);
  EXPECT_EQ(fault_of([] { charge_memory(SIZE_MAX); }), Fault::OutOfMemory);
  EXPECT_EQ(memory_in_use(), before + 1000);
}

TEST(Budget, RefusesALateChargeAtTheNextPoll) {
  const BudgetScope scope({.memory = 1000});
  charge_memory_later(1001);
  EXPECT_EQ(fault_of([] { poll(); }), Fault::OutOfMemory);
  release_memory(1001);
  EXPECT_EQ(fault_of(poll_often), std::nullopt);
}

TEST(Budget, LetsADestructorAllocateWhileUnwinding) {
  struct Allocates {
    ~Allocates() { const MemoryCharge charge(2000); }
  };
  const BudgetScope scope({.memory = 1000});
  const auto fail = [] {
    const Allocates allocates;
    throw Error(Fault::Invalid, "first");
  };
  EXPECT_EQ(fault_of(fail), Fault::Invalid);
}

int descend(int levels, bool fail_at_bottom = false) {
  if (stack_is_low()) return on_spare_stack([&] { return descend(levels, fail_at_bottom); });
  if (levels == 0 && fail_at_bottom) throw Error(Fault::Invalid, "bottom");
  if (levels == 0) return 0;
  volatile char frame[200] = {1};
  return descend(levels - 1, fail_at_bottom) + frame[0];
}

TEST(Stack, GoesOnPastTheCallersStack) {
  const BudgetScope scope({.stack = 10'000});
  EXPECT_EQ(descend(30'000), 30'000);
}

TEST(Stack, CarriesAnErrorBackAcrossSegments) {
  const BudgetScope scope({.stack = 10'000});
  EXPECT_EQ(fault_of([] { descend(30'000, true); }), Fault::Invalid);
  EXPECT_EQ(descend(30'000), 30'000);
}

TEST(Stack, EndsWhenTheSpareIsUsedUp) {
  const BudgetScope scope({.stack = 10'000, .spare_stack = size_t{2} << 20});
  EXPECT_EQ(fault_of([] { descend(1'000'000); }), Fault::TooDeep);
}

// Runs `body` that many segments down.
template <class Body>
void on_segments(int count, Body body) {
  count == 0 ? body() : on_spare_stack([&] { on_segments(count - 1, body); });
}

uintptr_t host_frame = 0;

void note_frame(int /*signal*/) {
  host_frame = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
}

// How far below this function's caller the host last ran.
[[gnu::noinline]] uintptr_t host_depth() {
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - std::exchange(host_frame, 0);
}

constexpr uintptr_t kNearby = 100'000;

TEST(Stack, AsksTheHostOnTheCallersStack) {
  const BudgetScope scope({.interrupted = [] { return note_frame(0), true; }});
  for (const int segments : {1, 3}) {
    EXPECT_EQ(fault_of([&] { on_segments(segments, poll_often); }), Fault::Interrupted);
    EXPECT_LT(host_depth(), kNearby);
  }
}

TEST(Stack, LetsASignalInAtAPollAndOnTheCallersStack) {
  const auto outer = std::signal(SIGUSR1, note_frame);
  const BudgetScope scope({.interrupted = [] { return false; }});
  on_segments(2, [] {
    std::raise(SIGUSR1);
    EXPECT_EQ(host_frame, 0);
    poll_often();
    EXPECT_NE(host_frame, 0);
  });
  EXPECT_LT(host_depth(), kNearby);
  std::signal(SIGUSR1, outer);
}

TEST(StackDeathTest, AnOverflowMeetsTheGuard) {
  const BudgetScope scope({});
  const auto read_below_the_floor = [](size_t bytes) {
    on_segments(1, [&] {
      const uintptr_t address = detail::budget.stack_floor - bytes;
      // NOLINTNEXTLINE(performance-no-int-to-ptr)
      [[maybe_unused]] const char byte = *reinterpret_cast<volatile char*>(address);
    });
  };
  constexpr size_t kHeadroom = size_t{256} << 10;
  read_below_the_floor(kHeadroom);
  EXPECT_DEATH(read_below_the_floor(kHeadroom + 1), "");
}

TEST(Bytes, SeesADifferenceInAnySlice) {
  const std::string original(1'000'000, 'x');
  std::string copy(original.size(), ' ');
  EXPECT_TRUE(same_bytes(copy_bytes(original, copy.data()), original));
  EXPECT_EQ(hash_bytes(copy), hash_bytes(original));
  for (const size_t at : {0, 500'000, 999'999}) {
    copy[at] = 'y';
    EXPECT_FALSE(same_bytes(copy, original));
    EXPECT_NE(hash_bytes(copy), hash_bytes(original));
    copy[at] = 'x';
  }
  EXPECT_FALSE(same_bytes(original, original + "x"));
}

TEST(Utf8, ReadsBackEveryCodePoint) {
  std::string text;
  for (char32_t point = 0; point <= 0x10FFFF; ++point) append_code_point(text, point);
  EXPECT_EQ(count_code_points(text), 0x110000);
  size_t at = 0;
  for (char32_t point = 0; point <= 0x10FFFF; ++point) ASSERT_EQ(read_code_point(text, at), point);
  EXPECT_EQ(at, text.size());

  text.clear();
  for (const char32_t point : {U'é', U'€', U'😀'}) append_code_point(text, point);
  EXPECT_EQ(text, "é€😀");
}

}  // namespace
}  // namespace jsw
