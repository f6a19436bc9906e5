#include "client/command/context/own_service.h"

#include <utility>

#include "belvedere/direct_channel.h"
#include "server/rpc/local_service.h"

namespace belvedere::command {
namespace {

// Joins the two halves, of which neither may see the other.
class OwnService final : public client::DirectChannel {
 public:
  explicit OwnService(server::Options options) : service_(std::move(options)) {}

  grpc::Status Call(Request request,
                    const std::function<void(const std::string&)>& receive) override {
    return service_.Call(*request.type, std::move(request.messages), request.timeout, request.stop,
                         receive);
  }

 private:
  server::LocalService service_;
};

}  // namespace

std::shared_ptr<client::DirectChannel> NewOwnService(server::Options options) {
  return std::make_shared<OwnService>(std::move(options));
}

}  // namespace belvedere::command
