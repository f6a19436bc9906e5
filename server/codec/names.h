// Resource names and page tokens. Each function throws a Refusal for malformed input.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace belvedere::server {

std::string SessionName(std::string_view session_id);
std::string ValueName(std::string_view session_id, std::string_view value_id);

void CheckSessionId(std::string_view id);
void CheckValueId(std::string_view id);

// A session id with 96 random bits.
std::string NewSessionId();

// The results point into `name`.
std::string_view ParseSessionName(std::string_view name);
struct ValuePath {
  std::string_view session;  // Its name.
  std::string_view value_id;
};
ValuePath ParseValueName(std::string_view name);

// One page of a collection that is ordered by id. A token holds the last id of the page before, so
// whatever stays in the collection is listed exactly once, however the rest changes.
class Page {
 public:
  // A token is valid only for the `collection` that it came from.
  Page(std::string_view collection, std::int32_t size, const std::string& token);

  // The page is to be filled with the first lookahead() items whose ids are greater than after().
  const std::string& after() const { return after_; }
  std::size_t lookahead() const { return size_ + 1; }

  // Trims those items to the page, and returns the token of the next one, if there is one.
  template <class Item, class IdOf>
  std::string Close(std::vector<Item>& items, IdOf id_of) const {
    if (items.size() <= size_) return "";
    items.pop_back();
    return Token(id_of(items.back()));
  }

 private:
  std::string Token(std::string_view last_id) const;

  std::string prefix_;
  std::string after_;
  std::size_t size_;
};

}  // namespace belvedere::server
