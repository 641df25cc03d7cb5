sojourn_benchmark(traffic sojourn_traffic Eigen3::Eigen)
