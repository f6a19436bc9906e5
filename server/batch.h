// One call's view of a session: the operands that it reads, and the results that it will store.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/call.h"
#include "server/session.h"

namespace belvedere::server {

// Each stored value is read once, so a name means one element for the whole call. Nothing reaches
// the session before Commit.
class Batch {
 public:
  // `elements` is the number that the call will hold at once, which max_memory bounds.
  Batch(const Call& call, Session& session, std::size_t elements);

  Element Read(const v1::Element& operand);
  Element Calculate(const std::string& expression);

  // These refuse what Bind and Keep must not be given, so that it can be done before the work.
  void CheckName(const std::string& name) const;
  void Check(const v1::Keep& keep) const;

  // Gives a name a meaning for the rest of the call.
  void Bind(const std::string& name, const Element& element);
  // Sets an element aside for Commit, and returns what stands for it in the response.
  v1::Element Keep(const v1::Keep& keep, Element element);

  void Commit();

 private:
  std::optional<Element> Lookup(std::string_view name);

  const Call& call_;
  Session& session_;
  std::map<std::string, Element, std::less<>> seen_;
  Values kept_;
};

Refusal ValueNotFound(std::string_view id, const Field& field = {});

}  // namespace belvedere::server
