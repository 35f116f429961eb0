// The channels that are reserved for shared backups, and which of them a new backup may share.
#pragma once

#include "network/risks.hpp"
#include "wdmsweep/state.hpp"

namespace wdmsweep {

/// Each risk has a bit set of the channels that protect a working path with that risk. The paths
/// that one channel protects have no risk in common, so a bit belongs to one of them alone.
class Reservations {
 public:
  Reservations(NetworkState& state, Protection protection);

  /// The bytes that the bit sets can come to.
  static double most_bytes(const Network& network);

  [[nodiscard]] const Risks& risks() const { return risks_; }
  /// What follows is about the backups of a working path with these risks.
  void consider(std::span<const int> risks);
  void consider(PathView working, NodeId target);
  /// Whether the arc has a risk in common with that path.
  [[nodiscard]] bool closed(ArcId arc) const { return closed_[arc] != 0; }
  /// One word of the wavelengths that are sharable on some fiber of an arc.
  [[nodiscard]] std::uint64_t sharable(ArcId arc, int word) const {
    std::uint64_t bits = 0;
    for (int row = first_row_[arc]; row < first_row_[arc + 1]; ++row)
      bits |= sharable_[row * words_ + word];
    return bits;
  }

  /// Takes the lowest sharable fiber for the considered path, or else the lowest free one.
  Channel reserve(ArcId arc, int wavelength);
  /// Ends the backup of a working path. A channel is freed with its last backup.
  void release(PathView working, std::span<const Channel> backup);
  [[nodiscard]] std::int64_t channels() const { return channels_; }

 private:
  [[nodiscard]] std::size_t bit_of(Channel channel) const {
    return std::size_t{64} * words_ * (first_row_[channel.arc] + channel.fiber) +
           channel.wavelength;
  }

  NetworkState& state_;
  Risks risks_;
  int words_;
  std::vector<int> first_row_;  // by arc; a row is a fiber
  std::vector<std::uint64_t> reserved_, sharable_;
  std::vector<std::vector<std::uint64_t>> by_risk_;  // empty until first needed
  std::vector<std::uint16_t> backups_;               // by channel
  std::vector<int> considered_, of_path_;
  bool current_ = false;  // whether sharable_ is still that of considered_
  std::vector<char> closed_;
  std::int64_t channels_ = 0;
};

}  // namespace wdmsweep
