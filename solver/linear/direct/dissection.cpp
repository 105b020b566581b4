// Nested dissection (George, SIAM J. Numer. Anal. 10, 1973), by geometry and not on the graph of the matrix.
// The blocks are sorted by their places along a few directions, and the separator is the unknowns that both
// sides of a cut share. The cost that picks a cut is our own. The numbers are empirical, and decide only time
// and memory.

#include "linear/direct/dissection.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/invariant.h"
#include "base/random_bits.h"

namespace eddy2d {
namespace {

/// Blocks with so few entries together are not worth a cut.
constexpr int leaf_entries = 64;
constexpr std::array<Vec2, 4> directions{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};
/// So many blocks make a fine mesh, in which one direction cuts about as well as another.
constexpr int many_blocks = 50'000;
/// A cut has the balance 4 p (1 - p) if it leaves the share p on one side. Below this, which is about 28 to
/// 72, it is penalised by that factor and more, so that the tree stays shallow.
constexpr double fair_balance = 0.8;
constexpr double lopsided_penalty = 10;
/// An unknown is compared with so many bundles. One that is missed only costs a little time.
constexpr int recent_bundles = 4;
/// A branch has at most this share of the unknowns, unless it is too small to be worth a thread.
constexpr int fewest_branches = 6;
constexpr int least_branch = 1000;

/// Earlier cuts are kept until they cost this many times what they did, since finding new ones costs as much.
constexpr double stale_work = 1.4;

double work_of(const std::vector<Dissection::Front>& fronts) {
  double work = 0;
  for (const Dissection::Front& front : fronts)
    work += front.pivots * square(static_cast<double>(front.size()));
  return work;
}

int signed_size(const Block& block) { return (block.varies ? -1 : 1) * count_of(block.entries); }

class Dissector {
 public:
  /// With `model`, it takes the cuts of that.
  Dissector(std::span<const Block> blocks, const Unknowns& unknowns, const Dissection* model = nullptr)
      : unknowns_(unknowns), tallies_(unknowns.count()), rank(unknowns.count(), none) {
    starts_.push_back(0);
    for (const Block& block : blocks) {
      for (const int entry : block.entries) {
        const int unknown = unknowns.of_entry[entry];
        if (unknown == none) continue;
        members_.push_back(unknown);
        ++tallies_[unknown].total;
      }
      starts_.push_back(count_of(members_));
    }
    if (model != nullptr) {
      repeat(*model);
    } else {
      std::vector<int> unplaced = sort_by_place(blocks);
      find_bundles();
      std::vector<Use> uses;
      if (!sorted_.front().empty()) uses = dissect(0, count_of(sorted_.front()));
      const int children = fronts.empty() ? 0 : 1;
      add_front(std::move(unplaced), children, uses);
    }
    end_with_pivoted_unknowns();
  }

 private:
  struct Tally {
    int total = 0;   ///< how many entries of blocks the unknown has
    int inside = 0;  ///< of those, in the front at hand
  };
  /// Unknowns that lie in the same blocks, as those along an edge do. A cut takes all of them or none.
  struct Bundle {
    int size = 0;
    int inside = 0;  ///< how many blocks of the part at hand have it
    int passed = 0;
  };
  struct Use {
    int unknown;
    int count;
  };
  struct Placed {
    double key;
    int block;
  };
  struct Cut {
    double cost = infinity;
    int direction = none;
    int at = 0;
  };

  [[nodiscard]] std::span<const int> members(int block) const {
    return {members_.data() + starts_[block], members_.data() + starts_[block + 1]};
  }
  [[nodiscard]] std::span<const int> bundles_of(int block) const {
    return {in_blocks_.data() + bundle_starts_[block], in_blocks_.data() + bundle_starts_[block + 1]};
  }
  [[nodiscard]] bool is_nodal(int unknown) const { return unknowns_.kinds[unknown] == UnknownKind::nodal; }

