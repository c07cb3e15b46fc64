#include <stdexcept>

#include "import/read/gdal.h"

namespace crowdtide::importing::gdal {
namespace {

[[noreturn]] void fail() {
  throw std::runtime_error(
      "this plan needs GDAL, and the program was built without it. Install libgdal-dev and build again.");
}

}  // namespace

void read(const std::string& /*driver*/, const Bundle& /*bundle*/, Notes& /*notes*/,
          const std::function<void(const Table&, Feature)>& /*visit*/) {
  fail();
}

CrsFacts describe(const std::string& /*crs*/) {
  fail();
}

std::function<Point(Point)> projection(const std::string& /*from*/, const std::string& /*to*/) {
  fail();
}

}  // namespace crowdtide::importing::gdal
