#include "server/session/session.h"

#include <utility>

#include "server/codec/decode.h"
#include "server/codec/names.h"
#include "server/codec/records.h"

namespace belvedere::server {

Session::Session(Store& store, Store::Key key, std::string id, std::string_view summary_record,
                 std::optional<Subject> subject)
    : store_(store),
      key_(key),
      id_(std::move(id)),
      summary_(SummaryOf(id_, summary_record)),
      own_bytes_(2 * sizeof(Session) + summary_.SpaceUsedLong()),
      values_(store, key),
      subject_(std::move(subject)) {}

std::size_t Session::element_bytes() const {
  constexpr std::size_t kDigitsInWord = 20;
  constexpr std::size_t kOverhead = 128;
  const v1::Tower& tower = summary_.tower();
  const std::size_t words = (tower.characteristic().size() + kDigitsInWord - 1) / kDigitsInWord;
  return kOverhead + tower.degree() * words * sizeof(std::uint64_t);
}

// Here and below, calls that race may each do the work, so that none waits where it cannot be
// cancelled.
const Subject& Session::subject() {
  if (const std::scoped_lock lock(mutex_); subject_) return *subject_;
  const std::optional<std::string> record = store_.ReadSubject(key_);
  if (!record) throw SessionNotFound(id_);
  const std::optional<Subject> read = ReadSubject(*record, summary_);
  if (!read) throw Damaged("the session " + Quote(id_));
  Prepare(*read, summary_);
  const std::scoped_lock lock(mutex_);
  return subject_ ? *subject_ : subject_.emplace(*read);
}

const Subject& Session::SubjectOfKind(v1::Session::SubjectCase kind) {
  const auto name = [](v1::Session::SubjectCase any) -> std::string {
    if (any == v1::Session::kPointSet) return "points";
    return any == v1::Session::kTower ? "a tower" : "a contact tower";
  };
  const v1::Session::SubjectCase held = summary_.subject_case();
  // A damaged summary has no kind, and is refused as damaged.
  if (held == kind || held == v1::Session::SUBJECT_NOT_SET) return subject();
  throw Refusal(v1::REASON_WRONG_SUBJECT,
                "the session " + Quote(id_) + " holds " + name(held) + ", not " + name(kind));
}

const Tower& Session::tower() { return std::get<Tower>(SubjectOfKind(v1::Session::kTower)); }

const PointSet& Session::points() {
  return std::get<PointSet>(SubjectOfKind(v1::Session::kPointSet));
}

const ContactTower& Session::contact_tower() {
  return std::get<ContactTower>(SubjectOfKind(v1::Session::kContactTower));
}

Factorization Session::factorization() {
  if (const std::scoped_lock lock(mutex_); factorization_) return *factorization_;
  const Factorization computed(tower());
  const std::scoped_lock lock(mutex_);
  if (!factorization_) factorization_ = computed;
  return *factorization_;
}

v1::Session SummaryOf(std::string_view id, std::string_view record) {
  v1::Session summary = ReadSummary(record).value_or(v1::Session());
  summary.set_name(SessionName(id));
  return summary;
}

Refusal SessionNotFound(std::string_view id) {
  return {v1::REASON_SESSION_NOT_FOUND, "there is no session " + Quote(id) +
                                            ": it was never created, was deleted or has expired"};
}

}  // namespace belvedere::server