  /// A block with one node and no place goes where that node is. Returns those that belong nowhere.
  std::vector<int> sort_by_place(std::span<const Block> blocks) {
    std::vector<int> home(unknowns_.count(), none);
    for (int block = 0; block < count_of(blocks); ++block) {
      if (!blocks[block].place) continue;
      for (const int unknown : members(block)) home[unknown] = block;
    }
    sorted_.resize(count_of(blocks) > many_blocks ? 2 : directions.size());
    std::vector<int> unplaced;
    for (int block = 0; block < count_of(blocks); ++block) {
      std::optional<Vec2> place = blocks[block].place;
      const std::span<const int> own = members(block);
      const auto nodal = [&](int unknown) { return is_nodal(unknown); };
      if (!place && std::count_if(own.begin(), own.end(), nodal) == 1) {
        const int host = home[*std::find_if(own.begin(), own.end(), nodal)];
        if (host != none) place = blocks[host].place;
      }
      if (!place) unplaced.push_back(block);
      for (int d = 0; place && d < count_of(sorted_); ++d)
        sorted_[d].push_back({dot(directions[d], *place), block});
    }
    for (std::vector<Placed>& list : sorted_)
      std::sort(list.begin(), list.end(), [](const Placed& a, const Placed& b) { return a.key < b.key; });
    is_left_.resize(blocks.size());
    return unplaced;
  }

  /// A sum of random numbers stands for a set of blocks. What only one block has is in no cut.
  void find_bundles() {
    const int blocks = count_of(starts_) - 1;
    std::vector<std::uint64_t> sums(unknowns_.count(), 0);
    for (int block = 0; block < blocks; ++block) {
      const std::uint64_t mark = random_bits(block);
      for (const int unknown : members(block)) sums[unknown] += mark;
    }
    std::vector<int> leads(unknowns_.count(), none);
    constexpr int follows = none - 1;
    bundle_starts_.push_back(0);
    for (int block = 0; block < blocks; ++block) {
      // The unknowns of an edge follow each other, or do so at a fixed step.
      std::array<std::pair<std::uint64_t, int>, recent_bundles> recent{};
      for (const int unknown : members(block)) {
        if (tallies_[unknown].total == 1) continue;
        if (leads[unknown] == none) {
          const auto same = std::ranges::find(recent, sums[unknown], &std::pair<std::uint64_t, int>::first);
          if (same != recent.end()) {
            ++bundles_[same->second].size;
            leads[unknown] = follows;
          } else {
            leads[unknown] = count_of(bundles_);
            recent[bundles_.size() % recent_bundles] = {sums[unknown], leads[unknown]};
            bundles_.push_back({1});
          }
        }
        if (leads[unknown] != follows) in_blocks_.push_back(leads[unknown]);
      }
      bundle_starts_.push_back(count_of(in_blocks_));
    }
  }

  /// The cut through the fewest unknowns that leaves parts of similar size.
  Cut best_cut(int begin, int end) {
    int entries = 0;
    for (int i = begin; i < end; ++i) entries += count_of(members(sorted_[0][i].block));
    Cut best;
    if (entries <= leaf_entries || end - begin == 1) return best;
    for (int i = begin; i < end; ++i) {
      for (const int bundle : bundles_of(sorted_[0][i].block)) ++bundles_[bundle].inside;
    }
    const double per_share = 4 / square(static_cast<double>(entries));
    for (int d = 0; d < count_of(sorted_); ++d) {
      const bool is_last = d + 1 == count_of(sorted_);
      int crossed = 0;
      int left = 0;
      for (int i = begin; i < end; ++i) {
        const double balance = per_share * left * (entries - left);
        if (balance > 0 && crossed + 1 < best.cost * balance && sorted_[d][i].key > sorted_[d][i - 1].key) {
          const double cost =
              (crossed + 1) / balance * (balance < fair_balance ? lopsided_penalty / balance : 1);
          if (cost < best.cost) best = {cost, d, i};
        }
        for (const int index : bundles_of(sorted_[d][i].block)) {
          Bundle& bundle = bundles_[index];
          const int is_first = bundle.passed == 0 ? 1 : 0;
          const int stays_open = ++bundle.passed < bundle.inside ? 1 : 0;
          crossed += (is_first - 1 + stays_open) * bundle.size;
          bundle.passed *= stays_open;
          if (is_last) bundle.inside *= stays_open;
        }
        left += count_of(members(sorted_[d][i].block));
      }
    }
    return best;
  }

