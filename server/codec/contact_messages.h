// Between the messages of contact.proto and the library's types.
#pragma once

#include "belvedere/contact.h"
#include "belvedere/v1/contact.pb.h"
#include "server/codec/encode.h"

namespace belvedere::server {

// Lays a refusal on the request's `session.contact_tower`, or on one of its levels.
ContactTower DecodeContactTower(const v1::ContactTower& tower, Plan plan);
// Lays a refusal on the field `path`.
ContactElement DecodeContactElement(const v1::ContactElement& element, const ContactTower& tower,
                                    const std::string& precision, const std::string& path);

// Without the polynomials.
v1::ContactTower Outline(const ContactTower& tower);
v1::ContactTower Encode(const ContactTower& tower, Encoder& encoder);
v1::ContactElement Encode(const ContactElement& element, Encoder& encoder);
v1::ContactBlock Encode(const Flattening::Block& block);

}  // namespace belvedere::server
