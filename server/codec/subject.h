// The *subject* of a session: the tower, point set or contact tower that it computes in.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "belvedere/contact.h"
#include "belvedere/multipoint.h"
#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/codec/encode.h"

namespace belvedere::server {

using Subject = std::variant<Tower, PointSet, ContactTower>;

// From a request, or a record. A refusal is laid on a field of the request's `session`.
Subject DecodeSubject(const v1::Session& session);

// What responses say of it, with the settings of the request that apply to its kind.
v1::Session Summarize(const Subject& subject, const v1::Session& request);
// Adds the polynomials of the levels, or the coordinates.
void AddContent(v1::Session& summary, const Subject& subject, Encoder& encoder);

// The precomputation that the summary asks for. Gives the note on a plan that cannot be built.
std::optional<std::string> Prepare(const Subject& subject, const v1::Session& summary);

}  // namespace belvedere::server
