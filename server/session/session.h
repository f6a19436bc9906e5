// A session in this server's memory: its *subject*, which is the tower, point set or contact tower
// that it computes in; what is precomputed for that; and its values.
#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "belvedere/structure.h"
#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/codec/errors.h"
#include "server/codec/subject.h"
#include "server/session/values.h"
#include "server/store/store.h"

namespace belvedere::server {

// All members may be called from any thread. No lock is held during arithmetic.
class Session {
 public:
  // Unless it is given, the subject is read from the store when it is first needed.
  Session(Store& store, Store::Key key, std::string id, std::string_view summary_record,
          std::optional<Subject> subject);

  const std::string& id() const { return id_; }
  // The session without its polynomials or coordinates, as responses give it, but for the time of
  // expiry.
  const v1::Session& summary() const { return summary_; }
  // An estimate of the memory of one element. Over Q it is a lower bound.
  std::size_t element_bytes() const;
  // The bytes that it holds and no Scope counts.
  std::size_t overhead() const { return own_bytes_ + values_.overhead(); }

  const Subject& subject();
  // Each throws a Refusal if the subject is of another kind.
  const Tower& tower();
  const PointSet& points();
  const ContactTower& contact_tower();
  // Computed at the first call, and then kept.
  Factorization factorization();
  Values& values() { return values_; }

 private:
  const Subject& SubjectOfKind(v1::Session::SubjectCase kind);

  Store& store_;
  const Store::Key key_;
  const std::string id_;
  const v1::Session summary_;
  const std::size_t own_bytes_;
  Values values_;
  std::mutex mutex_;
  std::optional<Subject> subject_;  // Set once.
  std::optional<Factorization> factorization_;
};

// If the record is damaged it has only a name, so that the session can be listed and deleted.
v1::Session SummaryOf(std::string_view id, std::string_view record);

Refusal SessionNotFound(std::string_view id);

}  // namespace belvedere::server
