#include "server/rpc/backlog.h"

#include <utility>

namespace belvedere::server {

void Backlog::Claim::Set(std::uint64_t bytes) {
  if (bytes == 0 && !ever_set_) return;
  ever_set_ = true;
  const std::scoped_lock lock(backlog_.mutex_);
  Withdraw();
  if (bytes == 0) return;
  while (!backlog_.claims_.empty() && backlog_.bytes_ + bytes > backlog_.budget_) {
    Claim& stalest = *backlog_.claims_.front();
    stalest.Withdraw();
    stalest.cancel_();
  }
  place_ = backlog_.claims_.insert(backlog_.claims_.end(), this);
  backlog_.bytes_ += bytes_ = bytes;
}

void Backlog::Claim::Withdraw() {
  if (bytes_ == 0) return;
  backlog_.claims_.erase(place_);
  backlog_.bytes_ -= std::exchange(bytes_, 0);
}

std::uint64_t Backlog::bytes() const {
  const std::scoped_lock lock(mutex_);
  return bytes_;
}

}  // namespace belvedere::server
