#pragma once

#include <string>

#include "analyses/results.h"

namespace eddy2d {

/// One self-contained page. `pictures` are HTML figures of the last point, or empty.
std::string report_as_html(const Results& results, const std::string& pictures);

}  // namespace eddy2d
