signal_test_sources += files('interleaving_test.cpp')
