#include "sweep/workers.hpp"

#include <poll.h>
#include <unistd.h>

#include <cstring>

namespace wdmsweep {
namespace {

constexpr int kPatienceMs = 50;

/// Fewer bytes only if it was stopped.
std::string receive(int socket, std::size_t bytes, const std::atomic<bool>& stop) {
  std::string data(bytes, '\0');
  std::size_t done = 0;
  while (done < bytes && !stop) {
    pollfd waiting{socket, POLLIN, 0};
    if (poll(&waiting, 1, kPatienceMs) <= 0) continue;
    const ssize_t count = read(socket, &data[done], bytes - done);
    if (count <= 0) throw std::runtime_error("the Python process that computed it has ended");
    done += count;
  }
  data.resize(done);
  return data;
}

}  // namespace

std::optional<Record> Workers::compute(const RunId& id, const Schema& schema,
                                       const std::atomic<bool>& stop) {
  if (!any_) throw std::runtime_error("its model is written in Python; use wdmsweep.run()");
  std::unique_lock lock(mutex_);
  freed_.wait(lock, [&] { return !idle_.empty(); });
  const int socket = idle_.back();
  idle_.pop_back();
  lock.unlock();
  const auto give_back = [&](Workers*) {
    const std::lock_guard again(mutex_);
    idle_.push_back(socket);
    freed_.notify_one();
  };
  const std::unique_ptr<Workers, decltype(give_back)> borrowed(this, give_back);

  const std::string hex = id.hex();
  if (stop) return std::nullopt;
  if (write(socket, hex.data(), hex.size()) != std::ssize(hex))
    throw std::runtime_error("the Python process for it has ended");
  std::uint64_t length = 0;
  const std::string head = receive(socket, 1 + sizeof length, stop);
  if (stop) return std::nullopt;
  std::memcpy(&length, &head[1], sizeof length);
  const std::string body = receive(socket, length, stop);
  if (stop) return std::nullopt;
  if (head[0] != 'R') throw std::runtime_error(body);
  auto record = Record::decode(body, schema);
  if (!record || record->id != id)
    throw std::runtime_error("the Python package and the program are of different releases");
  return record;
}

}  // namespace wdmsweep
