// The boundary between C and C++: it puts a call's limits in force, and turns every exception into
// a reply.
#include "api/api.h"

#include <chrono>
#include <optional>

#include "api/failure.h"
#include "api/functions.h"
#include "api/memory.h"
#include "api/reply.h"
#include "api/site.h"
#include "api/survey.h"
#include "base/budget.h"

namespace jsw::api {
namespace {

using Clock = std::chrono::steady_clock;

// Why the running call may have to stop.
class Stop {
 public:
  Stop() = default;
  explicit Stop(const JswRequest& request) : host_(request.limits.interrupted) {
    if (request.timeout_microseconds > 0) {
      deadline_ = Clock::now() + std::chrono::microseconds(request.timeout_microseconds);
    }
  }

  bool is_due() {
    by_host_ = by_host_ || (host_ != nullptr && host_());
    return by_host_ || (deadline_ && Clock::now() >= *deadline_);
  }
  bool by_host() const { return by_host_; }

 private:
  bool (*host_)() = nullptr;
  std::optional<Clock::time_point> deadline_;
  bool by_host_ = false;
};

struct Backend {
  Cache cache;
  Stop stop;
  Reply reply;
};

// Never destroyed: freeing the cache would only slow down the end of the process.
Backend& backend() {
  alignas(Backend) static char room[sizeof(Backend)];
  static auto* const instance = new (room) Backend;
  return *instance;
}

JswReply reply_to(const JswRequest& request, JswSite& site, Backend& own) {
  own.stop = Stop(request);
  Call call(request, site, own.cache);
  try {
    const BudgetScope budget({.interrupted = [] { return backend().stop.is_due(); },
                              .memory = request.limits.memory,
                              .stack = request.limits.stack,
                              .spare_stack = request.limits.spare_stack});
    return own.reply.hold(JSW_OK, answer(call), call);
  } catch (...) {
    const Error error = current_error();
    site.rows = nullptr;
    if (jsw_is_survey(request.function) && error.fault != Fault::Internal && !own.stop.by_host()) {
      return own.reply.hold(JSW_OK, {.table = failed_survey(error, call)}, call);
    }
    return own.reply.hold(error, call);
  }
}

// A schema builds its matchers when they are first used, so any call can make it grow.
void recount(const JswSite& site, Cache& cache) {
  for (const auto& schema : site.schemas) {
    if (schema != nullptr) cache.recount(*schema);
  }
}

}  // namespace
}  // namespace jsw::api

using jsw::api::backend;
using jsw::api::GmpAllocator;

JswReply jsw_call(const JswRequest* request, JswSite** site) {
  static constexpr char kNoMemory[] = "out of memory";
  static constexpr JswBytes kNoMemoryCells[JSW_REPORT_CELLS] = {{kNoMemory, sizeof kNoMemory - 1}};
  const GmpAllocator gmp;
  auto& own = backend();
  own.reply.release();
  const int64_t memory_before = jsw::memory_in_use();
  JswReply reply;
  try {
    if (*site == nullptr) *site = new JswSite;
    reply = jsw::api::reply_to(*request, **site, own);
  } catch (...) {
    // There was not even memory to describe the failure.
    reply = {JSW_TOO_LARGE, false, kNoMemoryCells, JSW_REPORT_CELLS};
  }
  if (*site != nullptr && jsw::memory_in_use() != memory_before) {
    jsw::api::recount(**site, own.cache);
  }
  own.cache.trim();
  return reply;
}

void jsw_release_reply(void) { backend().reply.release(); }

void jsw_end_rows(JswSite* site) {
  const GmpAllocator gmp;
  if (site != nullptr) site->rows = nullptr;
}

void jsw_release_site(JswSite* site) {
  const GmpAllocator gmp;
  delete site;
  // Not after each call, since the next row is likely to need as much.
  jsw::api::return_freed_memory();
}

JswCacheStats jsw_cache_stats(void) { return backend().cache.stats(); }

void jsw_cache_reset(void) {
  const GmpAllocator gmp;
  backend().cache.reset();
  jsw::api::return_freed_memory();
}

void jsw_cache_resize(size_t bytes) {
  const GmpAllocator gmp;
  backend().cache.resize(bytes);
  jsw::api::return_freed_memory();
}
