#include "schema/dialects/words.h"

namespace jsw::schema {
namespace {

// Every member of every subschema is looked up, so the table is sparse and the hash is cheap.
constexpr size_t kSlots = 1024;

constexpr size_t slot_of(std::string_view name) {
  const auto byte = [&](size_t at) -> size_t { return static_cast<unsigned char>(name[at]); };
  return (name.size() + byte(0) + byte(1) + byte(name.size() * 2 / 3) * 18) % kSlots;
}

constexpr auto kTable = [] {
  std::array<Word, kSlots + kWordCount> table{};
  table.fill(Word::Unknown);
  for (const WordInfo& word : kWords) {
    size_t slot = slot_of(word.name);
    while (table[slot] != Word::Unknown) ++slot;
    table[slot] = word.word;
  }
  return table;
}();

}  // namespace

Word word_named(std::string_view name) {
  if (name.size() < 2) return Word::Unknown;
  const Word* word = &kTable[slot_of(name)];
  while (*word != Word::Unknown && info(*word).name != name) ++word;
  return *word;
}

}  // namespace jsw::schema
