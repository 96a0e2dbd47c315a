// An answer in the form that the shim copies from: cells of text or jsonb, row after row.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "api/api.h"
#include "api/cache.h"
#include "base/arena.h"
#include "base/warning.h"
#include "json/value.h"

namespace jsw::api {

inline std::string_view view(JswBytes bytes) { return {bytes.data, bytes.size}; }

class Table : public Entry {
 public:
  using Entry::Entry;

  void add_null() { cells_.push_back({}); }
  void add_text(std::string_view text);
  void add_text_or_null(std::string_view text);  // null if it is empty
  void add_jsonb(const std::optional<json::Value>& value);
  void add_cell(JswBytes cell);

  std::span<const JswBytes> cells() const { return cells_; }
  // They are part of the answer, so the cache keeps them.
  Warnings* warnings() { return &warnings_; }
  const Warnings& warnings() const { return warnings_; }
  size_t bytes() const override;

 private:
  Arena arena_;
  std::vector<JswBytes> cells_;
  Warnings warnings_;
};

}  // namespace jsw::api