  /// Adds the fronts of some of the sorted blocks. Returns the unknowns that they share with others.
  std::vector<Use> dissect(int begin, int end) {
    const Cut cut = best_cut(begin, end);
    if (cut.direction == none) {
      std::vector<int> blocks(end - begin);
      for (int i = begin; i < end; ++i) blocks[i - begin] = sorted_[0][i].block;
      return add_front(std::move(blocks), 0, {});
    }
    for (int i = begin; i < end; ++i) is_left_[sorted_[cut.direction][i].block] = i < cut.at;
    for (int d = 0; d < count_of(sorted_); ++d) {
      if (d == cut.direction) continue;
      // As std::stable_partition, which would allocate at each call.
      moved_.resize(std::max(count_of(moved_), end - begin));
      const auto first = sorted_[d].begin() + begin;
      std::copy(first, first + (end - begin), moved_.begin());
      std::partition_copy(moved_.begin(), moved_.begin() + (end - begin), first, first + (cut.at - begin),
                          [&](const Placed& placed) { return is_left_[placed.block]; });
    }
    std::vector<Use> uses = dissect(begin, cut.at);
    const std::vector<Use> right = dissect(cut.at, end);
    uses.insert(uses.end(), right.begin(), right.end());
    return add_front({}, 2, uses);
  }

  void repeat(const Dissection& model) {
    std::vector<Use> waiting;
    std::vector<std::size_t> starts;
    for (const Dissection::Front& front : model.fronts) {
      if (front.children == 0) starts.push_back(waiting.size());
      if (front.children == 2) starts.pop_back();
      const std::vector<Use> uses =
          add_front(front.blocks, front.children, std::span(waiting).subspan(starts.back()));
      waiting.resize(starts.back());
      waiting.insert(waiting.end(), uses.begin(), uses.end());
    }
  }

  std::vector<Use> add_front(std::vector<int> blocks, int children, std::span<const Use> of_children) {
    std::vector<Use> uses;
    uses.reserve(std::max<std::size_t>(of_children.size(), leaf_entries));
    const auto add = [&](int unknown, int count) {
      if (std::exchange(tallies_[unknown].inside, tallies_[unknown].inside + count) == 0)
        uses.push_back({unknown, 0});
    };
    for (const auto [unknown, count] : of_children) add(unknown, count);
    for (const int block : blocks) {
      for (const int unknown : members(block)) add(unknown, 1);
    }
    const int first = ranked_;
    for (Use& use : uses) {
      use.count = std::exchange(tallies_[use.unknown].inside, 0);
      if (use.count == tallies_[use.unknown].total && is_nodal(use.unknown)) rank[use.unknown] = ranked_++;
    }
    std::erase_if(uses, [&](const Use& use) { return rank[use.unknown] != none; });
    std::vector<int> border(uses.size());
    std::transform(uses.begin(), uses.end(), border.begin(), [](const Use& use) { return use.unknown; });
    fronts.push_back({first, ranked_ - first, children, std::move(border), std::move(blocks)});
    return uses;
  }

  /// Also turns the borders from unknowns into ranks.
  void end_with_pivoted_unknowns() {
    const int spared = ranked_ - 1;
    for (int& of_unknown : rank) {
      if (of_unknown == none) of_unknown = ranked_++;
    }
    EDDY2D_ASSERT(ranked_ == unknowns_.count(), "each unknown has one rank");
    fronts.back().border.clear();
    for (Dissection::Front& front : fronts) {
      for (int& index : front.border) index = rank[index];
      if (spared >= 0 && front.first + front.pivots > spared) {
        front.border.push_back(spared);
        front.first = std::min(front.first, spared);
        front.pivots = spared - front.first;
      }
      std::sort(front.border.begin(), front.border.end());
      EDDY2D_ASSERT(front.border.empty() || front.border.front() >= front.first + front.pivots,
                    "a front's border is eliminated after its pivots");
    }
    for (int lumped = spared + 1; lumped < ranked_; ++lumped) fronts.back().border.push_back(lumped);
  }

  const Unknowns& unknowns_;
  std::vector<int> starts_;
  std::vector<int> members_;  ///< the unknowns of each block
  std::vector<Tally> tallies_;
  std::vector<Bundle> bundles_;
  std::vector<int> bundle_starts_;
  std::vector<int> in_blocks_;  ///< the bundles of each block
  std::vector<Placed> moved_;
  std::vector<std::vector<Placed>> sorted_;  ///< along each direction
  std::vector<bool> is_left_;
  int ranked_ = 0;

