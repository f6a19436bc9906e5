// What outlives the process: sessions and their saved values, as bytes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace belvedere::server {

// All members may be called from any thread. Each change is whole and durable when it returns.
// A failure is a Refusal, with one of the reasons REASON_STORE_*.
class Store {
 public:
  // Unlike its id, the key of a session is never used again.
  using Key = std::int64_t;

  struct Header {
    std::string id;
    // The request that created the session, by its id, which may be empty, and its digest.
    std::string request_id;
    std::string request_digest;
    std::string summary;
  };
  struct Listing {
    Key key = 0;
    Header header;
    std::vector<std::string> value_ids;
  };
  struct Change {
    std::string value_id;
    std::optional<std::string> content;  // Nothing removes the value.
  };

  virtual ~Store() = default;

  // If not, it keeps nothing, and subjects and values need not be encoded for it.
  virtual bool durable() const = 0;

  virtual std::vector<Listing> List() = 0;
  // Takes the place of any session that has the same id or request id.
  virtual Key Add(const Header& header, std::string_view subject) = 0;
  virtual void Remove(std::span<const Key> sessions) = 0;
  // Does nothing if the session has been removed.
  virtual void Write(Key session, std::span<const Change> changes) = 0;

  virtual std::optional<std::string> ReadSubject(Key session) = 0;
  virtual std::optional<std::string> ReadValue(Key session, std::string_view id) = 0;
};

// For a server whose sessions end with it, such as the one inside the command.
std::unique_ptr<Store> OpenNullStore();

// The store in a folder, which is created if need be.
// Throws std::runtime_error, and changes nothing, if it is in use, damaged or of a newer format.
std::unique_ptr<Store> OpenSqliteStore(const std::filesystem::path& folder,
                                       std::uint64_t max_bytes);

}  // namespace belvedere::server
