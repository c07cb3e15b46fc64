#include "scene/fault.h"

#include <cctype>
#include <utility>

namespace crowdtide {
namespace {

std::string with_full_stop(const std::string& text) {
  return text.ends_with('.') || text.ends_with('?') ? text : text + ".";
}

std::string describe_all(const std::vector<Fault>& faults) {
  std::string text;
  for (const Fault& fault : faults) {
    text += (text.empty() ? "" : "\n") + describe(fault);
  }
  return text;
}

}  // namespace

std::string describe(const Fault& fault) {
  const Source& source = fault.source;
  std::string text;
  if (!source.file.empty()) {
    text += source.file + (source.line > 0 ? ":" + std::to_string(source.line) : "") + ": ";
  }
  if (!source.key.empty()) {
    text += source.key + ": ";
  }
  text += with_full_stop(fault.problem);
  if (!fault.remedy.empty()) {
    std::string remedy = with_full_stop(fault.remedy);
    remedy.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(remedy.front())));
    text += " " + remedy;
  }
  return text;
}

InputError::InputError(std::vector<Fault> faults)
    : std::runtime_error(describe_all(faults)), faults_(std::move(faults)) {}

InputError::InputError(Fault fault) : InputError(std::vector<Fault>{std::move(fault)}) {}

}  // namespace crowdtide
