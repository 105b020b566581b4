#pragma once

#include <string>

namespace eddy2d {

/// Gives `bytes` to the parser called `target`, and returns whether it accepted them. A refusal is fine. Any
/// other exception is a fault, and so is accepted input that breaks what the solver relies on.
bool try_parser(const std::string& target, const std::string& bytes);

}  // namespace eddy2d