 public:
  std::vector<int> rank;  ///< of each unknown
  std::vector<Dissection::Front> fronts;
};

}  // namespace

std::vector<int> dissection_order(std::span<const Block> blocks, const Unknowns& unknowns) {
  return Dissector(blocks, unknowns).rank;
}

Dissection::Dissection(std::span<const Block> blocks, const Unknowns& unknowns, const Dissection* earlier)
    : unknowns(unknowns), rank_of_entry(unknowns.of_entry) {
  std::optional<Dissector> dissector;
  if (earlier != nullptr && earlier->first_row_.size() == blocks.size() + 1 &&
      earlier->unknowns == unknowns) {
    dissector.emplace(blocks, unknowns, earlier);
    fresh_work_ = earlier->fresh_work_;
  }
  if (!dissector || work_of(dissector->fronts) > stale_work * fresh_work_)
    fresh_work_ = work_of(dissector.emplace(blocks, unknowns).fronts);
  fronts = std::move(dissector->fronts);
  for (int& index : rank_of_entry) index = index == none ? none : dissector->rank[index];
  for (const Block& block : blocks) {
    pattern_.push_back(signed_size(block));
    pattern_.insert(pattern_.end(), block.entries.begin(), block.entries.end());
  }
  find_rows(blocks);
  find_branches();
}

void Dissection::find_rows(std::span<const Block> blocks) {
  first_row_.push_back(0);
  for (const Block& block : blocks) {
    const auto is_unknown = [&](int entry) { return rank_of_entry[entry] != none; };
    first_row_.push_back(first_row_.back() + static_cast<int>(std::count_if(
                                                 block.entries.begin(), block.entries.end(), is_unknown)));
  }
  rows_.resize(first_row_.back());
  std::vector<int> row_of_rank(unknowns.count());
  std::vector<Front*> waiting;
  for (Front& front : fronts) {
    for (int j = 0; j < front.size(); ++j)
      row_of_rank[j < front.pivots ? front.first + j : front.border[j - front.pivots]] = j;
    for (const int block : front.blocks) {
      Row* const first = rows_.data() + first_row_[block];
      Row* next = first;
      for (int i = 0; i < count_of(blocks[block].entries); ++i) {
        const int rank = rank_of_entry[blocks[block].entries[i]];
        if (rank == none) continue;
        *next++ = {i, row_of_rank[rank]};
        front.depends_on_rate |=
            unknowns.kinds[unknowns.of_entry[blocks[block].entries[i]]] == UnknownKind::circuit;
      }
      front.varies |= blocks[block].varies;
      front.depends_on_rate |= blocks[block].mass.size() > 0;
      std::sort(first, next, [](Row a, Row b) { return a.in_front < b.in_front; });
    }
    for (int child = 0; child < front.children; ++child, waiting.pop_back()) {
      Front& below = *waiting.back();
      for (int& index : below.in_parent = below.border) index = row_of_rank[index];
      EDDY2D_ASSERT(std::is_sorted(below.in_parent.begin(), below.in_parent.end()),
                    "a border keeps its order in the parent, so a lower half adds to a lower half");
      below.parent = static_cast<int>(&front - fronts.data());
      front.varies |= below.varies;
      front.depends_on_rate |= below.depends_on_rate;
    }
    waiting.push_back(&front);
  }
  EDDY2D_ASSERT(waiting.size() == 1, "the fronts make one tree");
}

void Dissection::find_branches() {
  std::vector<int> first_below(fronts.size());
  for (int index = 0; index < count_of(fronts); ++index) {
    first_below[index] = index;
    for (int child = 0; child < fronts[index].children; ++child)
      first_below[index] = first_below[first_below[index] - 1];
  }
  const int greatest = std::max(unknowns.count() / fewest_branches, least_branch);
  place_count = unknowns.count();
  for (int index = count_of(fronts) - 1; index >= 0; --index) {
    const Front& root = fronts[index];
    const int end_rank = root.first + root.pivots;
    if (&root == &fronts.back() || end_rank - fronts[first_below[index]].first > greatest) {
      trunk.insert(trunk.begin(), index);
      fronts[index].places = root.border;
      continue;
    }
    const Branch branch{first_below[index], index + 1, place_count};
    place_count += count_of(root.border);
    for (int member = branch.begin; member < branch.end; ++member) {
      for (int& place : fronts[member].places = fronts[member].border) {
        if (place < end_rank) continue;
        place = branch.first_spare +
                static_cast<int>(std::lower_bound(root.border.begin(), root.border.end(), place) -
                                 root.border.begin());
      }
    }
    branches.insert(branches.begin(), branch);
    index = branch.begin;
  }
}

bool Dissection::fits(std::span<const Block> blocks, const Unknowns& others) const {
  auto next = pattern_.begin();
  for (const Block& block : blocks) {
    if (next == pattern_.end() || *next++ != signed_size(block) ||
        !std::equal(block.entries.begin(), block.entries.end(), next))
      return false;
    next += count_of(block.entries);
  }
  return next == pattern_.end() && others == unknowns;
}

}  // namespace eddy2d
