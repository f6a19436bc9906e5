// One client of the server: the operations that it can do, and its checks of their answers.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <random>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "belvedere/client.h"
#include "client/load/driver.h"
#include "client/load/target.h"

namespace belvedere::load {

// The weight of each kind of operation.
using Mix = std::map<std::string, std::uint64_t, std::less<>>;

// For one thread at a time.
class User {
 public:
  static std::vector<std::string_view> Kinds();

  // `id` can be part of the id of a session, and no other user has it.
  User(client::Client client, std::span<const Target> targets, const Mix& mix, std::string id,
       std::uint64_t seed);

  Outcome Operate();
  // Checks that all that the server has acknowledged is still there, and deletes this user's
  // sessions.
  Outcome Audit();

 private:
  struct Kind;
  static const std::vector<Kind>& AllKinds();

  // The numbers that a saved value may hold: the last that was acknowledged, and any that was sent
  // without an answer.
  struct Register {
    std::string session;
    std::uint64_t acknowledged = 0;
    std::set<std::uint64_t> in_doubt = {};
  };

  // Each throws if the answer is wrong or missing.
  void Multiply();
  void Convert();
  void Evaluate();
  void Store();
  void Churn();
  void Misbehave();

  void Write(Register& value);
  void Verify(const Register& value) const;
  void RetireOldestSession();

  template <class Items>
  const auto& Any(const Items& items) {
    return items[random_() % items.size()];
  }

  const client::Client client_;
  const std::span<const Target> targets_;
  const std::string id_;
  const std::string value_id_;
  std::mt19937_64 random_;
  std::discrete_distribution<std::size_t> kinds_;
  std::uint64_t serial_ = 0;
  std::map<std::string, Register> in_targets_;
  std::deque<Register> in_own_sessions_;
};

}  // namespace belvedere::load
