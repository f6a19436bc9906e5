belvedere_test(proto_test SOURCES text_test.cc LIBRARIES belvedere_proto)
