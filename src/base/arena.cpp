#include "base/arena.h"

#include <new>
#include <utility>

namespace jsw {

Arena::~Arena() {
  while (last_ != nullptr) ::operator delete(std::exchange(last_, last_->previous));
}

void* Arena::take_from_new_block(size_t size) {
  constexpr size_t kFirstBlock = 1000;
  constexpr size_t kLargestBlock = size_t{64} << 10;
  const size_t usual = std::clamp(bytes_, kFirstBlock, kLargestBlock);
  const size_t room = std::max(size, usual);
  last_ = new (::operator new(sizeof(Block) + room)) Block{last_};
  bytes_ += sizeof(Block) + room;
  char* start = reinterpret_cast<char*>(last_ + 1);
  if (room - size > left_) {
    next_ = start + size;
    left_ = room - size;
  }
  return start;
}

}  // namespace jsw
