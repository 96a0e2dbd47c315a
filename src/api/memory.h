// Counting what a call allocates. memory.cpp replaces operator new and delete, which the linker
// script keeps local to the extension, so other C++ code in the server is not affected.
#pragma once

#include <cstddef>

namespace jsw::api {

// GMP has one allocator for the whole process, and others use it too: GnuTLS, or an extension that
// points it at palloc. Ours is in place only while this object lives. Every number of the engine
// must be made and freed under one.
class GmpAllocator {
 public:
  GmpAllocator();
  ~GmpAllocator();
  GmpAllocator(const GmpAllocator&) = delete;
  GmpAllocator& operator=(const GmpAllocator&) = delete;

 private:
  void* (*outer_allocate_)(size_t) = nullptr;
  void* (*outer_reallocate_)(void*, size_t, size_t) = nullptr;
  void (*outer_free_)(void*, size_t) = nullptr;
};

// malloc keeps what is freed. After a large call, this hands it back to the system.
void return_freed_memory() noexcept;

}  // namespace jsw::api
