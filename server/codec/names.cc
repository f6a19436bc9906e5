#include "server/codec/names.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>

#include <algorithm>
#include <random>

#include "server/codec/errors.h"

namespace belvedere::server {
namespace {

constexpr std::string_view kSessions = "sessions/";
constexpr std::string_view kValues = "/values/";
constexpr std::size_t kLongestId = 63;
constexpr std::int32_t kDefaultPageSize = 100;
constexpr std::int32_t kLargestPageSize = 1000;

}  // namespace

std::string SessionName(std::string_view session_id) {
  return std::string(kSessions).append(session_id);
}

std::string ValueName(std::string_view session_id, std::string_view value_id) {
  return SessionName(session_id).append(kValues).append(value_id);
}

void CheckSessionId(std::string_view id) {
  const auto allowed = [](unsigned char c) {
    return absl::ascii_islower(c) || absl::ascii_isdigit(c) || c == '-';
  };
  if (id.empty() || id.size() > kLongestId || id[0] == '-' || !std::ranges::all_of(id, allowed)) {
    throw Refusal::Invalid(Quote(id) +
                           " cannot name a session: use 1 to 63 lower-case letters, digits and "
                           "hyphens, not starting with a hyphen");
  }
}

void CheckValueId(std::string_view id) {
  const auto allowed = [](unsigned char c) { return absl::ascii_isalnum(c) || c == '_'; };
  if (id.empty() || id.size() > kLongestId || absl::ascii_isdigit(id[0]) ||
      !std::ranges::all_of(id, allowed)) {
    throw Refusal::Invalid(Quote(id) +
                           " cannot name a value: use 1 to 63 letters, digits and underscores, not "
                           "starting with a digit");
  }
}

std::string NewSessionId() {
  std::random_device random;
  std::string id(24, '0');
  for (char& digit : id) digit = "0123456789abcdef"[random() % 16];
  return id;
}

std::string_view ParseSessionName(std::string_view name) {
  if (!name.starts_with(kSessions)) {
    throw Refusal::Invalid(Quote(name) + " is not of the form sessions/{session_id}");
  }
  name.remove_prefix(kSessions.size());
  CheckSessionId(name);
  return name;
}

ValuePath ParseValueName(std::string_view name) {
  const std::size_t split = name.rfind(kValues);
  if (split == std::string_view::npos) {
    throw Refusal::Invalid(Quote(name) +
                           " is not of the form sessions/{session_id}/values/{value_id}");
  }
  const ValuePath path = {name.substr(0, split), name.substr(split + kValues.size())};
  CheckValueId(path.value_id);
  return path;
}

Page::Page(std::string_view collection, std::int32_t size, const std::string& token)
    : prefix_(std::string(collection) + ' '),
      size_(size == 0 ? kDefaultPageSize : std::min(size, kLargestPageSize)) {
  if (size < 0) throw Refusal::Invalid("a page size cannot be negative", {"page_size"});
  if (token.empty()) return;
  if (!absl::WebSafeBase64Unescape(token, &after_) || !after_.starts_with(prefix_)) {
    throw Refusal::Invalid("the page token does not belong to this list", {"page_token"});
  }
  after_.erase(0, prefix_.size());
}

std::string Page::Token(std::string_view last_id) const {
  return absl::WebSafeBase64Escape(prefix_ + std::string(last_id));
}

}  // namespace belvedere::server
