#include "import/femm/circuits.h"

#include <fmt/core.h>

#include <tuple>

#include "input/toml/toml_writing.h"

namespace eddy2d::femm {
namespace {

/// The blocks of a circuit that one winding can describe.
struct Part {
  bool is_solid = false;
  double turns = 1;
  Strands strands;
  std::vector<std::string> go{};
  std::vector<std::string> back{};

  [[nodiscard]] auto traits() const { return std::tuple(is_solid, turns, strands.diameter, strands.count); }
};

class CircuitWriter {
 public:
  CircuitWriter(const Model& model, const std::vector<Block>& blocks, CaseDraft& draft)
      : model_(model),
        blocks_(blocks),
        draft_(draft),
        written_{std::vector<bool>(blocks.size(), false), {}} {}

  void add_circuit(int index, const std::string& name) {
    const Circuit& circuit = model_.circuits[index];
    std::vector<const Block*> members;
    for (const Block& block : blocks_) {
      if (block.circuit() == index) members.push_back(&block);
    }
    const bool is_parallel = !circuit.is_series && std::ranges::any_of(members, &Block::is_solid);
    const std::vector<Part> parts = circuit.is_series ? in_series(members)
                                    : is_parallel     ? in_parallel(members)
                                                      : sharing_by_area(members);
    if (parts.empty())
      return draft_.note(
          fmt::format("circuit '{}' has no turns in any block, and so no results", circuit.name));
    if (!model_.is_harmonic() && circuit.current.imag() != 0)
      draft_.note("a static problem drops the imaginary parts of its sources, as in FEMM");
    if (model_.is_harmonic() && std::ranges::any_of(parts, &Part::is_solid)) {
      draft_.note(
          "a solid conductor's flux_linkage is weighted as a direct current would be, so that voltage = R I "
          "+ j w flux_linkage. "
          "FEMM weights it by the true current");
    }
    written_.owners.push_back(name);
    const Complex current = model_.as_source(circuit.current);
    const std::string size = toml_quoted(
        draft_.add_parameter("current_" + name, current.imag() == 0 ? current.real() : std::abs(current)));
    const std::string source = current.imag() == 0
                                   ? size
                                   : fmt::format("{{ magnitude = {}, phase = {} }}", size,
                                                 CaseDraft::number_text(std::arg(current) * 180 / pi));
    if (parts.size() == 1) {
      write_winding(name, parts.front()).raw("current", source);
      return;
    }
    std::vector<std::string> windings;
    for (const Part& part : parts) {
      windings.push_back(draft_.names.take(fmt::format("{} part {}", name, windings.size() + 1)));
      write_winding(windings.back(), part);
    }
    draft_.table(CaseDraft::Part::connections, name)
        .names(is_parallel ? "parallel" : "series", windings)
        .raw("current", source);
  }

  /// Wire outside any circuit still has its losses, which only a winding can give it.
  void add_loose_wire(const Block& block) {
    const double turns = std::abs(block.label->turns);
    if (block.circuit() != none || block.strands.diameter == 0 || turns == 0) return;
    std::vector<Part> parts;
    add_block(block, turns, block.strands, parts);
    write_winding(draft_.names.take(block.name + " wire"), parts.front())
        .number("current", model_.as_source(block.material->current_density) * block.area / turns);
  }

  WrittenCircuits finish() { return std::move(written_); }

 private:
  void add_block(const Block& block, double turns, Strands strands, std::vector<Part>& parts) {
    const Part own{block.is_solid() && std::abs(turns) == 1, std::abs(turns), strands};
    auto part = std::ranges::find(parts, own.traits(), &Part::traits);
    if (part == parts.end()) part = parts.insert(part, own);
    (turns > 0 ? part->go : part->back).push_back(block.name);
    written_.is_in_winding[&block - blocks_.data()] = true;
    if (block.material->conductivity > 0 && !block.material->conducts())
      draft_.note(fmt::format("'{}' is laminated, so its circuit has no resistance there", block.name));
  }

  std::vector<Part> in_series(const std::vector<const Block*>& members) {
    std::vector<Part> parts;
    for (const Block* block : members) {
      if (block->label->turns != 0) add_block(*block, block->label->turns, block->strands, parts);
    }
    return parts;
  }

  std::vector<Part> in_parallel(const std::vector<const Block*>& members) {
    std::vector<Part> parts;
    for (const Block* block : members) {
      std::vector<Part> branch;
      if (block->is_solid()) {
        add_block(*block, 1, {}, branch);
        parts.push_back(branch.front());
      } else {
        draft_.note(fmt::format(
            "'{}' lies in parallel with a solid conductor and is none itself, so it carries no current",
            block->name));
      }
    }
    return parts;
  }

  /// Without eddy currents, a parallel circuit has one current density throughout.
  std::vector<Part> sharing_by_area(const std::vector<const Block*>& members) {
    double area = 0;
    for (const Block* block : members) area += block->area;
    std::vector<Part> parts;
    for (const Block* block : members) {
      const bool keeps_wire = members.size() == 1 && std::abs(block->label->turns) == 1;
      if (block->strands.diameter > 0 && !keeps_wire)
        draft_.warn(
            fmt::format("'{}' shares the current of a parallel circuit, so its wire is taken to fill it, "
                        "without eddy currents",
                        block->name));
      add_block(*block, block->area / area, keeps_wire ? block->strands : Strands(), parts);
    }
    return parts;
  }

  CaseDraft::Table write_winding(const std::string& name, const Part& part) {
    CaseDraft::Table table = draft_.table(CaseDraft::Part::windings, name);
    table.word("kind", part.is_solid ? "solid" : "stranded").names("go", part.go);
    if (!part.back.empty()) table.names("return", part.back);
    if (!part.is_solid) table.number("turns", part.turns);
    if (part.strands.diameter > 0)
      table.number("strand_diameter", part.strands.diameter).raw("strand_inductance", "true");
    if (part.strands.count != 1) table.number("strands", part.strands.count);
    return table;
  }

  const Model& model_;
  const std::vector<Block>& blocks_;
  CaseDraft& draft_;
  WrittenCircuits written_;
};

}  // namespace

WrittenCircuits write_circuits(const Model& model, const std::vector<std::string>& names,
                               const std::vector<Block>& blocks, CaseDraft& draft) {
  CircuitWriter writer(model, blocks, draft);
  for (int index = 0; index < count_of(model.circuits); ++index) writer.add_circuit(index, names[index]);
  for (const Block& block : blocks) writer.add_loose_wire(block);
  return writer.finish();
}

}  // namespace eddy2d::femm
