#include "store/store.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <utility>

#include "store/results_writer.hpp"

namespace wdmsweep {
namespace {

struct Abandoned {};

constexpr std::size_t kLongestOutputName = 230;  // leaves room for the suffixes

fs::path unused_name(const fs::path& path) {
  fs::path name = path;
  for (int number = 2; fs::exists(name); ++number)
    name = with_suffix(path, fmt::format("-{}", number));
  return name;
}

}  // namespace

fs::path writable_output(const fs::path& path) {
  const Location where = Location::of(path.string());
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error || resolved.filename().empty() ||
      (fs::exists(resolved, error) && !fs::is_regular_file(resolved, error))) {
    where.fail("the output is not a regular file; give a file name with -o");
  }
  if (resolved.filename().string().size() > kLongestOutputName)
    where.fail("the output's name is too long; use at most {} bytes", kLongestOutputName);
  if (access((resolved.parent_path() / ".").c_str(), W_OK | X_OK) != 0 ||
      (fs::exists(resolved, error) && access(resolved.c_str(), W_OK) != 0)) {
    where.fail(
        "cannot write the output: {}; create its folder, fix the permissions, or choose another "
        "with -o",
        std::strerror(errno));
  }
  return resolved;
}

Store::Store(const fs::path& path, const Plan& plan, const std::string& shard, Notices& notices)
    : path_(writable_output(path)),
      plan_(plan),
      header_(StudyHeader::of(plan, shard)),
      lock_(path_),
      scratch_(File::scratch(path_)),
      places_(plan.size()),
      widths_(plan.widths()) {
  const StoredResults stored(path_);
  stored.require_nothing_foreign();
  old_journal_damaged_ = take_in(stored, path_, notices) > 0;
  outdated_ = !stored.has_file() || stored.has_journal() || stored.header() != header_;
}

void Store::absorb(const fs::path& other, Notices& notices) {
  take_in(StoredResults(other), other, notices);
  outdated_ = true;
}

int Store::take_in(const StoredResults& stored, const fs::path& path, Notices& notices) {
  const auto hold = [&](const Record& record) {
    widths_.note(record.row);
    held_.push_back({record.id, scratch_.append(Journal::frame(record)), record.samples.size()});
  };
  networks_.merge(stored.networks());
  for (const Part part : {Part::kPlanned, Part::kRetired}) stored.for_each(part, true, hold);
  const int damaged = stored.for_each_journalled(hold);
  if (damaged > 0) {
    notices.push_back(
        fmt::format("{}: the journal is damaged in {}; the runs there count as missing, and all "
                    "others are kept",
                    journal_of(path).string(), counted(damaged, "place")));
  }
  return damaged;
}

void Store::drop_copies() {
  std::ranges::sort(held_, {}, [](const Held& held) {
    return std::tuple(held.id.high, held.id.low, held.offset);
  });
  const auto copies =
      std::unique(held_.begin(), held_.end(), [&](const Held& one, const Held& other) {
        if (one.id != other.id) return false;
        if (scratch_.read(one.offset).same_results(scratch_.read(other.offset))) return true;
        throw InputError(
            fmt::format("two copies of run {} have conflicting results, so one file was edited or "
                        "damaged; leave it out",
                        one.id.hex()));
      });
  held_.erase(copies, held_.end());
}

void Store::open() {
  drop_copies();
  std::vector<bool> planned(held_.size());
  for (std::size_t run = 0; run < plan_.size(); ++run) {
    const auto held = std::ranges::lower_bound(held_, plan_.id(run), {}, &Held::id);
    if (held == held_.end() || held->id != plan_.id(run)) continue;
    planned[held - held_.begin()] = true;
    places_[run].offset = held->offset;
    samples_ += held->samples;
    ++done_;
  }
  for (std::size_t i = 0; i < held_.size(); ++i) {
    if (!planned[i]) retired_.push_back(held_[i]);
  }
  held_ = std::vector<Held>();
  for (const auto& [key, spec] : plan_.network_examples())
    networks_[key] = StoredNetwork::of(plan_.networks().of(spec)->network);
  published_ = synced_ = done_;
  if (outdated_) publish();
  if (old_journal_damaged_)
    fs::rename(journal_of(path_), unused_name(with_suffix(journal_of(path_), ".damaged")));
  fs::remove(journal_of(path_));
  fs::remove(with_suffix(path_, ".tmp"));
}

void Store::add(std::size_t run, const Record& record, std::string_view frame) {
  const std::lock_guard lock(mutex_);
  if (!journal_) {
    journal_.emplace(File(journal_of(path_), O_RDWR | O_CREAT | O_EXCL));
    journal_->sync();
    sync_folder_of(path_);
  }
  places_[run] = {journal_->append(frame), 1};
  widths_.note(record.row);
  samples_ += record.samples.size();
  ++done_;
}

void Store::sync() {
  const std::size_t done = done_;  // above synced_ only once the journal exists
  if (std::exchange(synced_, done) != done) journal_->sync();
}

void Store::publish(const std::atomic<bool>* abandon) {
  std::unique_lock lock(mutex_);
  const std::vector<Place> places = places_;
  const std::size_t done = done_;
  ResultsContent content{header_,
                         networks_,
                         widths_,
                         {RunSource{done, samples_, {}}, RunSource{retired_.size(), 0, {}}}};
  lock.unlock();

  const auto read = [&](const Journal& journal, std::uint64_t offset) {
    if (abandon != nullptr && *abandon) throw Abandoned();
    return journal.read(offset);
  };
  content.parts[0].record = [&, run = std::size_t{0}]() mutable {
    while (places[run].offset == 0) ++run;
    Record record = read(places[run].in_journal != 0 ? *journal_ : scratch_, places[run].offset);
    // The study may have renamed a placement since the run was computed.
    std::ranges::move(parameter_row(plan_.spec(run++)), record.row.begin());
    return record;
  };
  for (const Held& held : retired_) content.parts[1].samples += held.samples;
  content.parts[1].record = [&, next = retired_.begin()]() mutable {
    return read(scratch_, (next++)->offset);
  };
  try {
    publish_results(path_, content, [&] { lock_.verify(); });
    published_ = done;
  } catch (const Abandoned&) {
    // The journal still holds every run.
  }
}

void Store::close() {
  if (published_ != done_) {
    sync();
    publish();
  }
  if (!journal_) return;
  lock_.verify();
  fs::remove(journal_of(path_));
  sync_folder_of(path_);
}

}  // namespace wdmsweep
