// From an answer or an error to the structures that C reads.
#pragma once

#include <memory>
#include <vector>

#include "api/functions.h"
#include "base/error.h"

namespace jsw::api {

// Owns what the latest JswReply points to.
class Reply {
 public:
  JswReply hold(JswStatus status, Answer answer, const Call& call);
  JswReply hold(const Error& error, const Call& call);
  void release() noexcept {
    table_ = nullptr;
    warnings_ = nullptr;
  }

 private:
  struct Reports {
    Table words;
    std::vector<JswWarning> list;
  };

  void hold_warnings(const Call& call);

  std::shared_ptr<const Table> table_;
  std::unique_ptr<Reports> warnings_;
};

}  // namespace jsw::api
