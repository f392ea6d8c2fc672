// The half of the model that reads the disk's log.

#include "grader/child/common/words.h"
#include "grader/child/pool/judge/judge.h"
#include "grader/child/pool/judge/model.h"

namespace pinbase::grader::pool {

void Model::follow_disk() {
  disk_ = {};
  for (const DiskEvent& event : outcome().log) {
    // A pool cannot blame the disk for a page that does not exist, unless the test named it.
    const bool is_own = event.page == outcome().page || disk_.allocated.contains(event.page);
    const bool is_stray = !is_own && !allocation_.exists(event.page);
    if (!event.ok && (!is_stray || event.kind == DiskEvent::allocate)) disk_.failed = true;

    if (event.kind == DiskEvent::write) {
      follow_write(event);
    } else if (event.kind != DiskEvent::read) {
      follow_allocation(event);
    } else {
      if (is_own && event.ok) ++disk_.reads;
      if (is_own) disk_.failed_read = !event.ok;
      const bool may_read = request().kind == Request::pin ||
                            (request().kind == Request::new_page && !rules_.new_page_is_zeroed);
      if (!judges_reads_ || (is_own && may_read) || disk_.waste) continue;
      disk_.waste = {
          request().kind == Request::pin_empty ? "empty-pin-reads" : "needless-read",
          say(call(), " read ", name(event.page), " from the disk, but it needs no such read"),
          Finding::not_read, event.page};
    }
  }
}

void Model::follow_write(const DiskEvent& event) {
  const int id = event.page;
  Page& written = page(id);
  const Request::Kind kind = request().kind;
  const auto report_needless = [&](const char* rule, const std::string& because) {
    if (!judges_writes_ || disk_.waste) return;
    disk_.waste = {rule, say(call(), " wrote ", name(id), " to the disk, ", because),
                   Finding::not_written, id};
  };
  if (!allocation_.is_allocated(id)) {
    if (written.freed_at == 0 && !disk_.freed.contains(id)) {
      return report_needless("stray-write", "which is not an allocated page");
    }
    return report(
        {"freed-page-written",
         say(name(id), " was freed at step ", written.freed_at ? written.freed_at : step(),
             ", and written to the disk at step ", step()),
         Finding::not_written, id});
  }
  if (!event.ok) {
    written.write_failed_at = step();
    return;
  }
  if (written.contents != no_stamp && event.value != written.contents &&
      event.value != written.declared && event.value != written.on_disk) {
    report({"wrong-bytes-written",
            say(call(), " overwrote ", name(id), " on the disk with ", describe(event.value)),
            Finding::on_disk, id, no_stamp});
  }
  written.on_disk = event.value;
  // A flush of a pinned page may write changes that no unpin has declared yet.
  if (event.value == written.contents && event.value != no_stamp) written.declared = event.value;

  const bool is_own = id == request().page;
  const bool loads =
      kind == Request::pin || kind == Request::pin_empty || kind == Request::new_page;
  const bool flushes =
      kind == Request::flush_all || kind == Request::restart || (kind == Request::flush && is_own);
  if (disk_.allocated.contains(id) || (kind == Request::free_page && is_own)) return;
  if (!flushes &&
      (!loads || is_own || written.pins > 0 || filled_frames_ < frames_ || ++disk_.writes > 1)) {
    report_needless("early-write", "although it is neither evicted nor flushed");
  } else if (!written.may_be_dirty && !(flushes && rules_.flush_may_write_clean)) {
    report_needless("clean-page-written", "although the disk had its latest bytes already");
  }
  if (written.pins == 0) written.may_be_dirty = false;
}

void Model::follow_allocation(const DiskEvent& event) {
  const bool allocates = event.kind == DiskEvent::allocate;
  if (!event.ok || !allocation_.exists(event.page)) return;
  for (int id = event.page; id - event.page < event.value && allocation_.exists(id); ++id) {
    if (allocation_.is_allocated(id) == allocates) continue;
    allocation_.set(id, 1, allocates);
    if ((allocates ? disk_.freed : disk_.allocated).erase(id) > 0) continue;
    (allocates ? disk_.allocated : disk_.freed).insert(id);
    if (allocates) page(id) = {.on_disk = page(id).on_disk};
  }
}

/// The request must have allocated this run and freed this page, and no other.
void Model::check_allocation(int first, int run, int freed) {
  const int change = run - (freed >= 0 ? 1 : 0);
  const auto fail = [&](const char* rule, const std::string& what) {
    report({rule, say(call(), " ", what), Finding::allocation, -1, change});
  };
  for (const int id : disk_.freed) {
    if (id != freed) fail("wrong-page-freed", say("deallocated ", name(id), ", which is in use"));
  }
  if (freed >= 0 && !disk_.freed.contains(freed)) {
    fail("free-keeps-page", "succeeded, but did not deallocate the page on the disk");
  }
  if (static_cast<int>(disk_.allocated.size()) != run) {
    const std::string pages = words::count(disk_.allocated.size(), "page");
    if (!outcome().ok) fail("run-leaked", say("failed, but left ", pages, " allocated"));
    fail("wrong-run", say("allocated ", pages, " instead of ", run));
  } else if (run > 0 && *disk_.allocated.begin() != first) {
    fail("wrong-new-page-id", "did not return the first page that it allocated");
  }
}

void Model::check_reads(Residence before) {
  const int id = request().page;
  const bool after_flush = page(id).flushed && rules_.flush_empties != Choice::either;
  if (request().kind != Request::pin) return;
  if (!judges_reads_ && !(after_flush && test_.group == "flush")) return;
  if (before == Residence::resident && disk_.reads > 0) {
    report({after_flush ? "flush-empties-frame" : "hit-reads",
            say(call(), " read it from the disk, although ",
                after_flush ? "a flush must leave it in the pool"
                            : "it was in the pool and nothing had to be evicted since"),
            Finding::not_read, id});
  } else if (before == Residence::absent && disk_.reads == 0) {
    report({after_flush ? "flush-keeps-frame" : "too-many-pages",
            say(call(), " did not read it, although ",
                after_flush ? "a flush must empty the frame" : "no frame can hold it any more"),
            Finding::is_read, id});
  } else if (disk_.reads > 1) {
    report({"needless-read", say(call(), " read it ", disk_.reads, " times instead of once"),
            Finding::is_read, id});
  }
}

/// A wrong victim shows at a later pin, as a read that should not happen or one that is missing.
void Model::check_victim(bool was_in_frame) {
  if (next_answer_ >= test_.answers.size()) return;
  const int answer = test_.answers[next_answer_++];
  const int id = outcome().page;
  if (answer >= 0) page(victim_at_[step()] = answer).due_out_at = step();
  if (request().kind != Request::pin) return;

  const Page& pinned = page(id);
  const bool was_hit = disk_.reads == 0 || was_in_frame;
  if (answer == Answer::hit && !was_hit) {
    std::string sentence = say(name(id), " was read again at step ", step(), ", but under ",
                               rules_.policy, " it stays in the pool");
    if (const auto right = victim_at_.find(pinned.evicted_at); right != victim_at_.end()) {
      sentence = say(name(id), " was evicted at step ", right->first, ", but under ", rules_.policy,
                     " the victim is ", trace_.describe(right->second, right->first));
    }
    report({"wrong-victim", sentence, Finding::not_read, id});
  } else if (answer != Answer::hit && was_hit) {
    report({"wrong-victim",
            say("Under ", rules_.policy, " the victim at step ", pinned.due_out_at, " is ",
                name(id), ", but at step ", step(), " it was still in the pool"),
            Finding::is_read, id});
  }
}

}  // namespace pinbase::grader::pool
