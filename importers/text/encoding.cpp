#include "importers/text/encoding.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>

#include "solver/expression/diagnostic.h"

namespace sojourn {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  const char* name;
  std::string_view mark;
};

constexpr const char* kWestern = "WINDOWS-1252";

// UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
constexpr std::array<Encoding, 5> kMarked = {{
    {"UTF-8", "\xEF\xBB\xBF"sv},
    {"UTF-32LE", "\xFF\xFE\0\0"sv},
    {"UTF-32BE", "\0\0\xFE\xFF"sv},
    {"UTF-16LE", "\xFF\xFE"sv},
    {"UTF-16BE", "\xFE\xFF"sv},
}};

/// What `<?xml ... encoding="..."?>` says, if this system knows it. It is asked only about text
/// that is not UTF-8, since tools declare a code page and write UTF-8, and the other way round.
std::string declared_encoding(std::string_view bytes) {
  constexpr std::size_t kLongest = 200;
  std::string_view head = bytes.substr(0, std::min(bytes.find("?>"), kLongest));
  const std::size_t key = head.find("encoding");
  const std::size_t quote = head.find_first_of("\"'", key);
  if (!head.starts_with("<?xml") || quote == std::string_view::npos) return kWestern;
  head.remove_prefix(quote + 1);
  std::string name;
  for (const char c : head.substr(0, head.find_first_of("\"'"))) {
    if (c == '/') return kWestern;
    name += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }
  if (name.empty() || name.starts_with("UTF") || name.ends_with("ASCII") || name == "ISO-8859-1")
    return kWestern;
  iconv_t opened = iconv_open("UTF-8", name.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return kWestern;
  iconv_close(opened);
  return name;
}

/// A model is largely ASCII, so a wide encoding shows in which bytes of each unit are zero.
std::string unmarked_encoding(std::string_view bytes) {
  constexpr std::size_t kSample = 4096;
  const std::size_t units = std::min(bytes.size(), kSample) / 4;
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < 4 * units; ++i) zeros[i % 4] += bytes[i] == '\0' ? 1 : 0;
  const auto often = [&](std::size_t i) { return 4 * zeros[i] > units; };
  if (!often(0) && often(2) && often(3)) return "UTF-32LE";
  if (often(0) && often(1) && !often(3)) return "UTF-32BE";
  if (!often(0) && often(1) && often(3)) return "UTF-16LE";
  if (often(0) && !often(1) && often(2)) return "UTF-16BE";
  return utf8_prefix(bytes) == bytes.size() ? "UTF-8" : declared_encoding(bytes);
}

[[noreturn]] void fail_binary(const std::string& file) {
  throw ModelError({file}, "this is a binary file, not the text of a model");
}

