// The layout of jsonb, after PostgreSQL's utils/jsonb.h, and of the numerics in it.
//
//   container: header | one entry a child | the children's data
//   numeric:   varlena header | sign, scale and weight | digits in base 10000
//
// An object's children are its names and then its values. Containers and numerics start at a
// multiple of four bytes, and the padding before them counts as their data.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace jsw::json::jsonb {

// A container's header.
inline constexpr uint32_t kCountMask = 0x0FFFFFFF;
inline constexpr uint32_t kScalarFlag = 0x10000000;  // an array of one that stands for its item
inline constexpr uint32_t kObjectFlag = 0x20000000;
inline constexpr uint32_t kArrayFlag = 0x40000000;

// An entry holds a child's type, and its length or else the offset of its end.
inline constexpr uint32_t kLengthMask = 0x0FFFFFFF;
inline constexpr uint32_t kTypeMask = 0x70000000;
inline constexpr uint32_t kEndFlag = 0x80000000;
inline constexpr size_t kEndStride = 32;  // every so many entries, one holds an end

inline constexpr uint32_t kString = 0x00000000;
inline constexpr uint32_t kNumeric = 0x10000000;
inline constexpr uint32_t kFalse = 0x20000000;
inline constexpr uint32_t kTrue = 0x30000000;
inline constexpr uint32_t kNull = 0x40000000;
inline constexpr uint32_t kContainer = 0x50000000;

inline constexpr size_t kWordBytes = 4;  // of a header, an entry and a varlena header
constexpr size_t aligned(size_t offset) { return (offset + kWordBytes - 1) & ~(kWordBytes - 1); }

// A numeric is the sum of digit[i] × 10000^(weight − i). The short form packs sign, scale and
// weight into 16 bits; the long form gives the weight 16 bits of its own.
inline constexpr int kNumericBase = 10000;
inline constexpr int kDecimalsPerDigit = 4;
inline constexpr uint16_t kFormMask = 0xC000;
inline constexpr uint16_t kLongNegative = 0x4000;
inline constexpr uint16_t kShortForm = 0x8000;
inline constexpr uint16_t kNotFinite = 0xC000;
inline constexpr uint16_t kShortNegative = 0x2000;
inline constexpr int kShortScaleShift = 7;
inline constexpr int kShortScaleMax = 63;
inline constexpr int kShortWeightSign = 0x40;
inline constexpr int kShortWeightMask = 0x3F;

// A varlena header keeps its flags in its first byte, whatever the byte order.
inline constexpr bool kLittleEndian = std::endian::native == std::endian::little;
constexpr uint32_t varlena_header(uint32_t size) { return kLittleEndian ? size << 2 : size; }
constexpr size_t varlena_header_bytes(char first) {
  return (first & (kLittleEndian ? 0x01 : 0x80)) != 0 ? 1 : kWordBytes;
}

}  // namespace jsw::json::jsonb
