belvedere_layer(belvedere_codec
  SOURCES contact_messages.cc decode.cc encode.cc errors.cc names.cc records.cc request.cc
          subject.cc
  PUBLIC belvedere_base belvedere_options belvedere_proto
  PRIVATE absl::strings OpenSSL::Crypto)
target_compile_definitions(belvedere_codec PRIVATE OPENSSL_API_COMPAT=10101)  # See records.cc.
belvedere_unity(belvedere_codec)
