// A set of the values of an enum that count from zero, as bits. It grows with the enum.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace jsw {

template <class Enum, size_t Count>
class EnumSet {
 public:
  constexpr EnumSet() = default;
  constexpr EnumSet(std::initializer_list<Enum> values) {
    for (const Enum value : values) add(value);
  }

  constexpr void add(Enum value) { bits_[word(value)] |= bit(value); }
  constexpr bool has(Enum value) const { return (bits_[word(value)] & bit(value)) != 0; }
  constexpr bool empty() const { return *this == EnumSet(); }
  constexpr size_t size() const {
    size_t count = 0;
    for (const uint64_t bits : bits_) count += std::popcount(bits);
    return count;
  }

  constexpr bool operator==(const EnumSet& other) const {
    uint64_t differing = 0;
    for (size_t i = 0; i < kWords; ++i) differing |= bits_[i] ^ other.bits_[i];
    return differing == 0;
  }
  constexpr EnumSet operator|(EnumSet other) const {
    for (size_t i = 0; i < kWords; ++i) other.bits_[i] |= bits_[i];
    return other;
  }
  constexpr EnumSet operator&(EnumSet other) const {
    for (size_t i = 0; i < kWords; ++i) other.bits_[i] &= bits_[i];
    return other;
  }
  constexpr EnumSet operator-(EnumSet other) const {
    for (size_t i = 0; i < kWords; ++i) other.bits_[i] = bits_[i] & ~other.bits_[i];
    return other;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (size_t i = 0; i < kWords; ++i) {
      for (uint64_t left = bits_[i]; left != 0; left &= left - 1) {
        visit(static_cast<Enum>(i * 64 + std::countr_zero(left)));
      }
    }
  }

 private:
  static constexpr size_t kWords = (Count + 63) / 64;
  static constexpr size_t word(Enum value) {
    return kWords > 1 ? static_cast<size_t>(value) / 64 : 0;
  }
  static constexpr uint64_t bit(Enum value) {
    return uint64_t{1} << static_cast<size_t>(value) % 64;
  }

  std::array<uint64_t, kWords> bits_{};
};

// Whether row i of a table of traits is about value i of its enum.
template <class Table, class Field>
constexpr bool is_indexed_by(const Table& table, Field field) {
  size_t at = 0;
  for (const auto& row : table) {
    if (static_cast<size_t>(row.*field) != at++) return false;
  }
  return true;
}

}  // namespace jsw
