#include "scene/text_file.h"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstddef>
#include <fstream>
#include <sstream>
#include <system_error>

#include "scene/fault.h"

namespace crowdtide {
namespace {

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tail = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }
}

std::string from_utf16(std::string_view bytes, std::endian order) {
  const std::size_t high = order == std::endian::little ? 1 : 0;
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + high]) * 256U +
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xDC00 && at + 3 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    }
    append_utf8(text, code);
  }
  return text;
}

/// Our formats start with an ASCII character, so a zero byte beside it gives away unmarked UTF-16.
std::string to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) {
    return from_utf16(bytes, std::endian::big);
  }
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) {
    return from_utf16(bytes, std::endian::little);
  }
  return std::string(bytes);
}

/// The length of the character that `text` starts with, or 0 if it is not UTF-8 text.
std::size_t character_length(std::string_view text) {
  const auto leading_ones = [](char byte) {
    return static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(byte)));
  };
  const std::size_t length = leading_ones(text.front());
  if (length == 0) {
    return text.front() == '\0' ? 0 : 1;
  }
  const bool whole =
      length >= 2 && length <= std::min<std::size_t>(4, text.size()) &&
      std::ranges::all_of(text.substr(1, length - 1), [&](char byte) { return leading_ones(byte) == 1; });
  return whole ? length : 0;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  constexpr std::string_view no_break_space = "\xC2\xA0";  // Comes with text pasted from a web page.
  const std::string utf8 = to_utf8(bytes);
  std::string text;
  text.reserve(utf8.size());
  for (std::string_view rest = utf8; !rest.empty();) {
    const std::string_view character = rest.substr(0, character_length(rest));
    if (character.empty()) {
      const int line = 1 + static_cast<int>(std::ranges::count(text, '\n'));
      throw InputError(
          Fault{{file, line, ""}, "this is neither UTF-8 nor UTF-16 text", "Save the file as UTF-8"});
    }
    rest.remove_prefix(character.size());
    if (character == "\r") {
      text += rest.starts_with('\n') ? "" : "\n";
    } else if (character == no_break_space) {
      text += ' ';
    } else if (character != byte_order_mark) {
      text += character;
    }
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& file) {
  const auto refuse = [&](const std::string& reason) {
    return InputError(Fault{{file.string(), 0, ""}, "cannot be read: " + reason, "Check the path"});
  };
  if (std::error_code ignored; std::filesystem::is_directory(file, ignored)) {
    throw refuse("it is a folder");
  }
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw refuse(std::generic_category().message(errno));
  }
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return decode_text(bytes.view(), file.string());
}

}  // namespace crowdtide
