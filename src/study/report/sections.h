#pragma once

// The parts of the page, in their order. Each has a file of its own.

#include <cstddef>

#include "study/page/html.h"
#include "study/report/trial.h"

namespace crowdtide::report {

page::Html findings(Trials trials);
/// The slider's steps grow until the heat maps take no more than `most_bytes`.
page::Html maps(Trials trials, std::size_t most_bytes);
page::Html curves(Trials trials);
page::Html figures(Trials trials);
page::Html accounts(Trials trials);
page::Html assumptions(Trials trials);

}  // namespace crowdtide::report
