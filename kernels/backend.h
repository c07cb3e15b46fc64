#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "model/world.h"

namespace crowdtide::kernels {

/// Memory and loops for the step: all that differs between a CPU and a GPU. Calls take effect in order.
class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  Backend(Backend&&) = delete;
  Backend& operator=(Backend&&) = delete;
  virtual ~Backend() = default;

  /// "cpu" or "cuda".
  [[nodiscard]] virtual std::string name() const = 0;
  /// For people to read.
  [[nodiscard]] virtual std::string detail() const = 0;

  /// Another back end of this kind, for another world. A GPU holds back the tasks of such replicas until
  /// one of them needs a result, and then runs like tasks in shared launches.
  [[nodiscard]] virtual std::unique_ptr<Backend> replica() const = 0;

  /// Zeroed, and aligned to 16 bytes. Only stages, `upload` and `download` may touch it.
  [[nodiscard]] virtual std::shared_ptr<void> allocate(std::size_t bytes) = 0;
  virtual void upload(void* device, const void* host, std::size_t bytes) = 0;
  /// Waits for all that was asked before.
  virtual void download(void* host, const void* device, std::size_t bytes) = 0;

  /// Says what tasks work on. Call it again whenever a member of the world changes.
  virtual void bind(const World& world) = 0;
  /// May return before the task is done. It never allocates.
  virtual void start(Task task) = 0;
  /// The same on a world that is not bound, for tasks whose views change from call to call.
  virtual void start(Task task, const World& world) = 0;
  /// The CUDA stream on which tasks are queued, or null.
  [[nodiscard]] virtual void* stream() const = 0;
};

}  // namespace crowdtide::kernels
