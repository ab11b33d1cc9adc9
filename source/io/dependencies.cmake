find_package(pugixml REQUIRED)
target_link_libraries(harmap_library PRIVATE pugixml::pugixml)
