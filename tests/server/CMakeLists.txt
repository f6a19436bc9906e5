belvedere_test(server_test
  SOURCES address_test.cc arithmetic_test.cc cache_test.cc chosen_test.cc contact_test.cc
          errors_test.cc evaluate_test.cc factoring_test.cc identity_test.cc limits_test.cc
          listener_test.cc machine_test.cc multipoint_test.cc
          replica_test.cc scheduling_test.cc session_test.cc structure_test.cc
  LIBRARIES belvedere_postgres belvedere_rpc belvedere_test_support)

find_package(SQLite3 REQUIRED)
belvedere_test(store_test
  SOURCES disk_test.cc durability_test.cc postgres_test.cc retry_test.cc
  LIBRARIES belvedere_postgres belvedere_rpc belvedere_test_support SQLite::SQLite3)
