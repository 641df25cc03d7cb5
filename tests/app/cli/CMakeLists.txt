find_package(nlohmann_json REQUIRED)
sojourn_test(cli . sojourn_cli nlohmann_json::nlohmann_json)
