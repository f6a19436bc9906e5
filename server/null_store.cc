#include <atomic>

#include "server/store.h"

namespace belvedere::server {
namespace {

class NullStore final : public Store {
 public:
  bool durable() const override { return false; }

  std::vector<Listing> List() override { return {}; }
  Key Add(const Header& /*header*/, std::string_view /*subject*/) override { return ++last_key_; }
  void Remove(std::span<const Key> /*sessions*/) override {}
  void Write(Key /*session*/, std::span<const Change> /*changes*/) override {}

  std::optional<std::string> ReadSubject(Key /*session*/) override { return std::nullopt; }
  std::optional<std::string> ReadValue(Key /*session*/, std::string_view /*id*/) override {
    return std::nullopt;
  }

 private:
  std::atomic<Key> last_key_ = 0;
};

}  // namespace

std::unique_ptr<Store> OpenNullStore() { return std::make_unique<NullStore>(); }

}  // namespace belvedere::server
