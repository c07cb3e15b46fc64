#include "viewer/gpu/library.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <stdexcept>

namespace crowdtide::viewer {

Library::Library(const char* file, const char* package) : file_(file), handle_(dlopen(file, RTLD_NOW)) {
  if (handle_ == nullptr) {
    throw std::runtime_error(
        fmt::format("cannot load {} ({}). Install the package {}.", file, dlerror(), package));
  }
}

void* Library::find(const char* function) const {
  void* const address = dlsym(handle_, function);
  if (address == nullptr) {
    throw std::runtime_error(fmt::format("{} lacks {}. Install a newer version.", file_, function));
  }
  return address;
}

}  // namespace crowdtide::viewer
