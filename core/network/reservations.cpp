#include "network/reservations.hpp"

namespace wdmsweep {
namespace {

std::uint64_t bit_in_word(std::size_t bit) {
  return std::uint64_t{1} << (bit & 63);
}

}  // namespace

Reservations::Reservations(NetworkState& state, Protection protection)
    : state_(state),
      risks_(state.graph(), protection),
      words_((state.network().wavelengths() + 63) / 64),
      first_row_(1, 0),
      by_risk_(risks_.count()),
      closed_(state.graph().arcs() + 1) {
  for (ArcId arc = 0; arc < state.graph().arcs(); ++arc)
    first_row_.push_back(first_row_.back() + state.network().fibers(arc));
  first_row_.push_back(first_row_.back());
  sharable_after_.emplace_back(std::size_t{1} * first_row_.back() * words_);
  backups_.resize(64 * sharable_after_[0].size());
}

double Reservations::most_bytes(const Network& network) {
  const Graph& graph = network.graph();
  double fibers = 0;
  for (ArcId arc = 0; arc < graph.arcs(); ++arc) fibers += network.fibers(arc);
  const int words = (network.wavelengths() + 63) / 64;
  const std::size_t risks =
      graph.topology().links.size() + graph.topology().risks.size() + graph.nodes();
  return 8 * fibers * words * static_cast<double>(risks + 16);
}

void Reservations::consider(PathView working, NodeId target) {
  considered_.clear();
  std::ranges::fill(closed_, 0);
  risks_.along(working, target, [&](int risk) {
    considered_.push_back(risk);
    risks_.for_each_arc(risk, [&](ArcId arc) { closed_[arc] = 1; });
  });
  if (std::exchange(target_, target) != target) path_.clear();
  std::size_t hops = std::ranges::mismatch(path_, working).in2 - working.begin();
  if (hops < working.size()) path_.assign(working.begin(), working.end());
  for (; hops < working.size(); ++hops) {
    if (hops + 1 == sharable_after_.size()) sharable_after_.emplace_back(sharable_after_[0].size());
    const std::uint64_t* before = sharable_after_[hops].data();
    std::uint64_t* after = sharable_after_[hops + 1].data();
    const std::size_t words = sharable_after_[0].size();
    risks_.along(working.subspan(hops, 1), target, [&](int risk) {
      if (by_risk_[risk].empty()) return;
      const std::uint64_t* taken = by_risk_[risk].data();
      for (std::size_t i = 0; i < words; ++i) after[i] = before[i] & ~taken[i];
      before = after;
    });
    if (before != after) std::copy_n(before, words, after);
  }
  sharable_ = sharable_after_[working.size()].data();
}

Channel Reservations::reserve(ArcId arc, int wavelength) {
  Channel channel{arc, static_cast<std::int16_t>(wavelength), 0};
  const int fibers = state_.network().fibers(arc);
  while (channel.fiber < fibers && (sharable_[bit_of(channel) >> 6] & bit_in_word(wavelength)) == 0)
    ++channel.fiber;
  if (channel.fiber == fibers) channel = state_.occupy(arc, wavelength);
  const std::size_t bit = bit_of(channel);
  channels_ += static_cast<int>(backups_[bit]++ == 0);
  sharable_after_[0][bit >> 6] |= bit_in_word(bit);
  path_.clear();
  for (const int risk : considered_) {
    by_risk_[risk].resize(sharable_after_[0].size());
    by_risk_[risk][bit >> 6] |= bit_in_word(bit);
  }
  return channel;
}

void Reservations::release(PathView working, std::span<const Channel> backup) {
  path_.clear();
  for (const Channel channel : backup) {
    const std::size_t bit = bit_of(channel);
    risks_.along(working, state_.graph().head(working.back()),
                 [&](int risk) { by_risk_[risk][bit >> 6] &= ~bit_in_word(bit); });
    if (--backups_[bit] > 0) continue;
    sharable_after_[0][bit >> 6] &= ~bit_in_word(bit);
    --channels_;
    state_.release(channel);
  }
}

}  // namespace wdmsweep
