# Everything comes from the system's packages; scripts/install-packages names them.

find_package(Boost CONFIG REQUIRED)
find_package(fmt REQUIRED)
find_package(glm REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(cxxopts REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(geos REQUIRED IMPORTED_TARGET geos)
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET tomlplusplus)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(minizip REQUIRED IMPORTED_TARGET minizip)
find_path(CROWDTIDE_STB_HEADERS stb/stb_truetype.h REQUIRED)
find_file(CROWDTIDE_FONT NAMES Inter-Medium.otf DejaVuSans.ttf
          PATHS /usr/share/fonts/opentype/inter /usr/share/fonts/truetype/dejavu)
