// Blocks come from malloc and have no header of ours, so one may be made here and freed inside
// libstdc++ or RE2, or the other way round. Such a block is counted on one side only, which does
// not add up over time: each call's limit is relative to the count that it starts with.
#include "api/memory.h"

#include <gmp.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "base/budget.h"

namespace jsw::api {
namespace {

constexpr int64_t kWorthReturning = int64_t{32} << 20;

int64_t peak_bytes = 0;

void* allocate(size_t size) {
  charge_memory(size);
  void* block = std::malloc(size == 0 ? 1 : size);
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
  release_memory(malloc_usable_size(block));
  std::free(block);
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

// glibc keeps up to twice the largest block that was freed. Unlike mallopt, showing it one, which
// is never touched, leaves it free to adapt and respects what the administrator has set.
void reuse_freed_memory() noexcept {
  void* volatile block = std::malloc(kWorthReturning / 2);
  std::free(block);
}

void return_freed_memory() noexcept {
  if (peak_bytes - memory_in_use() < kWorthReturning) return;
  peak_bytes = memory_in_use();
#ifdef __GLIBC__
  malloc_trim(0);
#endif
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
