#include "schema/dialects/words.h"

#include <algorithm>

namespace jsw::schema {
namespace {

// Every member of every subschema is looked up, so the table is a perfect hash.
constexpr size_t kSlots = 512;

constexpr size_t slot_of(std::string_view name) {
  const auto byte = [&](size_t at) -> size_t { return static_cast<unsigned char>(name[at]); };
  return (name.size() * 1 + byte(0) + byte(1) * 1 + byte(name.size() * 2 / 3) * 18) % kSlots;
}

constexpr auto kTable = [] {
  std::array<Word, kSlots> table{};
  table.fill(Word::Unknown);
  for (size_t i = 0; i < kWordCount; ++i) table[slot_of(kWords[i].name)] = static_cast<Word>(i);
  return table;
}();
static_assert(std::ranges::count(kTable, Word::Unknown) == kSlots - kWordCount,
              "two keywords share a slot: change the factors in slot_of");

}  // namespace

Word word_named(std::string_view name) {
  if (name.size() < 2) return Word::Unknown;
  const Word word = kTable[slot_of(name)];
  return word != Word::Unknown && info(word).name == name ? word : Word::Unknown;
}

}  // namespace jsw::schema
