#pragma once

#include <cstdint>
#include <string>

namespace mu {
class Parser;
}

namespace eddy2d {

/// Gives a parser the functions and constants of the case file's expressions.
void add_built_ins(mu::Parser& parser);

/// Makes a parser that has those note each choice that it makes: comparisons, roundings, signs, least and
/// greatest.
void trace_branches(mu::Parser& parser);

/// Whether an expression has any such choice. This reads the text, as a parser folds constant choices away.
bool makes_choices(const std::string& text);

/// Evaluates such a parser, and returns a digest of its choices. The expression is smooth while that stays
/// the same.
std::uint64_t branches_taken(const mu::Parser& parser);

}  // namespace eddy2d
