#pragma once

// One reader for each format. They throw InputError, and note all that they leave out.

#include <string>
#include <string_view>
#include <vector>

#include "import/notes.h"
#include "import/plan.h"
#include "import/read/bundle.h"
#include "import/read/json_tree.h"
#include "import/scenario.h"

namespace crowdtide::importing {

Plan read_dxf(std::string_view bytes, Notes& notes);
/// GeoJSON, a Shapefile or a GeoPackage, by the name of GDAL's `driver`.
Plan read_map(const std::string& driver, const Bundle& bundle, const Options& options, Notes& notes);
Plan read_wkt_plan(std::string_view text);

Scenario read_jupedsim(JsonTree& tree, const Bundle& bundle, Notes& notes);
Scenario read_vadere(JsonTree& tree, Notes& notes);

}  // namespace crowdtide::importing