std::string to_utf8(std::string_view bytes, const char* encoding, const std::string& file) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw ModelError({file}, fmt::format("this system cannot read {}; save as UTF-8", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string input(bytes);
  std::string text(3 * input.size(), '\0');  // No byte becomes more than three.
  char* from = input.data();
  char* to = text.data();
  std::size_t unread = input.size();
  std::size_t room = text.size();
  iconv(converter.get(), &from, &unread, &to, &room);
  text.resize(text.size() - room);
  if (unread == 0) return text;
  if (std::string_view(encoding) == kWestern && bytes.find('\0') != std::string_view::npos)
    fail_binary(file);
  const int line = 1 + static_cast<int>(std::ranges::count(text, '\n'));
  throw ModelError({file, line}, fmt::format("the text is not valid {} from here on; the file is "
                                             "damaged, or needs saving as UTF-8",
                                             encoding));
}

/// Each byte that is no part of a UTF-8 character is read as Windows-1252, or else as U+FFFD.
std::string mixed_to_utf8(std::string_view bytes, const std::string& file) {
  constexpr std::string_view kUndefined = "\x81\x8D\x8F\x90\x9D";
  std::map<char, std::string> strays;
  for (const char byte : kUndefined) strays[byte] = "\uFFFD";
  std::string text;
  while (true) {
    const std::size_t sound = utf8_prefix(bytes);
    text += bytes.substr(0, sound);
    if (sound == bytes.size()) return text;
    std::string& character = strays[bytes[sound]];
    if (character.empty()) character = to_utf8(bytes.substr(sound, 1), kWestern, file);
    text += character;
    bytes.remove_prefix(sound + 1);
  }
}

/// How many stray bytes the UTF-8 character at that place outweighs. Windows-1252 forms one by
/// accident where a word ends in an accented letter and a mark follows, as in “CAFÉ” or „Fuß“.
std::size_t weight_as_utf8(std::string_view bytes, std::size_t at, std::size_t length) {
  constexpr std::size_t kTelling = 8;
  const auto byte = [&](std::size_t i) {
    return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
  };
  const int lead = byte(at);
  const int before = at > 0 ? byte(at - 1) : 0;
  const bool word_goes_on = byte(at + length) >= 'a' && byte(at + length) <= 'z';
  // 0xE2 starts the dashes, quotes, arrows and signs of mathematics.
  if (lead == 0xE2 || utf8_length(bytes.substr(at + length)) > 1) return kTelling;
  if (length > 2) return 1;
  const bool is_latin = lead <= 0xC5;
  const bool is_greek_or_cyrillic = lead >= 0xCE && lead <= 0xD1;
  if (!is_latin && !is_greek_or_cyrillic) return word_goes_on ? 1 : 0;
  const bool may_follow_capital = (before >= 'A' && before <= 'Z') || before >= 0x80;
  return may_follow_capital && !word_goes_on ? 1 : kTelling;
}

/// Whether it is UTF-8 that was damaged, or into which some Windows-1252 was pasted.
bool is_mostly_utf8(std::string_view bytes) {
  std::size_t weight = 0;
  std::size_t strays = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t length = utf8_length(bytes.substr(at));
    if (length == 0) ++strays;
    if (length > 1) weight += weight_as_utf8(bytes, at, length);
    at += std::max<std::size_t>(length, 1);
  }
  return strays <= weight;
}

std::string unmarked_to_utf8(std::string_view bytes, const std::string& file) {
  const std::string encoding = unmarked_encoding(bytes);
  return encoding == kWestern && is_mostly_utf8(bytes) ? mixed_to_utf8(bytes, file)
                                                       : to_utf8(bytes, encoding.c_str(), file);
}

std::string with_unix_lines(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  char previous = '\0';
  for (const char c : text) {
    if (c != '\n' || previous != '\r') result += c == '\r' ? '\n' : c;
    previous = c;
  }
  return result;
}

}  // namespace

std::size_t utf8_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return 1;
  if (byte(0) < 0xC2 || byte(0) > 0xF4) return 0;
  const std::size_t length = byte(0) < 0xE0 ? 2 : (byte(0) < 0xF0 ? 3 : 4);
  if (text.size() < length) return 0;
  std::uint32_t code = byte(0) & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0U) != 0x80U) return 0;
    code = (code << 6U) | (byte(i) & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < kLeast[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

std::size_t utf8_prefix(std::string_view text) {
  std::size_t size = 0;
  while (const std::size_t length = utf8_length(text.substr(size))) size += length;
  return size;
}

std::string decode_text(std::string_view bytes, const std::string& file) {
  const auto* marked = std::ranges::find_if(
      kMarked, [&](const Encoding& encoding) { return bytes.starts_with(encoding.mark); });
  std::string text = marked == kMarked.end()
                         ? unmarked_to_utf8(bytes, file)
                         : to_utf8(bytes.substr(marked->mark.size()), marked->name, file);
  // Some programs pad a file with zeros, or end it with Ctrl-Z.
  const std::size_t last = text.find_last_not_of("\0\x1A"sv);
  if (last != std::string::npos) text.resize(last + 1);
  if (text.find('\0') != std::string::npos) fail_binary(file);
  return with_unix_lines(text);
}

}  // namespace sojourn
