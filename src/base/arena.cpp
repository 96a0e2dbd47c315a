#include "base/arena.h"

#include <new>
#include <utility>

#include "base/bytes.h"

namespace jsw {

Arena::~Arena() {
  while (last_ != nullptr) ::operator delete(std::exchange(last_, last_->previous));
}

std::string_view Arena::copy_text(std::string_view text) {
  return copy_bytes(text, allocate<char>(text.size()).data());
}

void* Arena::take_from_new_block(size_t size) {
  constexpr size_t kFirstBlock = 1000;
  constexpr size_t kLargestBlock = (size_t{64} << 10) - sizeof(Block);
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
