#include "lint/keywords/spelling.h"

#include <algorithm>

#include "base/budget.h"

namespace jsw::lint {

std::string folded(std::string_view name) {
  poll(1 + std::ssize(name) / 16);
  std::string letters;
  for (const char c : name) {
    if (c >= 'A' && c <= 'Z') {
      letters += static_cast<char>(c - 'A' + 'a');
    } else if (c != '_' && c != '-' && c != ' ' && c != ':') {
      letters += c;
    }
  }
  return letters;
}

Slip slip_between(std::string_view a, std::string_view b) {
  poll(1 + std::ssize(a) / 64);
  const auto start = static_cast<size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(start);
  b.remove_prefix(start);
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a.remove_suffix(1);
    b.remove_suffix(1);
  }
  if (a.size() <= 1 && b.size() <= 1) return a == b ? Slip::None : Slip::Edit;
  const bool is_swap = a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0];
  return is_swap ? Slip::Swap : Slip::Further;
}

}  // namespace jsw::lint
