#pragma once

// Vulkan and GLFW are loaded when first needed, so that the program starts on a machine without them.
// Their functions are pointers of the same names in this namespace, and calls to them read as usual.

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name that is being declared.
#define CROWDTIDE_DECLARE_FUNCTION(name) inline decltype(&::name) name = nullptr;
#define CROWDTIDE_LOAD_FUNCTION(name) name = reinterpret_cast<decltype(name)>(library.find(#name));

namespace crowdtide::viewer {

/// A shared library that stays loaded until the program ends.
class Library {
 public:
  /// Throws std::runtime_error, naming the Debian `package` to install, if it is missing.
  Library(const char* file, const char* package);

  [[nodiscard]] void* find(const char* function) const;

 private:
  const char* file_;
  void* handle_;
};

}  // namespace crowdtide::viewer
