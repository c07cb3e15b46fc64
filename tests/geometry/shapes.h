#pragma once

#include <string_view>

#include "geometry/operations.h"
#include "geometry/wkt.h"

namespace crowdtide {

inline Shape shape_of(std::string_view wkt) {
  return to_local(read_wkt(wkt).shapes.at(0), {});
}

inline Region region_of(std::string_view wkt) {
  return to_area(shape_of(wkt));
}

}  // namespace crowdtide
