signal_test_sources += files('parametric_eq_test.cpp')
