// Blocks come from malloc and have no header of ours, so one may be made here and freed inside
// libstdc++, or the other way round. Such a block is counted on one side only, which does
// not add up over time: each call's limit is relative to the count that it starts with.
#include "api/memory.h"

#include <gmp.h>
#include <malloc.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <new>
#include <utility>

#include "base/budget.h"

namespace jsw::api {
namespace {

constexpr int64_t kWorthReturning = int64_t{32} << 20;

int64_t peak_bytes = 0;

// Freed blocks that are kept for reuse, up to so many bytes.
template <size_t Lists, size_t MostBytes>
class FreeLists {
 public:
  struct Block {
    Block* next;
    size_t size;
  };

  void clear() {
    for (size_t list = 0; list < Lists; ++list) {
      while (Block* block = pop(list)) std::free(block);
    }
  }

 protected:
  Block* pop(size_t list) {
    Block* block = lists_[list];
    if (block == nullptr) return nullptr;
    lists_[list] = block->next;
    bytes_ -= block->size;
    return block;
  }

  void push(size_t list, void* block, size_t size) {
    if (bytes_ + size > MostBytes) return std::free(block);
    lists_[list] = new (block) Block{lists_[list], size};
    bytes_ += size;
  }

 private:
  Block* lists_[Lists] = {};
  size_t bytes_ = 0;
};

constexpr size_t kListsInADoubling = 8;
constexpr size_t kLargestSpare = size_t{8} << 20;

// malloc hands large blocks and the top of its heap back to the system, so a call on a large schema
// would spend most of its time getting the same pages again. Its thresholds hold for the whole
// backend and are not ours to raise.
class SpareBlocks
    : public FreeLists<(std::bit_width(kLargestSpare) + 1) * kListsInADoubling, size_t{24} << 20> {
 public:
  static bool serves(size_t size) { return size >= kSmallest && size <= kLargestSpare; }

  void* take(size_t size) {
    size = round_down(size + step(size) - 1);
    void* block = pop(list_of(size));
    return block != nullptr ? block : std::malloc(size);
  }
  void give(void* block, size_t size) { push(list_of(size), block, size); }

 private:
  static constexpr size_t kSmallest = size_t{8} << 10;

  static size_t step(size_t size) { return std::bit_floor(size) / kListsInADoubling; }
  static size_t round_down(size_t size) { return size & ~(step(size) - 1); }
  static size_t list_of(size_t size) {
    return (std::bit_width(size) - 1) * kListsInADoubling + size / step(size);
  }
};

constexpr size_t kSmallLists = 64;

// Most blocks are small and short-lived, and malloc keeps only a few of each size at hand.
class SmallBlocks : public FreeLists<kSmallLists, size_t{512} << 10> {
 public:
  // Whether it takes a block of that usable size.
  static bool serves(size_t size) { return size >= kSmallest && size <= kLargest && kIsOn; }

  // Null if it has none for the request.
  Block* take(size_t request) {
    if (request > kLargest) return nullptr;
    return pop((std::max(request, kSmallest) - kSmallest + kStep - 1) / kStep);
  }
  void give(void* block, size_t size) { push((size - kSmallest) / kStep, block, size); }

 private:
  // These are glibc's sizes. With another malloc a block is only larger than its list promises.
  static constexpr size_t kSmallest = 24;
  static constexpr size_t kStep = 16;
  static constexpr size_t kLargest = kSmallest + (kSmallLists - 1) * kStep;
#ifdef __SANITIZE_ADDRESS__
  static constexpr bool kIsOn = false;  // it would hide a use after free
#else
  static constexpr bool kIsOn = true;
#endif
};

constinit SpareBlocks spare_blocks;
constinit SmallBlocks small_blocks;

void* allocate(size_t size) {
  // All such blocks together are small, so the limit can wait for the next poll.
  if (auto* block = small_blocks.take(size)) {
    charge_memory_later(block->size);
    return block;
  }
  charge_memory(size);
  void* block =
      SpareBlocks::serves(size) ? spare_blocks.take(size) : std::malloc(std::max<size_t>(size, 1));
  release_memory(size);
  if (block == nullptr) throw std::bad_alloc();
  charge_memory_later(malloc_usable_size(block));
  peak_bytes = std::max(peak_bytes, memory_in_use());
  return block;
}

void* allocate_or_null(size_t size) noexcept {
  try {
    return allocate(size);
  } catch (...) {
    return nullptr;
  }
}

void deallocate(void* block) noexcept {
  const size_t size = malloc_usable_size(block);
  release_memory(size);
  if (SmallBlocks::serves(size)) return small_blocks.give(block, size);
  SpareBlocks::serves(size) ? spare_blocks.give(block, size) : std::free(block);
}

// GMP cannot be told that an allocation failed, so max_memory takes effect at the next poll. When
// malloc itself fails, the choice is between ending the process and throwing through GMP. That can
// leave a number pointing at a freed block, so GMP frees nothing more in that call.
bool gmp_failed = false;

void* gmp_reallocate(void* block, size_t old_size, size_t size) {
  void* moved = std::realloc(block, size);
  if (moved == nullptr) {
    gmp_failed = true;
    throw std::bad_alloc();
  }
  release_memory(old_size);
  charge_memory_later(size);
  return moved;
}

void* gmp_allocate(size_t size) { return gmp_reallocate(nullptr, 0, size); }

void gmp_free(void* block, size_t size) {
  if (gmp_failed) return;
  release_memory(size);
  std::free(block);
}

}  // namespace

GmpAllocator::GmpAllocator() {
  mp_get_memory_functions(&outer_allocate_, &outer_reallocate_, &outer_free_);
  mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free);
}

GmpAllocator::~GmpAllocator() {
  mp_set_memory_functions(outer_allocate_, outer_reallocate_, outer_free_);
  gmp_failed = false;
}

void return_freed_memory() noexcept {
  if (peak_bytes - memory_in_use() < kWorthReturning) return;
  peak_bytes = memory_in_use();
  spare_blocks.clear();
  small_blocks.clear();
  malloc_trim(0);
}

}  // namespace jsw::api

void* operator new(size_t size) { return jsw::api::allocate(size); }
void* operator new[](size_t size) { return jsw::api::allocate(size); }
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return jsw::api::allocate_or_null(size);
}
void* operator new[](size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return jsw::api::allocate_or_null(size);
}
void operator delete(void* block) noexcept { jsw::api::deallocate(block); }
void operator delete[](void* block) noexcept { jsw::api::deallocate(block); }
void operator delete(void* block, size_t /*size*/) noexcept { jsw::api::deallocate(block); }
void operator delete[](void* block, size_t /*size*/) noexcept { jsw::api::deallocate(block); }
void operator delete(void* block, const std::nothrow_t& /*tag*/) noexcept {
  jsw::api::deallocate(block);
}
void operator delete[](void* block, const std::nothrow_t& /*tag*/) noexcept {
  jsw::api::deallocate(block);
}
